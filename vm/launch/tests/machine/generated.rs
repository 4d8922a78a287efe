//! Random bytecode does the same in every tier: on numbers at their limits, on values of the wrong
//! kind, and round paths on which different things are proved.
//!
//! A compiler's output passes every check, so only such code shows a check that is wrongly left out.
//! No address gets into a number, so two machines must agree exactly.

use std::collections::BTreeSet;

use fastrand::Rng;
use miniml_launch::Jit;
use miniml_runtime::{Options, Outcome};

use crate::run::{machine, observe, verified};

/// `i`, `x` and `l` stand for a register with an integer, a real and a long, and in capitals for that or a
/// constant. `b`, `a`, `s`, `n` and `f` are registers that as a rule hold a block, an array, bytes, any number
/// and a closure; `?` is any of the five. `@` is a later label, `k` a small number, and `|` divides choices.
const FORMS: &[&str] = &[
    "Add|Sub|Mul|Div|Mod|Quot|Rem i I I",
    "Add|Sub|Mul|Div|Mod i i k",
    "WordAdd|WordSub|WordMul|WordDiv|WordMod|And|Or|Xor i I I",
    "ShiftLeft|ShiftRight|ShiftRightSigned i I I|k|62|63",
    "And i I 7|255|4294967295|2305843009213693951",
    "Abs|Move i I",
    "CheckFits i|n 1|8|32|62|63|64",
    "JumpSame|JumpNotSame|JumpLess|JumpLessEq|JumpBelow|JumpBelowEq I I @",
    "JumpSame|JumpNotSame|JumpLess|JumpLessEq i I @ ; Add|Sub|Mul|Div|Mod|Quot i r0|r1 1|-1|3|I",
    "Move r17 4611686018427387903 ; Call r0 same r16 1 ; JumpLess|JumpLessEq I r0 @ ; Add i r0 1",
    "Move r17 -4611686018427387904 ; Call r0 same r16 1 ; JumpLess|JumpLessEq r0 I @ ; Sub i r0 1",
    "Switch i|? k [ @ @ ] @",
    "Switch i|? -1|0 [ @ @ @ @ @ @ @ ] @",
    "BigAdd|BigSub|BigMul|BigDiv|BigMod n n|I I",
    "BigCompare i n|I n|I",
    "RealAdd|RealSub|RealMul|RealDiv x X X",
    "RealNeg|RealAbs|RealSqrt|RealMove x X",
    "RealFromInt x I",
    "RealHost x real_sin|real_atan X X",
    "RealFloor i X",
    "JumpRealLess|JumpRealNotLess|JumpRealLessEq|JumpRealNotLessEq|JumpRealEqual|JumpRealNotEqual X X @",
    "JumpRealNotEqual r9 r9 @ ; Box r15 r9 ; Block b 0 [ r15 ] ; Field r15 r4 0 ; Unbox x r15",
    "LongAdd|LongSub|LongMul|LongDiv|LongMod|LongAnd|LongOr|LongXor l L L",
    "Int64Add|Int64Sub|Int64Mul|Int64Div|Int64Mod l L L",
    "LongShiftLeft|LongShiftRight|LongShiftRightSigned l L I|k|63|64",
    "JumpLongSame|JumpLongNotSame|JumpLongLess|JumpLongLessEq|JumpLongBelow|JumpLongBelowEq L L @",
    "LongFromInt l I",
    "LongFromBig l n|i",
    "LongToWord i L",
    "BoxWord64|BoxInt64 n L",
    "Block b k [ I ]",
    "Block b k [ I ? ? ]",
    "Block b k [ ? I ? I ? I ? I ? ]",
    "Field r15 b 0 ; Field r15 b 0|0|0|2",
    "JumpTag|JumpNotTag|JumpSame|JumpNotSame ? k @",
    "JumpEqual|JumpNotEqual ? ?|I @",
    "RefNew a I|?",
    "RefNew r15 0 ; Call r16 churn r16 0 ; Block r16 1 [ I ] ; RefSet r15 r16 ; Call r16 churn r16 0 ; \
     RefGet r15 r15 ; Field i r15 0",
    "Block r15 1 [ I ] ; SetGlobal g1 r15 ; Call r16 churn r16 0 ; GetGlobal r15 g1 ; Field i r15 0",
    "RefNew a I ; JumpLess i I @ ; RefSet a I|?",
    "ArrayNew a 0|1|3|3 I|?|2.5|1e-99",
    "ArrayLength i a|b",
    "ArraySub r15 a|b k|i ; JumpSame r15 k @",
    "ArrayNew a 3 I ; JumpLess i I @ ; ArrayUpdate a k|i I|?",
    "ArrayNew a 2 1.5 ; JumpLess i I @ ; RealArrayUpdate a k|i 2.5|1e99 ; RealArraySub x a k|i",
    "ArrayNew a 2 1e99 ; ArrayUpdate a k 0.5|1e-99 ; ArraySub r15 a k ; Unbox x r15",
    "Block r15 0 [ 0.5 1e99 ] ; RealArraySub x r15 k",
    "BytesNew s 3 I ; JumpLess i I @ ; BytesUpdate s k|i I",
    "StringAppend s \"ab\"|\"abcdefgh\" \"\"|\"c\"|\"d\"",
    "BytesSub i s k|i",
    "BytesLength i s",
    "StringAppend s \"abcdefgh\" \"c\"|\"d\" ; JumpStringEqual|JumpStringNotEqual s \"abcdefghc\"|\"ab\" @",
    "Move s \"ab\" ; JumpLess i I @ ; StringCompare i s \"abc\"|\"ab\"",
    "Closure f plus [ I ] ; SetCapture f 0 I",
    "Move f &square|&second|&first",
    "Move r17 I ; Apply r15 f r16 1 ; JumpSame r15 k @",
    "Move r17 I ; Apply r15 &second r16 1 ; Move r17 I ; Apply i r15 r16 1",
    "Move r17 I ; Move r18 I ; ApplyTupled i &pair r16 2",
    "Move r17 I ; Move r18 I ; ApplyTupled r15 &second r16 2 ; Move r17 I ; Apply i r15 r16 1",
    "Move r17 I ; Move r18 I ; Block r17 0 [ r17 r18 ] ; Apply i &pair r16 1",
    "Move r17 I ; Move r18 I ; Apply i &first r16 2",
    "Move r17 I ; Call i square|refuse|escape|revisit r16 1",
    "Move r17 ? ; Call ? same r16 1",
    "Move r17 I ; RealMove r18 X ; LongMove r19 L ; Move r20 I ; CallMany turn r16 4 ; \
     RealMove x r17 ; LongMove l r18 ; Move i r19",
    "Raise|Reraise I",
    "Host r15 say [ i ]",
];

