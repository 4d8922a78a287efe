//! What can go wrong in finding a program's files.

use std::io;

use miniml_syntax::{Diagnostic, MAX_NESTING, Span, SyntaxError};

use crate::files::{MAX_FILE_MIB, MAX_FILES};

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Why a program was not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// One of its files could not be read.
    Unreadable,
    /// Its text is not a valid program or project.
    Invalid,
}

/// The diagnostics of a program that was not accepted. At least one is an error.
#[derive(Clone, Debug)]
pub struct Failure {
    pub cause: Cause,
    pub diagnostics: Vec<Diagnostic>,
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Failure { cause: Cause::Invalid, diagnostics: vec![error] }
    }
}

impl From<SyntaxError> for Failure {
    fn from(error: SyntaxError) -> Self {
        error.diagnostic().into()
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum DriverError {
    #[error("cannot read `{name}`: {}", reason(.source))]
    Unreadable { name: String, source: io::Error },
    #[error("`{}` depends on itself", .0[0])]
    Cycle(Vec<String>),
    #[error("`{0}` is too large: a file may have {MAX_FILE_MIB} MiB, and a program 4 GiB")]
    TooLarge(String),
    #[error("this program loads files more than {MAX_FILES} times")]
    TooManyFiles,
    #[error("this is nested more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: String },
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("the path variable `{0}` is not defined")]
    PathVariable(String),
    #[error("the path variable `{0}` has no end: variables name one another too deeply")]
    EndlessVariable(String),
    #[error("the {what} `{name}` is not defined here")]
    Undefined { what: &'static str, name: String },
    #[error("two members of this group declare `{name}`")]
    Ambiguous { name: String, first: Span },
    #[error("{0}")]
    Specification(String),
    #[error("{0}")]
    SpecificationTooLarge(String),
    #[error("the description stops here: {0}")]
    Stopped(String),
    #[error("the path of a file to load must be a string constant")]
    ComputedPath,
    #[error("a program in the sandbox may not load files")]
    Sandboxed,
    #[error("a project in the sandbox may not read the environment")]
    SandboxedVariable,
    #[error("`{name}` is not provided: miniml has no {facility}")]
    Unprovided { name: String, facility: &'static str },
}

impl DriverError {
    /// The failure, blamed on `span`. The default span blames no place.
    pub fn at(self, span: Span) -> Failure {
        let cause = match self {
            DriverError::Unreadable { .. } => Cause::Unreadable,
            _ => Cause::Invalid,
        };
        Failure { cause, diagnostics: vec![self.describe(span)] }
    }

    pub fn describe(&self, span: Span) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(self.code(), self);
        if span != Span::default() {
            diagnostic = diagnostic.primary(span, "");
        }
        match self {
            DriverError::Cycle(names) => {
                diagnostic.note(format!("the cycle is {} -> {}", names.join(" -> "), names[0]))
            }
            DriverError::ComputedPath => {
                diagnostic.note("files are loaded before the program runs")
            }
            DriverError::Sandboxed => diagnostic.help("give the file to miniml, before this one"),
            DriverError::SandboxedVariable => diagnostic.help("write the path without a variable"),
            DriverError::PathVariable(_) => {
                diagnostic.help("set it with `--mlb-path-var`, or in the environment")
            }
            DriverError::Ambiguous { first, .. } => diagnostic.secondary(*first, "first here"),
            _ => diagnostic,
        }
    }

    fn code(&self) -> u16 {
        match self {
            DriverError::Unreadable { .. } => 201,
            DriverError::Cycle(_) => 202,
            DriverError::TooLarge(_) | DriverError::TooManyFiles | DriverError::TooDeep => 203,
            DriverError::SpecificationTooLarge(_) => 203,
            DriverError::Expected { .. } | DriverError::Unclosed(_) => 204,
            DriverError::PathVariable(_) | DriverError::EndlessVariable(_) => 205,
            DriverError::Undefined { .. } => 206,
            DriverError::Ambiguous { .. } => 207,
            DriverError::Specification(_) => 208,
            DriverError::Stopped(_) => 209,
            DriverError::Unprovided { .. } => 210,
            DriverError::ComputedPath => 211,
            DriverError::Sandboxed | DriverError::SandboxedVariable => 212,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum DriverWarning {
    #[error("`{0}` is left out: it does not compile, and no export needs it")]
    LeftOut(String),
    #[error("{0}")]
    Conflict(String),
    #[error("{0}")]
    UnusedRule(String),
    #[error("{0}")]
    Suspicious(String),
}

impl DriverWarning {
    pub fn at(self, span: Span, label: impl Into<String>) -> Diagnostic {
        let number = match self {
            DriverWarning::LeftOut(_) => 201,
            DriverWarning::Conflict(_) => 202,
            DriverWarning::UnusedRule(_) => 203,
            DriverWarning::Suspicious(_) => 204,
        };
        Diagnostic::warning(number, self).primary(span, label)
    }
}

fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a directory".into(),
        io::ErrorKind::PermissionDenied => "permission is denied".into(),
        _ => error.to_string(),
    }
}
