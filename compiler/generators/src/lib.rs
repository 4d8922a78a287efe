//! ML-Lex and ML-Yacc: from the text of a specification to the text of a Standard ML module.
//!
//! Neither generator touches a file or checks the ML in a specification. That ML is copied, and
//! [`Generated::copies`] says from where. Every place is a range of bytes in the specification.
//! Time and memory are bounded: a specification that needs more is [`ProblemKind::TooLarge`].

mod cursor;
mod lex;
mod output;
mod problem;
mod yacc;

pub use lex::{Lexer, lex};
pub use output::{Copy, Generated};
pub use problem::{Problem, ProblemKind};
pub use yacc::{Parser, yacc};