/// What the forms call.
const LIBRARY: &str = "
    fun same direct 1 0; Return r0
    fun square curried 1 0; Mul r0, r0, r0; Return r0
    fun plus curried 1 1; Capture r1, r1, 0; WordAdd r0, r0, r1; Return r0
    fun second curried 2 0; Return r1
    fun first curried 1 0; Closure r0, plus, [r0]; Return r0
    fun pair tupled 2 0; Xor r0, r0, r1; Return r0
    fun refuse direct 1 0; JumpLess r0, 0, no; Return r0; no: Raise r0
    fun escape direct 1 0; Continuation r2; Move r3, r0; Call r0, throw, r1(2); Return 0
    fun throw direct 2 0; Throw r0, r1
    fun revisit direct 1 0; Continuation r1; Return r0
    fun churn direct 0 0; Move r0, 40; more: Block r1, 0, [r0]; Sub r0, r0, 1; JumpLess 0, r0, more
      Return 0
    fun turn direct 4 0; signature [value, real, long, value] [real, long, value]
      Xor r3, r0, r3; RealMove r0, r1; LongMove r1, r2; Move r2, r3; ReturnMany (3)";

const INTS: &str = "0|1|-1|2|7|-8|64|1000003|4294967296|-2147483648|2305843009213693952|\
    4611686018427387903|4611686018427387902|-4611686018427387904|-4611686018427387903";
const REALS: &str = "0.0|-0.0|1.5|-2.5|1e-99|1e99|inf|4611686018427387904.0|-4611686018427387904.0";
const LONGS: &str = "0|1|-1|3|4611686018427387904|-4611686018427387905|9223372036854775807|\
    -9223372036854775808";
const STEPS: usize = 14;

