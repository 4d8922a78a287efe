//! Raising. Entering a handler's range costs nothing: a raise walks down the frames until a return
//! point names a handler.

use super::{OrTrap, Reg, Source, ops};
use crate::FaultKind;
use crate::code::Pc;
use crate::machine::{Control, Machine};
use crate::memory::{Continuation, Value};

/// Barriers and the bottom of the stack have handlers of their own, so the loop tests for neither.
#[inline(always)]
fn unwind(m: &mut Machine, packet: Value) -> Control {
    m.note_unusual();
    loop {
        // SAFETY: the running frame has been called.
        let (return_address, caller) = unsafe { (m.regs.fp.return_address(), m.regs.fp.caller()) };
        let point = return_address.point();
        m.regs.fp = caller;
        m.state.trace.push(return_address.pc());
        if let Some(catch) = point.catch {
            m.set(point.packet, packet);
            return Control::Jump(catch);
        }
    }
}

ops! {
    /// A raise that no handler of the running function covers.
    Raise<S: Source> { packet: S } => |m| {
        // SAFETY: this is the running op.
        m.state.trace.start(unsafe { m.regs.pc.after::<Self>() });
        Ok(unwind(m, packet.get(m)))
    }

    Reraise<S: Source> { packet: S } => |m| {
        Ok(unwind(m, packet.get(m)))
    }

    /// A raise to a handler of the running function.
    RaiseHere<S: Source> { dst: Reg, packet: S, to: Pc } => |m| {
        // SAFETY: this is the running op.
        m.state.trace.start(unsafe { m.regs.pc.after::<Self>() });
        m.set(*dst, packet.get(m));
        Ok(Control::Jump(*to))
    }

    /// The handler at the bottom of the stack: it goes on through the frames on the heap, the last
    /// of which has a handler, and copies back only the one that catches.
    RaiseBelow {} => |m| {
        let (packet, mut rest) = (Reg::FIRST.get(m), m.state.stack.rest);
        loop {
            let frame = Continuation::of(rest).or_fault(FaultKind::Continuation)?;
            let return_address = frame.return_address();
            let point = return_address.point();
            m.state.trace.push(return_address.pc());
            if let Some(catch) = point.catch {
                m.regs.fp = m.state.stack.reinstate(frame);
                m.set(point.packet, packet);
                return Ok(Control::Jump(catch));
            }
            rest = frame.below();
        }
    }
}
