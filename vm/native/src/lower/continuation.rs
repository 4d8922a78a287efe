//! Capturing a continuation, and throwing or returning to one: the same copying as the ops do.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, Value};
use miniml_bytecode::{Def, Operand, Window};
use miniml_runtime::tier::layout::{
    Kind, SPARE_WORDS, Stamp, TAG_MASK, WORD, heap_frame, return_point, state,
};
use miniml_runtime::tier::{Address, EntryKind};

use super::call::Callee;
use super::frame::{Frame, Held, live_type, offset};
use super::{Lowering, Shared, WayIn};
use crate::ir::{Ir, Target};

/// A frame with more registers is copied, and not moved through those of the processor.
const MOST_MOVED: u32 = 24;
/// Most frames have no more registers than this, and are copied with no loop.
const AT_ONCE: u32 = SPARE_WORDS as u32;
const WORD_BYTES: i64 = WORD as i64;
/// Moves a count of registers between a number of bytes and a frame's stamp.
const STAMP_SHIFT: i64 = (Stamp::TAG_SHIFT - WORD.ilog2()) as i64;

/// Copies the registers of a frame of `size` bytes, and then does `finish`. Each of the two places is
/// a base and an offset. What follows the target must hold nothing.
fn copy_frame(
    ir: &mut Ir,
    size: Value,
    source: (Value, i32),
    target: (Value, i32),
    finish: impl Fn(&mut Ir),
) {
    for offset in (0..AT_ONCE).map(offset) {
        let word = ir.load(I64, source.0, source.1 + offset);
        ir.store(word, target.0, target.1 + offset);
    }
    // The last word of a frame is the return address, and is not copied.
    let (long, more) = (ir.cold_block(), ir.cold_block());
    let is_long = ir.compare(size, IntCC::UnsignedGreaterThan, i64::from(offset(AT_ONCE + 1)));
    ir.jump_if(is_long, long, &[]);
    finish(ir);

    ir.enter(long);
    let last = ir.add(size, -2 * WORD_BYTES);
    ir.jump(more, &[last]);
    ir.enter(more);
    let at = ir.parameter(more, I64);
    let (from, to) = (ir.add(source.0, at), ir.add(target.0, at));
    let word = ir.load(I64, from, source.1);
    ir.store(word, to, target.1);
    let (is_more, lower) = (
        ir.compare(at, IntCC::UnsignedGreaterThan, i64::from(offset(AT_ONCE))),
        ir.add(at, -WORD_BYTES),
    );
    ir.jump_if(is_more, more, &[lower]);
    finish(ir);
}

/// Drops the stack, so that the bottom frame returns to what is below `frame`. Gives the bottom.
fn drop_stack(ir: &mut Ir, frame: Value) -> Value {
    let (rest, state) = (ir.load(I64, frame, heap_frame::LINK), ir.state());
    ir.store(rest, state, state::STACK_REST);
    ir.store(0, state, state::STACK_BARRIERS);
    ir.load(I64, state, state::STACK_BOTTOM)
}

