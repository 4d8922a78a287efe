//! Each operator, in each form of its operands, against exact arithmetic.

use miniml_host::BigInt;
use num_integer::Integer;

use crate::run::{assert_says, run};

const MAX: i128 = (1 << 62) - 1;
const SAMPLES: [i128; 14] = [-MAX - 1, -MAX, -64, -7, -1, 0, 1, 2, 7, 62, 63, 64, 1 << 31, MAX];

/// Runs `dst = a op b` with the operands as immediates, registers and accumulators, and checks
/// that each says the result, or the name of the exception.
fn check(op: &str, a: &dyn ToString, b: &dyn ToString, expected: &str) {
    let (a, b) = (a.to_string(), b.to_string());
    let forms = [
        format!("{op} r0, {a}, {b}"),
        format!("Move r1, {a}; {op} r0, r1, {b}"),
        format!("Move r1, {a}; Move r2, {b}; {op} r0, r1, r2"),
        format!("Move r2, {b}; Move r1, {a}; {op} r0, r1, r2"),
        format!("Move r2, {b}; {op} r0, {a}, r2"),
    ];
    let calls: String =
        (0..5).map(|n| format!("Call r0, f{n}, r0(0); Host r0, say, [r0];")).collect();
    let mut program = format!("fun main direct 0 0; {calls} Return 0\n");
    for (n, form) in forms.iter().enumerate() {
        program += &format!(
            "fun f{n} direct 0 0; handle try end catch r0; try: {form}; end: Return r0
             catch: Field r0, r0, 0; Field r0, r0, 0; Return r0\n"
        );
    }
    assert_eq!(run(&program).1, [expected; 5].join(" "), "{op} {a} {b}");
}

fn pairs() -> impl Iterator<Item = (i128, i128)> {
    SAMPLES.into_iter().flat_map(|a| SAMPLES.map(|b| (a, b)))
}

#[test]
fn integers_overflow_at_63_bits() {
    for (a, b) in pairs() {
        let divided = |result: fn(&i128, &i128) -> i128| (b != 0).then(|| result(&a, &b));
        let results = [
            ("Add", Some(a + b)),
            ("Sub", Some(a - b)),
            ("Mul", Some(a * b)),
            ("Div", divided(Integer::div_floor)),
            ("Mod", divided(Integer::mod_floor)),
            ("Quot", divided(|a, b| a / b)),
            ("Rem", divided(|a, b| a % b)),
        ];
        for (op, result) in results {
            match result {
                Some(result) if (-MAX - 1..=MAX).contains(&result) => {
                    check(op, &a, &b, &result.to_string())
                }
                Some(_) => check(op, &a, &b, "Overflow"),
                None => check(op, &a, &b, "Div"),
            }
        }
    }
}

#[test]
fn words_wrap_at_63_bits() {
    for (a, b) in pairs() {
        let (x, y) = (a.rem_euclid(1 << 63), b.rem_euclid(1 << 63));
        let count = y.min(63);
        let results = [
            ("WordAdd", Some(x + y)),
            ("WordSub", Some(x - y)),
            ("WordMul", Some(x * y)),
            ("WordDiv", x.checked_div(y)),
            ("WordMod", x.checked_rem(y)),
            ("And", Some(x & y)),
            ("Or", Some(x | y)),
            ("Xor", Some(x ^ y)),
            ("ShiftLeft", Some(x << count)),
            ("ShiftRight", Some(x >> count)),
            ("ShiftRightSigned", Some(a >> count)),
        ];
        for (op, result) in results {
            let signed = result.map(|bits| (bits << 65 >> 65).to_string());
            check(op, &a, &b, signed.as_deref().unwrap_or("Div"));
        }
    }
}

