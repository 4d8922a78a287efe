//! Random instructions and operands that fit a place in a module. They come from the instruction
//! table, so a new opcode is fuzzed as soon as it is added.

use fastrand::Rng;
use miniml_bytecode::*;

/// What an instruction at some place can name.
pub struct Context {
    pub rng: Rng,
    /// The registers used just before the place, which are likely to hold something.
    values: Vec<u32>,
    reals: Vec<u32>,
    longs: Vec<u32>,
    instructions: usize,
    functions: usize,
    constants: usize,
    hosts: usize,
    globals: usize,
}

impl Context {
    pub fn new(rng: Rng, module: &Module, function: FunctionId, at: usize) -> Self {
        let Function { code, parameters, .. } = &module.functions[function];
        let (mut values, mut reals, mut longs) =
            (Vec::from_iter(0..*parameters.min(&4)), Vec::new(), Vec::new());
        for instruction in &code[at.saturating_sub(4)..at] {
            instruction.for_each_mention(|mention| match mention {
                Mention::Reads(register, held) | Mention::Writes(register, held) => match held {
                    Representation::Value => values.push(register),
                    Representation::Real => reals.push(register),
                    Representation::Long => longs.push(register),
                },
                Mention::Window(window) => values.retain(|&register| register < window.base),
                _ => {}
            });
        }
        Self {
            rng,
            values,
            reals,
            longs,
            instructions: code.len(),
            functions: module.functions.len(),
            constants: module.constants.len(),
            hosts: module.hosts.len(),
            globals: module.globals.len(),
        }
    }

    fn index(&mut self, length: usize) -> u32 {
        self.rng.u32(..length.max(1) as u32)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn register(&mut self) -> u32 {
        self.rng.choice(&self.values).copied().unwrap_or(0)
    }
}

pub trait Random {
    fn random(context: &mut Context) -> Self;
}

macro_rules! random {
    ($context:ident; $($type:ty => $value:expr;)*) => {$(
        impl Random for $type {
            fn random($context: &mut Context) -> Self {
                $value
            }
        }
    )*};
}

random! { c;
    u32 => if c.index(8) == 0 { c.pick(&[255, 1 << 16, MAX_TAG, u32::MAX]) } else { c.index(5) };
    i64 => match c.index(4) {
        0 => c.rng.i64(..) >> c.rng.u32(1..64),
        1 => (c.pick(&[i64::MIN, i64::MAX]) >> c.pick(&[1, 32, 48])) ^ c.rng.i64(0..2),
        _ => c.rng.i64(-1..10),
    };
    f64 => c.pick(&[0.0, -0.0, 1.5, -1e300, 5e-324, 4.7e18, f64::INFINITY, f64::NAN]);
    Def => Def(if c.rng.bool() { c.register() } else { c.index(40) });
    RealDef => RealDef(c.rng.choice(&c.reals).copied().unwrap_or(40));
    LongDef => LongDef(c.rng.choice(&c.longs).copied().unwrap_or(41));
    Operand => match c.index(4) {
        0 if c.constants > 0 => Operand::Constant(Random::random(c)),
        2 | 3 if !c.values.is_empty() => Operand::Register(c.register()),
        _ => Operand::Int(Random::random(c)),
    };
    RealOperand => match c.rng.choice(&c.reals).copied() {
        Some(register) if c.index(4) > 0 => RealOperand::Register(register),
        _ => RealOperand::Real(Random::random(c)),
    };
    LongOperand => match c.rng.choice(&c.longs).copied() {
        Some(register) if c.index(4) > 0 => LongOperand::Register(register),
        _ => LongOperand::Long(Random::random(c)),
    };
    Label => Label(c.index(c.instructions));
    Window => Window { base: c.register().saturating_sub(1), count: c.pick(&[0, 1, 1, 1, 2, 3]) };
    Leading => Leading(c.pick(&[0, 1, 1, 1, 2, 3]));
    FunctionId => FunctionId::from_u32(c.index(c.functions));
    ConstantId => ConstantId::from_u32(c.index(c.constants));
    HostId => HostId::from_u32(c.index(c.hosts));
    GlobalId => GlobalId::from_u32(c.index(c.globals));
    Constant => match c.index(5) {
        0 => Constant::String((0..c.index(20)).map(|_| c.rng.u8(..16)).collect()),
        1 => Constant::Big((0..c.index(20)).map(|_| c.pick(&[0, 1, 127, 128, 255])).collect()),
        2 => Constant::Real(Random::random(c)),
        3 => Constant::Closure(Random::random(c)),
        _ => {
            c.values.clear();
            Constant::Block { tag: Random::random(c), fields: Random::random(c) }
        }
    };
}

impl<T: Random> Random for Vec<T> {
    fn random(context: &mut Context) -> Self {
        (0..context.index(5)).map(|_| T::random(context)).collect()
    }
}

macro_rules! random_instructions {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* } => $flow:ident [$($effect:ident)*];
    )*) => {
        impl Random for Instruction {
            fn random(context: &mut Context) -> Self {
                match context.pick(&[$($opcode),*]) {
                    $($opcode => Self::$name { $($field: Random::random(context)),* },)*
                    _ => unreachable!("it is one of the opcodes"),
                }
            }
        }

        impl Context {
            /// Replaces one operand.
            pub fn alter(&mut self, instruction: &mut Instruction) {
                let chosen = self.pick(instruction.description().operands).0;
                match instruction {
                    $(Instruction::$name { $($field),* } => {$(
                        if chosen == stringify!($field) {
                            *$field = Random::random(self);
                        }
                    )*})*
                }
            }
        }
    };
}
for_each_instruction!(random_instructions);