impl Lowering<'_> {
    pub(super) fn throw(&mut self, continuation: Operand, value: Operand) {
        let (frame, value) = (self.value(continuation), self.value(value));
        if let Some(is_immediate) = self.immediacy(continuation, frame) {
            self.exit_if(is_immediate);
        }
        let kind = self.ir.load(I8, frame, 0);
        let is_other = self.ir.compare(kind, IntCC::NotEqual, Kind::Frame as i64);
        self.exit_if(is_other);
        let reinstate = self.shared(Shared::Reinstate, false, Self::reinstate);
        self.resume(frame, value, (reinstate, &[frame, self.frame.hp, value]));
    }

    /// Returns `value` to a frame on the heap, if its call has code for that; or else goes to `otherwise`.
    fn resume(&mut self, frame: Value, value: Value, otherwise: (Block, &[Value])) {
        let ir = &mut self.ir;
        let return_address = ir.load(I64, frame, heap_frame::RETURN_ADDRESS);
        let resume = ir.load(I64, return_address, return_point::RESUME);
        let has_none = ir.compare(resume, IntCC::Equal, 0);
        ir.jump_if(has_none, otherwise.0, otherwise.1);
        let bottom = drop_stack(ir, frame);
        ir.final_transfer(Target::Address(resume), &[frame, bottom, self.frame.hp, value]);
        self.is_open = false;
    }

    /// That code, for the call before the instruction at `next`. It reads just the live registers.
    pub(super) fn await_throw(&mut self, next: usize, return_address: Address, dst: u32) {
        let live = self.live(next);
        if live.limit() > MOST_MOVED {
            return;
        }
        let (block, transfer) = (self.ir.block(), self.ir.new_transfer());
        self.openings.push(block);
        self.ways_in.push(WayIn { at: return_address, kind: EntryKind::Resume, transfer });
        self.aside(block, |this| {
            let [frame, fp, hp, value, ..] = this.ir.transfer(transfer, Target::Own(transfer), &[]);
            this.frame = Frame::new(fp, hp);
            for register in (0..live.limit()).filter(|&register| register != dst) {
                if let Some(of_type) = live_type(live, register) {
                    let held =
                        this.ir.load(of_type, frame, heap_frame::REGISTERS + offset(register));
                    this.set(register, held);
                }
            }
            this.set(dst, value);
            this.go_to(next);
        });
    }

    /// Copies any frame back from the heap, and returns a value to it.
    fn reinstate(&mut self, block: Block) {
        let ir = &mut self.ir;
        let [frame, hp, value] = [(); 3].map(|()| ir.parameter(block, I64));
        let return_address = ir.load(I64, frame, heap_frame::RETURN_ADDRESS);
        let (bottom, size) =
            (drop_stack(ir, frame), ir.load_half(return_address, return_point::FRAME));
        copy_frame(ir, size, (frame, heap_frame::REGISTERS), (bottom, 0), |ir| {
            let callee = ir.add(bottom, size);
            let native = ir.load(I64, return_address, return_point::NATIVE);
            ir.final_transfer(Target::Address(native), &[return_address, callee, hp, value]);
        });
    }

    /// For a call of a function that starts by capturing. If this is the only frame on the stack, it is
    /// written straight to the heap, and the callee starts at the bottom with nothing left to copy.
    pub(super) fn capture_early(&mut self, callee: Callee, Window { base, count }: Window) {
        // The callee's tick would come first.
        if self.listing.machine().is_metered || base > MOST_MOVED {
            return;
        }
        // Both ways may need the exit, which must be written before they part.
        self.exit();
        let (alone, bottom) = (self.ir.next_block(), self.ir.load_state(state::STACK_BOTTOM));
        let is_alone = self.ir.compare(self.frame.fp, IntCC::Equal, bottom);
        self.aside(alone, |this| {
            let frame = this.allocate(heap_frame::REGISTERS as usize / WORD + base as usize);
            let header = Stamp::new(Kind::Frame, base).with_fields(0);
            this.ir.store(header.bits().cast_signed(), frame, 0);
            let rest = this.ir.load_state(state::STACK_REST);
            this.ir.store(rest, frame, heap_frame::LINK);
            this.ir.store(this.site().end.cast_signed(), frame, heap_frame::RETURN_ADDRESS);
            for register in 0..base {
                if let Some(of_type) = this.type_during_call(register) {
                    let value = this.frame.read(&mut this.ir, register, of_type);
                    this.ir.store(value, frame, heap_frame::REGISTERS + offset(register));
                }
            }
            this.ir.store_state(frame, state::STACK_REST);
            let arguments: Vec<Value> = (base + 1..=base + count).map(|it| this.bits(it)).collect();
            (0..).zip(arguments).for_each(|(register, argument)| this.set(register, argument));
            this.go_into(callee, 0, count);
        });
        self.ir.jump_if(is_alone, alone, &[]);
    }

    /// The running frame moves to the bottom, so its live registers are all held meanwhile.
    pub(super) fn capture(&mut self, Def(dst): Def) {
        if !self.listing.machine().is_metered {
            self.shared(Shared::Underflow, false, Self::underflow);
        }
        let live = self.live(self.index);
        if live.limit() > MOST_MOVED {
            return self.call_op();
        }
        let (exit, done) = (self.exit(), self.ir.next_block());
        let (top, first, bottom) =
            (self.frame.fp, self.frame.hp, self.ir.load_state(state::STACK_BOTTOM));
        let (callers, has_callers) =
            (self.ir.next_block(), self.ir.compare(top, IntCC::NotEqual, bottom));
        self.ir.jump_if(has_callers, callers, &[]);
        let rest = self.ir.load_state(state::STACK_REST);
        self.ir.jump(done, &[rest, first]);
        self.ir.enter(callers);
        self.spill_callers([top, bottom, first], exit, done);

        self.ir.enter(done);
        let continuation = self.ir.parameter(done, I64);
        self.frame.hp = self.ir.parameter(done, I64);
        for register in 0..live.limit() {
            if let Some(of_type) = live_type(live, register) {
                let value = self.frame.read(&mut self.ir, register, of_type);
                self.frame.hold(Held::new(register, value));
            }
        }
        (self.frame.fp, self.frame.free_words) = (bottom, 0);
        self.set(dst, continuation);
    }

    /// Copies the callers of `top` to the heap from `first` on, and goes to `done` with the
    /// continuation and the allocation pointer. Until then, nothing has changed.
    fn spill_callers(&mut self, [top, bottom, first]: [Value; 3], exit: Block, done: Block) {
        let ir = &mut self.ir;
        let each = ir.next_block();
        ir.jump(each, &[top, first]);
        ir.enter(each);
        let [callee, object] = [(); 2].map(|()| ir.parameter(each, I64));
        let return_address = ir.load(I64, callee, -(WORD as i32));
        let size = ir.load_half(return_address, return_point::FRAME);
        let is_barrier = ir.compare(size, IntCC::Equal, 0);
        ir.jump_if(is_barrier, exit, &[]);

        let next = ir.add(object, size);
        let next = ir.add(next, i64::from(heap_frame::REGISTERS) - WORD_BYTES);
        let limit = ir.load_state(state::HEAP_LIMIT);
        let is_full = ir.compare(next, IntCC::UnsignedGreaterThan, limit);
        ir.jump_if(is_full, exit, &[]);

        let tag = ir.shift_left(size, STAMP_SHIFT);
        let header = ir.add(tag, Kind::Frame as i64 - (WORD_BYTES << STAMP_SHIFT));
        ir.store(header, object, 0);
        ir.store(return_address, object, heap_frame::RETURN_ADDRESS);
        let (caller, higher) = (ir.sub(callee, size), ir.cold_block());
        let has_caller = ir.compare(caller, IntCC::NotEqual, bottom);
        ir.jump_if(has_caller, higher, &[]);
        let rest = ir.load_state(state::STACK_REST);
        ir.store(rest, object, heap_frame::LINK);
        ir.store_state(first, state::STACK_REST);
        copy_frame(ir, size, (bottom, 0), (object, heap_frame::REGISTERS), |ir| {
            ir.jump(done, &[first, next])
        });

        ir.enter(higher);
        ir.store(next, object, heap_frame::LINK);
        copy_frame(ir, size, (caller, 0), (object, heap_frame::REGISTERS), |ir| {
            ir.jump(each, &[caller, next])
        });
    }

    /// What the bottom frame returns to. It is compiled with any function that captures.
    fn underflow(&mut self, block: Block) {
        let at = self.listing.machine().underflow;
        let ([_, _, hp, value, ..], decline) = self.open_stub(block, at, EntryKind::StubReturn);
        let frame = self.ir.load_state(state::STACK_REST);
        let is_immediate = self.ir.test(frame, TAG_MASK);
        self.ir.jump_if(is_immediate, decline, &[]);
        let (copies, reinstate) =
            (self.ir.block(), self.shared(Shared::Reinstate, false, Self::reinstate));
        self.resume(frame, value, (copies, &[]));

        // The op keeps any further results that the bottom frame holds.
        let ir = &mut self.ir;
        ir.enter(copies);
        let return_address = ir.load(I64, frame, heap_frame::RETURN_ADDRESS);
        let [dst, size] =
            [return_point::DST, return_point::FRAME].map(|it| ir.load_half(return_address, it));
        let may_have_more = ir.compare(dst, IntCC::Equal, size);
        ir.jump_if(may_have_more, decline, &[]);
        ir.jump(reinstate, &[frame, hp, value]);
    }
}
