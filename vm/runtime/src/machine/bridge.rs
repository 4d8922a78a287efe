//! The interpreter as native code uses it: ops that it calls, and handlers that it leaves through.

use miniml_host::BuiltinException::{Div, Overflow, Subscript};

use super::dispatch::{dispatch, trap};
use super::{Control, Machine, Registers, Service, Serving, State, Trap};
use crate::FaultKind;
use crate::code::{Pc, ReturnAddress};
use crate::memory::{Frame, Slot, Value};

/// Runs the op at the given address, and returns with the registers in [`State::regs`].
pub type Callable = unsafe extern "C-unwind" fn(Pc, Frame, Slot, &mut State) -> Sequel;

/// Where an op that was called has sent control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Sequel {
    Next,
    /// To the label that it names.
    Jump,
    /// To wherever the saved registers say.
    Elsewhere,
}

/// # Safety
/// As for [`handler`](super::handler). The op must read no accumulator, and divert only to its service.
pub unsafe extern "C-unwind" fn callable<S: Service>(
    pc: Pc,
    fp: Frame,
    hp: Slot,
    state: &mut State,
) -> Sequel {
    // SAFETY: the caller's promise; and the registers are saved before the slow paths run.
    unsafe {
        let op: &S = pc.operands();
        let mut m = Machine::new(Registers { pc, fp, hp, acc: Value::UNIT, real: 0.0 }, state);
        let step = op.run(&mut m);
        let Machine { regs, state, .. } = m;
        (state.regs.pc, state.regs.fp, state.regs.hp) = (pc, regs.fp, regs.hp);
        match step {
            Ok(Control::Next) => return Sequel::Next,
            Ok(Control::Jump(_)) => return Sequel::Jump,
            Ok(_) => match op.serve(Serving::of(state)) {
                Ok(None) => return Sequel::Next,
                Ok(Some(_)) => return Sequel::Jump,
                Err(stop) => state.stop(stop),
            },
            Err(why) => state.recover(why),
        }
    }
    Sequel::Elsewhere
}

/// Goes on after [`Sequel::Elsewhere`].
///
/// # Safety
/// The saved registers must be the machine's.
pub unsafe extern "C-unwind" fn go_elsewhere(
    _: Pc,
    _: Frame,
    _: Slot,
    state: &mut State,
    _: Value,
    _: f64,
) {
    // SAFETY: the caller's promise.
    unsafe { dispatch(state.regs, state) }
}

/// Does the rest of a return of `value` from the frame `callee`, to the return address `pc`.
///
/// # Safety
/// The frame below `callee` must be one that waits there.
pub unsafe extern "C-unwind" fn finish_return(
    pc: Pc,
    callee: Frame,
    hp: Slot,
    state: &mut State,
    value: Value,
    real: f64,
) {
    if state.tiering.count_return() {
        // SAFETY: the caller's promise.
        return unsafe { notice_return(pc, callee, hp, state, value, real) };
    }
    // SAFETY: the caller's promise, and this is what the op for a return does.
    unsafe {
        let point = *ReturnAddress::new(pc).point();
        let mut regs = Registers { pc, fp: callee.below(point.frame), hp, acc: value, real };
        regs.set(point.dst, value);
        dispatch(regs, state);
    }
}

/// A continuation can make the code at a return address hot, with no head on the way.
///
/// # Safety
/// As for [`finish_return`].
#[cold]
#[inline(never)]
unsafe extern "C-unwind" fn notice_return(
    pc: Pc,
    callee: Frame,
    hp: Slot,
    state: &mut State,
    value: Value,
    real: f64,
) {
    state.tiering.notice_return(pc);
    // SAFETY: the caller's promise.
    unsafe { finish_return(pc, callee, hp, state, value, real) }
}

/// A failure that native code reports without running the op again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mishap {
    Overflow,
    Div,
    Subscript,
    NoField,
    NoArray,
    NoBytes,
}

impl Mishap {
    /// In the order of the variants.
    const TRAPS: [Trap; 6] = [
        Trap::Raise(Overflow),
        Trap::Raise(Div),
        Trap::Raise(Subscript),
        Trap::Fault(FaultKind::Field),
        Trap::Fault(FaultKind::Array),
        Trap::Fault(FaultKind::Bytes),
    ];

    /// A fault ends the run, and needs only some address in the function.
    pub fn is_fault(self) -> bool {
        matches!(Self::TRAPS[self as usize], Trap::Fault(_))
    }
}

/// Deals with a [`Mishap`] at the op at `pc`. The accumulator carries its number.
///
/// # Safety
/// For an exception, the frame must hold what its handler reads, and the op must be one that raises.
pub unsafe extern "C-unwind" fn report_mishap(
    pc: Pc,
    fp: Frame,
    hp: Slot,
    state: &mut State,
    mishap: Value,
    _: f64,
) {
    // SAFETY: the caller's promise; neither kind of trap collects, or runs the op again.
    unsafe { trap(pc, fp, hp, state, Mishap::TRAPS[mishap.bits() as usize]) }
}
