//! What a run may still use: fuel, memory outside its heap, and the patience of whoever started it.
//!
//! An engine spends a unit of fuel on each of its steps. A step may hide any amount of *work*, such
//! as comparing two long strings, so work is counted too. Each unit that is spent covers
//! [`WORK_PER_UNIT`] of it, and only work that outgrows the cover costs more fuel. So the fuel of
//! ordinary code is just its steps, and yet no run takes long for the fuel that it has.
//!
//! Both are handed out in slices, so that paying is one subtraction, and the interrupt flag is
//! polled only between slices.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// About a nanosecond. It always comes from a formula and never from a clock, so it is the same on
/// every machine.
pub type Work = u64;

/// The work that a unit of fuel covers.
pub const WORK_PER_UNIT: Work = 400;
/// The work that each run may do for nothing, so that a short one need not have earned its cover.
const HEAD_START: Work = 20_000_000;

const FUEL_SLICE: u64 = 10_000;
const WORK_SLICE: Work = 1_000_000;

/// Why the meter refuses to let something go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cutoff {
    #[error("out of fuel")]
    OutOfFuel,
    #[error("interrupted")]
    Interrupted,
    /// It has had no effect yet, so an engine may free some memory and try it again.
    #[error("out of memory")]
    NoRoom,
}

pub struct Meter {
    /// What is left of the current slices.
    fuel_slice: u64,
    work_slice: Work,
    /// What this run has been handed, those slices included.
    fuel_taken: u64,
    work_taken: Work,
    /// The fuel that this run may use, and that earlier runs did.
    bound: u64,
    used_before: u64,
    room: usize,
    interrupt: Option<Arc<AtomicBool>>,
    is_counting: bool,
}

/// It refuses nothing.
impl Default for Meter {
    fn default() -> Self {
        Self::new(None, None)
    }
}

impl Meter {
    /// Where the slices lie in a meter, for code that does what [`Self::tick`] and
    /// [`Self::try_work`] do.
    pub const FUEL_SLICE_OFFSET: usize = std::mem::offset_of!(Self, fuel_slice);
    pub const WORK_SLICE_OFFSET: usize = std::mem::offset_of!(Self, work_slice);

    /// Setting `interrupt` makes a payment fail soon, which clears the flag.
    pub fn new(fuel: Option<u64>, interrupt: Option<Arc<AtomicBool>>) -> Self {
        Self {
            fuel_slice: 0,
            work_slice: 0,
            fuel_taken: 0,
            work_taken: 0,
            bound: fuel.unwrap_or(u64::MAX),
            used_before: 0,
            room: usize::MAX,
            is_counting: fuel.is_some() || interrupt.is_some(),
            interrupt,
        }
    }

    /// Whether it has fuel or an interrupt flag. If not, paying can be left out.
    #[inline]
    pub fn is_counting(&self) -> bool {
        self.is_counting
    }

    /// Whether it has an interrupt flag. If not, a wait need not be taken in naps.
    pub fn is_interruptible(&self) -> bool {
        self.interrupt.is_some()
    }

    /// The fuel that all runs have used.
    pub fn used(&self) -> Option<u64> {
        self.is_counting.then(|| self.used_before.saturating_add(self.used_by_run()))
    }

    /// The work of the last run.
    pub fn work_done(&self) -> Option<Work> {
        self.is_counting.then(|| self.work_taken - self.work_slice)
    }

    fn used_by_run(&self) -> u64 {
        self.fuel_taken - self.fuel_slice
    }

    /// Starts a new run, with this much fuel if the meter is counting.
    pub fn refuel(&mut self, fuel: u64) {
        let fresh = Self::new(self.is_counting.then_some(fuel), self.interrupt.take());
        *self = Self { used_before: self.used().unwrap_or(0), room: self.room, ..fresh };
    }

