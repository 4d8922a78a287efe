//! Stress for the collector: when it runs, and the check of what it leaves.

use std::ops::Range;

use super::buffer::Buffer;
use super::{Object, Roots, Slot, Value};

/// Paces a stressed run. Collections come at every allocation at first, and thin out slowly; the
/// dearer major ones are spaced by their cost. So a large program still ends.
#[derive(Default)]
pub(super) struct Stress {
    collections: u64,
    /// The minor collections that are due before the next major one.
    countdown: usize,
}

impl Stress {
    /// How many words may be allocated, beyond those asked for, before the next collection.
    pub fn allowance(&mut self) -> usize {
        self.collections += 1;
        self.countdown = self.countdown.saturating_sub(1);
        let scattered = self.collections.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        (scattered % (1 + self.collections / 256).min(8192)) as usize
    }

    pub fn wants_major(&self) -> bool {
        self.countdown == 0
    }

    pub fn note_major(&mut self, words_traced: usize) {
        self.countdown = 1 + words_traced / 32;
    }
}

/// # Safety
/// Nothing may point at those words.
pub(super) unsafe fn poison(memory: &Buffer, words: Range<usize>) {
    assert!(words.end <= memory.len());
    // SAFETY: just checked, and the caller's promise.
    words.for_each(|index| unsafe { memory.start().add(index).set_bits(Value::POISON) });
}

/// Whether, just after a major collection that left `words` words, every root and every field is
/// an immediate value, or points at a constant or at the start of an old object.
///
/// # Safety
/// Nothing may have been put in the old generation since that collection.
pub(super) unsafe fn is_sound(old: &Buffer, words: usize, roots: &mut Roots) -> bool {
    // SAFETY: after a compaction the objects lie one after another.
    let object_at = |index| unsafe { Object::at(old.slot(index)) };
    let mut is_start = vec![false; words];
    let mut index = 0;
    while index < words {
        is_start[index] = true;
        index += object_at(index).words();
    }

    let pieces = roots.immortal.pieces();
    let is_within =
        |piece: &Buffer, value| Buffer::index_of(piece.start(), value) < piece.len() as u64;
    let mut is_sound = index == words;
    let mut check = |slot: Slot| {
        // SAFETY: only slots that hold values are visited.
        let value = unsafe { slot.get() };
        let index = usize::try_from(Buffer::index_of(old.start(), value));
        is_sound &= value.is_int()
            || value.is_small_real()
            || index.is_ok_and(|index| is_start.get(index) == Some(&true))
            || pieces.iter().any(|piece| is_within(piece, value));
    };
    roots.for_each(&mut check);
    for index in (0..words).filter(|&index| is_start[index]) {
        object_at(index).for_each_slot(roots.masks, &mut check);
    }
    is_sound
}
