//! Longs, the bare form of `Word64.word` and `Int64.int`.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use miniml_bytecode::{Def, Label, LongDef, LongOperand, Operand};
use miniml_runtime::tier::Mishap;
use miniml_runtime::tier::layout::Kind;

use super::Lowering;
use super::integer::{Operator, Part, Rounding, Shift, divide};

impl Lowering<'_> {
    pub(super) fn compare_longs(
        &mut self,
        a: LongOperand,
        relation: IntCC,
        b: LongOperand,
        to: Label,
    ) {
        let (a, b) = (self.long(a), self.long(b));
        let holds = self.ir.compare(a, relation, b);
        self.jump_if(holds, to);
    }

    pub(super) fn checked_long(
        &mut self,
        operator: Operator,
        LongDef(dst): LongDef,
        a: LongOperand,
        b: LongOperand,
    ) {
        let (a, b) = (self.long(a), self.long(b));
        let (result, overflows) = operator.checked(&mut self.ir, a, b);
        self.fail_if(overflows, Mishap::Overflow);
        self.set(dst, result);
    }

    /// A division by 0, or with a sign by -1, is left to the op.
    pub(super) fn divide_long(
        &mut self,
        LongDef(dst): LongDef,
        [a, b]: [LongOperand; 2],
        part: Part,
        rounding: Rounding,
    ) {
        let (a, b) = (self.long(a), self.long(b));
        let may_fail = if rounding == Rounding::Unsigned {
            self.ir.compare(b, IntCC::Equal, 0)
        } else {
            let next = self.ir.add(b, 1);
            self.ir.compare(next, IntCC::UnsignedLessThanOrEqual, 1)
        };
        self.exit_if(may_fail);
        let result = divide(&mut self.ir, a, b, part, rounding);
        self.set(dst, result);
    }

    pub(super) fn shift_long(
        &mut self,
        shift: Shift,
        LongDef(dst): LongDef,
        a: LongOperand,
        count: Operand,
    ) {
        let (a, within) = (self.long(a), self.shift_count(count, 63));
        let mut result = shift.apply(&mut self.ir, a, within);
        let range = self.fact(count).range;
        if shift != Shift::RightSigned && !(range.is_natural() && range.high < 64) {
            let count = self.word(count);
            let is_beyond = self.ir.compare(count, IntCC::UnsignedGreaterThan, 63);
            result = self.ir.select(is_beyond, 0, result);
        }
        self.set(dst, result);
    }

    pub(super) fn long_from_big(&mut self, LongDef(dst): LongDef, operand: Operand) {
        let (value, number) = (self.value(operand), self.number(operand));
        if self.fact(operand).is_int() {
            return self.set(dst, number);
        }
        let (is_small, join) = (self.ir.and(value, 1), self.ir.next_block());
        self.ir.jump_if(is_small, join, &[number]);
        let digit = self.only_digit(value, Kind::Big);
        self.ir.jump(join, &[digit]);
        self.ir.enter(join);
        let long = self.ir.parameter(join, I64);
        self.set(dst, long);
    }

    /// A negative number that needs an object is left to the op.
    pub(super) fn box_long(&mut self, Def(dst): Def, operand: LongOperand, is_signed: bool) {
        let long = self.long(operand);
        let twice = self.ir.add(long, long);
        let small = self.ir.or(twice, 1);
        let is_large = if is_signed {
            let signs = self.ir.xor(twice, long);
            self.ir.shift_right(signs, 63)
        } else {
            self.ir.shift_right(long, 62)
        };
        let value = self.small_or_boxed(small, is_large, Kind::Big, |this| {
            if is_signed {
                let is_negative = this.ir.compare(long, IntCC::SignedLessThan, 0);
                this.exit_if(is_negative);
            }
            long
        });
        self.set(dst, value);
    }
}