    /// Spends one unit, unless that takes a call of [`Self::spend`].
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        self.fuel_slice.checked_sub(1).map(|left| self.fuel_slice = left).is_some()
    }

    /// Spends these units, or else all that are left.
    pub fn spend(&mut self, units: u64) -> Result<(), Cutoff> {
        if units > self.fuel_slice {
            self.poll()?;
            let more = units.saturating_add(FUEL_SLICE).min(self.bound - self.fuel_taken);
            self.fuel_slice += more;
            self.fuel_taken += more;
        }
        let is_enough = units <= self.fuel_slice;
        self.fuel_slice = self.fuel_slice.saturating_sub(units);
        if is_enough { Ok(()) } else { Err(Cutoff::OutOfFuel) }
    }

    /// Spends a unit for every sixteen words that an instruction handles at once.
    #[inline]
    pub fn spend_on_words(&mut self, words: usize) -> Result<(), Cutoff> {
        if self.is_counting { self.spend(words as u64 / 16) } else { Ok(()) }
    }

    /// Pays for work, unless that takes a call of [`Self::work`].
    #[inline(always)]
    pub fn try_work(&mut self, work: Work) -> bool {
        self.work_slice.checked_sub(work).map(|left| self.work_slice = left).is_some()
    }

    /// Pays for work, as a rule before it is done.
    #[inline]
    pub fn work(&mut self, work: Work) -> Result<(), Cutoff> {
        if self.try_work(work) { Ok(()) } else { self.work_past_slice(work) }
    }

    #[cold]
    fn work_past_slice(&mut self, work: Work) -> Result<(), Cutoff> {
        if !self.is_counting {
            self.work_slice = Work::MAX;
            return Ok(());
        }
        self.poll()?;
        let done = (self.work_taken - self.work_slice).saturating_add(work);
        self.spend(done.saturating_sub(self.cover()).div_ceil(WORK_PER_UNIT))?;
        self.work_slice = (self.cover() - done).min(WORK_SLICE);
        self.work_taken = done + self.work_slice;
        Ok(())
    }

    /// All the work that this run has paid for.
    fn cover(&self) -> Work {
        self.used_by_run().saturating_mul(WORK_PER_UNIT).saturating_add(HEAD_START)
    }

    /// Fails if the run has been interrupted. Long work that is paid for does this as it goes.
    pub fn poll(&self) -> Result<(), Cutoff> {
        match &self.interrupt {
            Some(flag) if flag.swap(false, Ordering::Relaxed) => Err(Cutoff::Interrupted),
            _ => Ok(()),
        }
    }

    /// The bytes that one operation may use outside the engine's heap.
    pub fn room(&self) -> usize {
        self.room
    }

    /// The engine does this whenever the size of its heap changes.
    pub fn set_room(&mut self, bytes: usize) {
        self.room = bytes;
    }

    /// Checks that there is room for all that an operation holds at once, with the engine's copy of
    /// its result. The operation does this before it has any effect.
    #[inline]
    pub fn admit(&self, bytes: usize) -> Result<(), Cutoff> {
        if bytes <= self.room { Ok(()) } else { Err(Cutoff::NoRoom) }
    }

    /// As [`Self::admit`], for memory that is still held when the operation ends.
    pub(crate) fn take_room(&mut self, bytes: usize) -> Result<(), Cutoff> {
        self.admit(bytes).map(|()| self.room -= bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_costs_fuel_only_past_its_cover() {
        let mut meter = Meter::new(Some(100), None);
        meter.spend(10).unwrap();
        meter.work(HEAD_START + 10 * WORK_PER_UNIT).unwrap();
        assert_eq!(meter.used(), Some(10));
        for _ in 0..2 * WORK_PER_UNIT + 1 {
            meter.work(1).unwrap();
        }
        assert_eq!(meter.used(), Some(13));
        assert_eq!(meter.work(Work::MAX), Err(Cutoff::OutOfFuel));
        assert_eq!(meter.used(), Some(100));
    }

    #[test]
    fn cover_does_not_carry_over_to_the_next_run() {
        let mut meter = Meter::new(Some(1000), None);
        meter.spend(1000).unwrap();
        meter.refuel(1);
        assert_eq!(meter.work(HEAD_START + 2 * WORK_PER_UNIT), Err(Cutoff::OutOfFuel));
        assert_eq!(meter.used(), Some(1001));
    }

    #[test]
    fn with_no_bound_any_work_is_paid_for() {
        for interrupt in [None, Some(Arc::default())] {
            let mut meter = Meter::new(None, interrupt);
            assert_eq!([Work::MAX; 3].map(|work| meter.work(work)), [Ok(()); 3]);
        }
    }
}
