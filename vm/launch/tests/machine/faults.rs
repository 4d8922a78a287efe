//! Each check that is made as the program runs, tripped by bytecode that passes the verifier.

use miniml_runtime::{Fault, FaultKind, LoadError, Options, Outcome};

use crate::assemble::assemble;
use crate::run::{machines, run};

/// Runs `code` with a pair in `r0`, a string in `r1` and an array of two in `r2`.
fn outcome(code: &str) -> Outcome {
    let program = format!(
        "fun main direct 0 0; Block r0, 0, [1, 2]; Move r1, \"text\"; ArrayNew r2, 2, 0
           {code}; end: Return 0
         fun pair tupled 2 0; Return 0
         fun two curried 2 0; Return 0"
    );
    run(&program).0
}

fn assert_faults(kind: FaultKind, cases: &[&str]) {
    for code in cases {
        let expected = Fault { kind, function: "main".to_owned() };
        assert_eq!(outcome(code), Outcome::Fault(expected), "{code}");
    }
}

#[test]
fn a_field_must_exist() {
    let cases = [
        "Field r3, 5, 0",
        "Field r3, 1.5, 0",
        "Field r3, r0, 2",
        "Field r3, r1, 0",
        "Field r3, r0, 4294967295",
        "Field r3, r0, 0; Field r4, r0, 1; Field r5, r0, 2",
        "Field r3, r0, 7; Field r4, r0, 1",
        "Capture r3, &two, 0",
        "Capture r3, &two, 4294967295",
        "SetCapture &two, 0, 1",
        "SetCapture &two, 4294967295, 1",
        "RefGet r3, r1",
        "ArrayNew r3, 2, 1.5; Field r3, r3, 0",
        "LongFromInt r3, r0; LongAdd r3, r3, r3; LongToWord r3, r3; Field r3, r3, 0",
        "Continuation r3; Field r3, r3, 0",
        "Block r4, 0, [1]; Apply r3, &pair, r3(1)",
    ];
    assert_faults(FaultKind::Field, &cases);
}

#[test]
fn an_instruction_that_raises_has_made_nothing() {
    let code = "handle try end catch r4; Move r3, 0; try: ArrayNew r3, -1, 0; Jump end
        catch: ArrayLength r3, r3";
    assert_faults(FaultKind::Array, &[code]);
}

/// The first function has the stub compiled, and the last enters it from native code.
#[test]
fn a_partial_application_checks_its_closure_again() {
    for other in ["5", "r1", "r0", "&pair"] {
        let program = format!(
            "fun main direct 0 0; Block r0, 0, [1, 2]; Move r1, \"text\"; Call r3, begin, r3(0)
               SetCapture r3, 0, {other}; Move r5, r3; Call r3, finish, r4(1); Return 0
             fun begin direct 0 0; Move r0, 1; TailApply &two, (1)
             fun finish direct 1 0; Move r1, r0; Move r0, 2; TailApply r1, (1)
             fun pair tupled 2 0; Return 0
             fun two curried 2 0; Return 0"
        );
        let outcome = run(&program).0;
        assert!(
            matches!(outcome, Outcome::Fault(Fault { kind: FaultKind::Closure, .. })),
            "{other}"
        );
    }
}

#[test]
fn arithmetic_forges_no_pointer() {
    let ops = ["Add", "Sub", "WordAdd", "WordSub", "Or", "Xor", "ShiftLeft", "ShiftRight"];
    for op in ops {
        assert_faults(FaultKind::Field, &[&format!("{op} r3, r0, 0; Field r3, r3, 0")]);
    }
    assert_faults(FaultKind::Field, &["And r3, r0, r0; Field r3, r3, 0"]);
    assert_faults(FaultKind::Field, &["Field r3, &two, 0; Field r3, r3, 0"]);
}

#[test]
fn only_a_closure_is_applied() {
    let cases = [
        "Move r4, 0; Apply r3, r0, r3(1)",
        "Move r4, 0; Move r5, 0; ApplyTupled r3, 7, r3(2)",
        "TailApply r1, (1)",
        "TailApplyTupled r2, (2)",
        "SetCapture r0, 0, 1",
    ];
    assert_faults(FaultKind::Closure, &cases);
    let in_stubs = [
        "Move r4, 0; Apply r3, &two, r3(1); SetCapture r3, 0, r0; Move r5, 0; Apply r3, r3, r4(1)",
        "TailApply &two, (3)",
        "Abandon 1",
        "AtExit r0",
    ];
    for code in in_stubs {
        assert!(matches!(outcome(code), Outcome::Fault(Fault { kind: FaultKind::Closure, .. })));
    }
}

#[test]
fn only_an_array_or_a_reference_is_written() {
    let cases = [
        "RefSet r0, 1",
        "RefSet r2, 1",
        "RefSet 1, r0",
        "ArrayUpdate r0, 0, 1",
        "ArrayUpdate &two, 0, 1",
        "ArrayCopy r2, 0, r0, 0, 1",
        "ArrayCopy 1, 0, r2, 0, 1",
        "ArrayLength r3, 1",
        "ArraySub r3, 1, 0",
        "VectorExtract r3, 1, 0, 0",
        "RealArraySub r3, 1, 0",
        "RealArrayUpdate r0, 0, 1.5",
        "RealArrayUpdate r1, 0, 1.5",
        "ArrayNew r3, 2, 1.5; RefSet r3, 1",
        "ArrayNew r3, 2, 1.5; ArrayCopy r3, 0, r2, 0, 1",
        "ArrayNew r3, 2, 1.5; ArrayCopy r3, 0, r0, 0, 1",
    ];
    assert_faults(FaultKind::Array, &cases);
}

