//! Sources, diagnostics, the lexer and the parser of miniml.

pub mod ast;
mod diagnostic;
mod error;
mod fixity;
mod lexer;
mod literal;
mod parser;
mod pieces;
mod render;
mod source;
mod token;

pub use diagnostic::{Code, Diagnostic, Label, Severity};
pub use error::SyntaxError;
pub use fixity::{Fixities, Fixity, FixityMark};
pub use literal::unescape;
pub use parser::{MAX_NESTING, Parser, parse};
pub use pieces::{Piece, pieces};
pub use render::Colour;
pub use source::{Copied, Dialect, Extensions, Location, Origin, SourceFile, SourceMap, Span};

/// Runs one level of a recursive tree walk, moving to a new stack segment when this one is low.
///
/// Every recursion over a user's program goes through this, so no input overflows the host stack.
#[inline]
pub fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, walk)
}
