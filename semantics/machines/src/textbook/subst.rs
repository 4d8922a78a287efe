//! The textual machine (Felleisen and Flatt 6.1): `E[r] → E[e]` whenever `r` contracts to `e`.
//!
//! The reference interpreter does this for typed programs. This one needs no types, and can also
//! call by name.

use super::{State, Step, answer, by};
use crate::calculus::{Context, Form, Measure, Term, contract, total};
use crate::notation::{Notation, Phrase};
use crate::trace::Part;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// An argument is evaluated before the call.
    Value,
    /// An argument, or what a `let` binds, is substituted as it stands.
    Name,
}

impl Strategy {
    /// The part of `term` that must be evaluated before it is.
    fn pending(self, term: &Term) -> Option<usize> {
        match (self, term.form(), term.pending()) {
            (Self::Name, Form::App, Some(1)) | (Self::Name, Form::LetVal, _) => None,
            (.., pending) => pending,
        }
    }
}

pub struct Subst {
    context: Context,
    redex: Term,
    strategy: Strategy,
}

impl Subst {
    pub fn new(term: Term, strategy: Strategy) -> Self {
        Self::within(Context::default(), term, strategy)
    }

    fn within(mut context: Context, term: Term, strategy: Strategy) -> Self {
        let redex = context.refocus(term, |term| strategy.pending(term));
        Self { context, redex, strategy }
    }
}

impl State for Subst {
    fn step(self) -> Step<Self> {
        if self.redex.is_value() {
            return answer(&self.redex);
        }
        let (notion, reduct) = contract(&self.redex)?;
        by(notion.name(), Self::within(self.context, reduct, self.strategy))
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        vec![Part::new("term", marked(notation, &self.context, &self.redex))]
    }

    fn size(&self) -> u64 {
        total([self.context.size(), self.redex.size()])
    }
}

/// `context[redex]` with the redex marked, unless the whole is a value.
pub fn marked(notation: &mut Notation, context: &Context, redex: &Term) -> String {
    let mark = if redex.is_value() { std::convert::identity } else { Phrase::marked };
    let redex = mark(notation.term(redex));
    notation.context(context, redex)
}