#[test]
fn bytes_come_from_strings_and_go_to_arrays() {
    let cases = [
        "BytesLength r3, r0",
        "BytesSub r3, 1e300, 0",
        "BytesUpdate r1, 0, 0",
        "BytesCopy r1, 0, r1, 0, 1",
        "StringExtract r3, r2, 0, 0",
        "StringAppend r3, r1, r0",
        "Block r3, 1, [1, 0]; StringConcat r3, r3",
        "StringCompare r3, 1, r1",
        "BytesCompare r3, r0, 0, r1, 0, 1",
        "BytesCompare r3, r1, 0, 1, 0, 1",
        "ArrayNew r3, 2, 1.5; BytesSub r3, r3, 0",
        "JumpStringEqual r1, r0, end",
        "JumpStringNotEqual 1, r1, end",
    ];
    assert_faults(FaultKind::Bytes, &cases);
}

#[test]
fn other_values_are_checked_for_their_kind() {
    let reals = [
        "Unbox r3, 1",
        "Unbox r3, r1",
        "RealArraySub r3, r2, 0",
        "ArrayNew r3, 2, 1.5; ArrayUpdate r3, 0, r0",
        "ArrayNew r3, 2, 1.5; ArrayCopy r0, 0, r3, 0, 2",
        "Block r3, 1, [r1, 0]; Block r3, 1, [1.5, r3]; ArrayFromList r3, r3",
        "RealHost r3, say, 1.5, 0.0",
    ];
    assert_faults(FaultKind::Real, &reals);
    assert_faults(FaultKind::Integer, &["LongFromBig r3, r1", "LongFromBig r3, 1.5"]);
    assert_faults(FaultKind::HostArgument, &["RealHost r3, pairs, 1.5, 0.0"]);
    let integers =
        ["BigAdd r3, r1, 1", "BigAbs r3, r0", "BigCompare r3, 1, 1.5", "CheckFits r0, 8"];
    assert_faults(FaultKind::Integer, &integers);
    // The last would be a list without an end.
    let lists = [
        "ArrayFromList r3, r0",
        "VectorFromList r3, 1",
        "ArrayUpdate r2, 1, r2; StringImplode r3, r2",
    ];
    assert_faults(FaultKind::List, &lists);
    assert_faults(FaultKind::Continuation, &["Throw r0, 0", "Throw 0, 0"]);
    assert_faults(FaultKind::HostArgument, &["Host r3, say, [r0]", "Host r3, pairs, [r1]"]);
    assert_faults(FaultKind::Shape, &["Show r3, r1, 0", "Show r3, 1, 0", "ExnMessage r3, r0"]);
}

#[test]
fn ranges_and_lengths_raise() {
    let cases = [
        ("ArraySub r3, r2, 2", "Subscript"),
        ("ArraySub r3, r2, -1", "Subscript"),
        ("ArrayUpdate r2, 2, 0", "Subscript"),
        ("ArrayCopy r2, 1, r2, 0, 2", "Subscript"),
        ("ArrayCopy r2, 0, r2, 1, 2", "Subscript"),
        ("VectorExtract r3, r2, -1, -1", "Subscript"),
        ("RealArraySub r3, r2, 2", "Subscript"),
        ("RealArrayUpdate r2, 2, 1.5", "Subscript"),
        ("ArrayNew r3, 2, 1.5; RealArraySub r3, r3, 2", "Subscript"),
        ("ArrayNew r3, 2, 1.5; RealArrayUpdate r3, -1, 1.5", "Subscript"),
        ("ArrayNew r3, 2, 1.5; ArraySub r3, r3, 2", "Subscript"),
        ("ArrayNew r3, 2, 1.5; ArrayUpdate r3, 2, 1.5", "Subscript"),
        ("ArrayNew r3, 2, 1.5; ArrayCopy r3, 1, r3, 0, 2", "Subscript"),
        ("ArrayNew r3, 2, 1.5; VectorExtract r3, r3, 1, 2", "Subscript"),
        ("BytesCompare r3, r1, 1, r1, 0, 4", "Subscript"),
        ("BytesCompare r3, r1, 0, r1, -1, 1", "Subscript"),
        ("BytesSub r3, r1, 4", "Subscript"),
        ("BytesNew r3, 1, 0; BytesUpdate r3, 1, 0", "Subscript"),
        ("BytesNew r3, 1, 0; BytesCopy r1, 0, r3, 0, 2", "Subscript"),
        ("StringExtract r3, r1, 5, 0", "Subscript"),
        ("ArrayNew r3, -1, 0", "Size"),
        ("BytesNew r3, 2147483648, 0", "Size"),
        ("RealFloor r3, NaN", "Domain"),
        ("RealFloor r3, 4611686018427387904.0", "Overflow"),
        ("Abs r3, -4611686018427387904", "Overflow"),
        ("Raise 3", ""),
    ];
    for (code, name) in cases {
        assert!(matches!(outcome(code), Outcome::Uncaught(it) if it.name == name), "{code}");
    }
}

#[test]
fn linking_refuses_what_the_machine_lacks() {
    let refusal = |code: &str| {
        let module = assemble(&format!("fun main direct 0 0; {code}; Return 0")).verify().unwrap();
        machines(Options::default())[0].load(&module).unwrap_err()
    };
    assert_eq!(refusal("Host r0, absent, []"), LoadError::UnknownHost("absent".to_owned()));
    assert_eq!(refusal("Move r0, !Absent"), LoadError::UnknownException("Absent".to_owned()));
    let name = "say".to_owned();
    assert_eq!(refusal("Host r0, say, []"), LoadError::HostArity { name, arity: 1, given: 0 });
    let name = "string_find".to_owned();
    let too_many = LoadError::HostArity { name, arity: 4, given: 2 };
    assert_eq!(refusal("RealHost r0, string_find, 1.0, 2.0"), too_many);
}
