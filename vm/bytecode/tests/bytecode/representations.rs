//! The verifier's rules on what registers hold: in each instruction, and across calls and returns.

use miniml_bytecode::Instruction::*;
use miniml_bytecode::Representation::{Long, Real, Value};
use miniml_bytecode::*;

use crate::verifier::{END, f, misread};
use crate::{function, module};

fn set(register: u32, held: Representation) -> Instruction {
    match held {
        Value => Move { dst: Def(register), src: Operand::Int(0) },
        Real => RealMove { dst: RealDef(register), src: RealOperand::Real(0.0) },
        Long => LongMove { dst: LongDef(register), src: LongOperand::Long(0) },
    }
}

fn read(register: u32, held: Representation) -> Instruction {
    match held {
        Value => Move { dst: Def(register), src: Operand::Register(register) },
        Real => RealMove { dst: RealDef(register), src: RealOperand::Register(register) },
        Long => LongMove { dst: LongDef(register), src: LongOperand::Register(register) },
    }
}

fn others(held: Representation) -> impl Iterator<Item = Representation> {
    Representation::ALL.into_iter().filter(move |&other| other != held)
}

fn violation(module: Module) -> Option<Violation> {
    module.verify().err().map(|error| error.violation)
}

/// The registers that a sample instruction reads and writes, as the types of its operands say.
#[derive(Default)]
struct Registers {
    read: Vec<(u32, Representation)>,
    written: Option<Representation>,
}

impl Registers {
    const WRITTEN: u32 = 0;

    fn read(&mut self, held: Representation) -> u32 {
        let register = self.read.len() as u32 + 1;
        self.read.push((register, held));
        register
    }

    fn write(&mut self, held: Representation) -> u32 {
        self.written = Some(held);
        Self::WRITTEN
    }
}

/// An operand in a register of its own. There is none for what belongs to a call.
trait Sample: Sized {
    fn sample(registers: &mut Registers) -> Option<Self>;
}

macro_rules! samples {
    ($registers:ident; $($type:ty => $value:expr;)*) => {$(
        impl Sample for $type {
            fn sample(#[allow(unused)] $registers: &mut Registers) -> Option<Self> {
                $value
            }
        }
    )*};
}

samples! { registers;
    Def => Some(Def(registers.write(Value)));
    RealDef => Some(RealDef(registers.write(Real)));
    LongDef => Some(LongDef(registers.write(Long)));
    Operand => Some(Operand::Register(registers.read(Value)));
    RealOperand => Some(RealOperand::Register(registers.read(Real)));
    LongOperand => Some(LongOperand::Register(registers.read(Long)));
    Operands => Some(vec![Operand::sample(registers)?]);
    u32 => Some(0);
    i64 => Some(0);
    Label => Some(Label(0));
    Labels => Some(Vec::new());
    HostId => Some(HostId::from_u32(0));
    GlobalId => Some(GlobalId::from_u32(0));
    FunctionId => None;
    Window => None;
    Leading => None;
}

macro_rules! sample_instructions {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* }
            => $flow:ident [$($effect:ident)*];
    )*) => {
        const SAMPLES: &[fn(&mut Registers) -> Option<Instruction>] =
            &[$(|registers| Some($name { $($field: Sample::sample(registers)?),* })),*];
    };
}
for_each_instruction!(sample_instructions);

#[test]
fn each_operand_of_each_instruction_has_one_representation() {
    let mut tried = 0;
    for sample in SAMPLES {
        let mut registers = Registers::default();
        let Some(instruction) = sample(&mut registers) else { continue };
        let verdict = |before: Option<Instruction>, after: Option<Instruction>| {
            let inputs = registers.read.iter().map(|&(register, held)| set(register, held));
            let code = inputs.chain(before).chain([instruction.clone()]).chain(after).chain([END]);
            let mut module = module(code.collect());
            module.hosts.push(String::new());
            module.globals.push(Global::Private);
            violation(module)
        };
        assert_eq!(verdict(None, None), None, "{instruction:?}");
        for &(register, wanted) in &registers.read {
            for held in others(wanted) {
                let found = verdict(Some(set(register, held)), None);
                assert_eq!(found, Some(misread(register, held, wanted)), "{instruction:?}");
            }
        }
        if let Some(held) = registers.written {
            for wanted in others(held) {
                let found = verdict(None, Some(read(Registers::WRITTEN, wanted)));
                let expected = misread(Registers::WRITTEN, held, wanted);
                assert_eq!(found, Some(expected), "{instruction:?}");
            }
        }
        tried += 1;
    }
    // All but `Closure`, `ReturnMany` and the seven calls.
    assert_eq!(tried, INSTRUCTIONS.len() - 9);
}

const WINDOW: Window = Window { base: 0, count: 2 };
const RETURN_TWO: Instruction = ReturnMany { results: Leading(2) };

