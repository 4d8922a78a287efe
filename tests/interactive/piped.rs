//! The REPL with its input in a file. Each session is written as a transcript: a line that starts
//! with `- ` or with blanks is input, and any other is expected on standard output.

use std::fs::{self, File};

use crate::common::{Finished, MINIML, Scratch, finish};

fn feed(scratch: &Scratch, options: &str, input: &str) -> Finished {
    fs::write(scratch.path("input"), input).unwrap();
    let input = File::open(scratch.path("input")).unwrap();
    finish(scratch.command(MINIML).args(options.split_whitespace()).stdin(input))
}

fn output(options: &str, input: &str) -> String {
    let finished = feed(&Scratch::new(), options, input);
    assert_eq!(finished.stderr, "");
    String::from_utf8(finished.stdout).unwrap()
}

/// Gives what was written to standard error.
#[track_caller]
fn session_in(scratch: &Scratch, options: &str, transcript: &str) -> String {
    let (mut input, mut expected) = (String::new(), String::new());
    for line in transcript.trim().lines() {
        match line.strip_prefix("- ").or(line.strip_prefix("  ")) {
            Some(typed) => input.extend([typed, "\n"]),
            None => expected.extend([line, "\n"]),
        }
    }
    let Finished { status, stdout, stderr } = feed(scratch, options, &input);
    assert_eq!(String::from_utf8_lossy(&stdout), expected, "{stderr}");
    assert_eq!(status, Some(0), "{stderr}");
    stderr
}

/// Runs a transcript, also under the stressed collector, and checks that errors say these things.
#[track_caller]
fn session(options: &str, transcript: &str, errors: &[&str]) {
    for mode in ["", "--gc-stress -O0"] {
        let stderr = session_in(&Scratch::new(), &format!("{options} {mode}"), transcript);
        assert_eq!(stderr.is_empty(), errors.is_empty(), "{stderr}");
        errors.iter().for_each(|error| assert!(stderr.contains(error), "{error} in {stderr}"));
    }
}

#[test]
fn the_guide_is_true() {
    let blocks: Vec<_> =
        include_str!("../../docs/guide/repl.md").split("```repl").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        session_in(&Scratch::new(), "", block.split("```").next().unwrap());
    }
}

#[test]
fn entries_end_at_outer_semicolons() {
    let transcript = r#"
- 1; "a;b"; (* ; (* ; *)
  ; *) (2;
  3);;
val it = 1 : int
val it = "a;b" : string
val it = 3 : int
- local val a = 1; in val b = let val c = a; in c;
  c + 1 end; end;
val b = 2 : int
- "one \
  \two";
val it = "one two" : string
- val x = b
  : int
val x = 2 : int"#;
    session("", transcript, &[]);
}

#[test]
fn every_kind_of_declaration_lasts() {
    let transcript = r#"
- infix 5 ++; fun a ++ b = a @ b;
val ++ = fn : 'a list * 'a list -> 'a list
- exception Bad of int; type t = int; datatype d = A | B of t;
exception Bad of int
type t = int
datatype d = A | B of t
- val (plus, none, b) = (op +, NONE, B) val times = op * val m = map;
val plus = fn : int * int -> int
val none = NONE : 'a option
val b = fn : t -> d
val times = fn : int * int -> int
val m = fn : ('a -> 'b) -> 'a list -> 'b list
- m b ([plus (1, 2)] ++ [times (2, 3)]);
val it = [B 3, B 6] : d list
- (raise Bad 1) handle e as Bad _ => e;
val it = Bad 1 : exn"#;
    session("", transcript, &[]);
}

#[test]
fn a_functor_keeps_what_it_could_see() {
    let input = "val early = ref 1;
        val own = ref 2 functor F () = struct val sum = !early + !own end val own = 0;
        val early = 0; val other = 0;
        structure S = F (); S.sum;";
    assert!(
        output("", input).ends_with("structure S : sig\n  val sum : int\nend\nval it = 3 : int\n")
    );
}

