//! Which registers are worth having in the processor's where paths meet. Any answer is safe.

use miniml_bytecode::{Flow, Instruction, Leading, Mention};
use miniml_runtime::tier::Listing;
use rustc_hash::FxHashMap;

use super::call::IN_REGISTERS;
use super::select::is_always_called;
use crate::region::{Region, for_each_successor};

/// A set of the first 128 registers. The rest are in the frame wherever paths meet.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Registers(u128);

impl Registers {
    pub fn contains(self, register: u32) -> bool {
        self.0.unbounded_shr(register) & 1 == 1
    }

    fn insert(&mut self, register: u32) {
        self.0 |= 1_u128.unbounded_shl(register);
    }
}

/// What some instructions do with registers.
#[derive(Clone, Copy, Default)]
pub struct Effect {
    pub reads: Registers,
    pub writes: Registers,
    /// Whether they leave every value in the frame alone, as a call does.
    pub flushes: bool,
}

pub struct Usage {
    /// The registers that may be read from each instruction on, before anything flushes them.
    pub wanted: Vec<Registers>,
    /// For the head of each loop, what is done from there to the last jump back.
    pub loops: FxHashMap<usize, Effect>,
}

impl Usage {
    pub fn new(listing: &Listing, region: &Region) -> Self {
        /// Enough for loops nested this deep.
        const PASSES: usize = 4;
        let code = &listing.function.code;
        let effects: Vec<(usize, Effect)> =
            region.indices().map(|it| (it, effect(&code[it]))).collect();

        let mut wanted = vec![Registers::default(); code.len()];
        let mut last_jumps = FxHashMap::default();
        for &(index, effect) in std::iter::repeat_n(effects.iter().rev(), PASSES).flatten() {
            let mut later = 0;
            for_each_successor(listing, index, |next| {
                later |= wanted[next].0;
                if next <= index {
                    last_jumps.entry(next).or_insert(index);
                }
            });
            let kept = if effect.flushes { 0 } else { later & !effect.writes.0 };
            wanted[index] = Registers(effect.reads.0 | kept);
        }

        let loops = last_jumps.into_iter().map(|(head, last)| {
            let body = effects.iter().filter(|it| (head..=last).contains(&it.0));
            let sum = body.fold(Effect::default(), |sum, (_, effect)| Effect {
                reads: Registers(sum.reads.0 | effect.reads.0),
                writes: Registers(sum.writes.0 | effect.writes.0),
                flushes: sum.flushes || effect.flushes,
            });
            (head, sum)
        });
        Self { wanted, loops: loops.collect() }
    }
}

fn effect(instruction: &Instruction) -> Effect {
    let is_called = is_always_called(instruction);
    let mut effect =
        Effect { flushes: is_called || instruction.flow() == Flow::Calls, ..Effect::default() };
    instruction.for_each_mention(|mention| {
        let (first, count) = match mention {
            Mention::Writes(register, _) => return effect.writes.insert(register),
            Mention::Reads(register, _) if !is_called => (register, 1),
            Mention::Window(window) => (window.base + 1, window.count),
            Mention::Leading(Leading(count)) => (0, count),
            _ => return,
        };
        (first..first + count.min(IN_REGISTERS)).for_each(|register| effect.reads.insert(register));
    });
    effect
}
