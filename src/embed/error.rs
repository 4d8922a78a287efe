//! What can go wrong, in terms that name none of the compiler's or the machine's types.

use std::io;

use miniml_driver::{Cause, Refusal};
use miniml_engine::Halt;
use miniml_runtime::Outcome;
use miniml_syntax::{Colour, Diagnostic, SourceMap};

/// Why ML code gave no result. An [`Engine`](crate::Engine) is usable after any of these, and has
/// lost no earlier declaration.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source was refused, and none of it has run. The text is what `miniml check` would print.
    #[error("{0}")]
    Compile(String),
    /// A source or project file could not be read. The text names it.
    #[error("{0}")]
    Unreadable(String),
    /// An expression does not have the type that Rust asked for. It has not run.
    #[error("expected a value of type `{expected}`, found `{found}`")]
    #[non_exhaustive]
    Type {
        /// The ML type of the Rust types.
        expected: String,
        /// The expression's type, or `no expression`.
        found: String,
    },
    /// An exception that no handler caught.
    #[error("uncaught exception {message}")]
    #[non_exhaustive]
    Exception {
        /// Its constructor, as in `Fail`.
        name: String,
        /// Its value, as in `Fail "no luck"`.
        message: String,
        /// A line for each place that it passed, innermost first.
        backtrace: Vec<String>,
    },
    /// See [`Options::max_heap`](crate::Options::max_heap).
    #[error("the heap limit was reached")]
    HeapLimit,
    /// See [`Options::fuel`](crate::Options::fuel).
    #[error("out of fuel")]
    OutOfFuel,
    /// See [`Interrupter`](crate::Interrupter).
    #[error("interrupted")]
    Interrupted,
    /// The code called `OS.Process.exit`. The process goes on.
    #[error("exit with status {0}")]
    Exit(u8),
    /// The code threw to a continuation of an earlier load, evaluation or call. The rest of that
    /// has run again, and its result is dropped.
    #[error("a throw left for a continuation of earlier code")]
    Escaped,
    /// A string in the result is not UTF-8. Ask for `Vec<u8>` to get any bytes.
    #[error("a string in the result is not UTF-8")]
    NotUtf8,
    /// The bytecode is damaged, too new or unsound.
    #[error("the bytecode was refused: {0}")]
    Bytecode(String),
    /// What the code wrote could not be flushed.
    #[error("cannot write the output: {0}")]
    Output(#[source] io::Error),
}

impl Error {
    pub(super) fn of_halt(halt: Halt, sources: &SourceMap) -> Self {
        match halt {
            Halt::Refused(it) => Self::refused(it.cause, &it.diagnostics, sources),
            Halt::Stopped(outcome) => Self::of_outcome(outcome),
            Halt::Escaped => Self::Escaped,
            Halt::Mismatch { expected, found } => {
                Self::Type { expected, found: found.unwrap_or_else(|| "no expression".to_owned()) }
            }
            Halt::NotUtf8 => Self::NotUtf8,
            Halt::Internal(fault) => Self::Bytecode(fault),
        }
    }

    pub(super) fn of_refusal(refusal: Refusal) -> Self {
        Self::refused(refusal.cause, &refusal.diagnostics, &refusal.sources)
    }

    pub(super) fn of_outcome(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Done => Self::Exit(0),
            Outcome::Exit(status) => Self::Exit(status),
            Outcome::Uncaught(uncaught) => {
                let backtrace = miniml_launch::trace(&uncaught);
                Self::Exception { name: uncaught.name, message: uncaught.message, backtrace }
            }
            Outcome::HeapLimit { .. } => Self::HeapLimit,
            Outcome::OutOfFuel => Self::OutOfFuel,
            Outcome::Interrupted => Self::Interrupted,
            Outcome::Fault(fault) => Self::Bytecode(fault.to_string()),
        }
    }

    fn refused(cause: Cause, diagnostics: &[Diagnostic], sources: &SourceMap) -> Self {
        let text = render(diagnostics, sources).join("\n");
        match cause {
            Cause::Unreadable => Self::Unreadable(text),
            Cause::Invalid => Self::Compile(text),
        }
    }
}

pub(super) fn render(diagnostics: &[Diagnostic], sources: &SourceMap) -> Vec<String> {
    diagnostics.iter().map(|each| each.render(sources, Colour::Never)).collect()
}
