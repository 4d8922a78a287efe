//! The slots outside the nursery that may point into it.

use std::mem::offset_of;
use std::slice;

use super::Slot;
use super::buffer::Buffer;

/// A list that native code can add to as well.
///
/// Invariant: `memory` holds the addresses of slots up to `next`, and has room up to `end`.
pub struct Remembered {
    next: Slot,
    end: Slot,
    memory: Buffer,
}

impl Remembered {
    pub const OFFSETS: [usize; 2] = [offset_of!(Self, next), offset_of!(Self, end)];

    pub fn with_capacity(slots: usize) -> Self {
        let memory = Buffer::new(slots);
        Self { next: memory.start(), end: memory.slot(slots), memory }
    }

    /// Fails if the list is full.
    #[inline(always)]
    pub fn push(&mut self, slot: Slot) -> Option<()> {
        // SAFETY: by the invariant, there is room.
        (self.next != self.end).then(|| unsafe {
            self.next.pointer().cast::<Slot>().write(slot);
            self.next = self.next.add(1);
        })
    }

    pub fn slots(&self) -> &[Slot] {
        let start = self.memory.start();
        // SAFETY: by the invariant.
        unsafe { slice::from_raw_parts(start.pointer().cast(), self.next.words_from(start)) }
    }

    pub fn clear(&mut self) {
        self.next = self.memory.start();
    }

    /// The same list, with an eighth more room.
    pub fn enlarged(&self) -> Self {
        let mut larger = Self::with_capacity(self.memory.len() + self.memory.len() / 8 + 1);
        self.slots().iter().for_each(|&slot| _ = larger.push(slot));
        larger
    }
}
