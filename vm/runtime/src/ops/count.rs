//! The op at each *head*: the entry of a function, the start of a loop, a handler or a throw.
//!
//! It counts passes for the native tier, and is the way into the code that the tier makes.

use std::cell::Cell;
use std::hint::cold_path;

use miniml_bytecode::Label;

use crate::code::Pc;
use crate::machine::{Control, Machine, Op, Service, Serving, Step, Stop, handler, served};
use crate::tier::{Address, Patience};

#[repr(C)]
pub struct Count {
    /// Where native code goes to get here: to more of it, or to the gate that comes back.
    pub native: Cell<Address>,
    /// The passes until the tier is told. It stays 0 once the interpreter is to enter `native`.
    pub left: Cell<u32>,
    /// The head, or [`Self::ENTERS`].
    pub head: Cell<Label>,
}

impl Count {
    const ENTERS: Label = Label(u32::MAX);

    pub fn new(head: Label, left: u32, native: Address) -> Self {
        Self { native: native.into(), left: left.into(), head: head.into() }
    }

    /// Has the interpreter go to `native` from now on.
    pub fn open(&self, native: Address) {
        self.native.set(native);
        self.left.set(0);
        self.head.set(Self::ENTERS);
    }
}

// SAFETY: it touches no register.
unsafe impl Op for Count {
    #[inline(always)]
    fn run(&self, _: &mut Machine) -> Step {
        let Some(left) = self.left.get().checked_sub(1) else {
            cold_path();
            return Ok(Control::Divert(handler::<Expired>));
        };
        self.left.set(left);
        Ok(Control::Next)
    }
}

/// A count that has reached zero.
#[repr(transparent)]
struct Expired(Count);

// SAFETY: native code for a head expects the frame as the head does.
unsafe impl Op for Expired {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        if self.0.head.get() == Count::ENTERS {
            return Ok(Control::Divert(m.state.tiering.gates.enter_at_head));
        }
        // The op after this one may read them.
        (m.state.regs.acc, m.state.regs.real) = (m.regs.acc, m.regs.real);
        served(self)
    }
}

impl Service for Expired {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        let (count, pc) = (&self.0, state.regs.pc);
        match state.tiering.notice_head(pc, count.head.get()) {
            Patience::Passes(passes) if count.head.get() != Count::ENTERS => count.left.set(passes),
            Patience::Passes(_) => {}
            Patience::Enter(native) => count.open(native),
        }
        Ok((count.head.get() == Count::ENTERS).then_some(pc))
    }
}
