//! What the choice of an op for numbers depends on: constant operands, and the order of the others.

use std::marker::PhantomData;

use miniml_bytecode::{Def, Instruction, Instruction as I, LongOperand, Operand, RealOperand};

use super::reg;
use crate::load::translate::Translator;
use crate::memory::Value;
use crate::ops::*;

/// A positive constant.
pub(super) fn divisor(operand: Operand) -> Option<Divisor> {
    if let Operand::Int(number) = operand { Divisor::new(number) } else { None }
}

fn is_power_of_two(number: i64) -> bool {
    number > 0 && number.cast_unsigned().is_power_of_two()
}

impl Translator<'_> {
    /// As [`Self::commuted`], for bare reals.
    pub(super) fn swapped(&self, a: RealOperand, b: RealOperand) -> (RealOperand, RealOperand) {
        if self.real_form(b).rank() < self.real_form(a).rank() { (b, a) } else { (a, b) }
    }

    /// As [`Self::commuted`], for longs.
    pub(super) fn longs_swapped(
        &self,
        a: LongOperand,
        b: LongOperand,
    ) -> (LongOperand, LongOperand) {
        if self.long_form(b).rank() < self.long_form(a).rank() { (b, a) } else { (a, b) }
    }

    pub(super) fn big<O: BigOperator>(&mut self, dst: Def, a: Operand, b: Operand) {
        emit_any!(self, Big::<O> { dst: reg(dst), operator: PhantomData; a, b });
    }
}

/// A cheaper or commoner instruction with the same meaning.
pub(super) fn simplified(instruction: &Instruction) -> Option<Instruction> {
    use Operand::Int;
    match *instruction {
        I::Sub { dst, a, b: Int(b) } if Value::checked_int(-b).is_some() => {
            Some(I::Add { dst, a, b: Int(-b) })
        }
        I::Div { dst, a, b: Int(b) } if is_power_of_two(b) => {
            Some(I::ShiftRightSigned { dst, a, b: Int(b.ilog2().into()) })
        }
        I::WordDiv { dst, a, b: Int(b) } if is_power_of_two(b) => {
            Some(I::ShiftRight { dst, a, b: Int(b.ilog2().into()) })
        }
        I::Mod { dst, a, b: Int(b) } | I::WordMod { dst, a, b: Int(b) } if is_power_of_two(b) => {
            Some(I::And { dst, a, b: Int(b - 1) })
        }
        _ => None,
    }
}
