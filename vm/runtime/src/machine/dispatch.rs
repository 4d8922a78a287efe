//! How one op leads to the next.
//!
//! An op is a type whose fields are its operands, and whose [`Op::run`] does not know how it is
//! dispatched. [`handler`] wraps it in a function whose arguments are the machine's registers. In
//! an optimised build that function ends by jumping to the next op's handler; otherwise it returns
//! to the loop in [`run`]. Only [`dispatch`] and [`run`] differ between the two.
//!
//! A handler calls nothing that returns, so it saves no registers. An op that needs to is a
//! [`Service`]; and one that cannot finish gives a [`Trap`], for which the handler jumps to
//! [`trap`].

use std::hint::cold_path;

use miniml_host::BuiltinException;

use super::{Callable, Machine, Registers, Serving, State, Stop};
use crate::FaultKind;
use crate::code::{Arm, Pc};
use crate::memory::{Frame, Slot, Value};

/// Runs the op at the given address, which must be of the type that the handler was made for. It has
/// the convention of C so that native code can be one, and jump to one.
pub type Handler = unsafe extern "C-unwind" fn(Pc, Frame, Slot, &mut State, Value, f64);

/// Where an op sends control.
pub enum Control {
    /// To its successor, with which it may be fused.
    Next,
    Jump(Pc),
    /// As `Jump`, with the handler at hand.
    Enter(Arm),
    /// To another handler for the same op, which takes an uncommon case.
    Divert(Handler),
    /// Out of [`run`].
    Halt,
}

/// Why a fast op has not finished.
#[derive(Clone, Copy, Debug)]
pub enum Trap {
    Raise(BuiltinException),
    Fault(FaultKind),
    /// It is run again after a collection that leaves this many words.
    Collect(u8),
    /// It is run again with a larger stack.
    GrowStack,
}

impl Trap {
    /// What `found` holds, or else this trap, on a path that is marked as cold.
    #[inline(always)]
    pub fn unless<T>(self, found: Option<T>) -> Result<T, Self> {
        match found {
            Some(it) => Ok(it),
            None => {
                cold_path();
                Err(self)
            }
        }
    }
}

pub type Step = Result<Control, Trap>;

/// # Safety
/// An op and its service are trusted with the running frame, for the loader gives them operands
/// that the verifier has checked. In return they must:
///
/// - read and write a register only as an operand or the calling convention says;
/// - send control only to an op that expects the frame as they leave it;
/// - divert only to a handler for their own type;
/// - change nothing before a trap that runs them again.
pub unsafe trait Op: Sized + 'static {
    /// How native code calls it, if it is a [`Service`] that stands for an instruction.
    const CALLABLE: Option<Callable> = None;

    /// Must be `#[inline(always)]`.
    fn run(&self, m: &mut Machine) -> Step;

    /// Where [`Control::Next`] goes, if not to the op that follows this one.
    #[inline(always)]
    fn successor(&self) -> Option<Pc> {
        None
    }

    /// Runs the op at `pc`; after [`Control::Next`], `pc` is at its successor.
    ///
    /// # Safety
    /// That op must be a `Self`.
    #[inline(always)]
    unsafe fn step(m: &mut Machine) -> Step {
        // SAFETY: the caller's promise.
        let op: &Self = unsafe { m.regs.pc.operands() };
        let step = op.run(m);
        if let Ok(Control::Next) = step {
            // SAFETY: as above.
            m.regs.pc = op.successor().unwrap_or(unsafe { m.regs.pc.after::<Self>() });
        }
        step
    }
}

/// The part of an op that runs out of line, with the registers in [`State::regs`].
pub trait Service: Op {
    /// Gives the address to go on at, if not that of the next op.
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop>;
}

/// Hands the running op, an `S`, to its service.
#[inline(always)]
pub fn served<S: Service>(_: &S) -> Step {
    Ok(Control::Divert(service::<S>))
}