#[test]
fn unbounded_integers_cross_every_boundary() {
    let powers = [0, 62, 63, 64, 127, 200].map(|bits: u32| BigInt::from(1) << bits);
    let samples: Vec<BigInt> = powers.iter().flat_map(|it| [it - 1, it.clone(), -it]).collect();
    let modulus = &powers[3];
    for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
        let is_zero = *b == BigInt::ZERO;
        let results = [
            ("BigAdd", Some(a + b)),
            ("BigSub", Some(a - b)),
            ("BigMul", Some(a * b)),
            ("BigDiv", (!is_zero).then(|| a.div_floor(b))),
            ("BigMod", (!is_zero).then(|| a.mod_floor(b))),
            ("BigCompare", Some((a.cmp(b) as i8).into())),
            ("Word64Add", Some((a + b).mod_floor(modulus))),
            ("Word64Sub", Some((a - b).mod_floor(modulus))),
            ("Word64Mul", Some((a * b).mod_floor(modulus))),
        ];
        for (op, result) in results {
            check(op, a, b, &result.map_or("Div".to_owned(), |it| it.to_string()));
        }
    }
}

#[test]
fn a_number_fits_up_to_its_sign_bit() {
    for bits in [8, 32, 63, 64, 65] {
        let edge = 1_i128 << (bits - 1);
        for (number, fits) in [(edge - 1, true), (edge, false), (-edge, true), (-edge - 1, false)] {
            let program = format!("fun main direct 0 0; CheckFits {number}, {bits}; Return 0");
            assert_eq!(
                run(&program).0 == miniml_runtime::Outcome::Done,
                fits,
                "{number} in {bits}"
            );
        }
    }
}

#[test]
fn branches_compare_integers_and_words() {
    for (a, b) in pairs() {
        let (x, y) = (a.rem_euclid(1 << 63), b.rem_euclid(1 << 63));
        let tests = [
            ("JumpSame", a == b),
            ("JumpNotSame", a != b),
            ("JumpLess", a < b),
            ("JumpLessEq", a <= b),
            ("JumpBelow", x < y),
            ("JumpBelowEq", x <= y),
        ];
        for (op, is_taken) in tests {
            for operands in [format!("r0, {b}"), format!("{a}, r1"), "r0, r1".to_owned()] {
                let program = format!(
                    "fun main direct 0 0; Move r0, {a}; Move r1, {b}; {op} {operands}, yes; Return 0
                     yes: Host r0, say, [1]; Return 0"
                );
                assert_eq!(run(&program).1 == "1", is_taken, "{op} {a} {b}");
            }
        }
    }
}

#[test]
fn reals_of_every_magnitude_survive_boxing() {
    assert_says(
        "fun main direct 0 0
           Unbox r0, 1e-300; RealMul r0, r0, 2.0; Box r1, r0; RealSqrt r2, 16.0; Box r3, r2
           Host r4, say, [r1]; Host r4, say, [r3]
           RealDiv r0, r2, r0; Box r0, r0; Host r4, say, [r0]
           RealFloor r0, -2.5; Host r4, say, [r0]; Return 0",
        "2e-300 4.0 1.9999999999999998e300 -3",
    );
}

#[test]
fn strings_are_ordered_by_their_bytes() {
    let samples =
        ["\0", "a", "a\0", "a\0b", "ab", "é", "abcdefgh", "abcdefgh\0", "abcdefghi", "abcdefghj"];
    for (a, b) in
        samples.iter().flat_map(|a| samples.map(|b| (*a, b))).chain([("", "\0"), ("", "")])
    {
        let program = format!(
            "fun main direct 0 0; StringCompare r0, \"{a}\", \"{b}\"; Host r0, say, [r0]
               JumpStringNotEqual \"{a}\", \"{b}\", next; Host r0, say, [8]
             next: JumpNotEqual \"{a}\", \"{b}\", end; Host r0, say, [9]; end: Return 0"
        );
        let expected = if a == b {
            "0 8 9"
        } else if a < b {
            "-1"
        } else {
            "1"
        };
        assert_eq!(run(&program).1, expected, "{a:?} {b:?}");
    }
}
