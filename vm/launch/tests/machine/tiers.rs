//! When code is compiled, and what becomes of it.

#![cfg(all(feature = "native", target_arch = "x86_64", unix))]

use miniml_launch::Jit;
use miniml_runtime::{Options, Outcome};

use crate::run::{assert_says, machine, machines, observe, run_on, verified};

/// Sums the numbers up to `count`, in a loop that is entered once.
fn sum(count: u64) -> String {
    format!(
        "fun main direct 0 0; Move r0, {count}; Move r1, 0
         loop: Add r1, r1, r0; Sub r0, r0, 1; JumpLess 0, r0, loop; Host r0, say, [r1]; Return 0"
    )
}

/// What a program says, and how many instructions are compiled for it.
fn said_and_compiled(jit: Jit, text: &str) -> (String, u64) {
    let mut vm = machine(jit, Options::default());
    (observe(&mut vm, &verified(text)).said, vm.stats().compiled_instructions)
}

#[test]
fn only_what_is_hot_is_compiled() {
    assert_eq!(said_and_compiled(Jit::Auto, &sum(50_000)), ("1250025000".to_owned(), 0));
    assert_eq!(said_and_compiled(Jit::Auto, &sum(5_000_000)), ("12500002500000".to_owned(), 3));
    assert_eq!(said_and_compiled(Jit::Always, &sum(3)), ("6".to_owned(), 7));
    assert_eq!(said_and_compiled(Jit::Off, &sum(5_000_000)).1, 0);
}

#[test]
fn a_cycle_that_passes_only_a_throw_is_compiled() {
    let (said, compiled) = said_and_compiled(
        Jit::Auto,
        "fun main direct 0 0; RefNew r0, 0; Call r1, capture, r1(0)
           RefGet r2, r0; Add r2, r2, 1; RefSet r0, r2; JumpSame r2, 30000000, done; Throw r1, r1
         done: Host r0, say, [r2]; Return 0
         fun capture direct 0 0; Continuation r0; Return r0",
    );
    assert_eq!(said, "30000000");
    assert!(compiled >= 5, "{compiled}");
}

#[test]
fn a_loop_that_goes_round_by_a_handler_is_compiled_whole() {
    let (said, compiled) = said_and_compiled(
        Jit::Auto,
        &format!(
            "fun main direct 0 0; handle try end catch r1; Move r0, 0
             again: {} try: Call r1, fail, r1(0); end: Return 0
             catch: JumpLess r0, 100000000, again; Host r0, say, [r0]; Return 0
             fun fail direct 0 0; Raise 0",
            "Add r0, r0, 1;".repeat(20)
        ),
    );
    assert_eq!(said, "100000000");
    assert!(compiled > 20, "{compiled}");
}

#[test]
fn only_a_part_of_a_huge_function_is_compiled() {
    for (length, most) in [(40_000, 1000), (60_000, 0)] {
        let adds = "Add r0, r0, 1\n".repeat(length);
        let text = format!("fun main direct 0 0; Move r0, 0; {adds} Host r0, say, [r0]; Return 0");
        assert_eq!(said_and_compiled(Jit::Always, &text), (length.to_string(), most));
    }
}

/// Each of these applications has code for many ways in which it might be adapted.
#[test]
fn a_region_that_comes_to_too_much_code_is_not_tried_again_and_again() {
    let apply = "Move r2, 0; Move r3, 0; Move r4, 0; Move r5, 0; Apply r1, &itself, r1(4)\n";
    let text = format!(
        "fun main direct 0 0; Move r0, 100; again: {} Sub r0, r0, 1; JumpLess 0, r0, again
           Host r0, say, [r0]; Return 0
         fun itself curried 1 0; Return &itself",
        apply.repeat(300)
    );
    let (said, compiled) = said_and_compiled(Jit::Always, &text);
    assert_eq!(said, "0");
    assert!(compiled < 10_000, "{compiled}");
}

#[test]
fn hundreds_of_registers_are_live_round_a_loop() {
    let each = |line: &dyn Fn(u32) -> String| (1..=600).map(line).collect::<String>();
    let start = each(&|it| format!("Move r{it}, {it};"));
    let turn = each(&|it| format!("Add r{it}, r{it}, r0;"));
    let total = each(&|it| format!("Add r0, r0, r{it};"));
    assert_says(
        &format!(
            "fun main direct 0 0; {start} Move r0, 10; Jump loop
             done: {total} Host r0, say, [r0]; Return 0
             loop: {turn} Sub r0, r0, 1; JumpLess 0, r0, loop; Jump done"
        ),
        &(600 * 601 / 2 + 600 * 55).to_string(),
    );
}

/// The program has calls, a long run of code, a comparison that pays by its length, and a throw.
#[test]
fn fuel_runs_out_at_the_same_point() {
    let long = "Field r3, r2, 0;".repeat(50);
    let text = format!(
        "fun main direct 0 0; Move r0, 0; StringAppend r1, \"a\", \"b\"
         loop: Host r2, say, [r0]; Block r2, 0, [r0]; {long} JumpStringNotEqual r1, r1, loop
           Move r3, r0; Call r0, next, r2(1); Jump loop
         fun next direct 1 0; Continuation r1; Add r0, r0, 1; Throw r1, r0"
    );
    for fuel in (0..30).chain(9995..10_010) {
        let (outcome, said) =
            run_on(&mut machines(Options { fuel: Some(fuel), ..Options::default() }), &text);
        assert_eq!(outcome, Outcome::OutOfFuel);
        assert_eq!(said.split_whitespace().count() as u64, (fuel + 1) / 3);
    }
}

#[test]
fn a_long_backtrace_is_the_same() {
    let (outcome, _) = run_on(
        &mut machines(Options::default()),
        "fun main direct 0 0; Move r1, 1000; Call r0, down, r0(1); Return 0
         fun down direct 1 0; JumpSame r0, 0, fail; Sub r2, r0, 1; Mod r0, r0, 7; JumpSame r0, 0, other
           Call r0, down, r1(1); Return r0
         other: Call r0, down, r1(1); Return r0
         fail: Block r0, 0, [!Div]; Raise r0",
    );
    let Outcome::Uncaught(uncaught) = outcome else { panic!("{outcome:?}") };
    assert_eq!(uncaught.backtrace.len() as u64 + uncaught.omitted, 1002);
}
