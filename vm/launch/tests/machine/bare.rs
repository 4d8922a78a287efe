//! Longs, arrays of bare reals, and calls that pass bare numbers or return several results.

use num_integer::Integer;

use crate::run::{assert_says, run};

const SAMPLES: [i64; 11] =
    [i64::MIN, -(1 << 62) - 1, -(1 << 62), -7, -1, 0, 1, 7, (1 << 62) - 1, 1 << 62, i64::MAX];

fn pairs() -> impl Iterator<Item = (i64, i64)> {
    SAMPLES.into_iter().flat_map(|a| SAMPLES.map(|b| (a, b)))
}

/// Runs `code`, with `OPERANDS` as immediates, registers and accumulators. Each must leave the
/// expected long in `r0`, or raise the exception of that name.
fn check(code: &str, a: i64, (load, b): (&str, i64), expected: Result<i64, &str>) {
    let (first, second) = (format!("LongMove r1, {a}"), format!("{load} r2, {b}"));
    for (setup, operands) in [
        (String::new(), format!("{a}, {b}")),
        (first.clone(), format!("r1, {b}")),
        (second.clone(), format!("{a}, r2")),
        (format!("{first}; {second}"), "r1, r2".to_owned()),
        (format!("{second}; {first}"), "r1, r2".to_owned()),
    ] {
        let code = code.replace("OPERANDS", &operands);
        let program = format!(
            "fun main direct 0 0; handle try end catch r0; {setup}; try: {code}
             end: BoxInt64 r0, r0; Host r0, say, [r0]; Return 0
             catch: Field r0, r0, 0; Field r0, r0, 0; Host r0, say, [r0]; Return 0"
        );
        let expected = expected.map_or_else(str::to_owned, |long| long.to_string());
        assert_eq!(run(&program).1, expected, "{setup}; {code}");
    }
}

#[test]
fn longs_wrap_or_overflow_at_64_bits() {
    for (a, b) in pairs() {
        let (x, y) = (i128::from(a), i128::from(b));
        let unsigned = |long: i128| long.rem_euclid(1 << 64);
        let checked = |exact: i128| i64::try_from(exact).or(Err("Overflow"));
        let divisor = if b == 0 { Err("Div") } else { Ok(y) };
        for (op, expected) in [
            ("LongAdd", Ok((x + y) as i64)),
            ("LongSub", Ok((x - y) as i64)),
            ("LongMul", Ok((x * y) as i64)),
            ("LongDiv", divisor.map(|y| (unsigned(x) / unsigned(y)) as i64)),
            ("LongMod", divisor.map(|y| (unsigned(x) % unsigned(y)) as i64)),
            ("LongAnd", Ok(a & b)),
            ("LongOr", Ok(a | b)),
            ("LongXor", Ok(a ^ b)),
            ("Int64Add", checked(x + y)),
            ("Int64Sub", checked(x - y)),
            ("Int64Mul", checked(x * y)),
            ("Int64Div", divisor.and_then(|y| checked(Integer::div_floor(&x, &y)))),
            ("Int64Mod", divisor.and_then(|y| checked(x.mod_floor(&y)))),
        ] {
            check(&format!("{op} r0, OPERANDS"), a, ("LongMove", b), expected);
        }
    }
}

#[test]
fn a_long_shift_takes_any_count() {
    for (a, count) in SAMPLES.into_iter().flat_map(|a| [0, 1, 63, 64, 65, -1].map(|n| (a, n))) {
        let (exact, bits) = (i128::from(a), if count < 0 { 64 } else { count });
        for (op, expected) in [
            ("LongShiftLeft", exact << bits.min(64)),
            ("LongShiftRight", exact.rem_euclid(1 << 64) >> bits),
            ("LongShiftRightSigned", exact >> bits),
        ] {
            check(&format!("{op} r0, OPERANDS"), a, ("Move", count), Ok(expected as i64));
        }
    }
}

#[test]
fn longs_compare_with_a_sign_and_without() {
    for (a, b) in pairs() {
        for (op, is_taken) in [
            ("JumpLongSame", a == b),
            ("JumpLongNotSame", a != b),
            ("JumpLongLess", a < b),
            ("JumpLongLessEq", a <= b),
            ("JumpLongBelow", a.cast_unsigned() < b.cast_unsigned()),
            ("JumpLongBelowEq", a.cast_unsigned() <= b.cast_unsigned()),
        ] {
            let code = format!("{op} OPERANDS, yes; LongMove r0, 0; Jump end; yes: LongMove r0, 1");
            check(&code, a, ("LongMove", b), Ok(is_taken.into()));
        }
    }
}

