//! Integers and words of 63 bits, and unbounded integers while they are that small.
//!
//! As in the ops, operands are not checked, and every result is an integer.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniml_bytecode::{Def, Operand};
use miniml_runtime::tier::Mishap;
use miniml_runtime::tier::layout::Divisor;

use super::Lowering;
use crate::ir::{Input, Ir};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Down,
    TowardZero,
    /// The operands have no sign.
    Unsigned,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shift {
    Left,
    Right,
    RightSigned,
}

impl Operator {
    pub fn wrapping(self, ir: &mut Ir, a: Value, b: Value) -> Value {
        match self {
            Self::Add => ir.add(a, b),
            Self::Sub => ir.sub(a, b),
            Self::Mul => ir.mul(a, b),
        }
    }

    /// The result, and whether it has overflowed.
    pub fn checked(self, ir: &mut Ir, a: Value, b: Value) -> (Value, Value) {
        match self {
            Self::Add => ir.cursor.ins().sadd_overflow(a, b),
            Self::Sub => ir.cursor.ins().ssub_overflow(a, b),
            Self::Mul => ir.cursor.ins().smul_overflow(a, b),
        }
    }
}

impl Shift {
    pub fn apply(self, ir: &mut Ir, a: Value, count: impl Input) -> Value {
        match self {
            Self::Left => ir.shift_left(a, count),
            Self::Right => ir.shift_right(a, count),
            Self::RightSigned => ir.shift_signed(a, count),
        }
    }
}

/// Divides by a number that is not zero, where the quotient fits.
pub fn divide(ir: &mut Ir, a: Value, b: Value, part: Part, rounding: Rounding) -> Value {
    let quotient = match rounding {
        Rounding::Unsigned if part == Part::Remainder => return ir.cursor.ins().urem(a, b),
        Rounding::Unsigned => return ir.cursor.ins().udiv(a, b),
        _ => ir.cursor.ins().sdiv(a, b),
    };
    let whole = ir.mul(quotient, b);
    let remainder = ir.sub(a, whole);
    if rounding == Rounding::TowardZero {
        return if part == Part::Quotient { quotient } else { remainder };
    }
    // All ones if the quotient has been rounded up.
    let signs = ir.xor(remainder, b);
    let differ = ir.shift_signed(signs, 63);
    let is_rounded_up = ir.select(remainder, differ, remainder);
    match part {
        Part::Quotient => ir.add(quotient, is_rounded_up),
        Part::Remainder => {
            let correction = ir.and(is_rounded_up, b);
            ir.add(remainder, correction)
        }
    }
}

