//! Runs a module as a process: from the bytes of an `.mbc` file, through the standard streams, to
//! the right message and exit code.
//!
//! Every command ends through [`exit`]. This names no crate of the compiler, so `miniml-vm` links
//! none.

mod backtrace;
mod bytecode;
mod failure;
mod file;
mod jit;
mod process;
mod standalone;

pub use backtrace::trace;
pub use bytecode::{Settings, ending, load, run, run_on, verify_compiled};
pub use failure::{Ending, Failure, exit, report};
pub use file::{read, write_whole};
pub use jit::Jit;
pub use process::{
    confine, excuse_closed_pipe, flush, host_options, main_host, note, parse_size, print,
};
pub use standalone::{run_if_standalone, write_standalone};
