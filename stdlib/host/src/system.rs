//! Host functions that reach the operating system.
//!
//! One that the system refuses raises `HostFailure`, and `last_error` then tells why. Times are
//! nanoseconds, as unbounded integers.

pub(crate) mod clock;
mod descriptors;
pub(crate) mod errors;
pub(crate) mod files;
pub(crate) mod packing;
#[cfg_attr(unix, path = "system/platform/unix.rs")]
#[cfg_attr(not(unix), path = "system/platform/portable.rs")]
mod platform;
pub(crate) mod posix;
pub(crate) mod process;
pub mod standard;
pub(crate) mod streams;
#[cfg(test)]
mod tests;
mod watcher;
mod writer;
mod zone;

pub use descriptors::UnwrittenFile;
pub(crate) use descriptors::{Descriptors, STDERR, STDOUT};
pub(crate) use zone::Zone;
