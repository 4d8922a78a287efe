//! Counts what the terms of this thread use: the memory that they take, and the work of making and
//! visiting them. It has no bearing on what a program means.

use std::cell::Cell;

use miniml_host::Work;

use crate::term::{Form, NODE_BYTES, Parts};

const WORD: usize = size_of::<usize>();
/// The work of making or visiting a term, and of each of its parts.
const TERM_WORK: Work = 24;
const PART_WORK: Work = 4;
/// The work of passing over a frame, which is seldom in the processor's cache.
const FRAME_WORK: Work = 120;
/// What a node costs besides, if it takes memory that the run has not used before.
const FRESH_NODE_WORK: Work = 100;

thread_local! {
    static NODES: Cell<usize> = const { Cell::new(0) };
    static PAYLOAD_WORDS: Cell<usize> = const { Cell::new(0) };
    static UNPAID_WORK: Cell<Work> = const { Cell::new(0) };
}

/// Follows the memory that the terms of one run take.
///
/// The allocator can put a node where another was freed, but often not a string or an array. So
/// nodes count as the most that there have been.
#[derive(Default)]
pub(crate) struct Footprint {
    most_nodes: usize,
}

impl Footprint {
    pub(crate) fn update(&mut self) {
        if NODES.get() > self.most_nodes {
            let fresh = NODES.get() - std::mem::replace(&mut self.most_nodes, NODES.get());
            UNPAID_WORK.set(UNPAID_WORK.get() + FRESH_NODE_WORK * fresh as Work);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.most_nodes.max(NODES.get()) * shared(NODE_BYTES) + PAYLOAD_WORDS.get() * WORD
    }
}

/// Notes the making or the visiting of a term, which has this many parts.
pub(crate) fn note_parts(count: usize) {
    UNPAID_WORK.set(UNPAID_WORK.get() + TERM_WORK + PART_WORK * count as Work);
}

/// Notes that a raise has passed over a frame.
pub(crate) fn note_frame() {
    UNPAID_WORK.set(UNPAID_WORK.get() + FRAME_WORK);
}

/// The work that has been noted since the last call.
pub(crate) fn take_work() -> Work {
    UNPAID_WORK.take()
}

/// What the allocator takes for this many bytes: it adds a header, and rounds up.
fn allocation(bytes: usize) -> usize {
    (bytes + WORD).next_multiple_of(2 * WORD).max(4 * WORD)
}

/// As [`allocation`], behind an `Rc`.
fn shared(bytes: usize) -> usize {
    allocation(2 * WORD + bytes)
}

/// Counts a node for as long as it lives, and the words that it owns besides its own.
pub(crate) struct Weight(u32);

impl Weight {
    pub(crate) fn of(form: &Form, parts: &Parts) -> Self {
        let vector = |bytes| allocation(4 * WORD) + allocation(bytes);
        let payload = match form {
            Form::Big(number) => shared(4 * WORD) + allocation((number.bits() / 8) as usize),
            Form::String(bytes) => shared(bytes.len()),
            Form::Bytes(bytes) => vector(bytes.borrow().len()),
            Form::Array(elements) => vector(elements.borrow().capacity() * WORD),
            _ if parts.spilled() => allocation(parts.len() * WORD),
            _ => 0,
        };
        Self::counted(u32::try_from(payload / WORD).unwrap_or(u32::MAX))
    }

    fn counted(words: u32) -> Self {
        NODES.set(NODES.get() + 1);
        PAYLOAD_WORDS.set(PAYLOAD_WORDS.get() + words as usize);
        Self(words)
    }
}

impl Clone for Weight {
    fn clone(&self) -> Self {
        Self::counted(self.0)
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        NODES.set(NODES.get() - 1);
        PAYLOAD_WORDS.set(PAYLOAD_WORDS.get() - self.0 as usize);
    }
}
