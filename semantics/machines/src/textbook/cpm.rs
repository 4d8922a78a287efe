//! The continuation machine (Pfenning 6.5). A state `K ⋄ i` is an instruction and a continuation,
//! which is a stack of functions from values to instructions.
//!
//! ```text
//! K ⋄ ev z                    ⟹  K ⋄ return z                          st_z
//! K ⋄ ev (s e)                ⟹  K; λx. return (s x) ⋄ ev e            st_s
//! K ⋄ ev (lam x. e)           ⟹  K ⋄ return (lam x. e)                 st_lam
//! K ⋄ ev (e1 e2)              ⟹  K; λx. app₁ x e2 ⋄ ev e1              st_app
//! K ⋄ app₁ v1 e2              ⟹  K; λx. app₂ v1 x ⋄ ev e2              st_app1
//! K ⋄ app₂ (lam x. e) v2      ⟹  K ⋄ ev [v2/x]e                        st_app2
//! K ⋄ ev (fst e)              ⟹  K; λx. fst₁ x ⋄ ev e                  st_fst
//! K ⋄ fst₁ ⟨v1, v2⟩           ⟹  K ⋄ return v1                         st_fst1
//! K ⋄ ev (let val x = e1 in e2)   ⟹  K; λx. ev e2 ⋄ ev e1              st_letv
//! K ⋄ ev (fix x. e)           ⟹  K ⋄ ev [fix x. e/x]e                  st_fix
//! K; λx. i ⋄ return v         ⟹  K ⋄ [v/x]i                            st_return
//! init ⋄ return v             ⟹  answer v                              st_init
//! ```
//!
//! The other forms go the same way: the subscript counts the operands that are known to be values.

use super::{State, Step, answer, by};
use crate::calculus::{Form, Frame, List, Measure, Notion, Operand, Term, contract, total};
use crate::notation::{Notation, subscript};
use crate::trace::Part;

pub struct Cpm {
    /// A frame stands for `λx. i`, where `i` is its [`after`] with `x` in the hole.
    continuation: List<Frame>,
    instruction: Instruction,
}

enum Instruction {
    Ev(Term),
    Return(Term),
    /// A term, and how many of its operands have been evaluated.
    Partway(Term, usize),
    Answer(Term),
}

use Instruction::{Answer, Ev, Partway, Return};

/// The instruction that goes on with `frame` once `value` is in its hole.
fn after(frame: &Frame, value: &Term) -> Instruction {
    match frame.term.form() {
        Form::LetVal => Ev(frame.term.instantiate(1, [value.clone()])),
        Form::Data(_) if frame.is_last() => Return(frame.fill(value)),
        _ => Partway(frame.fill(value), frame.position + 1),
    }
}

impl Cpm {
    pub fn new(term: Term) -> Self {
        Self { continuation: List::default(), instruction: Ev(term) }
    }

    fn with(&self, instruction: Instruction) -> Self {
        Self { continuation: self.continuation.clone(), instruction }
    }

    /// Goes on with `term`, of whose operands `done` have been evaluated.
    fn advance(&self, term: &Term, done: usize) -> Step<Self> {
        let count = if done == 0 { String::new() } else { done.to_string() };
        let rule = format!("st_{}{count}", term.form().word());
        if let Some(operand) = term.operands().get(done) {
            let continuation = self.continuation.push(Frame::around(term, done));
            return by(rule, Self { continuation, instruction: Ev(operand.clone()) });
        }
        if term.is_value() {
            return by(rule, self.with(Return(term.clone())));
        }
        let (notion, reduct) = contract(term)?;
        let outcome = match (term.form(), term.parts()) {
            (Form::Case(rules), [subject, ..]) => rules.choose(subject)?.suffix,
            (Form::If, [test, ..]) if test.as_bool()? => "_true",
            (Form::If, _) => "_false",
            _ => "",
        };
        by(
            rule + outcome,
            self.with(if notion == Notion::Delta { Return(reduct) } else { Ev(reduct) }),
        )
    }
}

impl State for Cpm {
    fn step(self) -> Step<Self> {
        match (&self.instruction, self.continuation.pop()) {
            (Ev(term), _) => self.advance(term, 0),
            (Partway(term, done), _) => self.advance(term, *done),
            (Return(value), Some((frame, k))) => {
                by("st_return", Self { continuation: k.clone(), instruction: after(frame, value) })
            }
            (Return(value), None) => by("st_init", self.with(Answer(value.clone()))),
            (Answer(value), _) => answer(value),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let mut frames = notation.items(&self.continuation, |notation, frame| {
            let x = if let Form::LetVal = frame.term.form() { frame.term.binder() } else { "x" };
            format!("λ{x}. {}", after(frame, &Term::var(x)).show(notation))
        });
        frames.push("init".to_owned());
        frames.reverse();
        vec![
            Part::list("K", frames, "; ", ""),
            Part::new("i", self.instruction.show(notation.afresh())),
        ]
    }

    fn size(&self) -> u64 {
        let (Ev(term) | Return(term) | Partway(term, _) | Answer(term)) = &self.instruction;
        total([self.continuation.size(), term.size()])
    }
}

impl Instruction {
    fn show(&self, notation: &mut Notation) -> String {
        let (term, done) = match self {
            Ev(term) => return format!("ev {}", notation.term(term).argument()),
            Return(value) => return format!("return {}", notation.term(value).argument()),
            Answer(value) => return format!("answer {}", notation.term(value).argument()),
            Partway(term, done) => (term, subscript(*done)),
        };
        if let (Form::App, [function, argument]) = (term.form(), term.parts()) {
            let [function, argument] = [function, argument].map(|it| notation.term(it).argument());
            return format!("app{done} {function} {argument}");
        }
        let (phrase, word) = (notation.term(term), term.form().word());
        match phrase.text.split_once(' ').filter(|(first, _)| *first == word) {
            Some((_, rest)) => format!("{word}{done} {rest}"),
            None => phrase.argument() + &done,
        }
    }
}
