//! Evaluation contexts: `E ::= [] | E[f(v, ..., [], e, ...)]`, for each form `f` with operands.

use super::{List, Measure, Term};

/// The terms around the hole, innermost first.
pub type Context = List<Frame>;

/// A term with a hole for one of its parts.
#[derive(Clone)]
pub struct Frame {
    pub term: Term,
    pub position: usize,
}

impl Frame {
    pub fn around(term: &Term, position: usize) -> Self {
        Self { term: term.with(position, Term::hole()), position }
    }

    pub fn fill(&self, part: &Term) -> Term {
        self.term.with(self.position, part.clone())
    }

    /// Whether the hole is the last of the operands.
    pub fn is_last(&self) -> bool {
        self.position + 1 == self.term.operands().len()
    }
}

impl Measure for Frame {
    fn size(&self) -> u64 {
        self.term.size() - 1
    }
}

impl Context {
    /// Splits `self[term]` into its next redex and the context of that, which this becomes.
    /// `pending` says which part of a term must be evaluated first, if any must. The result is a
    /// value only if the whole term is.
    pub fn refocus(&mut self, mut term: Term, pending: impl Fn(&Term) -> Option<usize>) -> Term {
        loop {
            (term, *self) = match (pending(&term), self.pop()) {
                (Some(at), _) => (term.parts()[at].clone(), self.push(Frame::around(&term, at))),
                (None, Some((frame, outer))) if term.is_value() => {
                    (frame.fill(&term), outer.clone())
                }
                _ => return term,
            };
        }
    }
}
