//! The CCH machine (Felleisen and Flatt 9.3.2): the CC machine with a stack of handlers. The
//! context reaches only to the nearest handler, so a `raise` drops it in one step.
//!
//! ```text
//! cch1 to cch6, cchβv, cchδ: as on the CC machine, leaving H alone
//! ⟨M, E, H⟩                     ↦  ⟨raise V, E, H⟩      if M fails with V             cch7
//! ⟨raise V, E, ε⟩               ↦  ⟨raise V, [], ε⟩                                   cch8
//! ⟨M handle U, E, H⟩            ↦  ⟨M, [], ⟨U, E⟩ H⟩                                  cch9
//! ⟨V, [], ⟨U, E⟩ H⟩             ↦  ⟨V, E, H⟩                                          cch10
//! ⟨raise V, E, H⟩               ↦  ⟨raise V, [], H⟩                                   cch11
//! ⟨raise V, [], ⟨U, E⟩ H⟩       ↦  ⟨N[P ← V], E, H⟩     if P ⇒ N in U matches V       cch12
//! ⟨raise V, [], ⟨U, E⟩ H⟩       ↦  ⟨raise V, E, H⟩      if nothing in U does          cch-pass
//! ```

use std::collections::BTreeMap;

use super::{RunError, State, Step, answer, by, cc};
use crate::calculus::{
    Con, Context, Fault, Form, Frame, List, Measure, Notion, Operand, Term, contract, total,
};
use crate::notation::{self, Notation, Phrase};
use crate::trace::Part;

pub struct Cch {
    control: Term,
    context: Context,
    /// Each `[] handle U`, with the context around it.
    handlers: List<(Frame, Context)>,
}

impl Cch {
    pub fn new(control: Term) -> Self {
        Self { control, context: Context::default(), handlers: List::default() }
    }

    fn search(self, position: usize) -> Step<Self> {
        let rule = match (self.control.form(), position) {
            (Form::App, 0) => "cch1",
            (Form::App, _) => "cch2",
            _ => "cch3",
        };
        let context = self.context.push(Frame::around(&self.control, position));
        by(rule, Self { control: self.control.parts()[position].clone(), context, ..self })
    }

    fn reduce(self) -> Step<Self> {
        let (rule, control) = match contract(&self.control) {
            Ok((Notion::Beta, reduct)) => ("cchβv".to_owned(), reduct),
            Ok((Notion::Delta, reduct)) => ("cchδ".to_owned(), reduct),
            Ok((notion, reduct)) => (format!("cch-{}", notion.name()), reduct),
            Err(Fault::Raise(name)) => (
                "cch7".to_owned(),
                Term::new(Form::Raise, [Term::leaf(Con::Exception(name.into(), 0))]),
            ),
            Err(fault) => return Err(fault.into()),
        };
        by(rule, Self { control, ..self })
    }

    fn resume(self) -> Step<Self> {
        if let Some((frame, outer)) = self.context.pop() {
            let rule = match (frame.term.form(), frame.position) {
                (Form::App, 1) => "cch4",
                (Form::App, _) => "cch5",
                _ => "cch6",
            };
            return by(
                rule,
                Self { control: frame.fill(&self.control), context: outer.clone(), ..self },
            );
        }
        let Some(((_, context), outer)) = self.handlers.pop() else { return answer(&self.control) };
        by("cch10", Self { context: context.clone(), handlers: outer.clone(), ..self })
    }

    fn raise(self) -> Step<Self> {
        if !self.context.is_empty() {
            let rule = if self.handlers.is_empty() { "cch8" } else { "cch11" };
            return by(rule, Self { context: Context::default(), ..self });
        }
        let packet = &self.control.parts()[0];
        let Some(((Frame { term: handler, .. }, context), outer)) = self.handlers.pop() else {
            return Err(RunError::Uncaught(notation::answer(packet, &BTreeMap::new())?));
        };
        let Form::Handle(rules) = handler.form() else { return Err(RunError::Stuck) };
        let (rule, control) = match rules.choose(packet) {
            Ok(choice) => ("cch12", handler.instantiate(choice.position, choice.values)),
            Err(Fault::Raise(_)) => ("cch-pass", self.control.clone()),
            Err(fault) => return Err(fault.into()),
        };
        by(rule, Self { control, context: context.clone(), handlers: outer.clone() })
    }
}

impl State for Cch {
    fn step(self) -> Step<Self> {
        match (self.control.form(), self.control.pending()) {
            (_, Some(position)) => self.search(position),
            (Form::Handle(_), _) => {
                let handlers = self.handlers.push((Frame::around(&self.control, 0), self.context));
                by("cch9", Self { handlers, ..Self::new(self.control.parts()[0].clone()) })
            }
            (Form::Raise, _) => self.raise(),
            _ if self.control.is_value() => self.resume(),
            _ => self.reduce(),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let mut parts = cc::show(notation, &self.control, &self.context);
        let handlers = notation.items(&self.handlers, |notation, (handler, context)| {
            let handler = notation.term(&handler.term).text;
            let rules = handler.trim_start_matches("[] handle ");
            format!("⟨{rules}, {}⟩", notation.context(context, Phrase::atom("[]")))
        });
        parts.push(Part::list("H", handlers, " ", "ε"));
        parts
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.context.size(), self.handlers.size()])
    }
}
