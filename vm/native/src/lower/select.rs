//! Chooses the code for an instruction.
//!
//! One match names every instruction and has no default, so an opcode without code does not compile.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use miniml_bytecode::{Instruction, Instruction as I, LongOperand, Operand, RealOperand};
use miniml_runtime::tier::layout::{Kind, Stamp};

use super::Lowering;
use super::apply::Application;
use super::call::Callee;
use super::integer::Operator::{Add, Mul, Sub};
use super::integer::Part::{Quotient, Remainder};
use super::integer::Rounding::{Down, TowardZero, Unsigned};
use super::integer::Shift;
use super::object::field_total;
use crate::facts::field_read;

/// The instructions for which native code only calls the op.
macro_rules! called {
    () => {
        I::Host { .. }
            | I::BigAbs { .. }
            | I::Word64Add { .. }
            | I::Word64Sub { .. }
            | I::Word64Mul { .. }
            | I::ArrayNew { .. }
            | I::ArrayFromList { .. }
            | I::ArrayCopy { .. }
            | I::VectorFromList { .. }
            | I::VectorExtract { .. }
            | I::BytesNew { .. }
            | I::BytesCopy { .. }
            | I::BytesCompare { .. }
            | I::StringExtract { .. }
            | I::StringAppend { .. }
            | I::StringConcat { .. }
            | I::StringImplode { .. }
            | I::Show { .. }
            | I::ExnMessage { .. }
    };
}

pub fn is_always_called(instruction: &Instruction) -> bool {
    match instruction {
        I::Block { .. } | I::Closure { .. } => field_total(instruction).is_none(),
        _ => matches!(instruction, called!()),
    }
}

/// Whether the op may be called, after which nothing is known of the nursery.
pub fn may_call_op(instruction: &Instruction) -> bool {
    is_always_called(instruction)
        || matches!(
            instruction,
            I::Continuation { .. }
                | I::RealHost { .. }
                | I::BigAdd { .. }
                | I::BigSub { .. }
                | I::BigMul { .. }
        )
}

