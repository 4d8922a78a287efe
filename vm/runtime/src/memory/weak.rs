//! Weak references: objects whose targets the collectors do not trace.
//!
//! One is laid out as sixteen bytes: the target, and the next one in a list of all those of its
//! generation. After tracing, a collector goes through that list, drops the references that are
//! dead, and corrects or clears the targets of the others. A target is never younger than its
//! reference, so a minor collection need not look at the old ones.

use super::buffer::Buffer;
use super::major::Marks;
use super::{Kind, Room, Slot, Stamp, Value, WORD};

/// Where the two words are, after the header and the length.
const TARGET: usize = 2;
const NEXT: usize = 3;

/// Stands for a target that has been collected, and for the end of a list. It is no value.
const NOTHING: u64 = Value::POISON;

/// Invariant: the start of a weak reference, until the next collection.
#[derive(Clone, Copy)]
pub struct Weak(Slot);

impl Weak {
    pub const WORDS: usize = 4;

    pub fn of(value: Value) -> Option<Self> {
        Some(Self(value.of_kind(Kind::Weak)?.start()))
    }

    pub fn target(self) -> Option<Value> {
        // SAFETY: by the invariant, that word is `NOTHING` or a value that the collectors have kept
        // up to date.
        unsafe { (self.0.add(TARGET).bits() != NOTHING).then(|| self.0.add(TARGET).get()) }
    }
}

/// Invariant: each list holds just the weak references of its generation.
pub struct WeakLists {
    young: u64,
    old: u64,
}

impl WeakLists {
    pub(super) const EMPTY: Self = Self { young: NOTHING, old: NOTHING };

    /// # Safety
    /// The room must be in the nursery, with [`Weak::WORDS`] left.
    pub unsafe fn add(&mut self, room: &mut Room, target: Value) -> Value {
        let words = [target.bits(), self.young];
        // SAFETY: the caller's promise; and these are the words of a weak reference.
        let weak = unsafe { room.digits(Stamp::new(Kind::Weak, 0), words.into_iter()) };
        self.young = weak.bits();
        weak
    }

    /// # Safety
    /// A minor collection must have just copied what is live, and left the nursery as it was.
    pub(super) unsafe fn after_minor(&mut self, nursery: &Buffer) {
        let survivor = |bits: u64| {
            // SAFETY: the bits are a value's. A young object starts with its header, which is odd,
            // or else with the address of its copy.
            unsafe {
                if Buffer::index_of(nursery.start(), Value::from_bits(bits)) >= nursery.len() as u64
                {
                    return Some(bits);
                }
                Some(Slot::from_address(bits).bits()).filter(|first| first & 1 == 0)
            }
        };
        while self.young != NOTHING {
            // SAFETY: by the invariant these are weak references, of which copying changed only the
            // headers.
            unsafe {
                let (original, copy) = (Slot::from_address(self.young), survivor(self.young));
                self.young = original.add(NEXT).bits();
                let Some(copy) = copy else { continue };
                self.keep(Slot::from_address(copy), copy, survivor);
            }
        }
    }

    /// # Safety
    /// The old generation must be at `start`, as it was marked, and must be compacted next.
    pub(super) unsafe fn before_compaction(&mut self, marks: &Marks, start: Slot) {
        let survivor = |bits: u64| {
            // SAFETY: the bits are only compared.
            match marks.index_of(unsafe { Value::from_bits(bits) }) {
                None => Some(bits),
                Some(index) => Some(start.address() + (marks.destination(index)? * WORD) as u64),
            }
        };
        let mut next = std::mem::replace(&mut self.old, NOTHING);
        // SAFETY: the bits are only compared.
        while let Some(index) = marks.index_of(unsafe { Value::from_bits(next) }) {
            // SAFETY: by the invariant, a weak reference was marked at that index.
            unsafe {
                let (weak, destination) = (start.add(index), survivor(next));
                next = weak.add(NEXT).bits();
                let Some(destination) = destination else { continue };
                self.keep(weak, destination, survivor);
            }
        }
    }

    /// Updates the target of the reference at `weak`, and lists it as old under `address`.
    ///
    /// # Safety
    /// It must be a weak reference, which will be at that address when the collection ends.
    unsafe fn keep(&mut self, weak: Slot, address: u64, survivor: impl Fn(u64) -> Option<u64>) {
        // SAFETY: the caller's promise.
        unsafe {
            let target = Some(weak.add(TARGET).bits()).filter(|&bits| bits != NOTHING);
            weak.add(TARGET).set_bits(target.and_then(survivor).unwrap_or(NOTHING));
            weak.add(NEXT).set_bits(std::mem::replace(&mut self.old, address));
        }
    }
}
