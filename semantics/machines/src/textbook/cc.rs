//! The CC machine (Felleisen and Flatt 7.1): a control string, and its evaluation context.
//!
//! ```text
//! ⟨M N, E⟩               ↦  ⟨M, E[[] N]⟩              if M is no value    cc1
//! ⟨V M, E⟩               ↦  ⟨M, E[V []]⟩              if M is no value    cc2
//! ⟨o V… M N…, E⟩         ↦  ⟨M, E[o V… [] N…]⟩        if M is no value    cc3
//! ⟨(lam X. M) V, E⟩      ↦  ⟨M[X ← V], E⟩                                 ccβv
//! ⟨o V…, E⟩              ↦  ⟨δ(o, V…), E⟩                                 ccδ
//! ⟨V, E[U []]⟩           ↦  ⟨U V, E⟩                                      cc4
//! ⟨V, E[[] N]⟩           ↦  ⟨V N, E⟩                                      cc5
//! ⟨V, E[o U… [] N…]⟩     ↦  ⟨o U… V N…, E⟩                                cc6
//! ```

use super::{State, Step, answer, by};
use crate::calculus::{Context, Form, Frame, Measure, Notion, Term, contract, total};
use crate::notation::{Notation, Phrase};
use crate::trace::Part;

pub struct Cc {
    control: Term,
    context: Context,
}

impl Cc {
    pub fn new(control: Term) -> Self {
        Self { control, context: Context::default() }
    }
}

impl State for Cc {
    fn step(self) -> Step<Self> {
        let Self { control, context } = self;
        if let Some(position) = control.pending() {
            let rule = match (control.form(), position) {
                (Form::App, 0) => "cc1",
                (Form::App, _) => "cc2",
                _ => "cc3",
            };
            let context = context.push(Frame::around(&control, position));
            return by(rule, Self { control: control.parts()[position].clone(), context });
        }
        if !control.is_value() {
            let (notion, control) = contract(&control)?;
            let rule = match notion {
                Notion::Beta => "ccβv".to_owned(),
                Notion::Delta => "ccδ".to_owned(),
                _ => format!("cc-{}", notion.name()),
            };
            return by(rule, Self { control, context });
        }
        let Some((frame, outer)) = context.pop() else { return answer(&control) };
        let rule = match (frame.term.form(), frame.position) {
            (Form::App, 1) => "cc4",
            (Form::App, _) => "cc5",
            _ => "cc6",
        };
        by(rule, Self { control: frame.fill(&control), context: outer.clone() })
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        show(notation, &self.control, &self.context)
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.context.size()])
    }
}

/// A control string and its context.
pub fn show(notation: &mut Notation, control: &Term, context: &Context) -> Vec<Part> {
    vec![
        Part::new("C", notation.term(control).text),
        Part::new("E", notation.afresh().context(context, Phrase::atom("[]"))),
    ]
}
