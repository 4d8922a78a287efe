//! Why a text is not a program.

use crate::parser::MAX_NESTING;
use crate::{Diagnostic, Span};

pub(crate) type Result<T> = std::result::Result<T, SyntaxError>;

/// The first fault in the syntax of a file.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .diagnostic.message)]
pub struct SyntaxError {
    diagnostic: Box<Diagnostic>,
    incomplete: bool,
}

impl SyntaxError {
    /// Whether the text merely ended too early, so that a REPL should ask for more.
    pub fn is_incomplete(&self) -> bool {
        self.incomplete
    }

    pub fn diagnostic(&self) -> Diagnostic {
        (*self.diagnostic).clone()
    }

    pub(crate) fn at_end_of_input(self) -> Self {
        Self { incomplete: true, ..self }
    }

    /// Gives advice, unless there is some already.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.diagnostic.help.get_or_insert_with(|| help.into());
        self
    }

    pub(crate) fn secondary(mut self, span: Span, message: impl Into<String>) -> Self {
        *self.diagnostic = self.diagnostic.secondary(span, message);
        self
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("the character `{}` (U+{:04X}) cannot be used here", .0.escape_debug(), *.0 as u32)]
    Character(char),
    #[error("`{found}` is a {name} (U+{:04X}), which is not part of the language", *.found as u32)]
    Typographic { found: char, name: &'static str },
    #[error("`{0}` is textbook notation, but this file is Standard ML")]
    TextbookNotation(String),
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("this string is not closed on its line")]
    UnclosedString,
    #[error("this is not an escape sequence")]
    Escape,
    #[error("the character code {0} is too large")]
    EscapeRange(u32),
    #[error("a character constant must hold one byte, but this holds {0}")]
    CharLength(usize),
    #[error("this real constant is too large")]
    RealRange,
    #[error("`_{0}` is not provided: miniml has no foreign function interface")]
    ForeignFunction(String),
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: String },
    #[error("the infix operator `{0}` has no left operand")]
    MissingOperand(String),
    #[error("`{0}` and `{1}` have the same precedence but associate in opposite directions")]
    MixedAssociativity(String, String),
    #[error("a precedence is one digit, from 0 to 9")]
    Precedence,
    #[error("the {what} `{name}` appears twice")]
    Duplicate { what: &'static str, name: String },
    #[error("`{0}` cannot be redefined")]
    Reserved(String),
    #[error("a real constant cannot be a pattern")]
    RealPattern,
    #[error("only a variable can come before `as`")]
    LayeredPattern,
    #[error("the right side of `val rec` must be a `fn`")]
    RecursiveValue,
    #[error("this clause does not start with the name of a function")]
    ClauseHead,
    #[error("this clause defines `{found}`, but the first defines `{first}`")]
    ClauseName { first: String, found: String },
    #[error("the clauses of `{name}` take different numbers of arguments")]
    ClauseArity { name: String, found: usize },
    #[error("a {what} cannot be declared {place}")]
    Misplaced { what: String, place: &'static str },
    #[error("this is nested more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("{0} is an extension of Standard ML, which `--strict` refuses")]
    Extension(&'static str),
}

impl Fault {
    pub fn at(self, span: Span) -> SyntaxError {
        let diagnostic = Diagnostic::error(self.code(), &self).primary(span, self.label());
        SyntaxError { diagnostic: Box::new(diagnostic), incomplete: false }
    }

    fn code(&self) -> u16 {
        match self {
            Fault::Character(_) => 101,
            Fault::Typographic { .. } => 102,
            Fault::TextbookNotation(_) => 103,
            Fault::UnclosedComment => 104,
            Fault::UnclosedString => 105,
            Fault::Escape | Fault::EscapeRange(_) => 106,
            Fault::CharLength(_) => 107,
            Fault::RealRange => 108,
            Fault::ForeignFunction(_) => 109,
            Fault::Expected { .. } => 110,
            Fault::MissingOperand(_) => 111,
            Fault::MixedAssociativity(..) => 112,
            Fault::Precedence => 113,
            Fault::Duplicate { .. } => 114,
            Fault::Reserved(_) => 115,
            Fault::RealPattern => 116,
            Fault::LayeredPattern => 117,
            Fault::RecursiveValue => 118,
            Fault::ClauseHead => 119,
            Fault::ClauseName { .. } => 120,
            Fault::ClauseArity { .. } => 121,
            Fault::Misplaced { .. } => 122,
            Fault::TooDeep => 123,
            Fault::Extension(_) => 124,
        }
    }

    fn label(&self) -> String {
        match self {
            Fault::UnclosedComment => "no `*)` matches this; comments nest".into(),
            Fault::EscapeRange(_) => "a character is a byte, from 0 to 255".into(),
            Fault::Expected { expected, .. } => format!("expected {expected}"),
            Fault::Duplicate { .. } => "again here".into(),
            Fault::RealPattern => "reals have no equality".into(),
            Fault::ClauseArity { found, .. } => format!("this takes {found}"),
            _ => String::new(),
        }
    }
}