fn call_many() -> Instruction {
    CallMany { function: f(1), window: WINDOW }
}

/// `main` and `f1`, which takes a real and a long, and returns a long and a value.
fn with_callee(main: &[Instruction], callee: &[Instruction]) -> Module {
    let mut module = module([main, &[END]].concat());
    module.functions.push(function(Convention::Direct, 2, callee.to_vec()));
    module
        .signatures
        .insert(f(1), Signature { parameters: vec![Real, Long], results: vec![Long, Value] });
    module
}

fn in_caller(main: &[Instruction]) -> Option<Violation> {
    violation(with_callee(main, &[set(0, Long), set(1, Value), RETURN_TWO]))
}

fn in_callee(code: &[Instruction]) -> Option<Violation> {
    violation(with_callee(&[], code))
}

#[test]
fn arguments_are_as_the_signature_says() {
    assert_eq!(in_caller(&[set(1, Real), set(2, Long), call_many()]), None);
    assert_eq!(
        in_caller(&[set(1, Value), set(2, Long), call_many()]),
        Some(misread(1, Value, Real))
    );
    assert_eq!(in_caller(&[set(1, Real), set(2, Real), call_many()]), Some(misread(2, Real, Long)));
    let short = CallMany { function: f(1), window: Window { base: 0, count: 1 } };
    assert_eq!(in_caller(&[short]), Some(Violation::Arguments { expected: 2, given: 1 }));

    let again = TailCall { function: f(1), arguments: Leading(2) };
    assert_eq!(in_callee(&[read(0, Real), read(1, Long), again.clone()]), None);
    assert_eq!(
        in_callee(&[read(1, Value), set(1, Long), again.clone()]),
        Some(misread(1, Long, Value))
    );
    assert_eq!(in_callee(&[set(0, Value), again]), Some(misread(0, Value, Real)));
}

#[test]
fn results_are_as_the_signature_says() {
    let after_call =
        |last| in_caller(&[set(3, Value), set(1, Real), set(2, Long), call_many(), last]);
    assert_eq!(after_call(read(1, Long)), None);
    assert_eq!(after_call(read(2, Value)), None);
    assert_eq!(after_call(read(1, Value)), Some(misread(1, Long, Value)));
    assert_eq!(after_call(read(2, Long)), Some(misread(2, Value, Long)));
    assert_eq!(after_call(read(3, Value)), Some(Violation::Clobbered(3)));
    assert_eq!(in_callee(&[set(1, Value), RETURN_TWO]), Some(misread(0, Real, Long)));
    assert_eq!(in_callee(&[set(0, Long), RETURN_TWO]), Some(misread(1, Long, Value)));
    let high = Window { base: MAX_REGISTERS - 1, count: 2 };
    assert_eq!(
        in_caller(&[CallMany { function: f(1), window: high }]),
        Some(Violation::TooManyRegisters)
    );
}

#[test]
fn several_results_go_only_to_a_call_that_waits_for_them() {
    let (closure, arguments) = (Operand::Int(0), Leading(2));
    for instruction in [
        Call { dst: Def(0), function: f(1), window: WINDOW },
        TailCall { function: f(1), arguments },
        CallMany { function: f(0), window: Window { base: 0, count: 0 } },
        RETURN_TWO,
        ReturnMany { results: Leading(0) },
    ] {
        assert_eq!(in_caller(&[instruction]), Some(Violation::Results));
    }
    for instruction in [
        END,
        ReturnMany { results: Leading(1) },
        TailCall { function: f(0), arguments: Leading(0) },
        TailApply { closure, arguments },
        TailApplyTupled { closure, arguments },
        Continuation { dst: Def(0) },
    ] {
        assert_eq!(in_callee(&[instruction, RETURN_TWO]), Some(Violation::Results));
    }
}

#[test]
fn only_a_function_that_is_called_directly_has_a_signature() {
    let edited = |edit: fn(&mut Module)| {
        let mut module = with_callee(&[], &[Jump { to: Label(0) }]);
        edit(&mut module);
        violation(module)
    };
    assert_eq!(edited(|_| {}), None);
    let unfit = Some(Violation::Signature);
    assert_eq!(edited(|it| it.functions[f(1)].convention = Convention::Curried), unfit);
    assert_eq!(edited(|it| it.functions[f(1)].parameters = 3), unfit);
    assert_eq!(edited(|it| _ = it.signatures.insert(f(0), Signature::default())), unfit);
    assert_eq!(edited(|it| it.signatures.get_mut(&f(1)).unwrap().results = vec![Value; 9]), unfit);
    let stray = edited(|it| _ = it.signatures.insert(f(2), Signature::default()));
    assert_eq!(stray, Some(Violation::Unknown("function")));
}
