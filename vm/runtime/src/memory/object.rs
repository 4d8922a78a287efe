//! The layout of objects. Each starts with a header: 32 bits that count its fields, 24 of tag, and
//! 8 of kind.
//!
//! | Kind | Tag | After the header |
//! | --- | --- | --- |
//! | `Block` | The constructor | The fields |
//! | `Cells` | | The mutable fields of a reference or an array |
//! | `Curried`, `Tupled` | The arity | The entry as an integer, then the captured values |
//! | `Frame` | The number of registers | The next frame, the return address, the registers |
//! | `String`, `Bytes`, `Real`, `Reals`, `Big` | For `Big`, 1 if negative | The length, then the bytes |
//! | `Weak` | | The same, of two words that [only its own code](super::weak) reads |
//!
//! The last three rows have no fields, so a bounds check alone makes the reading of a field safe.
//! Bytes are padded with zeros to a whole number of words, at least one.

use std::cmp::Ordering;

use super::{Frame, Items, Slot, Value, WORD, words_for_bytes};
use crate::code::{Masks, Pc, ReturnAddress};
use crate::hint::opaque;

/// Each is odd, which tells a header from the forwarding pointer that may replace it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Block = 1,
    Cells = 3,
    Curried = 5,
    Tupled = 7,
    Frame = 9,
    Real = 11,
    Big = 13,
    Weak = 15,
    /// An array of one real or more, each of them bare.
    Reals = 17,
    String = 19,
    Bytes = 21,
}

/// A kind and a tag, which one comparison checks together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp(u32);

impl Stamp {
    pub const TAG_SHIFT: u32 = 8;
    pub const TUPLE: Self = Self::new(Kind::Block, 0);
    pub const CONS: Self = Self::new(Kind::Block, 1);
    pub const CELLS: Self = Self::new(Kind::Cells, 0);

    #[inline(always)]
    pub const fn new(kind: Kind, tag: u32) -> Self {
        Self(tag << Self::TAG_SHIFT | kind as u32)
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.0 as u8 == kind as u8
    }

