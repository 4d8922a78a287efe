//! The bound on the work done for one grammar, whose automaton may be exponentially large.

/// A step takes a short time and keeps a few words at most.
const STEPS: usize = 30_000_000;

pub struct Budget {
    remaining: usize,
}

#[derive(Debug)]
pub struct Exhausted;

impl Default for Budget {
    fn default() -> Self {
        Self { remaining: STEPS }
    }
}

impl Budget {
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.remaining = self.remaining.checked_sub(steps).ok_or(Exhausted)?;
        Ok(())
    }
}
