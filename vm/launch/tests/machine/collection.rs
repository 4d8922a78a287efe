//! The collectors and the write barrier.

use miniml_runtime::{Options, Outcome};

use crate::run::{assert_says, machines, run_on};

/// `range n` is the list from 1 to `n`, and `sum` adds up a list.
const LISTS: &str = "fun range direct 1 0; Move r1, 0
    loop: JumpSame r0, 0, done; Block r1, 1, [r0, r1]; Sub r0, r0, 1; Jump loop; done: Return r1
    fun sum direct 1 0; Move r1, 0
    loop: JumpSame r0, 0, done; Field r2, r0, 0; Field r0, r0, 1; Add r1, r1, r2; Jump loop
    done: Return r1\n";

#[test]
fn an_old_array_keeps_young_objects_alive() {
    // More stores than the remembered set holds, with and without allocation between them.
    for store in ["Block r2, 0, [r1]; ArrayUpdate r0, r1, r2", "ArrayUpdate r0, r1, r5"] {
        let program = format!(
            "fun main direct 0 0; ArrayNew r0, 100000, 0; Block r5, 0, [99999]; Move r1, 0
             fill: {store}; Add r1, r1, 1; JumpLess r1, 100000, fill
               Move r2, 200000; Call r1, range, r1(1)
               ArraySub r1, r0, 99999; Field r1, r1, 0; Host r1, say, [r1]; Return 0\n{LISTS}"
        );
        assert_says(&program, "99999");
    }
}

#[test]
fn bulk_operations_keep_young_objects_alive() {
    let program = format!(
        "fun main direct 0 0
           ArrayNew r0, 100000, 0; Block r1, 0, [7]; ArrayNew r2, 50000, r1
           Block r1, 0, [8]; ArrayNew r3, 20000, r1
           ArrayCopy r2, 0, r0, 0, 50000; ArrayCopy r3, 0, r0, 50000, 20000
           ArrayCopy r0, 50000, r0, 60000, 20000; VectorExtract r0, r0, 49999, 50001
           Move r2, 200000; Call r1, range, r1(1); VectorFromList r1, r1
           ArraySub r2, r0, 0; Field r2, r2, 0; Host r2, say, [r2]
           ArraySub r2, r0, 30000; Field r2, r2, 0; Host r2, say, [r2]
           ArraySub r2, r1, 199999; Host r2, say, [r2]; Return 0\n{LISTS}"
    );
    assert_says(&program, "7 8 200000");
}

#[test]
fn live_data_survives_major_collections_among_garbage() {
    let program = format!(
        "fun main direct 0 0; Move r1, 1000; Call r0, range, r0(1); RefNew r0, r0; Move r1, 12
         loop: Move r3, 100000; Call r2, range, r2(1)
           RefGet r3, r0; Block r3, 1, [r1, r3]; RefSet r0, r3; Sub r1, r1, 1; JumpLess 0, r1, loop
           RefGet r1, r0; Call r0, sum, r0(1); Host r0, say, [r0]; Return 0\n{LISTS}"
    );
    assert_says(&program, "500578");
    let mut vms = machines(Options::default());
    run_on(&mut vms, &program);
    assert!(vms[0].stats().major_collections > 0);
}

#[test]
fn deep_data_is_compared_and_collected_without_recursion() {
    let nest = "fun nest direct 0 0; Move r0, 300000; Move r1, \"leaf\"
        loop: Block r1, 0, [r1, r0]; Sub r0, r0, 1; JumpLess 0, r0, loop; Return r1";
    let program = format!(
        "fun main direct 0 0; Call r0, nest, r0(0); Call r1, nest, r1(0); JumpNotEqual r0, r1, no
           Field r1, r1, 0; JumpEqual r0, r1, no; Host r0, say, [1]; no: Return 0\n{nest}"
    );
    let result = run_on(&mut machines(Options::default()), &program);
    assert_eq!(result, (Outcome::Done, "1".to_owned()));
}

#[test]
fn a_dead_register_keeps_nothing_alive() {
    // Each of 200 frames has made an array of 800 KB.
    let program = "fun main direct 0 0; Move r1, 200; Call r0, deep, r0(1); Return 0
        fun deep direct 1 0; JumpSame r0, 0, done
          ArrayNew r1, 100000, 0; Sub r3, r0, 1; Call r0, deep, r2(1); done: Return 0";
    let mut vms = machines(Options { max_heap: Some(4 << 20), ..Options::default() });
    assert_eq!(run_on(&mut vms, program).0, Outcome::Done);
}

#[test]
fn strings_and_host_results_are_built_across_collections() {
    assert_says(
        "fun main direct 0 0
           Host r0, pairs, [30000]; Field r0, r0, 1; Field r1, r0, 0; Field r1, r1, 1
           StringAppend r2, \"abcdefg\", r1; Block r3, 1, [97, 0]; StringImplode r3, r3
           Block r4, 1, [r3, 0]; Block r4, 1, [r2, r4]; StringConcat r4, r4
           BytesNew r5, 3, 45; BytesCopy r4, 7, r5, 1, 2; BytesUpdate r5, 0, 43
           StringExtract r5, r5, 0, 3; Host r0, say, [r4]; Host r0, say, [r5]
           JumpStringNotEqual r5, \"+1a\", no; StringCompare r0, r5, r4; Host r0, say, [r0]
         no: Return 0",
        "abcdefg1a +1a -1",
    );
}
