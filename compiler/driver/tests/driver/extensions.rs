//! The extensions of Standard ML: what each refuses, and that `strict` refuses each by name.

use miniml_driver::{Input, LoadOptions};
use miniml_syntax::{Colour, Dialect};

/// The warnings of a program, or its errors.
fn check(text: &str, strict: bool) -> Result<String, String> {
    let input = Input::Text { name: "a.sml".into(), text: text.into(), dialect: Dialect::Standard };
    let checked = LoadOptions { strict, ..LoadOptions::default() }.check(&[input]);
    checked.map(|it| it.render_warnings(Colour::Never)).map_err(|refusal| refusal.to_string())
}

const WEAK: &str = "functor F () = struct val r = ref [] end structure A = F () structure B = F ()";

#[test]
fn strict_names_each_extension() {
    let differing = format!("{WEAK} val () = (A.r := [1]; B.r := [true])");
    for (text, name) in [
        ("fun f (1 | _) = 0", "an or-pattern"),
        ("val v = #[1]", "a vector in"),
        ("val #[] = vector [1]", "a vector in"),
        ("val f = fn | x => x", "a leading `|`"),
        ("fun | f x = x", "a leading `|`"),
        ("datatype t = | A", "a leading `|`"),
        ("do ()", "a `do` declaration"),
        ("val r = {size}", "a record field with no `=`"),
        ("val n = 1_0", "a `_` in a number"),
        ("val n = 0b1", "a binary constant"),
        ("val n = abs 0b1", "a binary constant"),
        ("val s = \"\t\"", "a tab in a string"),
        ("signature S = sig structure A : INTEGER end where A = Int", "`where` on a structure"),
        ("signature S = sig structure A : INTEGER = Int end", "a definition in a structure's"),
        ("signature S = sig datatype t = A of u withtype u = int end", "`withtype` in a signature"),
        ("datatype t = A of v withtype u = int and v = u", "a `withtype` binding that names"),
        (
            "structure S : sig val f : {a : int, b : int} -> int end = struct val f = #a end",
            "a record whose fields only a signature tells",
        ),
        (&differing, "a functor whose undetermined type differs"),
    ] {
        assert!(check(text, false).is_ok(), "{text}\n{:?}", check(text, false));
        let errors = check(text, true).expect_err(text);
        assert!(errors.contains(name) && errors.contains("--strict"), "{text}\n{errors}");
    }
}

#[test]
fn standard_ml_that_looks_like_an_extension_keeps_its_meaning() {
    let agreeing = format!("{WEAK} val () = (A.r := [1]; B.r := [2])");
    for text in [
        "fun f 1_0 = 0 val n : int = f 1 () 0",
        "fun f 0b1 = b1 val s : string = f 0 \"\"",
        "fun f _ x = x val b1 = () val () = f 0b1",
        "infix b1 fun _ b1 x = x val () = 0b1 ()",
        "val s = \"\\\t\\\"",
        "type u = bool datatype t = A of v withtype u = int and v = u val x = A true",
        "signature S = sig type t end signature A = S where type t = int and B = S",
        "val () = while false do ()",
        "val n = 1 (*) not a line comment\n *)",
        &agreeing,
    ] {
        for strict in [false, true] {
            assert!(check(text, strict).is_ok(), "{text}\n{:?}", check(text, strict));
        }
    }
}

#[test]
fn misuses_are_refused() {
    for (text, code) in [
        ("fun f (SOME x | NONE) = 0", "E0330"),
        ("fun f (NONE | SOME x) = 0", "E0330"),
        ("fun f ((x, _) | (x, x)) = 0", "E0317"),
        ("fun f (x, (SOME x | SOME x)) = 0", "E0317"),
        ("fun f ((x : int, _) | (_, x : string)) = 0", "E0310"),
        ("fun f (1 | \"one\") = 0", "E0310"),
        ("val v = #[1, true]", "E0309"),
        ("val 1_0.0 = 1.0", "E0116"),
        ("do 1", "E0310"),
        ("signature S = sig structure A : sig eqtype real end end where A = Real", "E0409"),
        ("signature S = sig end where A = Int", "E0410"),
        ("structure S : sig end = struct val f = #a end", "E0322"),
        ("structure S : sig val f : {b : int} -> int end = struct val f = #a end", "E0405"),
    ] {
        let errors = check(text, false).expect_err(text);
        assert!(errors.contains(code), "{text}\n{errors}");
    }
}

#[test]
fn coverage_sees_into_alternatives_and_vectors() {
    for (text, warning) in [
        ("fun f (LESS | EQUAL) = 0", "`f GREATER` is not matched"),
        ("fun f (LESS | EQUAL) = 0 | f (EQUAL | LESS) = 1 | f _ = 2", "never reached"),
        ("fun f #[] = 0 | f #[_] = 1", "`f #[_, _]` is not matched"),
        ("fun f #[_] = 0 | f #[true] = 1 | f _ = 2", "never reached"),
    ] {
        assert!(check(text, false).unwrap().contains(warning), "{text}");
    }
    let exhaustive = "fun f ((true, _) | (_, true)) = 0 | f (false, (false | _)) = 1";
    assert_eq!(check(exhaustive, false).unwrap(), "");
}
