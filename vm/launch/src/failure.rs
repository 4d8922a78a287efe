//! The ways in which a command fails, each with its message and its exit code.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::note;

/// The exit status of a command that did its work, or why it did not.
pub type Ending = Result<u8, Failure>;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// Each line of `trace` says where the exception passed.
    #[error("uncaught exception {exception}{}", indented(trace))]
    Uncaught { exception: String, trace: Vec<String> },
    /// The program ended on the `Io` that a closed pipe on standard output raises.
    #[error("nobody reads the output any more")]
    ReaderGone,
    #[error("the engines disagree: {0}")]
    Disagreement(String),
    #[error("{0}")]
    Usage(String),
    #[error("cannot read `{}`: {error}", path.display())]
    Read { path: PathBuf, error: io::Error },
    #[error("cannot write `{}`: {error}", path.display())]
    Write { path: PathBuf, error: io::Error },
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    /// The compiler's diagnostics, ready to print.
    #[error("{rendered}")]
    Diagnosed { rendered: String, unreadable: bool },
    #[error("{0}")]
    Refused(String),
    #[error("the heap limit was reached{} (see --max-heap)", within(function.as_deref()))]
    HeapLimit { function: Option<String> },
    #[error("out of fuel (see --fuel)")]
    OutOfFuel,
    #[error("out of fuel: stopped after {0} steps (see --fuel)")]
    OutOfSteps(u64),
    #[error("a term has grown too large to work with")]
    TermTooLarge,
    #[error("stuck: the term is no value, and no rule applies")]
    Stuck,
}

fn indented(lines: &[String]) -> String {
    lines.iter().flat_map(|line| ["\n  ", line]).collect()
}

fn within(function: Option<&str>) -> String {
    function.map(|name| format!(" in `{name}`")).unwrap_or_default()
}

impl Failure {
    /// The compiler has refused a program that it could read.
    pub fn diagnosed(rendered: String) -> Self {
        Self::Diagnosed { rendered, unreadable: false }
    }

    /// Something has happened that no program should be able to cause.
    pub fn fault(what: impl Display) -> Self {
        Self::Refused(format!("a fault in miniml: {what}"))
    }

    pub fn is_closed_pipe(&self) -> bool {
        match self {
            Self::Output(error) => error.kind() == io::ErrorKind::BrokenPipe,
            other => matches!(other, Self::ReaderGone),
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::Uncaught { .. } | Self::ReaderGone | Self::Disagreement(_) | Self::Stuck => 1,
            Self::Usage(_) | Self::Read { .. } | Self::Write { .. } | Self::Output(_) => 2,
            Self::Diagnosed { unreadable: true, .. } => 2,
            Self::Diagnosed { .. } | Self::Refused(_) => 3,
            Self::HeapLimit { .. } | Self::OutOfFuel | Self::OutOfSteps(_) | Self::TermTooLarge => {
                4
            }
        }
    }
}

/// Reports a failure, and gives the process's exit code.
pub fn exit(ending: Ending) -> ExitCode {
    ExitCode::from(ending.inspect_err(report).unwrap_or_else(|failure| failure.status()))
}

/// Tells of a failure on standard error.
pub fn report(failure: &Failure) {
    match failure {
        // The reader has seen all that it wanted, as `head` does.
        _ if failure.is_closed_pipe() => {}
        Failure::Diagnosed { rendered, .. } => note(rendered.trim_end()),
        _ => note(format_args!("error: {failure}")),
    }
}
