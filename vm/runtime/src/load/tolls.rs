//! Decides where metered code needs a [`Toll`].
//!
//! A tick pays for a turn of a loop or for a call, however long the code that follows. So this
//! follows the work that may have been done since the last tick or toll, on the dearest path to
//! each instruction, and has it paid when it reaches [`FREE_RUN`].

use miniml_bytecode::{Constant, Flow, Function, Instruction as I, Label, Module, Operand};
use miniml_host::Work;

use crate::ops::{Any, FREE_RUN, Toll};

pub struct Tolls {
    /// What may be unpaid as each instruction starts.
    unpaid: Vec<Work>,
    frame_size: u32,
}

impl Tolls {
    pub fn new(function: &Function, frame_size: u32) -> Self {
        let mut unpaid = vec![0; function.code.len()];
        for handler in &function.handlers {
            unpaid[handler.target.0 as usize] = FREE_RUN;
        }
        Self { unpaid, frame_size }
    }

    /// The toll for the code before the instruction at `index`, if one is due.
    pub fn arrive(&mut self, index: usize, has_ticked: bool) -> Option<Toll> {
        let unpaid = self.unpaid[index];
        if has_ticked || unpaid >= FREE_RUN {
            self.unpaid[index] = 0;
        }
        (unpaid >= FREE_RUN).then_some(Toll::Code(unpaid))
    }

    /// Passes on what is unpaid, to each instruction that may come after the one at `index`.
    pub fn depart(&mut self, index: usize, instruction: &I) {
        let unpaid = self.unpaid[index] + self.work(instruction);
        let mut pass = |to: usize| self.unpaid[to] = self.unpaid[to].max(unpaid);
        // A jump backward leads to a tick.
        instruction.for_each_label(|Label(to)| pass(to as usize));
        if instruction.flow() != Flow::Leaves {
            pass(index + 1);
        }
    }

    /// The part of an instruction's work that does not depend on the size of its operands.
    fn work(&self, instruction: &I) -> Work {
        match instruction {
            I::Host { .. } | I::RealHost { .. } | I::Show { .. } | I::ExnMessage { .. } => 40,
            I::Continuation { .. } => 10 + Work::from(self.frame_size) / 2,
            I::Block { .. } | I::Closure { .. } | I::RefNew { .. } | I::Box { .. } => 4,
            I::BoxWord64 { .. } | I::BoxInt64 { .. } => 4,
            I::RealArraySub { .. } | I::RealArrayUpdate { .. } | I::LongFromBig { .. } => 3,
            I::LongDiv { .. } | I::LongMod { .. } | I::Int64Div { .. } | I::Int64Mod { .. } => 4,
            I::Field { .. } | I::RefGet { .. } | I::ArraySub { .. } | I::BytesSub { .. } => 3,
            I::Div { .. } | I::Mod { .. } | I::Quot { .. } | I::Rem { .. } => 4,
            I::WordDiv { .. } | I::WordMod { .. } | I::RealDiv { .. } | I::RealSqrt { .. } => 4,
            I::JumpStringEqual { .. } | I::JumpStringNotEqual { .. } => 4,
            I::BytesCopy { .. } | I::StringCompare { .. } | I::BigCompare { .. } => 16,
            I::ArrayCopy { .. } | I::BytesCompare { .. } => 16,
            _ if instruction.effects().allocates => 16,
            _ if instruction.effects().stores => 3,
            _ => 1,
        }
    }
}

/// The toll for an instruction whose op works in proportion to its operands, and does not pay.
pub fn for_operands(
    instruction: &I,
    module: &Module,
    any: impl Fn(Operand) -> Any,
) -> Option<Toll> {
    const SHORT: usize = 64;
    let is_short = |operand| match operand {
        Operand::Constant(id) => {
            matches!(&module.constants[id], Constant::String(text) if text.len() <= SHORT)
        }
        _ => false,
    };
    match *instruction {
        I::JumpStringEqual { a, b, .. }
        | I::JumpStringNotEqual { a, b, .. }
        | I::StringCompare { a, b, .. } => {
            (!is_short(a) && !is_short(b)).then(|| Toll::Scan(any(a), any(b)))
        }
        I::CheckFits { bits: Operand::Int(0..=64), .. } => None,
        I::CheckFits { a, .. } => Some(Toll::Scan(any(a), any(a))),
        I::Throw { continuation, .. } => Some(Toll::Throw(any(continuation))),
        _ => None,
    }
}
