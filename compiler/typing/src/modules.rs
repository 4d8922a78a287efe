//! The module language, which leaves no trace in Core.
//!
//! A structure is an environment whose values say what Core they stand for, and the declarations
//! of its body join those around it. Matching a signature only renames and hides. A functor is
//! checked once against its parameter, and its body is elaborated again for each argument, so every
//! application has variables, datatypes and exceptions of its own.

mod common;
mod constraint;
mod functor;
mod matching;
mod signature;
mod structure;
mod undetermined;

pub use functor::Functor;
pub use undetermined::Undetermined;
