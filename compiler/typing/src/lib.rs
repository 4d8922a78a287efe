//! The type checker of miniml: from the abstract syntax to Core.
//!
//! An [`Elaborator`] takes the top-level phrases of a file and a [`Basis`], infers their types, and
//! gives back the bindings that they make and the Core that they mean. That Core has no modules and
//! no overloading, and binds each variable once: structures become the names of their contents, and
//! a functor's body is elaborated again for each argument.
//!
//! | Module | Job |
//! | --- | --- |
//! | `types` | Types, unification, generalisation, printing |
//! | `env` | What names stand for |
//! | `infer` | The core language (chapter 4 of the Definition) and the textbook notation |
//! | `modules` | Structures, signatures and functors (chapter 5) |
//! | `coverage` | Which values a match misses, and which of its rules are useless |
//! | `report` | The wording of errors and warnings |
//! | `describe` | Bindings as text |
//! | `subsumption` | Whether a program has a given type |
//! | `table` | Types and name resolutions by span, for a caller that asks for them |
//!
//! Comments cite rules by their numbers in *The Definition of Standard ML (Revised)*.

mod coverage;
mod describe;
mod elaborator;
mod env;
mod infer;
mod lookup;
mod modules;
mod report;
mod subsumption;
mod table;
mod types;

pub use describe::Echo;
pub use elaborator::{Elaborated, Elaborator};
pub use env::{Basis, Namespace};
pub use subsumption::Subsumption;
pub use table::{TypeData, TypeHead, TypeId, TypeTable};
pub use types::variable_name;
