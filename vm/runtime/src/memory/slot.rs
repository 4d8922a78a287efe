//! The address of one word.

use std::ptr;

use super::Value;
use crate::hint::opaque;

/// The bytes in a word.
pub const WORD: usize = size_of::<Value>();

/// Only an address: whoever reads or writes through it must know that the memory is still there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Slot(*mut Value);

impl Slot {
    #[inline(always)]
    pub(super) fn new(pointer: *mut Value) -> Self {
        Self(pointer)
    }

    #[inline(always)]
    pub(super) fn from_address(address: u64) -> Self {
        Self(ptr::with_exposed_provenance_mut(address as usize))
    }

    #[inline(always)]
    pub(super) fn address(self) -> u64 {
        self.0.expose_provenance() as u64
    }

    #[inline(always)]
    pub(super) fn pointer(self) -> *mut Value {
        self.0
    }

    /// # Safety
    /// The word must hold a value.
    #[inline(always)]
    pub(super) unsafe fn get(self) -> Value {
        // SAFETY: the caller's promise.
        unsafe { self.0.read() }
    }

    /// # Safety
    /// The word must be one that may hold this value, with no write barrier.
    #[inline(always)]
    pub(super) unsafe fn set(self, value: Value) {
        // SAFETY: the caller's promise.
        unsafe { self.0.write(value) }
    }

    /// Reads a word that need not be a value, such as a header.
    ///
    /// # Safety
    /// The word must have been written.
    #[inline(always)]
    pub(super) unsafe fn bits(self) -> u64 {
        // SAFETY: the caller's promise.
        unsafe { self.0.cast::<u64>().read() }
    }

    /// # Safety
    /// The word must be the machine's, and not be read as a value unless the bits are one.
    #[inline(always)]
    pub(super) unsafe fn set_bits(self, bits: u64) {
        // SAFETY: the caller's promise.
        unsafe { self.0.cast::<u64>().write(bits) }
    }

    /// # Safety
    /// The result must be in the same piece of memory.
    #[inline(always)]
    pub(super) unsafe fn add(self, words: usize) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { self.0.add(words) })
    }

    /// How many words lie from `earlier` up to this slot.
    #[inline(always)]
    pub(super) fn words_from(self, earlier: Self) -> usize {
        (self.0.addr() - earlier.0.addr()) / WORD
    }

    /// The words that [`Self::copy_roughly`] moves at a time.
    pub(super) const STRIDE: usize = 4;

    /// As [`Self::copy_to`], but in whole strides, and at least one. With fewer turns of the loop,
    /// the processor guesses their number better.
    ///
    /// # Safety
    /// Both runs must be within buffers, and the stride after the target must hold nothing.
    #[inline(always)]
    pub(super) unsafe fn copy_roughly(self, target: Self, words: usize) {
        let mut index = 0;
        loop {
            for offset in 0..Self::STRIDE {
                // SAFETY: the caller's promise; a buffer has a stride to spare.
                unsafe { target.0.add(index + offset).copy_from(self.0.add(index + offset), 1) };
            }
            index = opaque(index + Self::STRIDE);
            if index >= words {
                return;
            }
        }
    }

    /// Copies a few words, the lowest first, so `target` may overlap them from below.
    ///
    /// # Safety
    /// Both runs must be within their pieces of memory.
    #[inline(always)]
    pub(super) unsafe fn copy_to(self, target: Self, words: usize) {
        let mut index = 0;
        while index < words {
            // SAFETY: the caller's promise. The copy is untyped: a dead register may be unwritten.
            unsafe { target.0.add(index).copy_from(self.0.add(index), 1) };
            index = opaque(index + 1);
        }
    }
}
