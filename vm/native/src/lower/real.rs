//! Bare reals, and the conversions to and from values.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use miniml_bytecode::{Def, Label, RealDef, RealOperand};
use miniml_runtime::tier::Address;
use miniml_runtime::tier::layout::{
    Kind, REAL_BIAS, REAL_ROTATION, REAL_TAG, Stamp, TAG_MASK, WORD, call_on_reals,
};

use super::Lowering;
use super::frame::Finding;
use super::sequence::{BYTES, LENGTH};

const DIGIT_WORDS: usize = 3;

impl Lowering<'_> {
    pub(super) fn compare_reals(
        &mut self,
        a: RealOperand,
        relation: FloatCC,
        b: RealOperand,
        to: Label,
    ) {
        let (a, b) = (self.real(a), self.real(b));
        let holds = self.ir.cursor.ins().fcmp(relation, a, b);
        self.jump_if(holds, to);
    }

    /// Not zero unless the bits have the tag of a small real.
    pub(super) fn lacks_real_tag(&mut self, bits: Value) -> Value {
        let untagged = self.ir.add(bits, -(REAL_TAG as i64));
        self.ir.test(untagged, TAG_MASK)
    }

    pub(super) fn small_real_bits(&mut self, value: Value) -> Value {
        let biased = self.ir.rotate_right(value, i64::from(REAL_ROTATION));
        self.ir.sub(biased, REAL_BIAS.cast_signed())
    }

    /// An object with one word of bytes.
    pub(super) fn new_digit(&mut self, kind: Kind, digit: Value) -> Value {
        let object = self.allocate(DIGIT_WORDS);
        self.ir.store(Stamp::new(kind, 0).with_fields(0).bits().cast_signed(), object, 0);
        self.ir.store(WORD as i64, object, LENGTH);
        self.ir.store(digit, object, BYTES);
        object
    }

    pub(super) fn unbox_real(&mut self, value: Value) -> Value {
        let is_other = self.lacks_real_tag(value);
        let small = |this: &mut Self| {
            let bits = this.small_real_bits(value);
            this.ir.cast(bits, F64)
        };
        if !self.is_thorough() {
            self.exit_if(is_other);
            return small(self);
        }
        let (boxed, join) = (self.ir.next_block(), self.ir.next_block());
        self.ir.jump_if(is_other, boxed, &[]);
        let real = small(self);
        self.ir.jump(join, &[real]);
        self.ir.enter(boxed);
        let real = self.only_digit(value, Kind::Real);
        let real = self.ir.cast(real, F64);
        self.ir.jump(join, &[real]);
        self.ir.enter(join);
        self.ir.parameter(join, F64)
    }

    /// The first word of the bytes of a real or of a natural big integer. Anything else is left to the op.
    pub(super) fn only_digit(&mut self, value: Value, kind: Kind) -> Value {
        let is_immediate = self.ir.test(value, TAG_MASK);
        self.exit_if(is_immediate);
        let stamp = self.ir.load(I32, value, 0);
        let differs =
            self.ir.compare(stamp, IntCC::NotEqual, i64::from(Stamp::new(kind, 0).bits()));
        self.exit_if(differs);
        self.ir.load(I64, value, BYTES)
    }

    pub(super) fn box_real(&mut self, real: Value) -> Value {
        let bits = self.ir.cast(real, I64);
        let biased = self.ir.add(bits, REAL_BIAS.cast_signed());
        let small = self.ir.rotate_left(biased, i64::from(REAL_ROTATION));
        let is_large = self.lacks_real_tag(small);
        if !self.is_thorough() {
            self.frame.note(small, Finding::SmallReal);
        }
        self.small_or_boxed(small, is_large, Kind::Real, |_| bits)
    }

    /// The value `small`, unless it `is_large`: then an object of one digit.
    pub(super) fn small_or_boxed(
        &mut self,
        small: Value,
        is_large: Value,
        kind: Kind,
        digit: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        if !self.is_thorough() {
            self.exit_if(is_large);
            return small;
        }
        let (boxed, join, free_words) =
            (self.ir.next_block(), self.ir.next_block(), self.frame.free_words);
        self.ir.jump_if(is_large, boxed, &[]);
        self.ir.jump(join, &[small, self.frame.hp]);

        self.ir.enter(boxed);
        let digit = digit(self);
        self.check_room(free_words + DIGIT_WORDS);
        let object = self.new_digit(kind, digit);
        self.ir.jump(join, &[object, self.frame.hp]);

        self.ir.enter(join);
        let value = self.ir.parameter(join, I64);
        self.frame.hp = self.ir.parameter(join, I64);
        value
    }

    pub(super) fn real_host(&mut self, RealDef(dst): RealDef, a: RealOperand, b: RealOperand) {
        let Some(code) = self.site().on_reals else { return self.call_op() };
        let arguments = [self.ir.address(code), self.real(a), self.real(b)];
        let result = self.ir.call(call_on_reals as *const () as Address, &arguments, F64);
        self.set(dst, result);
    }

    pub(super) fn floor(&mut self, Def(dst): Def, operand: RealOperand) {
        const BOUND: f64 = (1_u64 << 62) as f64;
        let real = self.real(operand);
        let bound = self.real(RealOperand::Real(BOUND));
        let magnitude = self.ir.cursor.ins().fabs(real);
        let is_beyond =
            self.ir.cursor.ins().fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, magnitude, bound);
        self.exit_if(is_beyond);
        let truncated = self.ir.cursor.ins().fcvt_to_sint(I64, real);
        let whole = self.ir.cursor.ins().fcvt_from_sint(F64, truncated);
        let is_above = self.ir.cursor.ins().fcmp(FloatCC::GreaterThan, whole, real);
        let excess = self.ir.widen(is_above);
        let floor = self.ir.sub(truncated, excess);
        self.set_number(dst, floor);
    }
}