/// # Safety
/// The op at `pc` must be an `O`, and the other arguments the machine's registers.
pub unsafe extern "C-unwind" fn handler<O: Op>(
    pc: Pc,
    fp: Frame,
    hp: Slot,
    state: &mut State,
    acc: Value,
    real: f64,
) {
    // SAFETY: the caller's promise.
    let mut m = unsafe { Machine::new(Registers { pc, fp, hp, acc, real }, state) };
    // SAFETY: the caller's promise.
    let step = unsafe { O::step(&mut m) };
    let Machine { regs, state, .. } = m;
    // SAFETY: by the contract of `Op`.
    unsafe {
        match step {
            Ok(Control::Next) => dispatch(regs, state),
            Ok(Control::Enter(Arm { pc, handler })) if cfg!(threaded) => {
                enter(handler, Registers { pc, ..regs }, state)
            }
            Ok(Control::Jump(pc) | Control::Enter(Arm { pc, .. })) => {
                dispatch(Registers { pc, ..regs }, state)
            }
            Ok(Control::Divert(other)) => enter(other, regs, state),
            Ok(Control::Halt) => state.regs = regs,
            Err(why) => trap(regs.pc, regs.fp, regs.hp, state, why),
        }
    }
}

/// # Safety
/// As for [`handler`].
#[inline(never)]
unsafe extern "C-unwind" fn service<S: Service>(
    pc: Pc,
    fp: Frame,
    hp: Slot,
    state: &mut State,
    _: Value,
    _: f64,
) {
    // A local of `serve` in this function's frame would keep the call below from being a jump.
    #[inline(never)]
    unsafe fn out_of_line<S: Service>(op: &S, state: &mut State) {
        // SAFETY: the op is the running one, and the registers have just been saved.
        unsafe {
            match op.serve(Serving::of(state)) {
                Ok(target) => state.regs.pc = target.unwrap_or(state.regs.pc.after::<S>()),
                Err(stop) => state.stop(stop),
            }
        }
    }
    (state.regs.pc, state.regs.fp, state.regs.hp) = (pc, fp, hp);
    // SAFETY: the caller's promise, and then the contract of `Op`.
    unsafe {
        out_of_line::<S>(pc.operands(), state);
        dispatch(state.regs, state);
    }
}

/// # Safety
/// The arguments must be the machine's registers, as the op that gave the trap found them.
#[cold]
#[inline(never)]
pub(super) unsafe fn trap(pc: Pc, fp: Frame, hp: Slot, state: &mut State, why: Trap) {
    (state.regs.pc, state.regs.fp, state.regs.hp) = (pc, fp, hp);
    // SAFETY: the caller's promise. The op has returned, and so holds no value.
    unsafe {
        state.recover(why);
        dispatch(state.regs, state);
    }
}

/// # Safety
/// The handler must be for the op at `regs.pc`.
#[inline(always)]
unsafe fn enter(handler: Handler, regs: Registers, state: &mut State) {
    // SAFETY: the caller's promise.
    unsafe { handler(regs.pc, regs.fp, regs.hp, state, regs.acc, regs.real) }
}

/// Goes on to the op at `regs.pc`. The call of this must be the last thing that a handler does.
///
/// # Safety
/// The registers must be as that op expects.
#[inline(always)]
pub(super) unsafe fn dispatch(regs: Registers, state: &mut State) {
    if cfg!(threaded) {
        // SAFETY: the loader puts before each op a handler for it.
        unsafe { enter(regs.pc.handler(), regs, state) }
    } else {
        state.regs = regs;
    }
}

/// Runs from [`State::regs`] until the machine stops. When threaded, the loop turns once.
///
/// # Safety
/// The registers must be as the op at their `pc` expects.
pub unsafe fn run(state: &mut State) -> (Stop, Pc) {
    loop {
        if let Some(stopped) = state.stopped.take() {
            return stopped;
        }
        let regs = state.regs;
        #[cfg(feature = "count-ops")]
        if !state.counts.count(regs.pc) {
            return (Stop::OutOfFuel, regs.pc);
        }
        // SAFETY: the loader puts before each op a handler for it.
        unsafe { enter(regs.pc.handler(), regs, state) }
    }
}
