//! A module that breaks each rule, and what the verifier learns of those that break none.

use miniml_bytecode::Instruction::*;
use miniml_bytecode::Operand::{Int, Register};
use miniml_bytecode::Representation::{self, Real, Value};
use miniml_bytecode::Violation::*;
use miniml_bytecode::{
    Constant, ConstantId, Convention, Def, FunctionId, GlobalId, Handler, HostId, Instruction,
    Label, Leading, MAX_REGISTERS, MAX_TAG, Module, NameId, Operand, RealDef, RealOperand,
    RegisterSet, Site, SiteId, Violation, Window,
};

use crate::{function, module};

pub const END: Instruction = Return { value: Int(0) };

pub fn f(index: u32) -> FunctionId {
    FunctionId::from_u32(index)
}

fn set(register: u32) -> Instruction {
    Move { dst: Def(register), src: Int(0) }
}

fn set_real(register: u32) -> Instruction {
    RealMove { dst: RealDef(register), src: RealOperand::Real(0.0) }
}

fn read(register: u32) -> Instruction {
    Move { dst: Def(register), src: Register(register) }
}

fn read_real(register: u32) -> Instruction {
    RealMove { dst: RealDef(register), src: RealOperand::Register(register) }
}

pub fn misread(register: u32, held: Representation, read: Representation) -> Violation {
    Misread { register, held, read }
}

fn call(base: u32) -> Instruction {
    Call { dst: Def(base), function: f(0), window: Window { base, count: 0 } }
}

fn branch(to: u32) -> Instruction {
    JumpSame { a: Int(0), b: Int(0), to: Label(to) }
}

fn handler(start: u32, end: u32, target: u32, packet: u32) -> Handler {
    Handler { start: Label(start), end: Label(end), target: Label(target), packet }
}

/// The rule broken by `code` and a return, beside a curried `f1` of one parameter and one capture.
fn broken(code: &[Instruction], edit: impl FnOnce(&mut Module)) -> Option<Violation> {
    let mut module = module([code, &[END]].concat());
    module.functions.push(function(Convention::Curried, 1, vec![END]));
    module.functions[f(1)].captures = 1;
    edit(&mut module);
    module.verify().err().map(|error| error.violation)
}

#[track_caller]
fn assert_refused(code: &[Instruction], violation: Violation) {
    assert_eq!(broken(code, |_| {}), Some(violation));
}

#[track_caller]
fn assert_edit_refused(edit: impl FnOnce(&mut Module), violation: Violation) {
    assert_eq!(broken(&[set(0)], edit), Some(violation));
}

#[test]
fn the_entry_takes_nothing() {
    assert_edit_refused(|module| module.functions.clear(), Entry);
    assert_edit_refused(|module| module.functions[f(0)].parameters = 1, Entry);
    assert_edit_refused(|module| module.functions[f(0)].captures = 1, Entry);
}

#[test]
fn ids_and_labels_are_in_range() {
    let (dst, constant) = (Def(0), Operand::Constant(ConstantId::from_u32(0)));
    assert_refused(&[Move { dst, src: constant }], Unknown("constant"));
    assert_refused(&[GetGlobal { dst, global: GlobalId::from_u32(0) }], Unknown("global"));
    let host = Host { dst, function: HostId::from_u32(0), arguments: Vec::new() };
    assert_refused(&[host], Unknown("host function"));
    assert_refused(&[TailCall { function: f(2), arguments: Leading(0) }], Unknown("function"));
    assert_refused(&[branch(2)], Unknown("label"));
    let switch = Switch { value: Int(0), first: 0, targets: vec![Label(9)], otherwise: Label(0) };
    assert_refused(&[switch], Unknown("label"));
}

#[test]
fn numbers_are_within_limits() {
    assert_refused(&[Return { value: Int(1 << 62) }], IntRange(1 << 62));
    let tag = MAX_TAG + 1;
    assert_refused(&[Block { dst: Def(0), tag, fields: Vec::new() }], TagRange(tag));
    assert_refused(&[JumpTag { value: Int(0), tag, to: Label(0) }], TagRange(tag));
    assert_refused(&[set(MAX_REGISTERS)], TooManyRegisters);
    assert_refused(&[set_real(u32::MAX)], TooManyRegisters);
    let window = Window { base: u32::MAX, count: 2 };
    assert_refused(&[Apply { dst: Def(0), closure: Int(0), window }], TooManyRegisters);
    assert_eq!(broken(&[set(MAX_REGISTERS - 1)], |_| {}), None);
}

