//! The machine as a service sees it: the whole state, with the registers saved in it.

use std::ops::{Deref, DerefMut};

use super::{State, Stop};
use crate::code::{Pc, Reg};
use crate::memory::{Room, Value};

/// Invariant: only the service of the running [`Op`](super::Op) holds one, so the methods may rest
/// on its contract.
#[repr(transparent)]
pub struct Serving(State);

impl Serving {
    /// # Safety
    /// The registers must have been saved, and the result must go to the op at their `pc`.
    #[inline(always)]
    pub(super) unsafe fn of(state: &mut State) -> &mut Self {
        // SAFETY: the type is transparent.
        unsafe { &mut *(&raw mut *state).cast() }
    }

    /// Writes the result, and goes on to the next op.
    #[inline(always)]
    pub fn finish(&mut self, dst: Reg, value: Value) -> Result<Option<Pc>, Stop> {
        // SAFETY: by the contract of `Op`.
        unsafe { self.regs.set(dst, value) };
        Ok(None)
    }

    /// As [`Self::finish`], with a bare real.
    #[inline(always)]
    pub fn finish_real(&mut self, dst: Reg, number: f64) -> Result<Option<Pc>, Stop> {
        // SAFETY: by the contract of `Op`.
        unsafe { self.regs.fp.set_real(dst, number) };
        self.regs.real = number;
        Ok(None)
    }

    /// Pays for any number of words, and reserves them.
    ///
    /// # Safety
    /// It may collect, as [`State::collect`] does. So operands must be read again after it.
    #[inline]
    pub unsafe fn reserve(&mut self, words: usize) -> Result<Room, Stop> {
        // SAFETY: the caller's promise.
        unsafe {
            if self.host.meter.is_counting() { self.pay_and_take(words) } else { self.take(words) }
        }
    }

    /// Apart, so that a machine which counts nothing saves no registers for the meter.
    ///
    /// # Safety
    /// As for [`Self::reserve`].
    #[inline(never)]
    unsafe fn pay_and_take(&mut self, words: usize) -> Result<Room, Stop> {
        self.host.meter.spend_on_words(words)?;
        // SAFETY: the caller's promise.
        unsafe { self.take(words) }
    }

    /// # Safety
    /// As for [`Self::reserve`].
    #[inline(always)]
    unsafe fn take(&mut self, words: usize) -> Result<Room, Stop> {
        let state = &mut self.0;
        // SAFETY: by the invariant, the registers are the machine's; and the caller's promise.
        unsafe {
            if !state.heap.is_large(words)
                && let Some(room) = state.heap.reserve(&mut state.regs.hp, words)
            {
                return Ok(room);
            }
            state.collect_and_reserve(words)
        }
    }
}

impl Deref for Serving {
    type Target = State;

    #[inline(always)]
    fn deref(&self) -> &State {
        &self.0
    }
}

impl DerefMut for Serving {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut State {
        &mut self.0
    }
}
