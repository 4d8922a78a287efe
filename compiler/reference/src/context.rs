//! Evaluation contexts as data: `E ::= [] | E[f(v, ..., [], e, ...)]`, for each form `f` that has
//! operands. A context is a list that never changes, so a continuation shares it.

use std::mem;

use crate::term::{Form, Term};

/// A term with one hole, where the next reduction happens.
#[derive(Clone)]
pub struct Context(pub(crate) Term);

thread_local! {
    static HOLE: Term = Term::leaf(Form::Hole);
}

impl Context {
    pub(crate) fn empty() -> Self {
        Self(HOLE.with(Term::clone))
    }

    /// The terms around the hole, innermost first. Each has a [`Form::Hole`] as one of its parts.
    pub fn frames(&self) -> impl Iterator<Item = &Term> {
        let contexts = std::iter::successors(Some(&self.0), |context| context.parts().get(1));
        contexts.filter_map(|context| context.parts().first())
    }

    /// A `Frame` that holds the innermost frame and the context around that, or a `Hole`.
    pub fn as_term(&self) -> &Term {
        &self.0
    }

    /// Takes off the innermost frame, and gives it with the position of its hole.
    pub(crate) fn leave(&mut self) -> Option<(Term, usize)> {
        let (&Form::Frame(position), [frame, outer]) = (self.0.form(), self.0.parts()) else {
            return None;
        };
        let frame = frame.clone();
        self.0 = outer.clone();
        Some((frame, position))
    }

    /// Decomposes `self[term]` anew, so that `term` is its leftmost innermost redex. It is left a
    /// value only if the whole program is one.
    pub(crate) fn refocus(&mut self, term: &mut Term) {
        loop {
            if term.is_value() {
                let Some((frame, position)) = self.leave() else { return };
                let value = mem::replace(term, frame);
                term.replace(position, value);
            } else {
                let mut operands = term.operands().iter();
                let Some(position) = operands.position(|part| !part.is_value()) else { return };
                let operand = term.replace(position, Self::empty().0);
                let frame = mem::replace(term, operand);
                self.0 = Term::closed(Form::Frame(position), [frame, self.0.clone()]);
            }
        }
    }
}