#[test]
fn calls_and_closures_agree_with_their_functions() {
    let closure = |function, captures| Closure { dst: Def(0), function, captures };
    let call = TailCall { function: f(1), arguments: Leading(1) };
    assert_refused(&[call], Arguments { expected: 2, given: 1 });
    assert_refused(&[closure(f(1), Vec::new())], Captures { expected: 1, given: 0 });
    assert_refused(&[closure(f(0), Vec::new())], DirectClosure);
    for count in [0, 9] {
        assert_refused(&[TailApply { closure: Int(0), arguments: Leading(count) }], Arity(count));
        assert_edit_refused(|module| module.functions[f(1)].parameters = count, Arity(count));
    }
    for count in [1, 17] {
        let window = Window { base: 0, count };
        assert_refused(&[ApplyTupled { dst: Def(0), closure: Int(0), window }], Arity(count));
    }
    assert_edit_refused(|module| module.functions[f(1)].convention = Convention::Tupled, Arity(1));
}

#[test]
fn control_stays_in_the_code() {
    assert_edit_refused(|module| module.functions[f(0)].code.clear(), RunsOffEnd);
    assert_edit_refused(|module| module.functions[f(0)].code.push(call(0)), RunsOffEnd);
    let cases = [
        (vec![handler(1, 0, 0, 0)], HandlerOrder),
        (vec![handler(0, 2, 0, 0), handler(1, 2, 0, 0)], HandlerOrder),
        (vec![handler(0, 3, 0, 0)], Unknown("label")),
        (vec![handler(0, 1, 2, 0)], Unknown("label")),
        (vec![handler(0, 1, 1, MAX_REGISTERS)], TooManyRegisters),
    ];
    for (handlers, violation) in cases {
        assert_edit_refused(|module| module.functions[f(0)].handlers = handlers, violation);
    }
}

#[test]
fn constants_are_finite_and_closed() {
    let block = |tag, field| Constant::Block { tag, fields: vec![field] };
    let cases = [
        (block(0, Operand::Constant(ConstantId::from_u32(0))), NotEarlier("constant")),
        (block(0, Register(0)), NotEarlier("constant")),
        (block(0, Int(i64::MIN)), IntRange(i64::MIN)),
        (block(u32::MAX, Int(0)), TagRange(u32::MAX)),
        (Constant::Closure(f(0)), DirectClosure),
        (Constant::Closure(f(1)), Captures { expected: 1, given: 0 }),
        (Constant::Closure(f(2)), Unknown("function")),
    ];
    for (constant, violation) in cases {
        assert_edit_refused(|module| _ = module.constants.push(constant), violation);
    }
}

#[test]
fn the_line_table_is_in_order() {
    let (name, first) = (NameId::from_u32(0), SiteId::from_u32(0));
    let site = Site {
        file: name,
        line: 1,
        column: 1,
        in_library: false,
        function: name,
        inlined_at: None,
    };
    let cases = [
        (Site { file: NameId::from_u32(1), ..site }, vec![], Unknown("name")),
        (Site { inlined_at: Some(first), ..site }, vec![], NotEarlier("site")),
        (site, vec![(Label(0), SiteId::from_u32(1))], Unknown("site")),
        (site, vec![(Label(3), first)], Unknown("label")),
        (site, vec![(Label(1), first), (Label(0), first)], LineOrder),
    ];
    for (site, lines, violation) in cases {
        let edit = |module: &mut Module| {
            module.names.push(String::new());
            module.sites.push(site);
            module.functions[f(0)].lines = lines;
        };
        assert_edit_refused(edit, violation);
    }
}

#[test]
fn a_register_is_written_on_every_path_before_it_is_read() {
    for r in [0, 700] {
        assert_refused(&[read(r)], Unwritten(r));
        assert_refused(&[branch(2), set(r), read(r)], Unwritten(r));
        assert_eq!(
            broken(&[branch(3), set(r), Jump { to: Label(4) }, set(r), read(r)], |_| {}),
            None
        );
    }
    let apply = Apply { dst: Def(0), closure: Int(0), window: Window { base: 0, count: 2 } };
    assert_refused(&[set(1), apply], Unwritten(2));
    assert_refused(&[set(1), TailCall { function: f(1), arguments: Leading(2) }], Unwritten(0));
}

#[test]
fn values_and_bare_reals_are_kept_apart() {
    assert_refused(&[set(0), read_real(0)], misread(0, Value, Real));
    assert_refused(&[set_real(0), read(0)], misread(0, Real, Value));
    // Only the second turn of the loop reads the real.
    assert_refused(&[set(99), read(99), set_real(99), branch(1)], misread(99, Real, Value));
    let parameter = |module: &mut Module| module.functions[f(1)].code.insert(0, read_real(0));
    assert_edit_refused(parameter, misread(0, Value, Real));
}

