//! Gathers the modules and libraries that a program lacks, so that one run names them all.
//!
//! Loading stops at the first file with an error, unless that file lacks a module. It then goes on,
//! and keeps from the later files only their own missing modules: their other errors may be effects.

use miniml_syntax::Diagnostic;
use rustc_hash::FxHashSet;

use crate::error::{Cause, Failure, Result};

/// Not provided, and an unbound structure, signature or functor.
const CODES: [&str; 4] = ["E0210", "E0401", "E0402", "E0403"];

#[derive(Default)]
pub(crate) struct Missing {
    diagnostics: Vec<Diagnostic>,
    /// The message of each missing module, which names it.
    reported: FxHashSet<String>,
}

fn is_missing(diagnostic: &Diagnostic) -> bool {
    CODES.contains(&diagnostic.code.to_string().as_str())
}

impl Missing {
    /// Takes over a failure that loading should go on past, and gives back any other.
    pub fn pass(&mut self, failure: Failure) -> Result<()> {
        if self.diagnostics.is_empty() && !failure.diagnostics.iter().any(is_missing) {
            return Err(failure);
        }
        self.add(failure.diagnostics);
        Ok(())
    }

    pub fn add(&mut self, diagnostics: Vec<Diagnostic>) {
        let is_first = self.diagnostics.is_empty();
        let is_news = |it: &Diagnostic| {
            if is_missing(it) { self.reported.insert(it.message.clone()) } else { is_first }
        };
        self.diagnostics.extend(diagnostics.into_iter().filter(is_news));
    }

    /// The result of the whole load, given how it ended.
    pub fn conclude(self, ending: Result<()>) -> Result<()> {
        if self.diagnostics.is_empty() {
            return ending;
        }
        let last = ending.err().into_iter().flat_map(|failure| failure.diagnostics);
        let diagnostics = self.diagnostics.into_iter().chain(last).collect();
        Err(Failure { cause: Cause::Invalid, diagnostics })
    }
}
