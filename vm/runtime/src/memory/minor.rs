//! The minor collection: copies what is live in the nursery to the end of the old generation,
//! breadth first, with the copies as the queue (Cheney's algorithm).

use super::buffer::Buffer;
use super::{Object, Roots, Slot};
use crate::hint::prefetch_target;

/// Empties the nursery, and gives the new end of the old generation.
///
/// # Safety
/// There must be room from `end` for all that the nursery holds, and every slot outside it that
/// points into it must be a root or remembered.
pub(super) unsafe fn collect(
    nursery: &Buffer,
    remembered: &[Slot],
    roots: &mut Roots,
    end: Slot,
) -> Slot {
    let mut copier = Copier { nursery: nursery.start(), words: nursery.len() as u64, end };
    // SAFETY: roots and remembered slots hold values, and the copies start at `end`.
    unsafe {
        roots.for_each_new(|slot| copier.promote(slot));
        remembered.iter().for_each(|&slot| copier.promote(slot));
        copier.scan_from(end, roots)
    }
}

/// Invariant: there is room from `end` for all of the nursery that has not been copied.
struct Copier {
    nursery: Slot,
    words: u64,
    end: Slot,
}

impl Copier {
    /// Takes `self` by value, so that its fields stay in registers.
    ///
    /// # Safety
    /// `next` must be the first copy.
    unsafe fn scan_from(mut self, mut next: Slot, roots: &Roots) -> Slot {
        while next < self.end {
            // SAFETY: the copies are whole objects, one after another.
            let object = unsafe { Object::at(next) };
            // SAFETY: as above.
            next = unsafe { next.add(object.words()) };
            if object.header().is_plain() {
                for slot in object.fields().slots() {
                    self.look_ahead(slot);
                    // SAFETY: a field holds a value.
                    unsafe { self.promote(slot) };
                }
            } else {
                self = self.scan_unusual(object, roots);
            }
        }
        self.end
    }

    /// Starts to fetch what a later slot of the queue points at. A large nursery is not in the cache.
    #[inline(always)]
    fn look_ahead(&self, slot: Slot) {
        const AHEAD: usize = 48;
        if self.end.words_from(slot) > AHEAD {
            // SAFETY: the word is part of a copy.
            unsafe { prefetch_target(slot.add(AHEAD).pointer()) };
        }
    }

    #[inline(never)]
    fn scan_unusual(mut self, object: Object, roots: &Roots) -> Self {
        // SAFETY: only slots that hold values are visited.
        object.for_each_slot(roots.masks, |slot| unsafe { self.promote(slot) });
        self
    }

    /// If `slot` points into the nursery, makes it point at the object's copy.
    ///
    /// # Safety
    /// The slot must hold a value.
    #[inline(always)]
    unsafe fn promote(&mut self, slot: Slot) {
        // SAFETY: the caller's promise.
        let value = unsafe { slot.get() };
        if Buffer::index_of(self.nursery, value) >= self.words {
            return;
        }
        // SAFETY: the value points at a young object, or at the forwarding pointer that has
        // replaced its header; and `collect` was promised room for the copy.
        unsafe {
            let start = Slot::from_address(value.bits());
            if start.bits() & 1 == 1 {
                let words = Object::at(start).words();
                start.copy_roughly(self.end, words);
                start.set(Object::at(self.end).value());
                self.end = self.end.add(words);
            }
            slot.set(start.get());
        }
    }
}
