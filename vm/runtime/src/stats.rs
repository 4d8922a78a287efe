//! What a machine has done so far.

use std::fmt;
use std::time::Duration;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    pub allocated_bytes: u64,
    /// What survived the nursery.
    pub promoted_bytes: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    pub minor_time: Duration,
    pub major_time: Duration,
    /// The most that the old generation has held.
    pub peak_old_bytes: u64,
    /// The largest that the stack's memory has been.
    pub peak_stack_bytes: u64,
    /// Counted only if the machine has fuel or an interrupt flag.
    pub fuel_used: Option<u64>,
    /// The fuel that it takes to cover the work of the last run. Counted when `fuel_used` is.
    pub work_in_fuel: Option<u64>,
    /// What the native tier has compiled, and how long that took.
    pub compiled_instructions: u64,
    pub compile_time: Duration,
}

impl Stats {
    /// The figures that are the same on every run, and in either tier.
    pub fn repeatable(self) -> Self {
        let none = Duration::ZERO;
        Self {
            minor_time: none,
            major_time: none,
            compiled_instructions: 0,
            compile_time: none,
            ..self
        }
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let sizes = [
            ("allocated", self.allocated_bytes),
            ("promoted", self.promoted_bytes),
            ("peak old generation", self.peak_old_bytes),
            ("peak stack", self.peak_stack_bytes),
        ];
        for (label, bytes) in sizes {
            writeln!(f, "{label:20}{:10.1} MiB", bytes as f64 / f64::from(1 << 20))?;
        }
        for (label, units) in [("fuel used", self.fuel_used), ("work, in fuel", self.work_in_fuel)]
        {
            if let Some(units) = units {
                writeln!(f, "{label:20}{units:10}")?;
            }
        }
        let Self { compiled_instructions: compiled, compile_time, .. } = *self;
        if compiled > 0 {
            writeln!(f, "{:20}{compiled:10} in {compile_time:.1?}", "native instructions")?;
        }
        let Self { minor_collections, minor_time, major_collections, major_time, .. } = self;
        writeln!(f, "{:20}{minor_collections:10} in {minor_time:.1?}", "minor collections")?;
        write!(f, "{:20}{major_collections:10} in {major_time:.1?}", "major collections")
    }
}
