//! The heap limit, fuel, interruption, and the host's stack.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use miniml_runtime::{Options, Outcome};

use crate::run::{JITS, machine, machines, run_on};

#[test]
fn the_heap_limit_names_the_function_and_leaves_the_machine_usable() {
    let cases = [
        ("Call r0, leaf, r0(0); Call r0, greedy, r0(0); Return 0", "recursion"),
        ("Move r0, 0; loop: Block r0, 0, [r0]; Jump loop", "data"),
        ("ArrayNew r0, 2000000000, 0; Return 0", "one array"),
        ("Move r0, 3; loop: BigMul r0, r0, r0; Jump loop", "a big integer"),
        ("Move r0, \"ab\"; loop: StringAppend r0, r0, r0; Jump loop", "a string"),
        ("Continuation r0; Call r0, greedy, r0(0); Return 0", "continuations"),
    ];
    let mut vms = machines(Options { max_heap: Some(1 << 20), ..Options::default() });
    for (code, what) in cases {
        let program = format!(
            "fun main direct 0 0; Call r0, greedy, r0(0); Return 0
             fun greedy direct 0 0; {code}
             fun leaf direct 0 0; Return 0"
        );
        let function = "greedy".to_owned();
        assert_eq!(run_on(&mut vms, &program).0, Outcome::HeapLimit { function }, "{what}");
        let modest = "fun main direct 0 0; ArrayNew r0, 80000, 0; Return 0";
        assert_eq!(run_on(&mut vms, modest).0, Outcome::Done, "after {what}");
    }
}

const ENDLESS: [&str; 5] = [
    "loop: Jump loop",
    "TailCall main, (0)",
    "handle try end try r0; try: Raise 0; end: Return 0",
    "Call r0, capture, r0(0); Throw r0, r0\nfun capture direct 0 0; Continuation r0; Return r0",
    // Two copies of a block with 2^60 paths through it.
    "Move r0, 0; Move r1, 0; Move r2, 60
     loop: Block r0, 0, [r0, r0]; Block r1, 0, [r1, r1]; Sub r2, r2, 1; JumpLess 0, r2, loop
     JumpEqual r0, r1, loop; Return 0",
];

#[test]
fn fuel_ends_every_kind_of_loop() {
    let mut vms = machines(Options { fuel: Some(0), ..Options::default() });
    for (round, code) in (1..).zip(ENDLESS) {
        vms.iter_mut().for_each(|vm| vm.set_fuel(50_000));
        assert_eq!(run_on(&mut vms, &format!("fun main direct 0 0; {code}")).0, Outcome::OutOfFuel);
        assert_eq!(vms[0].stats().fuel_used, Some(round * 50_000));
    }
}

#[test]
fn an_interrupt_ends_every_kind_of_loop() {
    let flag = Arc::new(AtomicBool::new(false));
    for jit in JITS {
        let mut vms =
            [machine(jit, Options { interrupt: Some(flag.clone()), ..Options::default() })];
        for code in ENDLESS {
            flag.store(true, Ordering::Relaxed);
            let (outcome, _) = run_on(&mut vms, &format!("fun main direct 0 0; {code}"));
            assert_eq!(outcome, Outcome::Interrupted);
            assert!(!flag.load(Ordering::Relaxed));
        }
    }
}

/// Each turn is a tick or two, and so the loop would end well if its work were free.
#[test]
fn fuel_pays_for_work_that_only_altered_code_can_ask_for() {
    let cases = [
        // The digits of -2^3,840,000 must all be read to see that it fits.
        "Host r1, int_inf_shift_left, [-1, 3840000]; loop: CheckFits r1, 3840001",
        "Host r1, int_inf_shift_left, [1, 3840000]; loop: Host r2, int_inf_log2, [r1]",
    ];
    for code in cases {
        let program = format!(
            "fun main direct 0 0; Move r0, 5000; {code}; Sub r0, r0, 1; JumpLess 0, r0, loop
             Return 0"
        );
        let mut vms = machines(Options { fuel: Some(20_000), ..Options::default() });
        assert_eq!(run_on(&mut vms, &program).0, Outcome::OutOfFuel, "{code}");
    }
}

/// A handler that called the next one, and did not jump to it, would use 8 bytes at least at each
/// turn. The loop takes fast paths, services, traps and every stub.
#[test]
fn the_host_stack_does_not_grow() {
    let program = "fun main direct 0 0; handle try end next r1; Move r0, 100000
        loop: Block r1, 0, [r0, r0]; Field r2, r1, 0; Field r3, r1, 1; JumpNotTag r1, 0, next
          Block r2, 0, [r2, r3]; JumpNotEqual r1, r2, next; RefNew r1, r2; RefSet r1, r1
          Mul r1, r0, 3; Mod r1, r1, 7; Div r1, r0, r0; Xor r1, r1, r0; ShiftLeft r1, r1, 2
          BigMul r1, r1, 4611686018427387903; BigCompare r1, r1, r0; CheckFits r1, 8
          RealFromInt r1, r0; RealMul r1, r1, 1e300; Box r1, r1; Unbox r1, r1; RealSqrt r1, r1
          ArrayNew r1, 2, r0; ArrayUpdate r1, 0, r1; ArraySub r1, r1, 1; SetGlobal g0, r1
          StringAppend r1, \"a\", \"b\"; JumpStringEqual r1, \"a\", next; BytesSub r1, r1, 0
          Switch r1, 97, [on], next
        on: Host r1, pairs, [1]; Move r2, 1; Apply r1, &three, r1(1)
          Move r3, 1; Move r4, 1; Move r5, 1; Apply r1, r1, r2(3)
          Move r2, 1; Move r3, 1; ApplyTupled r1, &one, r1(2); Call r1, throw, r1(0)
        try: Call r1, fail, r1(0); end: Return 0
        next: Sub r0, r0, 1; JumpLess 0, r0, loop; Host r0, say, [r0]; Return 0
        fun three curried 3 0; Return &one
        fun one curried 1 0; Continuation r0; Return 0
        fun throw direct 0 0; Continuation r0; Throw r0, 0
        fun fail direct 0 0; Continuation r0; Div r0, 1, 0; Return 0";
    for fuel in [None, Some(u64::MAX)] {
        let mut vms = machines(Options { fuel, ..Options::default() });
        let small = thread::Builder::new().stack_size(128 << 10);
        let result = small.spawn(move || run_on(&mut vms, program)).unwrap().join().unwrap();
        assert_eq!(result, (Outcome::Done, "0".to_owned()));
    }
}
