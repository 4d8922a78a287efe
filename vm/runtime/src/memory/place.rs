//! The words that a program can assign to.

use super::{Header, Items, Kind, Slot, Stamp, Value};

/// A global, an element of a reference or an array, or a value that a closure has captured.
///
/// Invariant: the slot is one of those, and so holds a value. That of an object lasts until the
/// next collection.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Place(Slot);

impl Place {
    /// # Safety
    /// The slot must meet the invariant.
    #[inline(always)]
    pub(super) unsafe fn new(slot: Slot) -> Self {
        Self(slot)
    }

    #[inline(always)]
    pub(super) fn slot(self) -> Slot {
        self.0
    }

    pub fn address(self) -> u64 {
        self.0.address()
    }

    #[inline(always)]
    pub fn get(self) -> Value {
        // SAFETY: by the invariant.
        unsafe { self.0.get() }
    }

    /// Writes with no barrier, where [`Heap::store`](super::Heap::store) has one.
    ///
    /// # Safety
    /// If the value is young, the place must be young or remembered.
    #[inline(always)]
    pub unsafe fn set(self, value: Value) {
        // SAFETY: by the invariant, and the caller's promise.
        unsafe { self.0.set(value) }
    }

    /// Writes `()`.
    pub fn clear(self) {
        // SAFETY: it is no pointer.
        unsafe { self.set(Value::UNIT) }
    }
}

/// A field that is a [`Place`].
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Mutable(Value);

impl Items<Mutable> {
    #[inline(always)]
    pub fn place(self, index: u64) -> Option<Place> {
        self.slot(index).map(Place)
    }
}

impl Value {
    /// The elements of a reference or an array.
    #[inline(always)]
    pub fn as_cells(self) -> Option<Items<Mutable>> {
        let fields = self.of_kind(Kind::Cells)?.fields();
        // SAFETY: they are the same words.
        Some(unsafe { Items::new(fields.start(), fields.len()) })
    }

    /// Where a reference holds its value.
    #[inline(always)]
    pub fn as_reference(self) -> Option<Place> {
        let header = Stamp::CELLS.with_fields(1);
        self.object_if(|found| found == header)?.fields().slot(0).map(Place)
    }

    /// Where a closure holds a value that it captured: `None` if this is no closure, and
    /// `Some(None)` if it has too few. The entry, which comes before them, is no place.
    #[inline(always)]
    pub fn capture(self, index: u32) -> Option<Option<Place>> {
        let closure = self.object_if(Header::is_closure)?;
        Some(closure.fields().slot(u64::from(index) + 1).map(Place))
    }
}
