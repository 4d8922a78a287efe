//! A run of items in an object, with every index checked.

use std::{ptr, slice};

use super::Slot;

/// Invariant: that many items of an object, until the next collection. Runs may overlap.
#[derive(Clone, Copy, Debug)]
pub struct Items<T> {
    start: *mut T,
    length: usize,
}

impl<T: Copy> Items<T> {
    /// # Safety
    /// The arguments must meet the invariant.
    #[inline(always)]
    pub(super) unsafe fn new(start: Slot, length: usize) -> Self {
        Self { start: start.pointer().cast(), length }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.length
    }

    #[inline(always)]
    fn pointer_to(self, index: u64) -> Option<*mut T> {
        // SAFETY: the index is within the run.
        (index < self.length as u64).then(|| unsafe { self.start.add(index as usize) })
    }

    #[inline(always)]
    pub fn get(self, index: u64) -> Option<T> {
        // SAFETY: the pointer is within the run.
        self.pointer_to(index).map(|item| unsafe { item.read() })
    }

    /// # Safety
    /// The index must be within the run.
    #[inline(always)]
    pub unsafe fn get_unchecked(self, index: usize) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.start.add(index).read() }
    }

    #[inline(always)]
    pub fn part(self, from: u64, count: u64) -> Option<Self> {
        (from.checked_add(count)? <= self.length as u64).then(|| {
            // SAFETY: the part is within the run.
            let start = unsafe { self.start.add(from as usize) };
            Self { start, length: count as usize }
        })
    }

    /// # Safety
    /// For as long as the result is used, nothing may write to the items, or collect.
    #[inline(always)]
    pub unsafe fn as_slice<'a>(self) -> &'a [T] {
        // SAFETY: by the invariant, and the caller's promise.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }

    #[inline(always)]
    pub(super) fn start(self) -> Slot {
        Slot::new(self.start.cast())
    }

    #[inline(always)]
    pub(super) fn slot(self, index: u64) -> Option<Slot> {
        self.pointer_to(index).map(|item| Slot::new(item.cast()))
    }

    #[inline(always)]
    pub(super) fn slots(self) -> impl DoubleEndedIterator<Item = Slot> {
        // SAFETY: each index is within the run.
        (0..self.length).map(move |index| Slot::new(unsafe { self.start.add(index) }.cast()))
    }
}

/// An item that is no value. It needs no write barrier, so only these can be written here.
pub trait Bare: Copy {}

impl Bare for u8 {}
impl Bare for f64 {}

impl<T: Bare> Items<T> {
    #[inline(always)]
    pub fn set(self, index: u64, item: T) -> Option<()> {
        // SAFETY: the pointer is within the run.
        self.pointer_to(index).map(|place| unsafe { place.write(item) })
    }

    /// Copies as many items as both runs have.
    #[inline]
    pub fn copy_from(self, source: Self) {
        // SAFETY: the count is within both runs, and `copy` allows them to overlap.
        unsafe { ptr::copy(source.start, self.start, self.length.min(source.length)) }
    }
}
