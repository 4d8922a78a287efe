//! How often each op of the last module loaded has run: the evidence from which
//! `examples/choose-sequences.rs` chooses what to fuse.

use crate::code::Pc;
use crate::memory::WORD;

/// A run is cut short after this many ops, which show well enough what it does.
const MOST_COUNTED: u64 = 1_200_000_000;

pub struct OpCount {
    /// The op's type, with its paths.
    pub name: &'static str,
    /// The index of its successor.
    pub successor: usize,
    pub runs: u64,
    /// How many of those runs went on to the successor.
    pub continued: u64,
}

#[derive(Default)]
pub struct Counts {
    pub ops: Vec<OpCount>,
    start: u64,
    /// For each word from `start`, the index of the op that begins there.
    indices: Vec<usize>,
    previous: Option<usize>,
    total: u64,
}

impl Counts {
    pub fn watch(&mut self, ops: impl Iterator<Item = (Pc, &'static str, usize)>) {
        *self = Self::default();
        for (index, (pc, name, successor)) in ops.enumerate() {
            if index == 0 {
                self.start = pc.to_bits();
            }
            self.indices.resize(self.word_of(pc) + 1, index);
            self.ops.push(OpCount { name, successor, runs: 0, continued: 0 });
        }
    }

    fn word_of(&self, pc: Pc) -> usize {
        pc.to_bits().wrapping_sub(self.start) as usize / WORD
    }

    /// Counts the op at `pc`, unless it is in a stub, and says whether to go on.
    pub fn count(&mut self, pc: Pc) -> bool {
        let index = self.indices.get(self.word_of(pc)).copied();
        if let Some(index) = index {
            self.ops[index].runs += 1;
            if let Some(previous) = self.previous.map(|previous| &mut self.ops[previous]) {
                previous.continued += u64::from(previous.successor == index);
            }
        }
        self.previous = index;
        self.total += 1;
        self.total < MOST_COUNTED
    }
}
