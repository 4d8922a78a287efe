//! First-class continuations.
//!
//! A capture moves the stack's frames to the heap, where later captures share them, and a throw or
//! a return copies one frame back. So each costs a constant, amortised over the calls that made the
//! frames.

use super::{Any, OrTrap, Reg, Source, ops};
use crate::FaultKind;
use crate::code::{Pc, ReturnPoint};
use crate::machine::{
    Callable, Control, Machine, Op, Service, Serving, State, Step, Stop, callable, served,
};
use crate::memory::{Continuation, Value};

ops! {
    Throw<K: Source, V: Source> { continuation: K, value: V } => |m| {
        let frame = Continuation::of(continuation.get(m)).or_fault(FaultKind::Continuation)?;
        let (return_address, value) = (frame.return_address(), value.get(m));
        m.state.tiering.note_thrown_to(frame.return_address());
        m.regs.fp = m.state.stack.reinstate(frame);
        m.set(return_address.point().dst, value);
        Ok(Control::Jump(return_address.pc()))
    }

    /// Where the bottom frame returns to.
    Underflow {} => |m| {
        // SAFETY: the running frame is on the stack.
        let results = unsafe { m.regs.fp.results() };
        let frame = Continuation::of(m.state.stack.rest).or_fault(FaultKind::Continuation)?;
        let ReturnPoint { dst, frame: callee, .. } = *frame.return_address().point();
        m.state.tiering.note_thrown_to(frame.return_address());
        m.regs.fp = m.state.stack.reinstate(frame);
        // Several results stay in the callee's registers, which have just been written over.
        if dst == callee {
            // SAFETY: no register from the callee's first up is live.
            unsafe { m.regs.fp.callee(callee).set_results(results) };
        }
        m.set(dst, m.regs.acc);
        Ok(Control::Jump(frame.return_address().pc()))
    }

    Abandon { closure: Any } => |m| {
        let closure = closure.get(m);
        m.regs.fp = m.state.stack.reset(m.state.stubs.last_frame);
        m.set(Reg::new(0), Value::UNIT);
        m.set(Reg::new(1), closure);
        Ok(Control::Jump(m.state.stubs.apply_rest(1).pc()))
    }
}

/// Captures the continuation of the running function.
pub struct Reify {
    pub dst: Reg,
    /// No register from this one up is live.
    pub registers: u32,
}

// SAFETY: the frame keeps its live registers as it moves.
unsafe impl Op for Reify {
    const CALLABLE: Option<Callable> = Some(callable::<Self>);

    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let (top, State { heap, stack, .. }) = (m.regs.fp, &mut *m.state);
        if top != stack.bottom() {
            let registers = self.registers as usize;
            // SAFETY: these are the machine's registers, and the verifier has counted the frame's.
            let spilt =
                unsafe { heap.try_fill(&mut m.regs.hp, |room| stack.spill(top, registers, room)) };
            match spilt {
                Some(bottom) => m.regs.fp = bottom,
                None => return served(self),
            }
        }
        Ok(m.set(self.dst, m.state.stack.rest))
    }
}

impl Service for Reify {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        // SAFETY: as in `run`. The frame is read again after the collection, which may move it.
        let bottom = unsafe {
            let top = state.regs.fp;
            let words = state.stack.words_to_spill(top);
            let (mut room, top) = (state.reserve(words)?, state.regs.fp);
            // A collection plants barriers anew.
            state.stack.lift_barriers();
            state.stack.spill(top, self.registers as usize, &mut room)
        };
        state.regs.fp = bottom.expect("the room was counted, and the barriers are lifted");
        let continuation = state.stack.rest;
        state.finish(self.dst, continuation)
    }
}
