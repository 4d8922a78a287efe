//! Direct calls, returns, and the ops that tick, pause and end a run.

use super::{Source, ops, services};
use crate::code::{Pc, ReturnAddress, ReturnPoint};
use crate::machine::{Control, Machine, Op, Service, Serving, Step, Stop, served};

/// A direct tail call is just a [`Jump`](super::Jump).
#[repr(C)]
pub struct Call {
    pub entry: Pc,
    pub back: ReturnPoint,
}

// SAFETY: the arguments are in the callee's registers, and the stack is checked first.
unsafe impl Op for Call {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let callee = m.regs.fp.callee(self.back.frame);
        m.check_stack()?;
        // SAFETY: the frame has been checked, and this op ends in its return point.
        unsafe { callee.set_return_address(ReturnAddress::new(m.regs.pc.after::<Self>())) };
        m.regs.fp = callee;
        Ok(Control::Next)
    }

    #[inline(always)]
    fn successor(&self) -> Option<Pc> {
        Some(self.entry)
    }
}

ops! {
    Return<S: Source> { value: S } => |m| {
        Ok(m.return_value(value.get(m)))
    }

    /// Puts back the return address that a barrier stood for.
    LiftBarrier {} => |m| {
        // SAFETY: only a return or a raise through this frame's barrier leads here.
        unsafe { m.state.stack.lift_barrier(m.regs.fp) };
        Ok(Control::Next)
    }

    /// Leaves the dispatch loop.
    Halt {} => |_| {
        Ok(Control::Halt)
    }
}

services! {
    /// Ends the run.
    End { stop: Stop } => |_state| {
        Err(stop)
    }
}

/// Spends a unit of fuel.
pub struct Tick;

// SAFETY: it touches no register.
unsafe impl Op for Tick {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        if m.state.host.meter.tick() { Ok(Control::Next) } else { served(self) }
    }
}

impl Service for Tick {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        state.host.meter.spend(1)?;
        Ok(None)
    }
}

/// Comes before each instruction of a module that is being stepped through.
pub struct Pause;

// SAFETY: it touches no register.
unsafe impl Op for Pause {
    #[inline(always)]
    fn run(&self, _: &mut Machine) -> Step {
        served(self)
    }
}

impl Service for Pause {
    fn serve(&self, _: &mut Serving) -> Result<Option<Pc>, Stop> {
        Err(Stop::Paused)
    }
}
