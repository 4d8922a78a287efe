//! Conditional jumps and switches.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniml_bytecode::{Label, MAX_TAG, Operand};
use miniml_runtime::tier::Address;
use miniml_runtime::tier::layout::{Kind, Stamp, TAG_MASK, compare_shallow, compare_strings};
use rustc_hash::FxHashMap;

use super::Lowering;
use super::object::FIELDS;
use super::sequence::{BYTES, LENGTH};
use crate::facts::Shape;

/// Up to so many comparisons are quicker than a jump through a table.
const MOST_COMPARISONS: usize = 4;

impl Lowering<'_> {
    pub(super) fn jump_if(&mut self, condition: Value, Label(to): Label) {
        let taken = self.block_for(to as usize);
        self.ir.jump_if(condition, taken, &[]);
    }

    pub(super) fn compare(&mut self, a: Operand, relation: IntCC, b: Operand, to: Label) {
        let (a, relation, b) = if let Operand::Register(_) = a {
            (a, relation, b)
        } else {
            (b, relation.swap_args(), a)
        };
        let (a, b) = (self.value(a), self.value(b));
        let holds = self.ir.compare(a, relation, b);
        self.jump_if(holds, to);
    }

    /// Branches on a `test`, which is given a block for when it fails and goes on when it holds.
    fn branch_on(&mut self, jumps_when: bool, to: Label, test: impl FnOnce(&mut Self, Block)) {
        let taken = self.block_for(to.0 as usize);
        if !jumps_when {
            return test(self, taken);
        }
        let next = self.ir.next_block();
        test(self, next);
        self.ir.jump(taken, &[]);
        self.ir.enter(next);
    }

    pub(super) fn jump_on_tag(&mut self, operand: Operand, tag: u32, jumps_when: bool, to: Label) {
        let value = self.value(operand);
        self.branch_on(jumps_when, to, |this, fails| {
            this.jump_unless_stamp(operand, value, Stamp::new(Kind::Block, tag), fails);
        });
    }

    /// Only two objects that are not the same one need the op.
    pub(super) fn jump_on_equality(&mut self, a: Operand, b: Operand, jumps_when: bool, to: Label) {
        let (a, b) = (self.value(a), self.value(b));
        let (taken, next) = (self.block_for(to.0 as usize), self.ir.next_block());
        let (equal, unequal) = if jumps_when { (taken, next) } else { (next, taken) };
        let is_same = self.ir.compare(a, IntCC::Equal, b);
        self.ir.jump_if(is_same, equal, &[]);
        let tags = self.ir.or(a, b);
        let has_immediate = self.ir.test(tags, TAG_MASK);
        self.ir.jump_if(has_immediate, unequal, &[]);
        self.jump_if_plainly_unequal([a, b], unequal);
        if !self.listing.machine().is_metered {
            let answer = self.ir.call(compare_shallow as *const () as Address, &[a, b], I64);
            for (relation, target) in [(IntCC::Equal, unequal), (IntCC::SignedGreaterThan, equal)] {
                let is_answer = self.ir.compare(answer, relation, 0);
                self.ir.jump_if(is_answer, target, &[]);
            }
        }
        let slow = self.slow_path();
        self.ir.jump(slow, &[]);
        self.ir.enter(next);
    }

    /// Most searches are settled by the headers of two objects, or by an integer in their first fields.
    fn jump_if_plainly_unequal(&mut self, objects: [Value; 2], unequal: Block) {
        let [header, other] = objects.map(|object| self.ir.load(I64, object, 0));
        let differs = self.ir.compare(header, IntCC::NotEqual, other);
        self.ir.jump_if(differs, unequal, &[]);
        let (unsettled, count) = (self.ir.next_block(), self.field_count(objects[0]));
        let has_none = self.ir.compare(count, IntCC::Equal, 0);
        self.ir.jump_if(has_none, unsettled, &[]);
        let [first, other] = objects.map(|object| self.ir.load(I64, object, FIELDS));
        let is_same = self.ir.compare(first, IntCC::Equal, other);
        self.ir.jump_if(is_same, unsettled, &[]);
        let is_int = self.ir.test(first, 1);
        self.ir.jump_if(is_int, unequal, &[]);
        self.ir.jump(unsettled, &[]);
        self.ir.enter(unsettled);
    }

    /// The lengths and the first words settle nearly every comparison.
    pub(super) fn jump_on_strings(&mut self, a: Operand, b: Operand, jumps_when: bool, to: Label) {
        let (first, second) = (self.string(a), self.string(b));
        self.branch_on(jumps_when, to, |this, differs| {
            let [lengths, words] =
                [LENGTH, BYTES].map(|at| [first, second].map(|it| this.ir.load(I64, it, at)));
            let differences = [lengths, words].map(|[a, b]| this.ir.xor(a, b));
            let difference = this.ir.or(differences[0], differences[1]);
            this.ir.jump_if(difference, differs, &[]);

            let (long, same) = (this.ir.cold_block(), this.ir.next_block());
            let is_long = this.ir.compare(lengths[0], IntCC::UnsignedGreaterThan, 8);
            this.ir.cursor.ins().brif(is_long, long, &[], same, &[]);
            this.ir.enter(long);
            let order =
                this.ir.call(compare_strings as *const () as Address, &[first, second], I64);
            let is_different = this.ir.compare(order, IntCC::NotEqual, 0);
            this.ir.cursor.ins().brif(is_different, differs, &[], same, &[]);
            this.ir.enter(same);
        });
    }

    pub(super) fn switch(
        &mut self,
        operand: Operand,
        first: i64,
        targets: &[Label],
        otherwise: Label,
    ) {
        let (value, shape) = (self.value(operand), self.fact(operand).shape);
        let mut blocks = FxHashMap::default();
        let mut block =
            |Label(to)| *blocks.entry(to).or_insert_with(|| self.block_for(to as usize));
        let (targets, otherwise): (Vec<Block>, _) =
            (targets.iter().map(|&it| block(it)).collect(), block(otherwise));

        let cases: Vec<_> =
            (first..=i64::MAX).zip(&targets).filter(|case| *case.1 != otherwise).collect();
        if cases.len() <= MOST_COMPARISONS {
            let number = self.constructor(value, shape, |_, _| ());
            for (case, &target) in cases {
                let is_case = self.ir.compare(number, IntCC::Equal, case);
                self.ir.jump_if(is_case, target, &[]);
            }
            self.ir.jump(otherwise, &[]);
        } else {
            // The jump checks its index, but only the low half of it, in which any tag fits.
            let check = |this: &mut Self, number| {
                let index = this.ir.sub(number, first);
                let is_beyond =
                    this.ir.compare(index, IntCC::UnsignedGreaterThanOrEqual, targets.len() as i64);
                this.ir.jump_if(is_beyond, otherwise, &[]);
            };
            let number = self.constructor(value, shape, check);
            if first.unsigned_abs() > MAX_TAG.into() {
                check(self, number);
            }
            let index = if first == 0 { number } else { self.ir.sub(number, first) };
            let index = self.ir.cursor.ins().ireduce(I32, index);
            self.ir.jump_by_table(index, &targets, otherwise);
        }
        self.is_open = false;
    }

    /// The tag of an object, or else the number that a value stands for, which `check` is given.
    fn constructor(
        &mut self,
        value: Value,
        shape: Shape,
        check: impl Fn(&mut Self, Value),
    ) -> Value {
        let tag = |this: &mut Self| {
            let stamp = this.ir.load_half(value, 0);
            this.ir.shift_right(stamp, i64::from(Stamp::TAG_SHIFT))
        };
        let number = |this: &mut Self| {
            let number = this.ir.shift_signed(value, 1);
            check(this, number);
            number
        };
        match shape {
            Shape::Int => number(self),
            Shape::Object(_) => tag(self),
            Shape::Unknown => {
                let (object, join) = (self.ir.next_block(), self.ir.next_block());
                let tag_bits = self.ir.test(value, TAG_MASK);
                let is_object = self.ir.compare(tag_bits, IntCC::Equal, 0);
                self.ir.jump_if(is_object, object, &[]);
                let number = number(self);
                self.ir.jump(join, &[number]);
                self.ir.enter(object);
                let tag = tag(self);
                self.ir.jump(join, &[tag]);
                self.ir.enter(join);
                self.ir.parameter(join, I64)
            }
        }
    }
}
