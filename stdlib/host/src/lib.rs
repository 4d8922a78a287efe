//! What miniml's engines share: host functions on plain Rust types, the printing of values, and the
//! meter that bounds a run.
//!
//! A host function is linked by name, and a released name never changes its meaning.

mod adapter;
mod cost;
mod datum;
mod exception;
mod host;
mod intrinsic;
mod meter;
mod nature;
mod numbers;
pub mod shape;
pub mod show;
mod strings;
mod system;

pub use adapter::{Argument, Outcome, Reply, TypedFunction};
pub use datum::{Datum, Failure};
pub use exception::BuiltinException;
pub use host::{Host, HostFunction, Input, Options, Output};
pub use intrinsic::{Intrinsic, Linked};
pub use meter::{Cutoff, Meter, WORK_PER_UNIT, Work};
pub use nature::Nature;
pub use num_bigint::BigInt;
pub use numbers::big;
#[cfg(target_os = "linux")]
pub use system::posix::RawCalls;
pub use system::{UnwrittenFile, standard};

/// The most elements that a string, an array or a vector can have.
pub const MAX_LENGTH: usize = (1 << 31) - 1;

/// The built-in host functions, by module.
const TABLE: &[&[adapter::Entry]] = &[
    // Numbers and text.
    numbers::decimal::FUNCTIONS,
    numbers::int_inf::FUNCTIONS,
    numbers::int_text::FUNCTIONS,
    numbers::real::FUNCTIONS,
    numbers::real32::FUNCTIONS,
    numbers::real_text::FUNCTIONS,
    numbers::rounding::FUNCTIONS,
    numbers::word64::FUNCTIONS,
    strings::FUNCTIONS,
    // The operating system.
    system::clock::FUNCTIONS,
    system::errors::FUNCTIONS,
    system::files::FUNCTIONS,
    system::packing::FUNCTIONS,
    system::posix::FUNCTIONS,
    system::process::FUNCTIONS,
    system::streams::FUNCTIONS,
];
