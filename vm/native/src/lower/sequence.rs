//! Arrays, vectors and strings.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniml_bytecode::{Def, Operand, RealDef, RealOperand};
use miniml_runtime::tier::layout::{Kind, Stamp, WORD, compare_strings};
use miniml_runtime::tier::{Address, Mishap};

use super::Lowering;
use super::frame::Finding;
use super::object::FIELDS;

/// Where an object that has bytes keeps their number, and the bytes.
pub const LENGTH: i32 = WORD as i32;
pub const BYTES: i32 = 2 * WORD as i32;

const REALS: Stamp = Stamp::new(Kind::Reals, 0);
const WORD_SHIFT: i64 = WORD.ilog2() as i64;

impl Lowering<'_> {
    fn is_beyond(&mut self, index: Value, length: Value) -> Value {
        self.ir.compare(index, IntCC::UnsignedGreaterThanOrEqual, length)
    }

    fn is_beyond_fields(&mut self, array: Value, index: Value) -> Value {
        let count = self.field_count(array);
        let count = self.ir.widen(count);
        self.is_beyond(index, count)
    }

    fn real_count(&mut self, reals: Value) -> Value {
        let bytes = self.ir.load(I64, reals, LENGTH);
        self.ir.shift_right(bytes, WORD_SHIFT)
    }

    /// The address of an object, moved on by so many words.
    fn indexed(&mut self, array: Value, index: Value) -> Value {
        let distance = self.ir.shift_left(index, WORD_SHIFT);
        self.ir.add(array, distance)
    }

    /// The same for an array of bare reals, with the index checked.
    fn indexed_reals(&mut self, reals: Value, index: Value) -> Value {
        let count = self.real_count(reals);
        let is_beyond = self.is_beyond(index, count);
        self.fail_if(is_beyond, Mishap::Subscript);
        self.indexed(reals, index)
    }

    /// Goes to `other`, which does not come back before the next instruction, unless it has the stamp.
    fn guard_stamp(&mut self, operand: Operand, array: Value, stamp: Stamp, other: Block) {
        if !self.frame.has_found(array, Finding::Stamp(stamp)) {
            self.jump_unless_stamp(operand, array, stamp, other);
            self.frame.note(array, Finding::Stamp(stamp));
        }
    }

    /// The address and the offset of an element of an array of bare reals.
    fn real_element(&mut self, reals: Value, index: Operand) -> (Value, i32) {
        let Operand::Int(number @ 0..0x100_0000) = index else {
            let (index, count) = (self.word(index), self.real_count(reals));
            let is_beyond = self.is_beyond(index, count);
            self.exit_if(is_beyond);
            return (self.indexed(reals, index), BYTES);
        };
        // Such an array is never empty.
        if number > 0 && !self.frame.has_found(reals, Finding::HasReal(number)) {
            let bytes = self.ir.load(I64, reals, LENGTH);
            let is_beyond =
                self.ir.compare(bytes, IntCC::UnsignedLessThanOrEqual, number << WORD_SHIFT);
            self.exit_if(is_beyond);
            self.frame.note(reals, Finding::HasReal(number));
        }
        (reals, BYTES + (number << WORD_SHIFT) as i32)
    }

    /// A block for the uncommon kind of array. It does `body`, if the advice is to be thorough.
    fn other_kind(&mut self, body: impl FnOnce(&mut Self)) -> Block {
        let exit = self.exit();
        if !self.is_thorough() {
            return exit;
        }
        let block = self.ir.next_block();
        self.aside(block, |this| {
            body(this);
            this.go_to(this.index + 1);
        });
        block
    }

    /// An array of one small real is what the compiler makes of a reference. The op makes any other.
    pub(super) fn single_array(&mut self, Def(dst): Def, element: Operand) {
        let (value, slow) = (self.value(element), self.slow_path());
        let is_other = self.lacks_real_tag(value);
        self.ir.jump_if(is_other, slow, &[]);
        let bits = self.small_real_bits(value);
        let array = self.new_digit(Kind::Reals, bits);
        self.set(dst, array);
    }

    pub(super) fn array_length(&mut self, Def(dst): Def, operand: Operand) {
        let array = self.value(operand);
        self.require_object(operand, array, Mishap::NoArray);
        let count = self.field_count(array);
        let count = self.ir.widen(count);
        let join = self.ir.next_block();
        self.ir.jump_if(count, join, &[count]);
        let stamp = self.ir.load(I32, array, 0);
        let is_empty = self.ir.compare(stamp, IntCC::NotEqual, i64::from(REALS.bits()));
        self.ir.jump_if(is_empty, join, &[count]);
        let count = self.real_count(array);
        self.ir.jump(join, &[count]);
        self.ir.enter(join);
        let length = self.ir.parameter(join, I64);
        self.set_number(dst, length);
    }

    pub(super) fn array_sub(&mut self, Def(dst): Def, operand: Operand, index: Operand) {
        let (array, index) = (self.value(operand), self.word(index));
        self.require_object(operand, array, Mishap::NoArray);
        let on_reals = self.other_kind(|this| {
            let exit = this.exit();
            this.jump_unless_stamp(operand, array, REALS, exit);
            let element = this.indexed_reals(array, index);
            let real = this.ir.load(F64, element, BYTES);
            let value = this.box_real(real);
            this.set(dst, value);
        });
        let is_beyond = self.is_beyond_fields(array, index);
        self.ir.jump_if(is_beyond, on_reals, &[]);
        let element = self.indexed(array, index);
        let value = self.ir.load(I64, element, FIELDS);
        self.set(dst, value);
    }

    pub(super) fn array_update(&mut self, operand: Operand, index: Operand, new: Operand) {
        let (array, index, value) = (self.value(operand), self.word(index), self.value(new));
        let on_reals = self.other_kind(|this| {
            let exit = this.exit();
            this.jump_unless_stamp(operand, array, REALS, exit);
            let real = this.unbox_real(value);
            let element = this.indexed_reals(array, index);
            this.ir.store(real, element, BYTES);
        });
        self.guard_stamp(operand, array, Stamp::CELLS, on_reals);
        let is_beyond = self.is_beyond_fields(array, index);
        self.exit_if(is_beyond);
        let element = self.indexed(array, index);
        self.write(element, FIELDS, new);
    }

    pub(super) fn real_array_sub(
        &mut self,
        RealDef(dst): RealDef,
        operand: Operand,
        index: Operand,
    ) {
        let array = self.value(operand);
        let on_values = self.other_kind(|this| {
            let index = this.word(index);
            this.require_object(operand, array, Mishap::NoArray);
            let is_beyond = this.is_beyond_fields(array, index);
            this.exit_if(is_beyond);
            let element = this.indexed(array, index);
            let value = this.ir.load(I64, element, FIELDS);
            let real = this.unbox_real(value);
            this.set(dst, real);
        });
        self.guard_stamp(operand, array, REALS, on_values);
        let (element, offset) = self.real_element(array, index);
        let real = self.ir.load(F64, element, offset);
        self.set(dst, real);
    }

    pub(super) fn real_array_update(
        &mut self,
        operand: Operand,
        index: Operand,
        real: RealOperand,
    ) {
        let (array, real, exit) = (self.value(operand), self.real(real), self.exit());
        self.guard_stamp(operand, array, REALS, exit);
        let (element, offset) = self.real_element(array, index);
        self.ir.store(real, element, offset);
    }

    /// A string or an array of bytes.
    fn bytes(&mut self, operand: Operand) -> Value {
        let bytes = self.value(operand);
        if self.fact(operand).object().is_none_or(|known| !known.holds_bytes) {
            self.require_object(operand, bytes, Mishap::NoBytes);
            let kind = self.ir.load(I8, bytes, 0);
            let has_none = self.ir.compare(kind, IntCC::UnsignedLessThan, Kind::String as i64);
            self.fail_if(has_none, Mishap::NoBytes);
        }
        bytes
    }

    /// The address of an object, moved on by so many bytes, with the index checked.
    fn indexed_bytes(&mut self, bytes: Value, index: Value) -> Value {
        let length = self.ir.load(I64, bytes, LENGTH);
        let is_beyond = self.is_beyond(index, length);
        self.fail_if(is_beyond, Mishap::Subscript);
        self.ir.add(bytes, index)
    }

    pub(super) fn bytes_length(&mut self, Def(dst): Def, operand: Operand) {
        let bytes = self.bytes(operand);
        let length = self.ir.load(I64, bytes, LENGTH);
        self.set_number(dst, length);
    }

    pub(super) fn bytes_sub(&mut self, Def(dst): Def, operand: Operand, index: Operand) {
        let (bytes, index) = (self.bytes(operand), self.word(index));
        let element = self.indexed_bytes(bytes, index);
        let byte = self.ir.load(I8, element, BYTES);
        let byte = self.ir.widen(byte);
        self.set_number(dst, byte);
    }

    pub(super) fn bytes_update(&mut self, operand: Operand, index: Operand, new: Operand) {
        let (bytes, index, number) = (self.value(operand), self.word(index), self.word(new));
        self.require_stamp(operand, bytes, Stamp::new(Kind::Bytes, 0), Mishap::NoBytes);
        let element = self.indexed_bytes(bytes, index);
        let byte = self.ir.cursor.ins().ireduce(I8, number);
        self.ir.store(byte, element, BYTES);
    }

    /// The padding of a string sorts first, so the first words settle most comparisons.
    pub(super) fn string_compare(&mut self, Def(dst): Def, a: Operand, b: Operand) {
        let strings = [a, b].map(|operand| self.string(operand));
        let [first, second] = strings.map(|string| {
            let word = self.ir.load(I64, string, BYTES);
            self.ir.cursor.ins().bswap(word)
        });
        let (alike, join) = (self.ir.next_block(), self.ir.next_block());
        let is_alike = self.ir.compare(first, IntCC::Equal, second);
        self.ir.jump_if(is_alike, alike, &[]);
        let is_less = self.ir.compare(first, IntCC::UnsignedLessThan, second);
        let order = self.ir.select(is_less, -1, 1);
        self.ir.jump(join, &[order]);
        self.ir.enter(alike);
        let order = self.ir.call(compare_strings as *const () as Address, &strings, I64);
        self.ir.jump(join, &[order]);
        self.ir.enter(join);
        let order = self.ir.parameter(join, I64);
        self.set_number(dst, order);
    }

    pub(super) fn string(&mut self, operand: Operand) -> Value {
        let string = self.value(operand);
        self.require_stamp(operand, string, Stamp::new(Kind::String, 0), Mishap::NoBytes);
        string
    }
}
