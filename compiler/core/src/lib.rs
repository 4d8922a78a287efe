//! Core, the small lambda language between miniml's type checker and its engines.
//!
//! Core has nested patterns, primitives and spans, but no types, modules, overloading or fixity.
//! The reference interpreter gives it its meaning, and the back end must agree.

mod check;
mod mentions;
mod prim;
mod print;
mod term;

pub use check::{CheckError, Problem, check};
pub use mentions::{Mention, binders, mentions, pattern_variables};
pub use miniml_host::{BigInt, BuiltinException, Intrinsic, Nature, shape};
pub use prim::{Arith, Compared, Comparison, Equality, Numeric, Ordered, Prim, Rounded};
pub use print::print;
pub use term::*;