#[test]
fn a_shadowed_value_stays_for_those_that_use_it() {
    let transcript = "
- val r = ref 1; fun inc n = n + 1; val s = ref 5;
val r = ref 1 : int ref
val inc = fn : int -> int
val s = ref 5 : int ref
- fun get () = !r; val twice = inc o inc; val alias = s;
val get = fn : unit -> int
val twice = fn : int -> int
val alias = ref 5 : int ref
- val (r, inc, s) = ((), (), ());
val r = () : unit
val inc = () : unit
val s = () : unit
- twice (get ()) + !alias;
val it = 8 : int";
    session("", transcript, &[]);
}

#[test]
fn a_shadowed_value_is_collected() {
    let round = "val a = Array.array (500000, 0); Array.length a;\n";
    let input = "Control.Print.printLength := 0;".to_owned() + &round.repeat(20);
    assert_eq!(output("--max-heap 32M", &input).matches("val it = 500000").count(), 20);
}

#[test]
fn no_failure_loses_a_binding() {
    let transcript = r#"
- val x = 1;
val x = 1 : int
- val x = 2 val y = x + "";
- val x = 3 val y = 1 div 0;
- val x = 4 val y = while true do ();
- val x = 5 val y = Array.array (100000000, 0);
- val x = if;
- val x = "unclosed;
- y;
- x;
val it = 1 : int"#;
    let errors = ["<entry 2>:1:", "uncaught exception Div", "out of fuel", "<entry 8>:1:1"];
    session("--fuel 20000", transcript, &errors);
}

#[test]
fn the_heap_limit_ends_only_the_entry() {
    let transcript = "
- fun deep n = 1 + deep n;
val deep = fn : 'a -> int
- deep 0;
- length (List.tabulate (100000, fn n => n));
val it = 100000 : int";
    let stderr = session_in(&Scratch::new(), "--max-heap 16M", transcript);
    assert!(stderr.contains("heap limit was reached in `deep`"), "{stderr}");
}

#[test]
fn what_a_failed_entry_stored_still_works() {
    let transcript = r#"
- val hook = ref (fn () => "");
val hook = ref fn : (unit -> string) ref
- val count = ref 7 exception Mine
  val () = hook := (fn () => (raise Mine) handle Mine => Int.toString (!count))
  val () = (Control.Print.printLength := 1; raise Empty);
- val count = "other" exception Mine;
val count = "other" : string
exception Mine
- [!hook (), ""];
val it = ["7", ...] : string list"#;
    session("", transcript, &["uncaught exception Empty"]);
}

#[test]
fn a_weak_type_variable_cannot_be_used_at_two_types() {
    let input = "val r = ref []; r := [1]; r := [\"a\"]; length (!r);";
    let finished = feed(&Scratch::new(), "", input);
    assert!(finished.stdout.ends_with(b"\nval it = 0 : int\n"));
    assert_eq!(finished.stderr.matches("error[").count(), 2, "{}", finished.stderr);
}

#[test]
fn a_throw_to_an_earlier_entry_changes_no_binding() {
    let transcript = r#"
- val saved : int Cont.cont option ref = ref NONE val base = ref 10;
val saved = ref NONE : int cont option ref
val base = ref 10 : int ref
- val n = Cont.callcc (fn k => (saved := SOME k; 1)) + !base fun get () = n;
val n = 11 : int
val get = fn : unit -> int
- val base = ();
val base = () : unit
- val lost : string = Cont.throw (valOf (!saved)) 2;
val n = 12 : int
val get = fn : unit -> int
- lost;
- Cont.throw (Cont.isolate print) "isolated\n" : int;
isolated
- (n, get ());
val it = (11, 11) : int * int"#;
    session("", transcript, &["nothing was bound", "`lost`"]);
}

