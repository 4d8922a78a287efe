//! Results that pass from one op to the next in an accumulator, and never reach the frame.

use miniml_bytecode::Instruction;

use crate::load::translate::Translator;
use crate::machine::Op;
use crate::ops::Pass;

impl Translator<'_> {
    /// Emits an op that stands for this one instruction, and writes its result.
    pub(super) fn emit_result(&mut self, op: impl Op) {
        if self.only_reader().is_some_and(reads_only_by_form) {
            self.emit(Pass(op));
            self.note_unstored();
        } else {
            self.emit(op);
        }
    }
}

/// Whether the op for an instruction takes every operand that it can from an accumulator.
fn reads_only_by_form(instruction: &Instruction) -> bool {
    macro_rules! is_one_of {
        ($($name:ident)*) => { matches!(instruction, $(Instruction::$name { .. })|*) };
    }
    is_one_of! {
        Field RefGet Return Switch JumpTag JumpNotTag
        JumpSame JumpNotSame JumpLess JumpLessEq JumpBelow JumpBelowEq
        Add Sub Mul Div Mod WordAdd WordSub WordMul And Or Xor ShiftLeft ShiftRight ShiftRightSigned
        Unbox RealAdd RealSub RealMul RealDiv RealNeg RealAbs RealSqrt RealFromInt RealFloor
        JumpRealLess JumpRealNotLess JumpRealLessEq JumpRealNotLessEq
        ArrayLength RealArraySub BytesLength BytesSub BytesUpdate
        LongFromBig LongFromInt LongToWord LongAdd LongSub LongMul LongAnd LongOr LongXor
        LongShiftLeft LongShiftRight LongShiftRightSigned Int64Add Int64Sub Int64Mul
    }
}
