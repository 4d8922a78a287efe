//! The reference interpreter: standard reduction of Core by substitution. The compiler is held to
//! it.
//!
//! A state is a closed term `E[r]`, held as its redex `r` and its evaluation context `E`, as in the
//! CC machine (Felleisen and Flatt, *Programming Languages and Lambda Calculi*, 7.1). A step
//! contracts `r` by one of the [`Rule`]s and moves to the next redex. There are no environments.
//! The store is the host's: a location is a node that terms share, freed with the last of them.
//! Nothing recurses on the host stack while a program runs.

mod arithmetic;
mod context;
mod foreign;
mod load;
mod machine;
mod matching;
mod primitive;
mod rules;
mod sequence;
mod term;
mod usage;
mod value;

pub use context::Context;
pub use load::LoadError;
pub use machine::{Limits, Machine, Stop};
pub use rules::Rule;
pub use term::{ExceptionName, Foreign, Form, IntStyle, Term};