/// Writes a form out, for the step with this number.
fn fill(form: &str, step: usize, random: &mut Rng) -> String {
    let word = |choices: &str| {
        let choice = random.choice(choices.split('|').collect::<Vec<_>>()).unwrap();
        let is_constant = random.u8(..3) == 0;
        let is_stray = random.u8(..60) == 0;
        match choice {
            "I" if is_constant => fill(INTS, step, random),
            "X" if is_constant => fill(REALS, step, random),
            "L" if is_constant => fill(LONGS, step, random),
            "i" | "I" => format!("r{}", random.u8(0..4)),
            "x" | "X" => format!("r{}", random.u8(9..11)),
            "l" | "L" => format!("r{}", random.u8(11..13)),
            "b" | "a" | "s" | "n" | "f" if !is_stray => {
                format!("r{}", 4 + "basnf".find(choice).unwrap())
            }
            "b" | "a" | "s" | "n" | "f" | "?" => format!("r{}", random.u8(4..9)),
            "k" => random.u8(..4).to_string(),
            "@" => format!("step{}", random.usize(step + 1..=STEPS.min(step + 4))),
            other => other.to_owned(),
        }
    };
    form.split_whitespace().map(word).collect::<Vec<_>>().join(" ")
}

/// Three turns of a loop of steps. Most of the steps have a handler, which goes on to a later one.
fn program(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let unknown = |register| format!("Move r17 {INTS} ; Call r{register} same r16 1 ;");
    let start = format!(
        "{} Block r4 0 [ 1 2 3 ] ; ArrayNew r5 3 0 ; Move r6 \"abc\" ; Move r7 {INTS} ; Move r8 &square ; \
         RealMove r9 {REALS} ; RealMove r10 {REALS} ; LongMove r11 {LONGS} ; LongMove r12 {LONGS}",
        (0..4).map(unknown).collect::<Vec<_>>().join(" ")
    );
    let mut text = format!("fun main direct 0 0; {}; Move r13, 3\n", fill(&start, 0, random));
    let handles_all = random.bool();
    for step in 0..STEPS {
        if handles_all || random.u8(..8) > 0 {
            text +=
                &format!("handle step{step} step{} {} r14\n", step + 1, fill("@", step, random));
        }
        let form = FORMS[random.usize(..FORMS.len())];
        text += &format!("step{step}: {}\n", fill(form, step, random));
    }
    // The sign of a NaN is not fixed.
    let real = |it| {
        format!(
            "JumpRealNotEqual {it}, {it}, {it}said; Box r15, {it}; Host r15, say, [r15]; {it}said: "
        )
    };
    let long = |it| format!("BoxInt64 r15, {it}; Host r15, say, [r15]; ");
    let ints = (0..4).map(|it| format!("Host r15, say, [r{it}]; ")).collect::<String>();
    let [reals, longs] = [["r9", "r10"].map(real).concat(), ["r11", "r12"].map(long).concat()];
    format!(
        "{text} step{STEPS}: {reals} {longs} {ints} Sub r13, r13, 1; JumpLess 0, r13, step0; Return 0 {LIBRARY}"
    )
}

/// `MINIML_PROGRAMS` in the environment asks for a longer run.
#[test]
fn random_bytecode_does_the_same_in_every_tier() {
    let count = std::env::var("MINIML_PROGRAMS").map_or(1200, |it| it.parse().unwrap());
    let mut endings = BTreeSet::new();
    for seed in 0..count {
        let text = program(seed);
        let module = verified(&text);
        let fuel = [None, Some(u64::MAX), None, Some(seed % 97)][seed as usize % 4];
        let options =
            Options { max_heap: Some(1 << 20), fuel, gc_stress: seed % 3 > 0, interrupt: None };
        let [interpreted, others @ ..] = [Jit::Off, Jit::Always, Jit::Erratic(seed)]
            .map(|jit| observe(&mut machine(jit, options.clone()), &module));
        for observed in others {
            assert_eq!(observed, interpreted, "seed {seed}\n{text}");
        }
        endings.insert(match interpreted.outcome {
            Outcome::Fault(fault) => format!("{:?}", fault.kind),
            Outcome::Uncaught(_) => "Uncaught".to_owned(),
            other => format!("{other:?}"),
        });
    }
    let expected = "Array Bytes Closure Done Field Integer OutOfFuel Real Uncaught";
    assert_eq!(Vec::from_iter(endings).join(" "), expected);
}
