//! A piece of memory whose size can change. Pages that are never touched cost nothing.
//!
//! It comes from the system allocator whatever the global one is, because that resizes a large
//! piece by remapping it, where another may copy it and so need twice the memory.

use std::alloc::{self, GlobalAlloc, Layout, System};
use std::ops::Range;

use super::{Slot, Value, WORD};

/// A rough copy may run this far past the end of what it copies.
pub const SPARE_WORDS: usize = 6;
const _: () = assert!(Slot::STRIDE <= SPARE_WORDS);

/// Invariant: owns `words` words from the system allocator, and [`SPARE_WORDS`] more.
pub struct Buffer {
    start: Slot,
    words: usize,
}

impl Buffer {
    /// For a small size: failure ends the process, as it does for a vector.
    pub fn new(words: usize) -> Self {
        let layout = layout(words).expect("the size is small");
        // SAFETY: the size is not zero.
        let start = unsafe { System.alloc(layout) };
        if start.is_null() {
            alloc::handle_alloc_error(layout);
        }
        Self { start: Slot::new(start.cast()), words }
    }

    #[inline(always)]
    pub fn start(&self) -> Slot {
        self.start
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.words
    }

    /// The slot at `index`, which may be the end.
    pub fn slot(&self, index: usize) -> Slot {
        assert!(index <= self.words);
        // SAFETY: just checked.
        unsafe { self.start.add(index) }
    }

    /// The index of the word that `value` points at. For any other value it is out of range: the
    /// rotation takes a tag to the top bits, so one comparison tests both tag and address.
    #[inline(always)]
    pub fn index_of(start: Slot, value: Value) -> u64 {
        value.bits().wrapping_sub(start.address()).rotate_right(WORD.ilog2())
    }

    /// Keeps the contents, but may move them. Changes nothing if the system has no memory.
    #[must_use]
    pub fn resize(&mut self, words: usize) -> bool {
        let Some(new) = layout(words) else { return false };
        // SAFETY: by the invariant; the new size is that of a layout, and not zero.
        let start =
            unsafe { System.realloc(self.start.pointer().cast(), self.layout(), new.size()) };
        if !start.is_null() {
            (self.start, self.words) = (Slot::new(start.cast()), words);
        }
        !start.is_null()
    }

    /// Lets the system take back the whole pages among these words, where it can be told to.
    ///
    /// # Safety
    /// The words must not be read until they are written again.
    pub unsafe fn release(&mut self, words: Range<usize>) {
        /// A multiple of every page size in use.
        const PAGE: usize = 64 << 10;
        let [start, end] = [words.start, words.end].map(|index| self.slot(index).pointer());
        let first = start.map_addr(|address| address.next_multiple_of(PAGE));
        let bytes = end.addr().saturating_sub(first.addr()) / PAGE * PAGE;
        if bytes > 0 {
            #[cfg(unix)]
            // SAFETY: the pages are within this buffer; and the caller's promise.
            unsafe {
                nix::libc::madvise(first.cast(), bytes, nix::libc::MADV_DONTNEED);
            }
        }
    }

    fn layout(&self) -> Layout {
        layout(self.words).expect("it was allocated with this layout")
    }
}

fn layout(words: usize) -> Option<Layout> {
    Layout::array::<Value>(words.checked_add(SPARE_WORDS)?).ok()
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: by the invariant.
        unsafe { System.dealloc(self.start.pointer().cast(), self.layout()) }
    }
}
