//! Exceptions, continuations, and the ends of a program.

use miniml_runtime::{Options, Outcome, Uncaught};

use crate::run::{assert_says, machines, run, run_on};

/// Recurses `r0` deep, allocating in each frame, and then tail-applies `r1` to `()`.
const DESCEND: &str = "fun descend direct 2 0
      JumpSame r0, 0, base; Sub r3, r0, 1; Move r4, r1; Block r0, 0, [r0]; Call r1, descend, r2(2)
      Field r0, r0, 0; Add r0, r0, r1; Return r0
    base: TailApply r1, (1)\n";

fn uncaught(program: &str) -> Uncaught {
    match run(program).0 {
        Outcome::Uncaught(exception) => exception,
        other => panic!("{other:?}"),
    }
}

fn places(exception: &Uncaught) -> Vec<String> {
    exception.backtrace.iter().map(|entry| entry.location.as_ref().unwrap().to_string()).collect()
}

#[test]
fn a_raise_passes_barriers_and_captured_frames() {
    for before_raise in ["", "Continuation r0;"] {
        let program = format!(
            "fun main direct 0 0; handle try end catch r1; Block r0, 0, [42]
               Move r3, 50000; Move r4, &fail; try: Call r1, descend, r2(2); end: Return 0
             catch: Field r0, r0, 0; Host r0, say, [r0]
               Field r1, r1, 1; Host r0, say, [r1]; Return 0
             fun fail curried 1 0; {before_raise} Block r0, 0, [!Bind, 7]; Raise r0\n{DESCEND}"
        );
        assert_says(&program, "42 7");
    }
}

#[test]
fn a_continuation_can_be_resumed_many_times() {
    let program = format!(
        "fun main direct 0 0
           Move r1, 20000; Move r2, &capture; Call r0, descend, r0(2); Host r0, say, [r0]
           GetGlobal r0, g1; Add r0, r0, 1; SetGlobal g1, r0; JumpSame r0, 3, done
           GetGlobal r1, g0; Throw r1, r0
         done: Return 0
         fun capture curried 1 0; Continuation r0; SetGlobal g0, r0; Return 0\n{DESCEND}"
    );
    assert_says(&program, "200010000 200010001 200010002");
}

/// Collections mark the first deep stack, and a capture takes the marks off the second.
#[test]
fn a_throw_drops_the_barriers_with_the_stack() {
    let program = format!(
        "fun main direct 0 0; Call r0, capture, r0(0); JumpSame r0, 1, thrown
           Move r1, 3000; Move r2, &escape; Call r0, descend, r0(2); Return 0
         thrown: Move r1, 3000; Call r0, count, r0(1); Host r0, say, [r0]; Return 0
         fun capture direct 0 0; Continuation r0; SetGlobal g0, r0; Return 0
         fun escape curried 1 0; Call r0, churn, r0(0); GetGlobal r0, g0; Throw r0, 1
         fun churn direct 0 0; Move r0, 3000
         more: ArrayNew r1, 200, 0; Sub r0, r0, 1; JumpLess 0, r0, more; Return 0
         fun count direct 1 0; JumpSame r0, 0, last
           Sub r3, r0, 1; Call r0, count, r2(1); Add r0, r0, 1; Return r0
         last: Call r0, churn, r0(0); Call r0, capture, r0(0); Return 0\n{DESCEND}"
    );
    assert_says(&program, "3000");
}

#[test]
fn a_capture_keeps_bare_reals_and_large_frames() {
    assert_says(
        "fun main direct 0 0
           RealMove r0, 1.5; Block r700, 0, [5]; Call r1, capture, r701(0)
           Box r0, r0; Host r0, say, [r0]; Field r0, r700, 0; Host r0, say, [r0]
           Host r0, say, [r1]; Return 0
         fun capture direct 0 0
           RealMove r900, 2.5; Continuation r0; ArrayNew r1, 100000, r0; Box r1, r900; Throw r0, r1",
        "1.5 5 2.5",
    );
}

#[test]
fn abandoning_drops_callers_and_their_handlers() {
    let exception = uncaught(
        "fun main direct 0 0; handle try end end r0; try: Call r0, leave, r0(0); end: Return 0
         fun leave direct 0 0; Abandon &fail
         fun fail curried 1 0; Div r0, 1, r0; Return r0",
    );
    assert_eq!((exception.name.as_str(), places(&exception)), ("Div", vec!["fail:1:1".to_owned()]));
}

#[test]
fn a_backtrace_outlasts_a_handler_that_passes_the_exception_on() {
    let exception = uncaught(
        "fun main direct 0 0; Move r0, 0; Call r0, middle, r0(0); Return 0
         fun middle direct 0 0; handle try end catch r0
           try: Call r0, inner, r0(0); end: Return 0; catch: Reraise r0
         fun inner direct 0 0; Move r0, 0; Block r0, 0, [!Match]; Raise r0",
    );
    assert_eq!(places(&exception), ["inner:3:1", "middle:1:1", "main:2:1"]);
}

#[test]
fn a_long_backtrace_keeps_both_ends() {
    let exception = uncaught(&format!(
        "fun main direct 0 0; Move r1, 1000; Move r2, &fail; Call r0, descend, r0(2); Return 0
         fun fail curried 1 0; Div r0, 1, r0; Return r0\n{DESCEND}"
    ));
    let places = places(&exception);
    assert_eq!((&*places[0], &*places[places.len() - 1]), ("fail:1:1", "main:3:1"));
    assert!((1002..1004).contains(&(places.len() as u64 + exception.omitted)));
}

#[test]
fn the_exit_closure_runs_after_an_end_or_an_exception() {
    for (ending, is_done) in [("Return 0", true), ("Block r0, 0, [!Bind]; Raise r0", false)] {
        let (outcome, said) = run(&format!(
            "fun main direct 0 0; Closure r0, bye, [3]; AtExit r0; {ending}
             fun bye curried 1 1; Capture r0, r1, 0; Host r0, say, [r0]; Return 0"
        ));
        assert_eq!((outcome == Outcome::Done, said.as_str()), (is_done, "3"));
    }
}

#[test]
fn units_share_globals_and_continuations() {
    let mut vms = machines(Options { gc_stress: true, ..Options::default() });
    let first = "fun main direct 0 0; Call r0, capture, r0(0); Host r0, say, [r0]; Return 0
        fun capture direct 0 0; Continuation r0; SetGlobal g5, r0; Return 1";
    assert_eq!(run_on(&mut vms, first), (Outcome::Done, "1".to_owned()));
    let second = "fun main direct 0 0; Block r9000, 0, [0]; GetGlobal r0, g5; Throw r0, 2";
    assert_eq!(run_on(&mut vms, second), (Outcome::Done, "2".to_owned()));
}

#[test]
fn a_switch_takes_integers_and_tags() {
    let case = |value| format!("{value}; Call r0, pick, r0(1); Host r0, say, [r0];");
    let cases = ["Move r1, 1", "Move r1, 2", "Block r1, 3, [0]", "Move r1, 4"].map(case).concat();
    let program = format!(
        "fun main direct 0 0; {cases} Return 0
         fun pick direct 1 0; Switch r0, 2, [two, three], other
         two: Return 20; three: Return 30; other: Return -1"
    );
    assert_says(&program, "-1 20 30 -1");
}
