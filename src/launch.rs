//! What the two binaries share: running bytecode, and ending with the right message and exit code.
//!
//! This is no part of the library's API. It names no crate of the compiler, so `miniml-vm` links
//! none.

mod backtrace;
mod bytecode;
mod failure;
mod process;

pub use backtrace::trace;
pub use bytecode::{Settings, ending, load, read, run, run_on};
pub use failure::{Ending, Failure, exit, report};
pub use process::{
    confine, excuse_closed_pipe, flush, host_options, main_host, note, parse_size, print,
};
