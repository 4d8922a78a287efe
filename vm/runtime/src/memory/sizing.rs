//! How large the generations are let grow.

use super::WORD;

const MIB: usize = (1 << 20) / WORD;

/// The old generation may always grow this large between major collections.
pub const LEAST_THRESHOLD: usize = 8 * MIB;

/// The size of the old generation at which to collect it again, after a collection that has traced
/// `traced` words and leaves a need for `needed`.
///
/// Each collection is paid for by promotion in proportion to its work: as much again for a small
/// heap, and half as much for a large one. Memory that is `resident` anyway costs nothing to use.
pub fn threshold(needed: usize, traced: usize, resident: usize) -> usize {
    let allowance = traced / 2 + (traced / 2).min(12 * MIB);
    needed.saturating_add(allowance).max(LEAST_THRESHOLD).max(resident.min(4 * traced))
}

/// The words of the nursery that are used between two minor collections.
///
/// A small nursery stays in the cache. But where much survives it, a larger one gives objects the
/// time to die, and that saves both copying them and the major collections that would free them.
pub struct NurserySize {
    least: usize,
    now: usize,
    /// It grows no larger than the most that has been live, so that a small program stays small.
    earned: usize,
    most: usize,
}

impl NurserySize {
    pub fn new(max_words: usize, is_fixed: bool) -> Self {
        let least = (max_words / 16).clamp(MIB / 64, 2 * MIB);
        let most = if is_fixed { least } else { (max_words / 128).clamp(least, 24 * MIB) };
        Self { least, now: least, earned: least, most }
    }

    #[inline(always)]
    pub fn least(&self) -> usize {
        self.least
    }

    pub fn now(&self) -> usize {
        self.now
    }

    pub fn most(&self) -> usize {
        self.most
    }

    /// Doubles it if more than a sixteenth has survived, and halves it if nearly nothing has.
    pub fn after_minor(&mut self, allocated: usize, survived: usize) {
        if survived > allocated / 16 {
            self.now = self.earned.min(2 * self.now);
        } else if survived < allocated / 128 {
            self.now = self.least.max(self.now / 2);
        }
    }

    pub fn after_major(&mut self, live: usize) {
        self.earned = live.clamp(self.earned, self.most);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nursery_follows_survival_within_what_has_been_live() {
        let mut size = NurserySize::new(1024 * MIB, false);
        let after = |size: &mut NurserySize, percent: usize| {
            size.after_minor(size.now(), size.now() * percent / 100);
            size.now() / MIB
        };
        assert_eq!(after(&mut size, 50), 2);
        size.after_major(6 * MIB);
        assert_eq!([50, 50, 50, 3].map(|percent| after(&mut size, percent)), [4, 6, 6, 6]);
        size.after_major(500 * MIB);
        assert_eq!([50, 50, 0, 0, 0].map(|percent| after(&mut size, percent)), [8, 8, 4, 2, 2]);
    }

    #[test]
    fn a_large_heap_grows_by_less() {
        assert_eq!(threshold(MIB, MIB, 0), LEAST_THRESHOLD);
        assert_eq!(threshold(20 * MIB, 20 * MIB, 0), 40 * MIB);
        assert_eq!(threshold(1000 * MIB, 1000 * MIB, 0), 1512 * MIB);
        assert_eq!(threshold(20 * MIB, 20 * MIB, 500 * MIB), 80 * MIB);
    }
}
