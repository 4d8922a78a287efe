//! Tolls: ops that pay for the work of the op after them, or of the code before them.
//!
//! Only a machine that counts fuel has any, so the ops that do the work test nothing.

use miniml_host::Work;

use super::{Any, Source};
use crate::code::Pc;
use crate::machine::{Control, Machine, Op, Service, Serving, Step, Stop, served};
use crate::memory::{Continuation, Object, Value};

/// The most work that code does after a tick or a toll, before it comes to another.
pub const FREE_RUN: Work = 128;

/// What a toll is for.
#[derive(Clone, Copy)]
pub enum Toll {
    /// A long run of code with no tick.
    Code(Work),
    /// Reading two strings or big integers, as far as the shorter goes.
    Scan(Any, Any),
    /// Copying back the first frame of a continuation.
    Throw(Any),
    /// The same for a return. No call has paid for it, since a continuation can be resumed often.
    Underflow,
    /// Walking down the frames on the heap to a handler, and copying that one back.
    RaiseBelow,
}

impl Toll {
    /// `operand` reads one, and `rest` is the continuation below the stack.
    #[inline(always)]
    fn work(&self, operand: impl Fn(Any) -> Value, rest: Value) -> Work {
        let words = |it: Value| it.as_object().map_or(0, Object::words) as Work;
        match *self {
            Self::Code(work) => work,
            Self::Scan(a, b) => 2 * words(operand(a)).min(words(operand(b))),
            Self::Throw(continuation) => words(operand(continuation)),
            Self::Underflow => FREE_RUN + words(rest),
            Self::RaiseBelow => {
                const FRAME_WORK: Work = 16;
                let (mut work, mut rest) = (0, rest);
                while let Some(frame) = Continuation::of(rest)
                    && frame.return_address().point().catch.is_none()
                {
                    (work, rest) = (work + FRAME_WORK, frame.below());
                }
                work + words(rest)
            }
        }
    }
}

// SAFETY: it only reads its operands.
unsafe impl Op for Toll {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let work = self.work(|operand| operand.get(m), m.state.stack.rest);
        if m.state.host.meter.try_work(work) { Ok(Control::Next) } else { served(self) }
    }
}

impl Service for Toll {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        let work = self.work(|operand| operand.of(state), state.stack.rest);
        state.host.meter.work(work)?;
        Ok(None)
    }
}
