//! The machine as a fast op sees it: a few registers, which stay in the processor's.

use std::hint::cold_path;

use super::{Control, Op, State, Step, Trap};
use crate::code::{Pc, Reg};
use crate::memory::{Frame, Place, Room, Slot, Value};

#[derive(Clone, Copy)]
pub struct Registers {
    /// The running op.
    pub pc: Pc,
    /// The running frame.
    pub fp: Frame,
    /// The allocation pointer.
    pub hp: Slot,
    /// The accumulators: copies of the last value or long that was written to the frame or tested,
    /// and of the last bare real. The next op can read them without waiting for memory. Neither is
    /// a root.
    pub acc: Value,
    pub real: f64,
}

impl Registers {
    /// # Safety
    /// As for [`Frame::set`].
    #[inline(always)]
    pub unsafe fn set(&mut self, dst: Reg, value: Value) {
        // SAFETY: the caller's promise.
        unsafe { self.fp.set(dst, value) };
        self.acc = value;
    }
}

/// Every method is inlined, so a handler never takes the address of a machine.
///
/// Invariant: only the running [`Op`] holds one, so the methods may rest on its
/// contract.
pub struct Machine<'a> {
    pub regs: Registers,
    /// Its own copy of the registers is out of date.
    pub state: &'a mut State,
    /// Whether a result goes to the frame as well as to an accumulator. In any one handler this is
    /// a constant.
    stores: bool,
}

impl<'a> Machine<'a> {
    /// # Safety
    /// These must be the machine's registers, and the result must go to the op at their `pc`.
    #[inline(always)]
    pub(super) unsafe fn new(regs: Registers, state: &'a mut State) -> Self {
        Self { regs, state, stores: true }
    }

    #[inline(always)]
    pub fn set(&mut self, dst: Reg, value: Value) -> Control {
        if self.stores {
            // SAFETY: by the contract of `Op`.
            unsafe { self.regs.fp.set(dst, value) };
        }
        self.regs.acc = value;
        Control::Next
    }

    #[inline(always)]
    pub fn set_long(&mut self, dst: Reg, long: i64) -> Control {
        // SAFETY: by the contract of `Op`, the register is one for a long.
        self.set(dst, unsafe { Value::carrying(long) })
    }

    #[inline(always)]
    pub fn set_real(&mut self, dst: Reg, number: f64) -> Control {
        if self.stores {
            // SAFETY: by the contract of `Op`.
            unsafe { self.regs.fp.set_real(dst, number) };
        }
        self.regs.real = number;
        Control::Next
    }

    /// Runs `op`, and leaves its result in an accumulator alone.
    #[inline(always)]
    pub fn without_storing(&mut self, op: &impl Op) -> Step {
        self.stores = false;
        let step = op.run(self);
        self.stores = true;
        step
    }

    /// Reserves a few words. An op does this before it changes anything, for it may be run again.
    #[inline(always)]
    pub fn reserve(&mut self, words: usize) -> Result<Room, Trap> {
        // SAFETY: by the invariant, that is the allocation pointer.
        let room = unsafe { self.state.heap.reserve(&mut self.regs.hp, words) };
        Trap::Collect(words as u8).unless(room)
    }

    /// Writes through the write barrier. As with [`Self::reserve`], the op may be run again.
    #[inline(always)]
    pub fn store(&mut self, place: Place, value: Value) -> Result<Control, Trap> {
        Trap::Collect(0).unless(self.state.heap.store(place, value)).and(Ok(Control::Next))
    }

    /// Checks that the running frame may make a call. As with [`Self::reserve`], the op may be run again.
    #[inline(always)]
    pub fn check_stack(&self) -> Result<(), Trap> {
        if self.state.stack.has_room(self.regs.fp) {
            Ok(())
        } else {
            cold_path();
            Err(Trap::GrowStack)
        }
    }

    /// Tells the native tier that this op has met its uncommon case.
    #[inline(always)]
    pub fn note_unusual(&mut self) {
        self.state.tiering.note_unusual(self.regs.pc);
    }

    /// Returns `value` to the caller.
    #[inline(always)]
    pub fn return_value(&mut self, value: Value) -> Control {
        // SAFETY: the running frame has been called, and the return point names its caller's
        // register.
        unsafe {
            let return_address = self.regs.fp.return_address();
            self.regs.fp = self.regs.fp.caller();
            self.regs.set(return_address.point().dst, value);
            Control::Jump(return_address.pc())
        }
    }
}