    /// The low half of a header.
    pub fn bits(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub fn tag(self) -> u32 {
        self.0 >> Self::TAG_SHIFT
    }

    #[inline(always)]
    pub const fn with_fields(self, count: u32) -> Header {
        Header((count as u64) << 32 | self.0 as u64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(u64);

impl Header {
    /// Where its high half lies, on a little-endian processor.
    pub const FIELD_COUNT_OFFSET: i32 = 4;

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn stamp(self) -> Stamp {
        Stamp(self.0 as u32)
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.stamp().is(kind)
    }

    #[inline(always)]
    pub fn field_count(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// Whether the object is a header and fields, and nothing else.
    #[inline(always)]
    pub(super) fn is_plain(self) -> bool {
        (self.0 as u8) < Kind::Frame as u8
    }

    #[inline(always)]
    pub fn is_closure(self) -> bool {
        self.is(Kind::Curried) || self.is(Kind::Tupled)
    }

    /// Whether the object is a string or an array of bytes.
    #[inline(always)]
    pub fn holds_bytes(self) -> bool {
        self.0 as u8 >= Kind::String as u8
    }
}

/// Invariant: points at the header of a whole object, until the next collection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object(Slot);

impl Object {
    /// # Safety
    /// The slot must meet the invariant.
    #[inline(always)]
    pub(super) unsafe fn at(header: Slot) -> Self {
        Self(header)
    }

    #[inline(always)]
    pub(super) fn start(self) -> Slot {
        self.0
    }

    #[inline(always)]
    pub fn value(self) -> Value {
        // SAFETY: by the invariant.
        unsafe { Value::from_bits(self.0.address()) }
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        // SAFETY: by the invariant.
        Header(unsafe { self.0.bits() })
    }

    #[inline(always)]
    pub fn fields(self) -> Items<Value> {
        // SAFETY: the fields follow the header.
        unsafe { Items::new(self.0.add(1), self.header().field_count()) }
    }

    /// # Safety
    /// The object must have bytes: it is neither plain nor a frame.
    #[inline(always)]
    pub(super) unsafe fn bytes(self) -> Items<u8> {
        debug_assert!(!self.header().is_plain() && !self.header().is(Kind::Frame));
        // SAFETY: those kinds have this layout.
        unsafe { Items::new(self.0.add(2), self.0.add(1).bits() as usize) }
    }

    /// As [`Self::bytes`], in whole words.
    ///
    /// # Safety
    /// The object must have bytes.
    #[inline(always)]
    pub(super) unsafe fn digits(self) -> Items<u64> {
        // SAFETY: the bytes are padded to a whole word.
        unsafe { Items::new(self.0.add(2), self.bytes().len().div_ceil(WORD)) }
    }

    /// Whether both are strings, reals or big integers, and the same one.
    pub fn is_same_scalar(self, other: Self) -> bool {
        let header = self.header();
        (header.is(Kind::String) || header.is(Kind::Big) || header.is(Kind::Real))
            && header == other.header()
            // SAFETY: both are of a kind that has bytes.
            && unsafe { self.has_same_bytes(other) }
    }

    /// # Safety
    /// Both objects must have bytes.
    #[inline(always)]
    pub(super) unsafe fn has_same_bytes(self, other: Self) -> bool {
        // SAFETY: each has its length and a word of bytes, and the rest are read only if the
        // lengths are equal.
        let difference = |index| unsafe { self.0.add(index).bits() ^ other.0.add(index).bits() };
        // One branch on both words is far easier to predict than one on each.
        if difference(1) | difference(2) != 0 {
            return false;
        }
        if self == other {
            return true;
        }
        let mut index = 3;
        // SAFETY: the caller's promise.
        while (index - 2) * WORD < unsafe { self.bytes() }.len() {
            if difference(index) != 0 {
                return false;
            }
            index = opaque(index + 1);
        }
        true
    }

    /// The padding sorts first, so whole words can be compared.
    ///
    /// # Safety
    /// Both objects must have bytes.
    #[inline(always)]
    pub(super) unsafe fn compare_bytes(self, other: Self) -> Ordering {
        // SAFETY: the caller's promise.
        let lengths = unsafe { (self.bytes().len(), other.bytes().len()) };
        let mut index = 0;
        loop {
            // SAFETY: each has a word of bytes, and the rest are read only within both lengths.
            let word = |of: Self| u64::from_be(unsafe { of.0.add(2 + index).bits() });
            if word(self) != word(other) {
                return word(self).cmp(&word(other));
            }
            index = opaque(index + 1);
            if index * WORD >= lengths.0.min(lengths.1) {
                return lengths.0.cmp(&lengths.1);
            }
        }
    }

    /// Where a closure's code starts.
    ///
    /// # Safety
    /// The object must be a closure.
    #[inline(always)]
    pub unsafe fn entry(self) -> Pc {
        // SAFETY: the first field of a closure is its entry, and no instruction can replace it.
        unsafe { Pc::from_value(self.0.add(1).get()) }
    }

    /// # Safety
    /// The object must be a closure, and the address the entry of a function that takes it.
    pub unsafe fn set_entry(self, entry: Pc) {
        // SAFETY: the caller's promise. An entry is no pointer to the collector.
        unsafe { self.0.add(1).set(entry.to_value()) }
    }

    /// The size, with the header.
    #[inline(always)]
    pub fn words(self) -> usize {
        let header = self.header();
        if header.is_plain() {
            1 + header.field_count()
        } else if header.is(Kind::Frame) {
            Continuation::OVERHEAD + header.stamp().tag() as usize
        } else {
            // SAFETY: every other kind has bytes.
            words_for_bytes(unsafe { self.bytes() }.len())
        }
    }

    /// Visits each slot that holds a live value.
    #[inline(always)]
    pub(super) fn for_each_slot(self, masks: &Masks, mut visit: impl FnMut(Slot)) {
        if self.header().is(Kind::Frame) {
            let frame = Continuation(self.0);
            visit(frame.link());
            let live = frame.return_address().point().live;
            masks.for_each(live, |register| visit(frame.registers().slot(register)));
        } else {
            self.fields().slots().for_each(visit);
        }
    }
}

/// A suspended frame on the heap, and through its link all those below it. It never changes.
///
/// Invariant: points at the header of an object of kind `Frame`.
#[derive(Clone, Copy, Debug)]
pub struct Continuation(Slot);

impl Continuation {
    /// The words before the registers.
    pub const OVERHEAD: usize = 3;
    /// Which of those holds the next frame, and which the return address.
    pub const LINK: usize = 1;
    pub const RETURN_ADDRESS: usize = 2;

    #[inline(always)]
    pub fn of(value: Value) -> Option<Self> {
        value.of_kind(Kind::Frame).map(|object| Self(object.0))
    }

    /// Holds the next frame. That of the last frame holds `()`.
    #[inline(always)]
    fn link(self) -> Slot {
        // SAFETY: by the invariant and the layout.
        unsafe { self.0.add(Self::LINK) }
    }

    /// The next frame, or `()`.
    #[inline(always)]
    pub fn below(self) -> Value {
        // SAFETY: by the invariant and the layout.
        unsafe { self.link().get() }
    }

    #[inline(always)]
    pub fn return_address(self) -> ReturnAddress {
        // SAFETY: by the invariant and the layout.
        unsafe { ReturnAddress::new(Pc::from_bits(self.0.add(Self::RETURN_ADDRESS).bits())) }
    }

    #[inline(always)]
    pub fn register_count(self) -> usize {
        Object(self.0).header().stamp().tag() as usize
    }

    #[inline(always)]
    pub fn registers(self) -> Frame {
        // SAFETY: by the layout. The live registers of a call are all below its window.
        Frame::at(unsafe { self.0.add(Self::OVERHEAD) })
    }
}
