//! Typical mistakes, and the messages that they get.

use miniml_syntax::Dialect::{self, Standard, Textbook};

use crate::rendered_error;

fn transcript(dialect: Dialect, texts: &[&str]) -> String {
    texts.iter().map(|text| rendered_error(dialect, text)).collect::<Vec<_>>().join("\n")
}

#[test]
fn characters() {
    let texts = [
        "print “hello”",
        "print \"hello”\nval a = 1",
        "val a = 3 − 1",
        "val café = 1",
        "val a = 1 (* one (* two *)\nval b = 2",
        "val path = \"c:\\dir\"",
        "val c = #\"ab\"",
        "val c = 'a'",
        "val half = .5",
    ];
    insta::assert_snapshot!(transcript(Standard, &texts));
}

#[test]
fn missing_words() {
    let texts = [
        "fun f x =\n  let val y = x\n  in y + 1\nval z = f 2",
        "structure S = struct\n  val a = 1\n",
        "fun f x = if x then print \"a\"\nval y = 1",
        "fun f x = if x > 0 1 else 2",
        "fun f x = if x then a; b else c",
        "val a = (1 + 2\nval b = 3",
        "val a = let val b = 1; print b in b end",
        "val a = let val b = 1 in b; end",
        "print \"a\"\nval b = 1",
        "datatype t = A int",
        "val a = 1 end",
    ];
    insta::assert_snapshot!(transcript(Standard, &texts));
}

#[test]
fn brackets_and_clauses() {
    let texts = [
        "val a = -1",
        "val sum = foldl + 0 (+)",
        "val a = 1 + if b then 2 else 3",
        "val a = map fn x => x",
        "fun f 0 = case a of b => c\n  | f n = d",
        "fun len [] = 0\n  | len x :: xs = 1",
        "fun get NONE = 0\n  | get SOME x = x",
        "fun even 0 = true\n  | odd 0 = false",
        "fun f x => x",
        "fun pi = 3.14",
        "val type = 1",
        "val p : (int, int) = (1, 2)",
    ];
    insta::assert_snapshot!(transcript(Standard, &texts));
}

#[test]
fn other_languages() {
    let texts = [
        "let rec f x = f x",
        "let x = 1 in x",
        "fun f x = match x with [] -> 0",
        "fun f x = case x of [] -> 0",
        "val f = fun x -> x",
        "val l = [1; 2]",
        "type t = A | B",
        "val f = lam x. x",
        "val f = λx. x",
        "val a = letcc k in 1",
    ];
    insta::assert_snapshot!(transcript(Standard, &texts));
}

#[test]
fn textbook_notation() {
    let texts = ["lam x y. x", "fun min a = a", "min (1, 2)", "let x = 1 x"];
    insta::assert_snapshot!(transcript(Textbook, &texts));
}
