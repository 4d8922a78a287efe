//! The live segment of the stack: frames that overlap, growing upward.
//!
//! ```text
//!  underflow | r0 r1 .. | return address | r0 r1 .. | return address | r0 r1 ..
//!            ^ bottom                                                ^ the running frame
//! ```
//!
//! A frame holds no address on the stack, so it can move. The [`ReturnPoint`] just before a return
//! address gives the size and the live registers of the caller's frame. Below the bottom frame, the
//! continuation goes on in the heap, at [`Stack::rest`].
//!
//! A *return barrier* is the address of a stub, put in place of a return address. It marks that the
//! frames below it point at nothing young, and lifts itself when control reaches it.
//!
//! The *running frame* is the highest. It and each frame below it are on the stack and have been
//! called, in the terms of [`Frame`].
//!
//! [`ReturnPoint`]: crate::code::ReturnPoint

use std::iter;
use std::mem::offset_of;

use super::buffer::Buffer;
use super::{Continuation, Frame, Room, Slot, Value, WORD};
use crate::code::ReturnAddress;

/// Invariant: above any frame up to `limit` there is room for the largest function's registers twice
/// over, for itself and a callee, and for what an application adds to them.
pub struct Stack {
    limit: Frame,
    bottom: Frame,
    /// The continuation that the bottom frame returns to.
    pub rest: Value,
    /// The depth of each frame that has a barrier, and its true return address; lowest first. Only
    /// the first `planted` count, so that one store drops them all.
    barriers: Vec<(usize, ReturnAddress)>,
    planted: usize,
    barrier_stub: ReturnAddress,
    memory: Buffer,
    /// The registers of the largest function, and the margin.
    slack: usize,
}

impl Stack {
    pub const LIMIT_OFFSET: usize = offset_of!(Self, limit);
    pub const BOTTOM_OFFSET: usize = offset_of!(Self, bottom);
    pub const PLANTED_OFFSET: usize = offset_of!(Self, planted);

    /// Room for an application's stub frame, an unpacked tuple and a closure.
    pub(super) const MARGIN: usize = 64;
    const INITIAL_WORDS: usize = 2048;

    /// # Safety
    /// The return points of both stubs must pop nothing.
    pub unsafe fn new(underflow_stub: ReturnAddress, barrier_stub: ReturnAddress) -> Self {
        let memory = Buffer::new(Self::INITIAL_WORDS);
        let bottom = Frame::at(memory.slot(1));
        // SAFETY: the frame is the first of a new stack, and the stub pops nothing.
        unsafe { bottom.set_return_address(underflow_stub) };
        let (rest, slack) = (Value::UNIT, Self::MARGIN);
        let limit = Frame::at(memory.slot(memory.len() - 2 * slack));
        Self { limit, bottom, rest, barriers: Vec::new(), planted: 0, barrier_stub, memory, slack }
    }

    #[inline(always)]
    pub fn bottom(&self) -> Frame {
        self.bottom
    }

    /// Whether `frame` may make calls. If it may once, it may for as long as it lasts.
    #[inline(always)]
    pub fn has_room(&self, frame: Frame) -> bool {
        frame <= self.limit
    }

    /// The size of the stack's memory.
    pub fn words(&self) -> usize {
        self.memory.len()
    }

    /// No function has more registers than this.
    pub fn largest_frame(&self) -> usize {
        self.slack
    }

    pub fn depth(&self, frame: Frame) -> usize {
        frame.start().words_from(self.bottom.start())
    }

    /// The least size that holds `top`, and a call from it.
    pub fn words_needed(&self, top: Frame) -> usize {
        Self::INITIAL_WORDS + self.depth(top) + 3 * self.slack
    }

    /// Makes room, between runs, for functions with frames of this size.
    #[must_use]
    pub fn admit_frames(&mut self, registers: usize) -> bool {
        let before = self.slack;
        self.slack = before.max(registers + Self::MARGIN);
        let fits = self.resize(self.bottom, self.words()).is_some();
        if !fits {
            self.slack = before;
        }
        fits
    }

    /// Changes the size to `words`, or to what is needed if that is more, and says where `top` now
    /// is. Changes nothing if the system has no memory.
    pub fn resize(&mut self, top: Frame, words: usize) -> Option<Frame> {
        let (depth, words) = (self.depth(top), words.max(self.words_needed(top)));
        self.memory.resize(words).then(|| {
            self.bottom = Frame::at(self.memory.slot(1));
            self.limit = Frame::at(self.memory.slot(words - 2 * self.slack));
            self.frame_at(depth)
        })
    }