impl Lowering<'_> {
    /// The two words to which the processor applies an operator, and the tag of its result.
    fn operands(
        &mut self,
        operator: Operator,
        a: Operand,
        b: Operand,
    ) -> (Value, Value, Option<i64>) {
        let is_even =
            |this: &mut Self, it| matches!(it, Operand::Int(_)) || this.loose(it).1 == Some(0);
        let swaps = match operator {
            Operator::Add => is_even(self, a) && !matches!(b, Operand::Int(_)),
            Operator::Sub => false,
            Operator::Mul => matches!(a, Operand::Int(_)),
        };
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        if operator == Operator::Mul {
            return (self.even(a), self.number(b), Some(0));
        }
        let (a, tag) = self.loose(a);
        (a, self.even(b), tag)
    }

    pub(super) fn wrapping(&mut self, operator: Operator, Def(dst): Def, a: Operand, b: Operand) {
        let (a, b, tag) = self.operands(operator, a, b);
        let result = operator.wrapping(&mut self.ir, a, b);
        self.set_loose(dst, result, tag);
    }

    pub(super) fn checked(&mut self, operator: Operator, dst: Def, a: Operand, b: Operand) {
        let (left, right) = (self.fact(a).range, self.fact(b).range);
        let results = match operator {
            Operator::Add => left.plus(right),
            Operator::Sub => left.minus(right),
            Operator::Mul => left.times(right),
        };
        if results.fit() {
            return self.wrapping(operator, dst, a, b);
        }
        let (a, b, tag) = self.operands(operator, a, b);
        let (result, overflows) = operator.checked(&mut self.ir, a, b);
        self.fail_if(overflows, Mishap::Overflow);
        self.set_loose(dst.0, result, tag);
    }

    pub(super) fn divide(
        &mut self,
        Def(dst): Def,
        a: Operand,
        b: Operand,
        part: Part,
        rounding: Rounding,
    ) {
        let (dividends, divisors) = (self.fact(a).range, self.fact(b).range);
        if let Operand::Int(number) = b
            && let Some(divisor) = Divisor::new(number)
            && (rounding == Rounding::Down
                || dividends.is_natural()
                || rounding == Rounding::Unsigned && number.count_ones() == 1)
        {
            return self.divide_by(dst, a, divisor, part, rounding);
        }
        let is_unsigned =
            rounding == Rounding::Unsigned || dividends.is_natural() && divisors.is_natural();
        let [a, b] = [a, b].map(|it| if is_unsigned { self.word(it) } else { self.number(it) });
        if divisors.contains(0) || !divisors.is_natural() {
            let is_zero = self.ir.compare(b, IntCC::Equal, 0);
            self.fail_if(is_zero, Mishap::Div);
        }
        let result = divide(
            &mut self.ir,
            a,
            b,
            part,
            if is_unsigned { Rounding::Unsigned } else { rounding },
        );
        if part == Part::Quotient && !is_unsigned && divisors.contains(-1) {
            let (twice, overflows) = Operator::Add.checked(&mut self.ir, result, result);
            self.fail_if(overflows, Mishap::Overflow);
            return self.set_loose(dst, twice, Some(0));
        }
        self.set_number(dst, result);
    }

    /// Rounds down, by a shift or as [`Divisor`] does.
    fn divide_by(
        &mut self,
        dst: u32,
        a: Operand,
        divisor: Divisor,
        part: Part,
        rounding: Rounding,
    ) {
        if divisor.number.count_ones() == 1 {
            let shift =
                if rounding == Rounding::Unsigned { Shift::Right } else { Shift::RightSigned };
            return match part {
                Part::Quotient => {
                    self.shift(shift, Def(dst), a, Operand::Int(divisor.shift.into()))
                }
                Part::Remainder => self.and(Def(dst), a, Operand::Int(divisor.number - 1)),
            };
        }
        let dividend = self.number(a);
        let sign = (!self.fact(a).range.is_natural()).then(|| self.ir.shift_signed(dividend, 63));
        let magnitude = sign.map_or(dividend, |sign| self.ir.xor(dividend, sign));
        let scaled = self.ir.shift_left(magnitude, 2);
        let reciprocal = self.ir.int(divisor.reciprocal.cast_signed());
        let high = self.ir.cursor.ins().umulhi(scaled, reciprocal);
        let quotient = self.ir.shift_right(high, i64::from(divisor.shift));
        let quotient = sign.map_or(quotient, |sign| self.ir.xor(quotient, sign));
        if part == Part::Quotient {
            return self.set_number(dst, quotient);
        }
        let (dividend, tag) = self.loose(a);
        let whole = self.ir.mul(quotient, 2 * divisor.number);
        let remainder = self.ir.sub(dividend, whole);
        self.set_loose(dst, remainder, tag);
    }

    pub(super) fn abs(&mut self, Def(dst): Def, a: Operand) {
        let twice = self.even(a);
        let magnitude = self.ir.cursor.ins().iabs(twice);
        let overflows = self.ir.compare(magnitude, IntCC::SignedLessThan, 0);
        self.fail_if(overflows, Mishap::Overflow);
        self.set_loose(dst, magnitude, Some(0));
    }

    pub(super) fn and(&mut self, Def(dst): Def, a: Operand, b: Operand) {
        let ((a, a_tag), (b, b_tag)) = (self.loose(a), self.loose(b));
        let result = self.ir.and(a, b);
        let tag = if a_tag == Some(0) || b_tag == Some(0) { Some(0) } else { a_tag.and(b_tag) };
        self.set_loose(dst, result, tag);
    }

    pub(super) fn or(&mut self, Def(dst): Def, a: Operand, b: Operand) {
        let ((a, a_tag), (b, b_tag)) = (self.loose(a), self.loose(b));
        let result = self.ir.or(a, b);
        let tag = if a_tag == Some(1) || b_tag == Some(1) { Some(1) } else { a_tag.and(b_tag) };
        self.set_loose(dst, result, tag);
    }

    pub(super) fn xor(&mut self, Def(dst): Def, a: Operand, b: Operand) {
        let ((a, a_tag), (b, b_tag)) = (self.loose(a), self.loose(b));
        let result = self.ir.xor(a, b);
        self.set_loose(dst, result, a_tag.zip(b_tag).map(|(a, b)| a ^ b));
    }

    /// A count of 63 already shifts every bit out.
    pub(super) fn shift(&mut self, shift: Shift, Def(dst): Def, a: Operand, count: Operand) {
        let a = if shift == Shift::Left { self.even(a) } else { self.loose(a).0 };
        let count = self.shift_count(count, 63);
        let result = shift.apply(&mut self.ir, a, count);
        self.set_loose(dst, result, (shift == Shift::Left).then_some(0));
    }

    /// A word, or `most` if that is less.
    pub(super) fn shift_count(&mut self, count: Operand, most: i64) -> Value {
        if let Operand::Int(count) = count {
            return self.ir.int((count & i64::MAX).min(most));
        }
        let (range, count) = (self.fact(count).range, self.word(count));
        if range.is_natural() && range.high <= most {
            return count;
        }
        let most = self.ir.int(most);
        self.ir.cursor.ins().umin(count, most)
    }

    /// Goes to the op unless both operands are small, and gives the block that does.
    fn require_small(&mut self, a: Operand, b: Operand) -> Block {
        let (a, b) = (self.value(a), self.value(b));
        let (slow, tags) = (self.slow_path(), self.ir.and(a, b));
        let tag = self.ir.and(tags, 1);
        let has_object = self.ir.compare(tag, IntCC::Equal, 0);
        self.ir.jump_if(has_object, slow, &[]);
        slow
    }

    pub(super) fn big(&mut self, operator: Operator, Def(dst): Def, a: Operand, b: Operand) {
        let slow = self.require_small(a, b);
        let (a, b, tag) = self.operands(operator, a, b);
        let (result, overflows) = operator.checked(&mut self.ir, a, b);
        self.ir.jump_if(overflows, slow, &[]);
        self.set_loose(dst, result, tag);
    }

    pub(super) fn big_divide(&mut self, Def(dst): Def, a: Operand, b: Operand, part: Part) {
        let slow = self.require_small(a, b);
        let (a, b) = (self.number(a), self.number(b));
        let may_fail = self.ir.compare(b, IntCC::SignedLessThanOrEqual, 0);
        self.ir.jump_if(may_fail, slow, &[]);
        let result = divide(&mut self.ir, a, b, part, Rounding::Down);
        self.set_number(dst, result);
    }

    pub(super) fn big_compare(&mut self, Def(dst): Def, a: Operand, b: Operand) {
        self.require_small(a, b);
        let (a, b) = (self.value(a), self.value(b));
        let [above, below] = [IntCC::SignedGreaterThan, IntCC::SignedLessThan].map(|relation| {
            let holds = self.ir.compare(a, relation, b);
            self.ir.widen(holds)
        });
        let order = self.ir.sub(above, below);
        self.set_number(dst, order);
    }

    pub(super) fn check_fits(&mut self, a: Operand, bits: Operand) {
        let Operand::Int(bits @ 1..) = bits else { return self.interpret() };
        let value = self.value(a);
        if !self.fact(a).is_int() {
            let tag = self.ir.and(value, 1);
            let is_object = self.ir.compare(tag, IntCC::Equal, 0);
            self.exit_if(is_object);
        }
        if bits < 63 {
            // With the tag, the number takes one bit more.
            let raised = self.ir.add(value, 1 << bits);
            let excess = self.ir.shift_right(raised, bits + 1);
            self.fail_if(excess, Mishap::Overflow);
        }
    }
}
