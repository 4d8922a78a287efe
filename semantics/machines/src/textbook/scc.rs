//! The simplified CC machine (Felleisen and Flatt 7.2). It looks into the context, so it never
//! rebuilds a term only to take it apart again.
//!
//! ```text
//! ⟨M N, E⟩                  ↦  ⟨M, E[[] N]⟩               scc1
//! ⟨o M N…, E⟩               ↦  ⟨M, E[o [] N…]⟩            scc2
//! ⟨V, E[(lam X. M) []]⟩     ↦  ⟨M[X ← V], E⟩              scc3
//! ⟨V, E[[] N]⟩              ↦  ⟨N, E[V []]⟩               scc4
//! ⟨V, E[o U… []]⟩           ↦  ⟨δ(o, U…, V), E⟩           scc5
//! ⟨V, E[o U… [] N L…]⟩      ↦  ⟨N, E[o U… V [] L…]⟩       scc6
//! ```

use super::{State, Step, answer, by, cc};
use crate::calculus::{Context, Form, Frame, Measure, Notion, Term, contract, total};
use crate::notation::Notation;
use crate::trace::Part;

pub struct Scc {
    control: Term,
    context: Context,
}

impl Scc {
    pub fn new(control: Term) -> Self {
        Self { control, context: Context::default() }
    }

    /// Turns to the operand of `term` at `position`.
    fn enter(term: &Term, position: usize, context: &Context) -> Self {
        let control = term.parts()[position].clone();
        Self { control, context: context.push(Frame::around(term, position)) }
    }

    fn reduce(redex: &Term, context: &Context) -> Step<Self> {
        let (notion, control) = match redex.form() {
            Form::Data(_) => (Notion::Delta, redex.clone()),
            _ => contract(redex)?,
        };
        let rule = match notion {
            Notion::Beta => "scc3".to_owned(),
            Notion::Delta => "scc5".to_owned(),
            _ => format!("scc-{}", notion.name()),
        };
        by(rule, Self { control, context: context.clone() })
    }
}

impl State for Scc {
    fn step(self) -> Step<Self> {
        let Self { control, context } = &self;
        if !control.is_value() {
            return match (control.form(), control.operands()) {
                (Form::App, _) => by("scc1", Self::enter(control, 0, context)),
                (_, [_, ..]) => by("scc2", Self::enter(control, 0, context)),
                (_, []) => Self::reduce(control, context),
            };
        }
        let Some((frame, outer)) = context.pop() else { return answer(control) };
        let term = frame.fill(control);
        match term.form() {
            _ if frame.is_last() => Self::reduce(&term, outer),
            Form::App => by("scc4", Self::enter(&term, 1, outer)),
            _ => by("scc6", Self::enter(&term, frame.position + 1, outer)),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        cc::show(notation, &self.control, &self.context)
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.context.size()])
    }
}