#[test]
fn echoes_are_wrapped_and_obey_the_settings() {
    let input = r#"open Control.Print; linewidth := 30; print "@";
        List.tabulate (12, fn n => n + 10);
        datatype day = Monday | Tuesday | Wednesday;
        val _ = (stringDepth := 2; intinfDepth := 3; printDepth := 1; linewidth := 79);
        ("abc", "ab", [1], ~123456789012345678901234567890 : IntInf.int);"#;
    let expected = r##"val it = () : unit
val it = [10, 11, 12, 13, 14,
          15, 16, 17, 18, 19,
          20, 21] : int list
datatype day = Monday
  | Tuesday | Wednesday
val it = ("ab"#, "ab", ..., ~123#) : string * string * int list * IntInf.int
"##;
    assert_eq!(output("", input).split_once('@').unwrap().1, expected);
}

#[test]
fn files_are_loaded_and_reloaded() {
    let scratch = Scratch::new();
    fs::write(scratch.path("first.sml"), "val a = 1").unwrap();
    fs::write(scratch.path("two words.sml"), "val a = a + 1").unwrap();
    let transcript = r#"
val a = 1 : int
- :load two words.sml
val a = 2 : int
- val _ = let val f = TextIO.openOut "two words.sml"
  in TextIO.output (f, "val a = 10 * a"); TextIO.closeOut f end;
- :r
val a = 20 : int
- :load missing.sml
- use "first.sml";
val a = 1 : int
- :quit
- 0;"#;
    assert!(session_in(&scratch, "repl first.sml", transcript).contains("`missing.sml`"));
}

#[test]
fn commands_run_nothing_and_declare_nothing() {
    let transcript = r#"
- :type (print "no"; ListPair.zip ([1], [""]));
(print "no"; ListPair.zip ([1], [""])) : (int * string) list
- it;
- :type
- :reload
- :nonsense"#;
    let errors = ["`it`", "write `:type EXPRESSION`", "no file has been loaded", "`:nonsense`"];
    session("", transcript, &errors);
}

#[test]
fn step_and_disasm_see_earlier_functions() {
    let double = "fun double n = n + n;\n";
    let steps = output("", &format!("{double}:step double 4"));
    assert!(steps.contains("4 + 4") && steps.ends_with("8 : int\n"), "{steps}");
    let code = output("", &format!("{double}:disasm double"));
    assert!(code.contains("fun double n = n + n") && code.to_lowercase().contains("add"), "{code}");
}

#[test]
fn the_textbook_dialect() {
    let transcript = "
- val two = s (s z);
val two = s (s z) : nat
- let x = two in ⟨x, lam y. y⟩;
(s (s z), fn) : nat * ('a -> 'a)
- let val x = 1 in x; x + 1 end;
2 : int";
    session("--mml", transcript, &[]);
}

#[test]
fn a_program_reads_the_next_line_and_no_more() {
    let transcript = r#"
- TextIO.inputLine TextIO.stdIn;
  some data
val it = SOME "some data\n" : string option
- val _ = OS.Process.atExit (fn () => print "bye\n");
bye"#;
    session("", transcript, &[]);
}

#[test]
fn exit_ends_the_session_with_its_status() {
    let finished =
        feed(&Scratch::new(), "", "print \"a\"; OS.Process.exit OS.Process.failure : unit; 1;");
    assert_eq!((finished.status, &finished.stdout[..]), (Some(1), &b"aval it = () : unit\n"[..]));
}

#[test]
fn a_thousand_entries() {
    let entries: String = (1..=1000).map(|n| format!("val x{n} = x{} + 1;\n", n - 1)).collect();
    assert!(output("", &format!("val x0 = 0;\n{entries}")).ends_with("val x1000 = 1000 : int\n"));
}

#[test]
fn the_rounding_mode_holds_from_the_first_entry_that_sets_it() {
    let transcript = r#"
- fun early x = 1.0 / x;
val early = fn : real -> real
- val tiny = Real.*+ (1.0, 1.0, 1E~30) - 1.0;
val tiny = 0.0 : real
- IEEEReal.setRoundingMode IEEEReal.TO_POSINF;
val it = () : unit
- (1.0 / 3.0 > early 3.0, Real.*+ (1.0, 1.0, 1E~30) > 1.0);
val it = (true, true) : bool * bool
"#;
    session("", transcript, &[]);
}

#[test]
fn sized_numbers_are_echoed_and_stepped_like_the_others() {
    let transcript = "
- (~5 : Int31.int, 0w0 - 0w1 : Word31.word);
val it = (~5, 0wx7FFFFFFF) : Int31.int * Word31.word
- val half : Real32.real = 1.0 / 2.0;
val half = 0.5 : Real32.real
";
    session("", transcript, &[]);
    assert!(output("", ":step 1.0 / 4.0 : Real32.real").contains("«1.0 / 4.0»"));
}
