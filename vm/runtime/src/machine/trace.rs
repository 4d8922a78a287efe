//! The path of the exception in flight, noted as it goes, since a handler that passes it on has
//! already lost the frames above itself.

use crate::TraceEntry;
use crate::code::{CodeMap, Pc};

const HALF: usize = 128;

/// The addresses just after the raise and after each call that it has left. Of a long path, the
/// first half of `ends` keeps the start, and the second is a ring that keeps the end.
pub struct Trace {
    length: usize,
    ends: [Pc; 2 * HALF],
}

impl Trace {
    pub const HALF: usize = HALF;
    pub const LENGTH_OFFSET: usize = std::mem::offset_of!(Self, length);
    pub const ENDS_OFFSET: usize = std::mem::offset_of!(Self, ends);

    pub fn new() -> Self {
        Self { length: 0, ends: [Pc::UNKNOWN; 2 * HALF] }
    }

    #[inline(always)]
    fn place(position: usize) -> usize {
        if position < 2 * HALF { position } else { HALF + position % HALF }
    }

    #[inline(always)]
    pub fn start(&mut self, end: Pc) {
        (self.ends[0], self.length) = (end, 1);
    }

    #[inline(always)]
    pub fn push(&mut self, end: Pc) {
        let position = self.length;
        self.ends[Self::place(position)] = end;
        self.length = position + 1;
    }

    /// The entries, how many frames are omitted, and before which entry.
    pub fn describe(&self, code: &CodeMap) -> (Vec<TraceEntry>, u64, usize) {
        let head = self.length.min(HALF);
        let tail = self.length.saturating_sub(HALF).max(head);
        let mut entries = Vec::new();
        self.ends[..head].iter().for_each(|&end| code.describe(end, &mut entries));
        let omitted_at = entries.len();
        for position in tail..self.length {
            code.describe(self.ends[Self::place(position)], &mut entries);
        }
        (entries, (tail - head) as u64, omitted_at)
    }
}