#[test]
fn a_boxed_long_equals_the_integer_of_its_value() {
    for long in SAMPLES {
        let (unsigned, low) = (long.cast_unsigned(), long << 1 >> 1);
        let wide = (5 << 64) + i128::from(long);
        let program = format!(
            "fun main direct 0 0; LongFromBig r0, {wide}; LongFromBig r1, {long}
               JumpLongNotSame r0, r1, end
               BoxWord64 r2, r0; JumpNotEqual r2, {unsigned}, end; Host r2, say, [r2]
               BoxInt64 r2, r1; JumpNotEqual r2, {long}, end; Host r2, say, [r2]
               LongToWord r2, r0; LongFromInt r2, r2; BoxInt64 r2, r2; Host r2, say, [r2]
             end: Return 0"
        );
        assert_says(&program, &format!("{unsigned} {long} {low}"));
    }
}

#[test]
fn every_op_on_arrays_takes_one_of_bare_reals() {
    assert_says(
        "fun main direct 0 0
           ArrayNew r0, 3, 1e-300; ArrayUpdate r0, 1, 2.5; RealArrayUpdate r0, 2, 1e300
           ArrayLength r1, r0; Host r1, say, [r1]; ArraySub r1, r0, 0; Host r1, say, [r1]
           ArrayCopy r0, 1, r0, 0, 2; VectorExtract r2, r0, 0, 2
           Field r1, r2, 0; Host r1, say, [r1]; RealArraySub r1, r2, 1; Box r1, r1; Host r1, say, [r1]
           Block r3, 1, [0.5, 0]; ArrayFromList r3, r3; ArrayCopy r2, 1, r3, 0, 1
           RealArraySub r1, r3, 0; Box r1, r1; Host r1, say, [r1]
           ArrayNew r4, 1, 0; RealArrayUpdate r4, 0, 1e-200; ArraySub r1, r4, 0; Host r1, say, [r1]
           ArrayNew r4, 1, 1e300; JumpEqual r3, r4, end; Host r1, say, [\"distinct\"]
         end: Return 0",
        "3 1e-300 2.5 1e300 1e300 1e-200 distinct",
    );
}

#[test]
fn parts_of_strings_are_ordered_by_their_bytes() {
    let (a, b) = ("xabcdefghijklmz", "abcdefghijklma");
    for (from, other, count) in
        [(1, 0, 13), (1, 0, 14), (0, 0, 9), (2, 1, 0), (1, 1, 8), (15, 14, 0)]
    {
        let code = format!("BytesCompare r0, \"{a}\", {from}, \"{b}\", {other}, {count}");
        let expected = a[from..from + count].cmp(&b[other..other + count]) as i8;
        let program = format!("fun main direct 0 0; {code}; Host r0, say, [r0]; Return 0");
        assert_says(&program, &expected.to_string());
    }
}

#[test]
fn a_host_function_takes_bare_reals() {
    assert_says(
        "fun main direct 0 0; RealHost r0, real_round_down, -2.5, 9.0; RealHost r0, real_pow, r0, 2.0
           Box r0, r0; Host r0, say, [r0]; Return 0",
        "9.0",
    );
}

/// The continuation is captured below `parts`, whose results must reach `main` through the heap.
#[test]
fn several_results_survive_collections_and_continuations() {
    assert_says(
        "fun main direct 0 0; Move r0, \"kept\"; Move r2, 3000; RealMove r3, 0.5; CallMany parts, r1(2)
           Box r2, r2; BoxWord64 r3, r3; Field r4, r4, 0
           Host r1, say, [r0]; Host r1, say, [r2]; Host r1, say, [r3]; Host r1, say, [r4]
           GetGlobal r0, g0; JumpSame r0, 0, end; SetGlobal g0, 0; Throw r0, 8; end: Return 0
         fun parts direct 2 0; signature [value, real] [real, long, value]; JumpSame r0, 0, last
           Sub r3, r0, 1; RealMove r4, r1; CallMany parts, r2(2)
           RealAdd r0, r3, 1.0; LongAdd r1, r4, -2; Field r2, r5, 0; Block r2, 0, [r2]; ReturnMany (3)
         last: Call r2, mark, r2(0); Block r2, 0, [r2]; RealMove r0, r1; LongMove r1, 0; ReturnMany (3)
         fun mark direct 0 0; Continuation r0; SetGlobal g0, r0; Return 7",
        "kept 3000.5 18446744073709545616 7 kept 3000.5 18446744073709545616 8",
    );
}
