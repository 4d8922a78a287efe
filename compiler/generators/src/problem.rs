//! What is wrong with a specification, as data for the caller to draw.

use std::ops::Range;

/// A range of bytes in the specification.
pub(crate) type Place = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    /// An error: the specification breaks the rules of its language.
    Malformed,
    /// An error: the automaton, or the work of building it, would pass a limit.
    TooLarge,
    /// A warning: the grammar is not LALR(1), and precedence does not settle the matter.
    Conflict,
    /// A warning: a rule can never apply.
    Unused,
    /// A warning: this is allowed, but is unlikely to mean what was intended.
    Suspicious,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
    pub place: Range<usize>,
    /// Other places that take part, each with a label.
    pub related: Vec<(Range<usize>, String)>,
    pub notes: Vec<String>,
}

impl Problem {
    pub(crate) fn new(kind: ProblemKind, place: Place, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), place, related: Vec::new(), notes: Vec::new() }
    }

    pub(crate) fn malformed(place: Place, message: impl Into<String>) -> Self {
        Self::new(ProblemKind::Malformed, place, message)
    }

    pub(crate) fn too_large(place: Place, message: impl Into<String>) -> Self {
        Self::new(ProblemKind::TooLarge, place, message)
    }

    pub(crate) fn with_related(mut self, place: Place, label: impl Into<String>) -> Self {
        self.related.push((place, label.into()));
        self
    }

    pub(crate) fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }
}
