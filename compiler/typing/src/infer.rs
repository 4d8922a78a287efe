//! Inference for the core language, and its translation to Core.
//!
//! The type of an expression is found bottom up, and then compared with what its place requires;
//! a pattern is checked top down against the type of its subject. A phrase in error has the type
//! [`Type::ERROR`], which agrees with everything, so one fault gives one report.

mod apply;
mod datatype;
mod dec;
mod deferred;
mod exp;
mod extensions;
mod function;
mod pat;
mod textbook;
mod ty;

use miniml_core::ExprId;

use crate::types::Type;

pub use deferred::Deferred;

/// An elaborated expression.
#[derive(Clone, Copy)]
pub struct Typed {
    pub expr: ExprId,
    pub ty: Type,
    /// Whether it is non-expansive (section 4.7), so that its type may be generalised.
    pub is_value: bool,
}

impl Typed {
    fn value(expr: ExprId, ty: Type) -> Self {
        Self { expr, ty, is_value: true }
    }

    fn expansive(expr: ExprId, ty: Type) -> Self {
        Self { expr, ty, is_value: false }
    }
}
