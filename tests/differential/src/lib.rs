//! The differential tester: makes well-typed programs from seeds, runs each on the reference
//! interpreter and on the machine in every way, and shrinks any on which they disagree.
//! `docs/internals/testing.md` gives the method and the figures.

mod campaign;
mod engines;
mod front;
mod generate;
mod marks;
mod polyml;
mod probe;
mod report;
mod shrink;

pub use campaign::{Checks, Finding, Tester};
pub use engines::{Disagreement, Way};
pub use front::{Front, with_front};
pub use generate::{Grammar, GrammarError, LARGE_SIZES, Style, generate};
pub use marks::Marked;
pub use polyml::PolyMl;
pub use report::Report;
pub use shrink::shrink;
