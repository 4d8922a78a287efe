//! Whether a machine has the native tier.

use std::str::FromStr;

use miniml_host::Host;
use miniml_runtime::tier::Tier;
use miniml_runtime::{Options, Vm};

use crate::Settings;

/// When bytecode is compiled to machine code. The choice changes only how fast a program runs, and
/// where there is no native tier all three interpret.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Never.
    Off,
    /// Once it is hot, on another thread.
    #[default]
    Auto,
    /// Before it first runs.
    Always,
    /// At random points, from a seed. This is for tests of the tier.
    #[doc(hidden)]
    Erratic(u64),
}

impl Settings {
    /// A machine with the tier that these ask for, if there is one.
    pub fn machine(&self, options: Options, host: Host) -> Vm {
        Vm::with_tier(options, host, self.tier())
    }

    #[cfg(all(feature = "native", target_arch = "x86_64", unix))]
    fn tier(&self) -> Option<Box<dyn Tier>> {
        use miniml_native::{Mode, PerfMap};
        let mode = match self.jit {
            Jit::Off => return None,
            Jit::Auto => Mode::Auto,
            Jit::Always => Mode::Always,
            Jit::Erratic(seed) => Mode::Erratic(seed),
        };
        let warn = |error| crate::note(format_args!("warning: cannot write the perf map: {error}"));
        let perf_map = self.perf_map.then(PerfMap::create).and_then(|map| map.map_err(warn).ok());
        Some(miniml_native::tier(mode, perf_map))
    }

    #[cfg(not(all(feature = "native", target_arch = "x86_64", unix)))]
    fn tier(&self) -> Option<Box<dyn Tier>> {
        None
    }
}

impl FromStr for Jit {
    type Err = UnknownJit;

    fn from_str(name: &str) -> Result<Self, UnknownJit> {
        match name {
            "off" => Ok(Self::Off),
            "auto" => Ok(Self::Auto),
            "always" => Ok(Self::Always),
            _ => name
                .strip_prefix("erratic:")
                .and_then(|seed| seed.parse().ok())
                .map(Self::Erratic)
                .ok_or(UnknownJit),
        }
    }
}

/// A word that is none of those for a [`Jit`].
#[derive(Debug, thiserror::Error)]
#[error("expected `off`, `auto` or `always`")]
pub struct UnknownJit;