    fn frame_at(&self, depth: usize) -> Frame {
        Frame::at(self.memory.slot(1 + depth))
    }

    /// Drops every frame, so that the bottom one returns to `rest`.
    #[inline(always)]
    pub fn reset(&mut self, rest: Value) -> Frame {
        self.planted = 0;
        self.rest = rest;
        self.bottom
    }

    /// Drops every frame, and copies the first of `continuation` to the bottom.
    #[inline(always)]
    pub fn reinstate(&mut self, continuation: Continuation) -> Frame {
        let bottom = self.reset(continuation.below());
        let (registers, count) = (continuation.registers(), continuation.register_count());
        // SAFETY: the bottom frame has room for any function's registers, and nothing else is live.
        unsafe { registers.start().copy_roughly(bottom.start(), count) };
        bottom
    }

    /// Moves the callers of `top` into `room`, and the first `registers` of `top` to the bottom.
    /// Changes nothing if the room is too small or the stack has a barrier.
    ///
    /// # Safety
    /// `top` must be the running frame and have that many registers. It must not be the bottom one.
    #[inline(always)]
    pub unsafe fn spill(&mut self, top: Frame, registers: usize, room: &mut Room) -> Option<Frame> {
        // SAFETY: the caller's promise. The bottom is the lower frame, and nothing else on the
        // stack is live once the callers are copied.
        unsafe {
            self.rest = room.frames(top, self.bottom, self.rest)?;
            top.start().copy_roughly(self.bottom.start(), registers);
        }
        Some(self.bottom)
    }

    /// The room that [`Self::spill`] takes. Lifts the barriers.
    ///
    /// # Safety
    /// `top` must be the running frame.
    pub unsafe fn words_to_spill(&mut self, top: Frame) -> usize {
        self.lift_barriers();
        // SAFETY: the caller's promise.
        self.depth(top) + unsafe { self.callers(top) }.count() * (Continuation::OVERHEAD - 1)
    }

    /// Each frame below `top`, as far as a barrier, with the address at which it waits.
    ///
    /// # Safety
    /// `top` must be the running frame, for as long as the result is used.
    pub unsafe fn callers(
        &self,
        top: Frame,
    ) -> impl Iterator<Item = (Frame, ReturnAddress)> + use<> {
        let mut next = top;
        iter::from_fn(move || {
            let callee = next;
            // SAFETY: the callee is the running frame, or one below it.
            let (caller, address) = unsafe { (callee.caller(), callee.return_address()) };
            next = caller;
            (caller != callee).then_some((caller, address))
        })
    }

    /// Calls `scan` with each of [`Self::callers`], and plants barriers on the way.
    ///
    /// # Safety
    /// `top` must be the running frame, and `scan` must leave no young pointer in a frame.
    pub(super) unsafe fn scan_new_frames(
        &mut self,
        top: Frame,
        mut scan: impl FnMut(Frame, ReturnAddress),
    ) {
        const SPACING: u64 = 256 * WORD as u64;
        let (mut last, mut callee) = (top, top);
        self.barriers.truncate(self.planted);
        // SAFETY: the caller's promise.
        for (caller, return_address) in unsafe { self.callers(top) } {
            scan(caller, return_address);
            if last.start().address() - callee.start().address() >= SPACING {
                self.barriers.push((self.depth(callee), return_address));
                // SAFETY: the stub pops nothing, and puts the true address back.
                unsafe { callee.set_return_address(self.barrier_stub) };
                last = callee;
            }
            callee = caller;
        }
        self.barriers[self.planted..].reverse();
        self.planted = self.barriers.len();
    }

    #[inline(always)]
    fn highest_barrier(&self) -> Option<(usize, ReturnAddress)> {
        self.barriers.get(self.planted.wrapping_sub(1)).copied()
    }

    /// Lifts the highest barrier.
    ///
    /// # Safety
    /// It must be that of `frame`.
    #[inline(always)]
    pub unsafe fn lift_barrier(&mut self, frame: Frame) {
        if let Some((_, return_address)) = self.highest_barrier() {
            self.planted -= 1;
            // SAFETY: this is the address that the barrier replaced.
            unsafe { frame.set_return_address(return_address) };
        }
    }

    pub fn lift_barriers(&mut self) {
        while let Some((depth, _)) = self.highest_barrier() {
            // SAFETY: each barrier is recorded with the depth of its frame.
            unsafe { self.lift_barrier(self.frame_at(depth)) };
        }
    }

    pub(super) fn rest_slot(&mut self) -> Slot {
        Slot::new(&raw mut self.rest)
    }
}