#[test]
fn a_call_overwrites_its_window() {
    assert_refused(&[set(3), call(2), read(3)], Clobbered(3));
    assert_refused(&[set_real(3), call(2), read_real(3)], Clobbered(3));
    let at_base = Call { dst: Def(0), function: f(0), window: Window { base: 2, count: 0 } };
    assert_refused(&[set(2), at_base, read(2)], Clobbered(2));
    assert_eq!(broken(&[set(1), call(2), read(1), read(2)], |_| {}), None);
}

#[test]
fn a_handler_sees_the_registers_as_they_were_at_the_raise() {
    let handled = |code: &[Instruction], packet| {
        broken(code, |module| module.functions[f(0)].handlers.push(handler(1, 2, 3, packet)))
    };
    let divide = Div { dst: Def(1), a: Int(1), b: Int(0) };
    assert_eq!(handled(&[set(0), divide.clone(), END, read(1)], 0), Some(Unwritten(1)));
    assert_eq!(handled(&[set(0), divide.clone(), END, read(1)], 1), None);
    assert_eq!(handled(&[set(0), divide, END, read_real(1)], 1), Some(misread(1, Value, Real)));
    assert_eq!(handled(&[set(2), call(2), END, read(2)], 0), Some(Clobbered(2)));
}

fn values(live: &RegisterSet) -> Vec<u32> {
    let mut values = Vec::new();
    live.for_each(Value, |register| values.push(register));
    values.sort();
    values
}

#[test]
fn a_safepoint_has_just_the_live_values() {
    let apply = Apply { dst: Def(0), closure: Register(3), window: Window { base: 200, count: 1 } };
    let code = [set(0), set(1), set_real(2), set(3), set(4), set(130), set(201), apply];
    let after = [read(0), read(1), read_real(2), read(130), END];
    let verified = module([&code[..], &after].concat()).verify().unwrap();
    let layout = verified.layout(f(0));
    let [safepoint] = &layout.safepoints[..] else { panic!("{layout:?}") };
    assert_eq!((layout.frame_size, safepoint.at), (202, Label(7)));
    assert_eq!(values(&safepoint.before), [1, 3, 130, 201]);
    assert_eq!(values(&safepoint.during), [1, 130]);
}

#[test]
fn huge_functions_are_within_the_budget() {
    // 100,000 results are live at once, each of them made by a call after a branch.
    let count = 100_000;
    let mut code: Vec<_> = (0..count).flat_map(|n| [branch(2 * n + 1), call(n)]).collect();
    code.extend([Block { dst: Def(0), tag: 0, fields: (0..count).map(Register).collect() }, END]);
    let verified = module(code).verify().unwrap();
    assert_eq!(values(&verified.layout(f(0)).safepoints[90_000].during).len(), 90_000);

    // Loops are nested 10,000 deep, and the outermost test reads a register.
    let depth = 10_000;
    let tests = (0..depth).map(|n| branch(2 * depth + 2 - n));
    let turns = (0..depth).rev().map(|n| Jump { to: Label(if n == 0 { 1 } else { n + 2 }) });
    let code = [set(0), read(0)].into_iter().chain(tests).chain(turns).chain([END]);
    assert!(module(code.collect()).verify().is_ok());
}

#[test]
fn a_small_file_cannot_ask_for_much_work() {
    let count = MAX_REGISTERS - 1;
    let wide = |module: &mut Module| {
        module.functions.push(function(Convention::Direct, count, vec![END]));
        let call = TailCall { function: f(2), arguments: Leading(count) };
        module.functions[f(2)].code = vec![call; 1000];
    };
    assert_edit_refused(wide, TooIntricate);
}

#[test]
fn an_error_says_where() {
    let error = module(vec![set(0), read_real(0), END]).verify().unwrap_err().to_string();
    let expected = "invalid bytecode in function f0 `f`, instruction 0: \
                    r0 holds a value, but is read as a bare real";
    assert_eq!(error, expected);
}

#[test]
fn a_result_is_fleeting_if_only_the_next_instruction_can_read_it() {
    let is_fleeting = |next: Instruction, last: Instruction, handlers: Vec<Handler>| {
        let mut module = module(vec![set(0), next, END, last, END]);
        module.functions[f(0)].handlers = handlers;
        module.verify().unwrap().layout(f(0)).is_fleeting[0]
    };
    let test = JumpSame { a: Register(0), b: Int(1), to: Label(3) };
    let divide = Div { dst: Def(0), a: Int(1), b: Register(0) };
    assert!(is_fleeting(test.clone(), set(0), vec![]));
    assert!(!is_fleeting(test, read(0), vec![]));
    assert!(is_fleeting(divide.clone(), read(0), vec![]));
    assert!(!is_fleeting(divide, read(0), vec![handler(1, 2, 3, 1)]));
    assert!(!is_fleeting(RefNew { dst: Def(0), value: Register(0) }, set(0), vec![]));
}
