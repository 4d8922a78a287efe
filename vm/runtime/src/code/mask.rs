//! Live masks: which registers of a frame hold values that the collector must trace.

use miniml_bytecode::{RegisterSet, Representation};

use super::Reg;

/// If odd, a bit for each of the first 31 registers. If even, twice an index into [`Masks`].
#[derive(Clone, Copy, Debug)]
pub struct Mask(u32);

impl Mask {
    /// The first `count` registers, of 31 at most.
    pub const fn first(count: u32) -> Self {
        Self(u32::MAX >> (31 - count))
    }
}

/// The sets of registers that are too large for a [`Mask`].
#[derive(Default)]
pub struct Masks {
    large: Vec<RegisterSet>,
}

impl Masks {
    pub fn add(&mut self, live: &RegisterSet) -> Mask {
        if live.limit() < u32::BITS {
            return Mask((live.low_values() as u32) << 1 | 1);
        }
        self.large.push(live.clone());
        Mask((self.large.len() as u32 - 1) << 1)
    }

    #[inline(always)]
    pub fn for_each(&self, Mask(mask): Mask, mut visit: impl FnMut(Reg)) {
        if mask & 1 == 0 {
            let live = &self.large[mask as usize >> 1];
            return live.for_each(Representation::Value, |index| visit(Reg::new(index)));
        }
        let mut bits = mask >> 1;
        while bits != 0 {
            visit(Reg::new(bits.trailing_zeros()));
            bits &= bits - 1;
        }
    }
}
