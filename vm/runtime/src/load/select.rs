//! Chooses the op for an instruction, or for a short run of them.
//!
//! One match names every instruction and has no default, so an opcode without an op does not
//! compile. The longer choices are in the modules below.

use miniml_bytecode::{Def, Instruction, Instruction as I, LongDef, Operand, RealDef};

use super::translate::{Form, Translator};
use crate::code::Pc;
use crate::memory::{Kind, Stamp};
use crate::ops::*;

#[macro_use]
mod forms;

mod arithmetic;
mod control;
mod data;
mod passing;

use self::arithmetic::{divisor, simplified};
use self::control::Relation;

fn reg(Def(register): Def) -> Reg {
    Reg::new(register)
}

fn real_reg(RealDef(register): RealDef) -> Reg {
    Reg::new(register)
}

fn long_reg(LongDef(register): LongDef) -> Reg {
    Reg::new(register)
}

impl Translator<'_> {
    /// Emits the ops for `instruction`, and says how many instructions they stand for.
    pub fn select(&mut self, instruction: &Instruction) -> usize {
        if let Some(count) = self.select_moves(instruction) {
            return count;
        }
        macro_rules! unary {
            ($form:ident, $op:ident, $dst:expr, $a:ident) => {{
                let a = $a;
                emit!(self.$form, $op { dst: $dst; a })
            }};
        }
        macro_rules! ordered {
            ($op:ident, $dst:ident, $a:ident, $b:ident) => {{
                let (a, b) = ($a, $b);
                emit!(self.form, $op { dst: reg($dst); a, b })
            }};
        }
        macro_rules! commutative {
            ($op:ident, $dst:ident, $a:ident, $b:ident) => {{
                let (a, b) = self.commuted($a, $b);
                ordered!($op, $dst, a, b)
            }};
        }
        macro_rules! shift {
            ($form:ident, $op:ident, $dst:expr, $a:ident, $count:ident) => {{
                let a = self.$form($a);
                match $count {
                    Operand::Int(count @ 0..64) => {
                        specialise!(self.emit_result, [a] => $op { dst: $dst, a, b: Shift(count as u8) })
                    }
                    count => {
                        let b = self.form(count);
                        specialise!(self.emit_result, [a b] => $op { dst: $dst, a, b })
                    }
                }
            }};
        }
        macro_rules! on_longs {
            ($op:ident, $dst:ident, $operands:expr) => {{
                let (a, b) = $operands;
                emit!(self.long_form, $op { dst: long_reg($dst); a, b })
            }};
        }
        macro_rules! on_reals {
            ($op:ident, $dst:ident, $operands:expr) => {{
                let (a, b) = $operands;
                emit!(self.real_form, $op { dst: real_reg($dst); a, b })
            }};
        }
        macro_rules! if_bare {
            ($form:ident, $op:ident, $a:ident, $b:ident, $to:ident) => {{
                let (a, b) = ($a, $b);
                emit!(self.$form, $op { to: self.label($to); a, b })
            }};
        }
        match *simplified(instruction).as_ref().unwrap_or(instruction) {
            // Moves, globals and objects.
            I::Field { block, .. }
            | I::Capture { closure: block, .. }
            | I::RefGet { cell: block, .. } => {
                return self.select_reads(block);
            }
            I::Move { dst, src } => emit!(self.form, Move { dst: reg(dst); src }),
            I::GetGlobal { dst, global } => {
                self.emit_result(GetGlobal { dst: reg(dst), global: self.links.globals[global] });
            }
            I::SetGlobal { global, value } => {
                emit_any!(self, SetGlobal { global: self.links.globals[global]; value });
            }
            I::AtExit { closure: value } => {
                emit_any!(self, SetGlobal { global: self.state.at_exit; value });
            }
            I::Block { dst, tag, ref fields } => {
                self.select_make(reg(dst), Stamp::new(Kind::Block, tag), None, fields);
            }
            I::Closure { dst, function, ref captures } => {
                self.select_closure(dst, function, captures)
            }
            I::SetCapture { closure, index, value } => {
                emit_any!(self, SetCapture { index; closure, value });
            }
            I::RefNew { dst, value } => self.select_make(reg(dst), Stamp::CELLS, None, &[value]),
            I::RefSet { cell, value } => emit!(self.form, RefSet { ; cell, value }),

            // Branches.
            I::Jump { to } => self.emit(Jump { to: self.label(to) }),
            I::JumpSame { a, b, to } => self.select_comparison(Relation::Same, a, b, to),
            I::JumpNotSame { a, b, to } => self.select_comparison(Relation::NotSame, a, b, to),
            I::JumpLess { a, b, to } => self.select_comparison(Relation::Less, a, b, to),
            I::JumpLessEq { a, b, to } => self.select_comparison(Relation::LessEq, a, b, to),
            I::JumpBelow { a, b, to } => self.select_comparison(Relation::Below, a, b, to),
            I::JumpBelowEq { a, b, to } => self.select_comparison(Relation::BelowEq, a, b, to),
            I::JumpEqual { a, b, to } => self.select_equality::<true>(a, b, to),
            I::JumpNotEqual { a, b, to } => self.select_equality::<false>(a, b, to),
            I::JumpStringEqual { a, b, to } => {
                let (a, b) = self.commuted(a, b);
                emit!(self.form, IfString { to: self.label(to); a, b });
            }
            I::JumpStringNotEqual { a, b, to } => {
                let (a, b) = self.commuted(a, b);
                emit!(self.form, IfNotString { to: self.label(to); a, b });
            }
            I::JumpTag { value, tag, to } => {
                let stamp = Stamp::new(Kind::Block, tag);
                emit!(self.tested, IfTag { stamp, to: self.label(to); value });
            }
            I::JumpNotTag { value, tag, to } => {
                let stamp = Stamp::new(Kind::Block, tag);
                emit!(self.tested, IfNotTag { stamp, to: self.label(to); value });
            }
            I::Switch { value, first, ref targets, otherwise } => {
                let targets: Vec<Pc> = targets.iter().map(|&label| self.label(label)).collect();
                let (targets, otherwise) =
                    (self.assembler.jump_table(&targets), self.label(otherwise));
                emit!(self.tested, Switch { first, targets, otherwise; value });
            }

            // Calls, exceptions and continuations.
            I::Call { dst, function, window } => {
                let back = self.return_point(dst, window);
                self.emit(Call { entry: self.entry(function), back });
            }
            // The first result is returned as any value is, to where it lies. The others stay.
            I::CallMany { function, window } => {
                let back = self.return_point(Def(window.base + 1), window);
                self.emit(Call { entry: self.entry(function), back });
            }
            I::ReturnMany { .. } => self.select_return_many(),
            I::TailCall { function, .. } => self.emit(Jump { to: self.entry(function) }),
            I::Apply { dst, closure, window } => self.apply(Kind::Curried, dst, closure, window),
            I::ApplyTupled { dst, closure, window } => {
                self.apply(Kind::Tupled, dst, closure, window)
            }
            I::TailApply { closure, arguments } => {
                self.tail_apply(Kind::Curried, closure, arguments)
            }
            I::TailApplyTupled { closure, arguments } => {
                self.tail_apply(Kind::Tupled, closure, arguments);
            }
            I::Return { value } => emit!(self.form, Return { ; value }),
            I::Raise { packet } => self.select_raise(packet),
            I::Reraise { packet } => self.select_reraise(packet),
            I::Continuation { dst } => {
                self.emit(Reify { dst: reg(dst), registers: self.safepoint().before.limit() });
            }
            I::Throw { continuation, value } => emit!(self.form, Throw { ; continuation, value }),
            I::Abandon { closure } => emit_any!(self, Abandon { ; closure }),
            I::Host { dst, function, ref arguments } => self.select_host(dst, function, arguments),

            // Integers and words.
            I::Div { dst, a, b } if let Some(divisor) = divisor(b) => {
                emit!(self.form, DivBy { dst: reg(dst), divisor; a });
            }
            I::Mod { dst, a, b } if let Some(divisor) = divisor(b) => {
                emit!(self.form, ModBy { dst: reg(dst), divisor; a });
            }
            I::Add { dst, a, b: Operand::Int(b) } | I::Add { dst, a: Operand::Int(b), b: a } => {
                emit!(self.form, AddInt { dst: reg(dst), twice: 2 * b; a });
            }
            I::Add { dst, a, b } => commutative!(Add, dst, a, b),
            I::Sub { dst, a, b } => ordered!(Sub, dst, a, b),
            I::Mul { dst, a, b } => commutative!(Mul, dst, a, b),
            I::Div { dst, a, b } => ordered!(Div, dst, a, b),
            I::Mod { dst, a, b } => ordered!(Mod, dst, a, b),
            I::Quot { dst, a, b } => emit_any!(self, Quot { dst: reg(dst); a, b }),
            I::Rem { dst, a, b } => emit_any!(self, Rem { dst: reg(dst); a, b }),
            I::Abs { dst, a } => emit!(self.form, Abs { dst: reg(dst); a }),
            I::WordAdd { dst, a, b } => commutative!(WordAdd, dst, a, b),
            I::WordSub { dst, a, b } => ordered!(WordSub, dst, a, b),
            I::WordMul { dst, a, b } => commutative!(WordMul, dst, a, b),
            I::WordDiv { dst, a, b } => emit_any!(self, WordDiv { dst: reg(dst); a, b }),
            I::WordMod { dst, a, b } => emit_any!(self, WordMod { dst: reg(dst); a, b }),
            I::And { dst, a, b } => commutative!(And, dst, a, b),
            I::Or { dst, a, b } => commutative!(Or, dst, a, b),
            I::Xor { dst, a, b } => commutative!(Xor, dst, a, b),
            I::ShiftLeft { dst, a, b } => shift!(form, ShiftLeft, reg(dst), a, b),
            I::ShiftRight { dst, a, b } => shift!(form, ShiftRight, reg(dst), a, b),
            I::ShiftRightSigned { dst, a, b } => shift!(form, ShiftRightSigned, reg(dst), a, b),

            // Reals.
            I::RealMove { dst, src } => unary!(real_form, RealMove, real_reg(dst), src),
            I::Unbox { dst, src } => unary!(form, Unbox, real_reg(dst), src),
            I::Box { dst, src } => unary!(real_form, BoxReal, reg(dst), src),
            I::RealNeg { dst, a } => unary!(real_form, RealNeg, real_reg(dst), a),
            I::RealAbs { dst, a } => unary!(real_form, RealAbs, real_reg(dst), a),
            I::RealSqrt { dst, a } => unary!(real_form, RealSqrt, real_reg(dst), a),
            I::RealFromInt { dst, a } => unary!(form, RealFromInt, real_reg(dst), a),
            I::RealFloor { dst, a } => unary!(real_form, RealFloor, reg(dst), a),
            I::RealAdd { dst, a, b } => on_reals!(RealAdd, dst, self.swapped(a, b)),
            I::RealSub { dst, a, b } => on_reals!(RealSub, dst, (a, b)),
            I::RealMul { dst, a, b } => on_reals!(RealMul, dst, self.swapped(a, b)),
            I::RealDiv { dst, a, b } => on_reals!(RealDiv, dst, (a, b)),
            I::RealHost { dst, function, a, b } => self.select_real_host(dst, function, a, b),
            I::JumpRealLess { a, b, to } => if_bare!(real_form, IfRealLess, a, b, to),
            I::JumpRealNotLess { a, b, to } => if_bare!(real_form, IfRealNotLess, a, b, to),
            I::JumpRealLessEq { a, b, to } => if_bare!(real_form, IfRealLessEq, a, b, to),
            I::JumpRealNotLessEq { a, b, to } => if_bare!(real_form, IfRealNotLessEq, a, b, to),
            I::JumpRealEqual { a, b, to } => if_bare!(real_form, IfRealEqual, a, b, to),
            I::JumpRealNotEqual { a, b, to } => if_bare!(real_form, IfRealNotEqual, a, b, to),

            // Longs.
            I::LongMove { dst, src } => emit!(self.long_form, Move { dst: long_reg(dst); src }),
            I::LongFromBig { dst, a } => unary!(form, LongFromBig, long_reg(dst), a),
            I::LongFromInt { dst, a } => unary!(form, LongFromInt, long_reg(dst), a),
            I::BoxWord64 { dst, a } => unary!(long_form, BoxWord64, reg(dst), a),
            I::BoxInt64 { dst, a } => unary!(long_form, BoxInt64, reg(dst), a),
            I::LongToWord { dst, a } => unary!(long_form, LongToWord, reg(dst), a),
            I::LongAdd { dst, a, b } => on_longs!(LongAdd, dst, self.longs_swapped(a, b)),
            I::LongSub { dst, a, b } => on_longs!(LongSub, dst, (a, b)),
            I::LongMul { dst, a, b } => on_longs!(LongMul, dst, self.longs_swapped(a, b)),
            I::LongDiv { dst, a, b } => on_longs!(LongDiv, dst, (a, b)),
            I::LongMod { dst, a, b } => on_longs!(LongMod, dst, (a, b)),
            I::LongAnd { dst, a, b } => on_longs!(LongAnd, dst, self.longs_swapped(a, b)),
            I::LongOr { dst, a, b } => on_longs!(LongOr, dst, self.longs_swapped(a, b)),
            I::LongXor { dst, a, b } => on_longs!(LongXor, dst, self.longs_swapped(a, b)),
            I::Int64Add { dst, a, b } => on_longs!(Int64Add, dst, self.longs_swapped(a, b)),
            I::Int64Sub { dst, a, b } => on_longs!(Int64Sub, dst, (a, b)),
            I::Int64Mul { dst, a, b } => on_longs!(Int64Mul, dst, self.longs_swapped(a, b)),
            I::Int64Div { dst, a, b } => on_longs!(Int64Div, dst, (a, b)),
            I::Int64Mod { dst, a, b } => on_longs!(Int64Mod, dst, (a, b)),
            I::LongShiftLeft { dst, a, count } => {
                shift!(long_form, LongShiftLeft, long_reg(dst), a, count)
            }
            I::LongShiftRight { dst, a, count } => {
                shift!(long_form, LongShiftRight, long_reg(dst), a, count)
            }
            I::LongShiftRightSigned { dst, a, count } => {
                shift!(long_form, LongShiftRightSigned, long_reg(dst), a, count);
            }
            I::JumpLongSame { a, b, to } => if_bare!(long_form, IfSame, a, b, to),
            I::JumpLongNotSame { a, b, to } => if_bare!(long_form, IfNotSame, a, b, to),
            I::JumpLongLess { a, b, to } => if_bare!(long_form, IfLess, a, b, to),
            I::JumpLongLessEq { a, b, to } => if_bare!(long_form, IfLessEq, a, b, to),
            I::JumpLongBelow { a, b, to } => if_bare!(long_form, IfBelow, a, b, to),
            I::JumpLongBelowEq { a, b, to } => if_bare!(long_form, IfBelowEq, a, b, to),

            // Unbounded integers.
            I::BigAdd { dst, a, b } => self.big::<Plus>(dst, a, b),
            I::BigSub { dst, a, b } => self.big::<Minus>(dst, a, b),
            I::BigMul { dst, a, b } => self.big::<Times>(dst, a, b),
            I::BigDiv { dst, a, b } => self.big::<Quotient>(dst, a, b),
            I::BigMod { dst, a, b } => self.big::<Modulus>(dst, a, b),
            I::Word64Add { dst, a, b } => self.big::<Plus64>(dst, a, b),
            I::Word64Sub { dst, a, b } => self.big::<Minus64>(dst, a, b),
            I::Word64Mul { dst, a, b } => self.big::<Times64>(dst, a, b),
            I::BigAbs { dst, a } => emit_any!(self, BigAbs { dst: reg(dst); a }),
            I::BigCompare { dst, a, b } => emit_any!(self, BigCompare { dst: reg(dst); a, b }),
            I::CheckFits { a, bits } => emit!(self.form, CheckFits { bits: self.any(bits); a }),

            // Arrays and vectors.
            I::ArrayLength { dst, array } => emit!(self.form, ArrayLength { dst: reg(dst); array }),
            I::ArraySub { dst, array, index } => {
                emit!(self.form, ArraySub { dst: reg(dst); array, index });
            }
            I::ArrayUpdate { array, index, value } => {
                emit!(self.form, ArrayUpdate { ; array, index, value });
            }
            I::RealArraySub { dst, array, index } => {
                emit!(self.form, RealArraySub { dst: real_reg(dst); array, index });
            }
            I::RealArrayUpdate { array, index, value } => {
                let (array, index, value) =
                    (self.form(array), self.form(index), self.real_form(value));
                specialise!(self, [array index value] => RealArrayUpdate { array, index, value });
            }
            I::ArrayNew { dst, length, value } => {
                emit_any!(self, ArrayNew { dst: reg(dst); length, value });
            }
            I::ArrayFromList { dst, list } => {
                emit_any!(self, FromList { dst: reg(dst), stamp: Stamp::CELLS; list });
            }
            I::VectorFromList { dst, list } => {
                emit_any!(self, FromList { dst: reg(dst), stamp: Stamp::TUPLE; list });
            }
            I::VectorExtract { dst, source, from, count } => {
                emit_any!(self, VectorExtract { dst: reg(dst); source, from, count });
            }
            I::ArrayCopy { source, from, target, to, count } => {
                emit_any!(self, ArrayCopy { ; source, from, target, to, count });
            }

            // Bytes and strings.
            I::BytesLength { dst, bytes } => emit!(self.form, BytesLength { dst: reg(dst); bytes }),
            I::BytesSub { dst, bytes, index } => {
                emit!(self.form, BytesSub { dst: reg(dst); bytes, index });
            }
            I::BytesUpdate { bytes, index, value } => {
                emit!(self.form, BytesUpdate { ; bytes, index, value });
            }
            I::BytesNew { dst, length, value } => {
                emit_any!(self, BytesNew { dst: reg(dst); length, value });
            }
            I::BytesCopy { source, from, target, to, count } => {
                emit_any!(self, BytesCopy { ; source, from, target, to, count });
            }
            I::BytesCompare { dst, a, a_from, b, b_from, count } => {
                emit_any!(self, BytesCompare { dst: reg(dst); a, a_from, b, b_from, count });
            }
            I::StringExtract { dst, source, from, count } => {
                emit_any!(self, StringExtract { dst: reg(dst); source, from, count });
            }
            I::StringAppend { dst, a, b } => emit_any!(self, StringAppend { dst: reg(dst); a, b }),
            I::StringConcat { dst, list } => emit_any!(self, StringConcat { dst: reg(dst); list }),
            I::StringImplode { dst, list } => {
                emit_any!(self, StringImplode { dst: reg(dst); list })
            }
            I::StringCompare { dst, a, b } => {
                emit!(self.form, StringCompare { dst: reg(dst); a, b })
            }
            I::Show { dst, shape, value } => emit_any!(self, Show { dst: reg(dst); shape, value }),
            I::ExnMessage { dst, packet } => emit_any!(self, ExnMessage { dst: reg(dst); packet }),
        }
        1
    }

    /// Orders the operands of a commutative operator by form, so that fewer ops are in common use.
    fn commuted(&self, a: Operand, b: Operand) -> (Operand, Operand) {
        if self.form(b).rank() < self.form(a).rank() { (b, a) } else { (a, b) }
    }
}
