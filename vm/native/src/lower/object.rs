//! Checking, reading, making and writing objects. A check that the facts settle is left out.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, Value};
use miniml_bytecode::{Def, Flow, GlobalId, Instruction, Instruction as I, Mention, Operand};
use miniml_runtime::tier::Mishap;
use miniml_runtime::tier::layout::{Header, Stamp, TAG_MASK, WORD, state};

use super::Lowering;
use super::frame::Finding;
use super::select::may_call_op;
use crate::facts::field_read;

/// A larger object is made by its op, which pays for it.
const MOST_FIELDS: usize = 8;

/// Where in an object its first field is.
pub const FIELDS: i32 = WORD as i32;

impl Lowering<'_> {
    /// Not zero if the operand is no object; or nothing if it is known to be one.
    pub(super) fn immediacy(&mut self, operand: Operand, value: Value) -> Option<Value> {
        self.fact(operand).object().is_none().then(|| self.ir.test(value, TAG_MASK))
    }

    pub(super) fn require_object(&mut self, operand: Operand, value: Value, mishap: Mishap) {
        if let Some(is_immediate) = self.immediacy(operand, value) {
            self.fail_if(is_immediate, mishap);
        }
    }

    /// Calls `unless` with each condition under which the operand lacks the stamp.
    fn test_stamp(
        &mut self,
        operand: Operand,
        value: Value,
        stamp: Stamp,
        mut unless: impl FnMut(&mut Self, Value),
    ) {
        if let Some(is_immediate) = self.immediacy(operand, value) {
            unless(self, is_immediate);
        }
        if self.fact(operand).object().and_then(|it| it.stamp) != Some(stamp) {
            let found = self.ir.load(I32, value, 0);
            let differs = self.ir.compare(found, IntCC::NotEqual, i64::from(stamp.bits()));
            unless(self, differs);
        }
    }

    pub(super) fn jump_unless_stamp(
        &mut self,
        operand: Operand,
        value: Value,
        stamp: Stamp,
        to: Block,
    ) {
        self.test_stamp(operand, value, stamp, |this, lacks| this.ir.jump_if(lacks, to, &[]));
    }

    pub(super) fn require_stamp(
        &mut self,
        operand: Operand,
        value: Value,
        stamp: Stamp,
        mishap: Mishap,
    ) {
        self.test_stamp(operand, value, stamp, |this, lacks| this.fail_if(lacks, mishap));
    }

    /// How many fields an object has, in 32 bits.
    pub(super) fn field_count(&mut self, object: Value) -> Value {
        self.ir.load(I32, object, Header::FIELD_COUNT_OFFSET)
    }

    pub(super) fn read_field(&mut self, block: Operand, Def(dst): Def, index: u32) {
        let value = self.value(block);
        self.require_object(block, value, Mishap::NoField);
        let needed = index.saturating_add(1);
        let is_proved = self.fact(block).object().is_some_and(|known| known.fields > index);
        if !is_proved && !self.frame.has_found(value, Finding::Fields(needed)) {
            let (at_once, soon) = self.last_fields_read(block);
            let (count, last) = (self.field_count(value), at_once.max(soon));
            let is_short = self.ir.compare(count, IntCC::UnsignedLessThanOrEqual, i64::from(last));
            // Something else may go wrong before a later read, so only the ops can tell what does.
            if last > at_once {
                self.exit_if(is_short)
            } else {
                self.fail_if(is_short, Mishap::NoField)
            }
            self.frame.note(value, Finding::Fields(last.saturating_add(1)));
        }
        let field = match i32::try_from((1 + u64::from(index)) * WORD as u64) {
            Ok(offset) => self.ir.load(I64, value, offset),
            Err(_) => {
                let address = self.ir.add(value, i64::from(index) * WORD as i64);
                self.ir.load(I64, address, FIELDS)
            }
        };
        self.set(dst, field);
    }

    /// So that one check does for several reads of `block`: the highest field that is read before
    /// anything else can happen, and the highest that is read before a branch or a call.
    fn last_fields_read(&self, block: Operand) -> (u32, u32) {
        const MOST_INSTRUCTIONS: usize = 100;
        let can_exit = self.listing.sites[self.index].is_some();
        let (mut at_once, mut soon, mut is_unbroken) = (0, 0, true);
        for (index, instruction) in self.straight_line().take(MOST_INSTRUCTIONS) {
            let (read, site) = (field_read(instruction), self.listing.sites[index]);
            is_unbroken &=
                read.is_some() && (index == self.index || site.is_none_or(|it| it.toll == Some(0)));
            match read {
                Some((source, _, field)) if source == block && is_unbroken => {
                    at_once = at_once.max(field)
                }
                Some((source, _, field)) if source == block && can_exit => soon = soon.max(field),
                _ => {}
            }
            let mut ends = instruction.flow() != Flow::Next || may_call_op(instruction);
            instruction.for_each_mention(|mention| match mention {
                Mention::Writes(register, _) => ends |= block == Operand::Register(register),
                Mention::Label(_) => ends = true,
                _ => {}
            });
            if ends {
                break;
            }
        }
        (at_once, soon)
    }

    /// Takes words from the nursery, and gives their address.
    pub(super) fn allocate(&mut self, words: usize) -> Value {
        self.reserve(words);
        let object = self.frame.hp;
        self.frame.hp = self.ir.add(object, (words * WORD) as i64);
        self.frame.free_words -= words;
        object
    }

    fn reserve(&mut self, words: usize) {
        if self.frame.free_words < words {
            self.check_room(self.words_ahead().max(words));
        }
    }

    pub(super) fn check_room(&mut self, words: usize) {
        let end = self.ir.add(self.frame.hp, (words * WORD) as i64);
        let limit = self.ir.load_state(state::HEAP_LIMIT);
        let is_full = self.ir.compare(end, IntCC::UnsignedGreaterThan, limit);
        self.exit_if(is_full);
        self.frame.free_words = words;
    }

    /// What this instruction and the next few allocate. To ask for too much is harmless, since only
    /// an op decides when to collect.
    fn words_ahead(&self) -> usize {
        const MOST_INSTRUCTIONS: usize = 24;
        let run = self.straight_line().map(|(_, instruction)| instruction).take(MOST_INSTRUCTIONS);
        let run = run.take_while(|it| it.flow() == Flow::Next && !may_call_op(it));
        run.filter_map(field_total).map(|fields| 1 + fields).sum()
    }

    /// Makes an object of the closure's `entry`, if there is one, and then the operands.
    pub(super) fn make(
        &mut self,
        Def(dst): Def,
        stamp: Stamp,
        entry: Option<u64>,
        operands: &[Operand],
    ) {
        // The check comes first, so that the fields need no registers across it.
        self.reserve(1 + usize::from(entry.is_some()) + operands.len());
        let entry = entry.map(|entry| self.ir.address(entry | 1));
        let fields: Vec<Value> =
            entry.into_iter().chain(operands.iter().map(|&it| self.value(it))).collect();
        let object = self.new_object(stamp, &fields);
        self.set(dst, object);
    }

    pub(super) fn new_object(&mut self, stamp: Stamp, fields: &[Value]) -> Value {
        let object = self.allocate(1 + fields.len());
        self.ir.store(stamp.with_fields(fields.len() as u32).bits().cast_signed(), object, 0);
        for (&field, offset) in fields.iter().zip((FIELDS..).step_by(WORD)) {
            self.ir.store(field, object, offset);
        }
        self.ir.copy(object)
    }

    pub(super) fn read_global(&mut self, Def(dst): Def, global: GlobalId) {
        let slot = self.ir.address(self.listing.global(global));
        let value = self.ir.load(I64, slot, 0);
        self.set(dst, value);
    }

    pub(super) fn write_global(&mut self, global: GlobalId, operand: Operand) {
        let slot = self.ir.address(self.listing.global(global));
        self.write(slot, 0, operand);
    }

    pub(super) fn write_reference(&mut self, cell: Operand, operand: Operand) {
        let value = self.value(cell);
        if self.fact(cell).object().is_none_or(|known| !known.is_reference) {
            self.require_object(cell, value, Mishap::NoArray);
            let header = self.ir.load(I64, value, 0);
            let differs = self.ir.compare(
                header,
                IntCC::NotEqual,
                Stamp::CELLS.with_fields(1).bits().cast_signed(),
            );
            self.fail_if(differs, Mishap::NoArray);
        }
        self.write(value, FIELDS, operand);
    }

    pub(super) fn write_capture(&mut self, closure: Operand, index: u32, operand: Operand) {
        let is_closure = |stamp: Stamp| stamp.with_fields(0).is_closure();
        let known = self.fact(closure).object().filter(|it| it.stamp.is_some_and(is_closure));
        if known.is_none_or(|known| known.fields <= index.saturating_add(1)) {
            return self.interpret();
        }
        let value = self.value(closure);
        self.write(value, FIELDS + (1 + index as i32) * WORD as i32, operand);
    }

    /// Stores through the write barrier, as `Heap::store` does.
    pub(super) fn write(&mut self, base: Value, offset: i32, operand: Operand) {
        let value = self.value(operand);
        let is_never_young = !matches!(operand, Operand::Register(_))
            || self.fact(operand).is_int()
            || self.frame.has_found(value, Finding::SmallReal);
        if !is_never_young {
            let done = self.ir.next_block();
            if let Some(is_immediate) = self.immediacy(operand, value) {
                self.ir.jump_if(is_immediate, done, &[]);
            }
            let is_old = self.is_outside_nursery(value, true);
            self.ir.jump_if(is_old, done, &[]);
            let was_young = self.holds_young(base, offset);
            self.ir.jump_if(was_young, done, &[]);
            let slot = self.ir.add(base, i64::from(offset));
            let is_slot_young = self.is_outside_nursery(slot, false);
            self.ir.jump_if(is_slot_young, done, &[]);
            self.remember(slot, done);
            self.ir.enter(done);
        }
        self.ir.store(value, base, offset);
    }

    /// Whether an address is outside the nursery, or whether it is not.
    fn is_outside_nursery(&mut self, address: Value, wanted: bool) -> Value {
        let nursery = self.listing.machine().nursery;
        let distance = self.ir.sub(address, nursery.start.cast_signed());
        let relation =
            if wanted { IntCC::UnsignedGreaterThanOrEqual } else { IntCC::UnsignedLessThan };
        self.ir.compare(distance, relation, nursery.bytes.cast_signed())
    }

    /// Whether a slot points into the nursery. If it does, it is young or remembered.
    fn holds_young(&mut self, base: Value, offset: i32) -> Value {
        let (nursery, value) = (self.listing.machine().nursery, self.ir.load(I64, base, offset));
        // The rotation takes a tag to the top bits, so that one comparison tests it too.
        let distance = self.ir.sub(value, nursery.start.cast_signed());
        let index = self.ir.rotate_right(distance, i64::from(WORD.ilog2()));
        self.ir.compare(index, IntCC::UnsignedLessThan, nursery.bytes as i64 / WORD as i64)
    }

    fn remember(&mut self, slot: Value, done: Block) {
        let (next, end) =
            (self.ir.load_state(state::REMEMBERED_NEXT), self.ir.load_state(state::REMEMBERED_END));
        let is_full = self.ir.compare(next, IntCC::Equal, end);
        self.exit_if(is_full);
        self.ir.store(slot, next, 0);
        let next = self.ir.add(next, WORD as i64);
        self.ir.store_state(next, state::REMEMBERED_NEXT);
        self.ir.jump(done, &[]);
    }
}

/// The fields of the object that an instruction makes, if native code makes it.
pub fn field_total(instruction: &Instruction) -> Option<usize> {
    let total = match instruction {
        I::Block { fields, .. } => fields.len(),
        I::Closure { captures, .. } => 1 + captures.len(),
        I::RefNew { .. } => 1,
        _ => return None,
    };
    (1..=MOST_FIELDS).contains(&total).then_some(total)
}
