//! Finds a miniml program's files and runs the compiler's phases over them.
//!
//! [`check`] takes a whole program to Core, and [`Checked::compile`] takes that to bytecode.
//! A [`Session`] checks a program an entry at a time, and a [`Linker`] makes units of the entries.
//! They follow `use`, `.mlb` and `.cm`, and load only the library files that the program names.

mod decode;
mod error;
mod files;
mod free_modules;
mod generated;
mod library;
mod link;
mod loader;
mod missing;
mod program;
mod project;
mod report;
mod rounding;
mod scope;
mod session;
mod subsumption;
mod texts;
mod tools;
mod unprovided;
mod unused;
mod uses;

pub use error::{Cause, Failure};
pub use link::{Linker, slot_of};
pub use miniml_backend::{Options, PASSES, Point};
pub use miniml_typing::{Echo, TypeTable};
pub use program::{Checked, Refusal, check};
pub use report::{MessageFormat, terminal_colour};
pub use session::{Checkpoint, Entry, Input, LoadOptions, Session};
pub use subsumption::Subsumption;
pub use texts::read;
pub use tools::{Tool, ToolOutput};