impl Lowering<'_> {
    pub(super) fn select(&mut self, instruction: &Instruction) {
        /// Writes the result of one of Cranelift's instructions, on operands that `$read` fetches.
        macro_rules! bare {
            ($dst:ident = $operation:ident($($operand:ident),*) by $read:ident) => {{
                $(let $operand = self.$read($operand);)*
                let result = self.ir.cursor.ins().$operation($($operand),*);
                self.set($dst.0, result);
            }};
        }

        match *instruction {
            I::ArrayNew { dst, length: Operand::Int(1), value } => self.single_array(dst, value),
            called!() => self.call_op(),
            I::Block { .. } | I::Closure { .. } if is_always_called(instruction) => self.call_op(),
            I::Abandon { .. } | I::AtExit { .. } => self.interpret(),

            // Moves, globals and objects.
            I::Move { dst, src: Operand::Register(src) } => self.copy(dst.0, src, I64),
            I::RealMove { dst, src: RealOperand::Register(src) } => self.copy(dst.0, src, F64),
            I::LongMove { dst, src: LongOperand::Register(src) } => self.copy(dst.0, src, I64),
            I::Move { dst, src } => {
                let value = self.value(src);
                self.set(dst.0, value);
            }
            I::RealMove { dst, src } => {
                let real = self.real(src);
                self.set(dst.0, real);
            }
            I::LongMove { dst, src } => {
                let long = self.long(src);
                self.set(dst.0, long);
            }
            I::GetGlobal { dst, global } => self.read_global(dst, global),
            I::SetGlobal { global, value } => self.write_global(global, value),
            I::Field { .. } | I::Capture { .. } | I::RefGet { .. } => {
                let (block, dst, index) = field_read(instruction).expect("these read a field");
                self.read_field(block, dst, index);
            }
            I::Block { dst, tag, ref fields } => {
                self.make(dst, Stamp::new(Kind::Block, tag), None, fields)
            }
            I::Closure { dst, function, ref captures } => {
                let (stamp, entry) =
                    (self.listing.closure_stamp(function), self.listing.callee(function).entry);
                self.make(dst, stamp, Some(entry), captures);
            }
            I::RefNew { dst, value } => self.make(dst, Stamp::CELLS, None, &[value]),
            I::RefSet { cell, value } => self.write_reference(cell, value),
            I::SetCapture { closure, index, value } => self.write_capture(closure, index, value),

            // Branches.
            I::Jump { to } => self.go_to(to.0 as usize),
            I::JumpSame { a, b, to } => self.compare(a, IntCC::Equal, b, to),
            I::JumpNotSame { a, b, to } => self.compare(a, IntCC::NotEqual, b, to),
            I::JumpLess { a, b, to } => self.compare(a, IntCC::SignedLessThan, b, to),
            I::JumpLessEq { a, b, to } => self.compare(a, IntCC::SignedLessThanOrEqual, b, to),
            I::JumpBelow { a, b, to } => self.compare(a, IntCC::UnsignedLessThan, b, to),
            I::JumpBelowEq { a, b, to } => self.compare(a, IntCC::UnsignedLessThanOrEqual, b, to),
            I::JumpEqual { a, b, to } => self.jump_on_equality(a, b, true, to),
            I::JumpNotEqual { a, b, to } => self.jump_on_equality(a, b, false, to),
            I::JumpStringEqual { a, b, to } => self.jump_on_strings(a, b, true, to),
            I::JumpStringNotEqual { a, b, to } => self.jump_on_strings(a, b, false, to),
            I::JumpTag { value, tag, to } => self.jump_on_tag(value, tag, true, to),
            I::JumpNotTag { value, tag, to } => self.jump_on_tag(value, tag, false, to),
            I::Switch { value, first, ref targets, otherwise } => {
                self.switch(value, first, targets, otherwise)
            }

            // Calls, exceptions and continuations.
            I::Call { function, window, .. } | I::CallMany { function, window } => {
                self.call(Callee::Known(function), window);
            }
            I::TailCall { function, arguments } => {
                self.go_into(Callee::Known(function), 0, arguments.0)
            }
            I::Apply { dst, closure, window } => {
                self.apply(closure, Application::call(Kind::Curried, dst, window))
            }
            I::ApplyTupled { dst, closure, window } => {
                self.apply(closure, Application::call(Kind::Tupled, dst, window))
            }
            I::TailApply { closure, arguments } => {
                self.apply(closure, Application::tail(Kind::Curried, arguments.0))
            }
            I::TailApplyTupled { closure, arguments } => {
                self.apply(closure, Application::tail(Kind::Tupled, arguments.0))
            }
            I::Return { value } => {
                let value = self.value(value);
                self.return_value(value);
            }
            I::ReturnMany { results } => self.return_many(results),
            I::Raise { packet } | I::Reraise { packet } => self.raise(packet),
            I::Continuation { dst } => self.capture(dst),
            I::Throw { continuation, value } => self.throw(continuation, value),

            // Integers and words.
            I::Add { dst, a, b } => self.checked(Add, dst, a, b),
            I::Sub { dst, a, b } => self.checked(Sub, dst, a, b),
            I::Mul { dst, a, b } => self.checked(Mul, dst, a, b),
            I::Div { dst, a, b } => self.divide(dst, a, b, Quotient, Down),
            I::Mod { dst, a, b } => self.divide(dst, a, b, Remainder, Down),
            I::Quot { dst, a, b } => self.divide(dst, a, b, Quotient, TowardZero),
            I::Rem { dst, a, b } => self.divide(dst, a, b, Remainder, TowardZero),
            I::Abs { dst, a } => self.abs(dst, a),
            I::CheckFits { a, bits } => self.check_fits(a, bits),
            I::WordAdd { dst, a, b } => self.wrapping(Add, dst, a, b),
            I::WordSub { dst, a, b } => self.wrapping(Sub, dst, a, b),
            I::WordMul { dst, a, b } => self.wrapping(Mul, dst, a, b),
            I::WordDiv { dst, a, b } => self.divide(dst, a, b, Quotient, Unsigned),
            I::WordMod { dst, a, b } => self.divide(dst, a, b, Remainder, Unsigned),
            I::And { dst, a, b } => self.and(dst, a, b),
            I::Or { dst, a, b } => self.or(dst, a, b),
            I::Xor { dst, a, b } => self.xor(dst, a, b),
            I::ShiftLeft { dst, a, b } => self.shift(Shift::Left, dst, a, b),
            I::ShiftRight { dst, a, b } => self.shift(Shift::Right, dst, a, b),
            I::ShiftRightSigned { dst, a, b } => self.shift(Shift::RightSigned, dst, a, b),
            I::BigAdd { dst, a, b } => self.big(Add, dst, a, b),
            I::BigSub { dst, a, b } => self.big(Sub, dst, a, b),
            I::BigMul { dst, a, b } => self.big(Mul, dst, a, b),
            I::BigDiv { dst, a, b } => self.big_divide(dst, a, b, Quotient),
            I::BigMod { dst, a, b } => self.big_divide(dst, a, b, Remainder),
            I::BigCompare { dst, a, b } => self.big_compare(dst, a, b),

            // Reals.
            I::Unbox { dst, src } => {
                let value = self.value(src);
                let real = self.unbox_real(value);
                self.set(dst.0, real);
            }
            I::Box { dst, src } => {
                let real = self.real(src);
                let value = self.box_real(real);
                self.set(dst.0, value);
            }
            I::RealAdd { dst, a, b } => bare!(dst = fadd(a, b) by real),
            I::RealSub { dst, a, b } => bare!(dst = fsub(a, b) by real),
            I::RealMul { dst, a, b } => bare!(dst = fmul(a, b) by real),
            I::RealDiv { dst, a, b } => bare!(dst = fdiv(a, b) by real),
            I::RealNeg { dst, a } => bare!(dst = fneg(a) by real),
            I::RealAbs { dst, a } => bare!(dst = fabs(a) by real),
            I::RealSqrt { dst, a } => bare!(dst = sqrt(a) by real),
            I::RealFromInt { dst, a } => {
                let number = self.number(a);
                let real = self.ir.cursor.ins().fcvt_from_sint(F64, number);
                self.set(dst.0, real);
            }
            I::RealHost { dst, a, b, .. } => self.real_host(dst, a, b),
            I::RealFloor { dst, a } => self.floor(dst, a),
            I::JumpRealLess { a, b, to } => self.compare_reals(a, FloatCC::LessThan, b, to),
            I::JumpRealNotLess { a, b, to } => {
                self.compare_reals(a, FloatCC::UnorderedOrGreaterThanOrEqual, b, to)
            }
            I::JumpRealLessEq { a, b, to } => {
                self.compare_reals(a, FloatCC::LessThanOrEqual, b, to)
            }
            I::JumpRealNotLessEq { a, b, to } => {
                self.compare_reals(a, FloatCC::UnorderedOrGreaterThan, b, to)
            }
            I::JumpRealEqual { a, b, to } => self.compare_reals(a, FloatCC::Equal, b, to),
            I::JumpRealNotEqual { a, b, to } => self.compare_reals(a, FloatCC::NotEqual, b, to),

            // Arrays, vectors and strings.
            I::ArrayLength { dst, array } => self.array_length(dst, array),
            I::ArraySub { dst, array, index } => self.array_sub(dst, array, index),
            I::ArrayUpdate { array, index, value } => self.array_update(array, index, value),
            I::RealArraySub { dst, array, index } => self.real_array_sub(dst, array, index),
            I::RealArrayUpdate { array, index, value } => {
                self.real_array_update(array, index, value)
            }
            I::BytesLength { dst, bytes } => self.bytes_length(dst, bytes),
            I::BytesSub { dst, bytes, index } => self.bytes_sub(dst, bytes, index),
            I::BytesUpdate { bytes, index, value } => self.bytes_update(bytes, index, value),
            I::StringCompare { dst, a, b } => self.string_compare(dst, a, b),

            // Longs.
            I::LongFromBig { dst, a } => self.long_from_big(dst, a),
            I::LongFromInt { dst, a } => {
                let number = self.number(a);
                self.set(dst.0, number);
            }
            I::LongToWord { dst, a } => {
                let long = self.long(a);
                self.set_number(dst.0, long);
            }
            I::BoxWord64 { dst, a } => self.box_long(dst, a, false),
            I::BoxInt64 { dst, a } => self.box_long(dst, a, true),
            I::LongAdd { dst, a, b } => bare!(dst = iadd(a, b) by long),
            I::LongSub { dst, a, b } => bare!(dst = isub(a, b) by long),
            I::LongMul { dst, a, b } => bare!(dst = imul(a, b) by long),
            I::LongAnd { dst, a, b } => bare!(dst = band(a, b) by long),
            I::LongOr { dst, a, b } => bare!(dst = bor(a, b) by long),
            I::LongXor { dst, a, b } => bare!(dst = bxor(a, b) by long),
            I::LongDiv { dst, a, b } => self.divide_long(dst, [a, b], Quotient, Unsigned),
            I::LongMod { dst, a, b } => self.divide_long(dst, [a, b], Remainder, Unsigned),
            I::LongShiftLeft { dst, a, count } => self.shift_long(Shift::Left, dst, a, count),
            I::LongShiftRight { dst, a, count } => self.shift_long(Shift::Right, dst, a, count),
            I::LongShiftRightSigned { dst, a, count } => {
                self.shift_long(Shift::RightSigned, dst, a, count)
            }
            I::Int64Add { dst, a, b } => self.checked_long(Add, dst, a, b),
            I::Int64Sub { dst, a, b } => self.checked_long(Sub, dst, a, b),
            I::Int64Mul { dst, a, b } => self.checked_long(Mul, dst, a, b),
            I::Int64Div { dst, a, b } => self.divide_long(dst, [a, b], Quotient, Down),
            I::Int64Mod { dst, a, b } => self.divide_long(dst, [a, b], Remainder, Down),
            I::JumpLongSame { a, b, to } => self.compare_longs(a, IntCC::Equal, b, to),
            I::JumpLongNotSame { a, b, to } => self.compare_longs(a, IntCC::NotEqual, b, to),
            I::JumpLongLess { a, b, to } => self.compare_longs(a, IntCC::SignedLessThan, b, to),
            I::JumpLongLessEq { a, b, to } => {
                self.compare_longs(a, IntCC::SignedLessThanOrEqual, b, to)
            }
            I::JumpLongBelow { a, b, to } => self.compare_longs(a, IntCC::UnsignedLessThan, b, to),
            I::JumpLongBelowEq { a, b, to } => {
                self.compare_longs(a, IntCC::UnsignedLessThanOrEqual, b, to)
            }
        }
    }
}
