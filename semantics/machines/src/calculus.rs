//! The small calculus that the textbook machines and the derivations share: Pfenning's Mini-ML,
//! with the integers and `min` of FUN, and Felleisen and Flatt's `letcc`, handlers and store.
//!
//! Terms keep the program's own names. They come from the syntax tree and not from Core, so a
//! program needs no type to be run.

mod context;
mod data;
mod error;
mod nameless;
mod pattern;
pub(crate) mod positional;
mod program;
mod reduce;
mod shared;
mod term;
mod translate;
mod value;
mod written;

pub(crate) use context::{Context, Frame};
pub(crate) use data::{Con, Fault, Op, Operand, delta};
pub use error::Feature;
pub(crate) use nameless::nameless;
pub(crate) use pattern::{Match, Pattern};
pub(crate) use program::Goal;
pub use program::{Program, Reading};
pub(crate) use reduce::{Notion, contract, contract_binding};
pub(crate) use shared::{List, Measure, Shared, total};
pub(crate) use term::{Form, Name, Term};
pub(crate) use value::{Closure, Env, Value};
pub(crate) use written::Written;
