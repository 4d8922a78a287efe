//! The CK machine (Felleisen and Flatt 7.3). The context is turned inside out, into a continuation.
//!
//! ```text
//! ⟨M N, κ⟩                              ↦  ⟨M, ⟨arg, N, κ⟩⟩                       ck1
//! ⟨o M N…, κ⟩                           ↦  ⟨M, ⟨narg, ⟨o⟩, ⟨N…⟩, κ⟩⟩              ck2
//! ⟨V, ⟨fun, lam X. M, κ⟩⟩               ↦  ⟨M[X ← V], κ⟩                          ck3
//! ⟨V, ⟨arg, N, κ⟩⟩                      ↦  ⟨N, ⟨fun, V, κ⟩⟩                       ck4
//! ⟨V, ⟨narg, ⟨U…, o⟩, ⟨⟩, κ⟩⟩           ↦  ⟨δ(o, U…, V), κ⟩                       ck5
//! ⟨V, ⟨narg, ⟨U…, o⟩, ⟨N, L…⟩, κ⟩⟩      ↦  ⟨N, ⟨narg, ⟨V, U…, o⟩, ⟨L…⟩, κ⟩⟩       ck6
//! ```

use super::{State, Step, answer, by};
use crate::calculus::{Fault, Form, Frame, List, Measure, Operand, Term, contract, delta, total};
use crate::notation::{Notation, Phrase};
use crate::trace::Part;

pub struct Ck {
    control: Term,
    continuation: List<Task>,
}

/// What is to be done with the next value.
enum Task {
    Arg(Term),
    Fun(Term),
    /// An operator or a constructor, its operands so far, and those to come.
    NArg(Form, Vec<Term>, List<Term>),
    /// An `if`, `case`, `let val` or `min`.
    Choose(Frame),
}

impl Ck {
    pub fn new(control: Term) -> Self {
        Self { control, continuation: List::default() }
    }
}

fn state(control: &Term, continuation: List<Task>) -> Ck {
    Ck { control: control.clone(), continuation }
}

fn reduce(redex: &Term, k: &List<Task>) -> Step<Ck> {
    let (notion, reduct) = contract(redex)?;
    by(format!("ck-{}", notion.name()), state(&reduct, k.clone()))
}

fn evaluate(term: &Term, k: &List<Task>) -> Step<Ck> {
    match (term.form(), term.operands()) {
        (Form::App, [m, n]) => by("ck1", state(m, k.push(Task::Arg(n.clone())))),
        (o @ (Form::Op(_) | Form::Data(_)), [m, rest @ ..]) => {
            let rest = List::default().push_all(rest.iter().cloned());
            by("ck2", state(m, k.push(Task::NArg(o.clone(), Vec::new(), rest))))
        }
        (_, [m]) => by("ck2", state(m, k.push(Task::Choose(Frame::around(term, 0))))),
        _ => reduce(term, k),
    }
}

fn resume(v: &Term, task: &Task, k: &List<Task>) -> Step<Ck> {
    match task {
        Task::Fun(function) => match function.form() {
            Form::Lam => by("ck3", state(&function.instantiate(0, [v.clone()]), k.clone())),
            _ => Err(Fault::Stuck.into()),
        },
        Task::Arg(n) => by("ck4", state(n, k.push(Task::Fun(v.clone())))),
        Task::NArg(o, done, rest) => {
            let done = [done, std::slice::from_ref(v)].concat();
            match rest.pop() {
                None => by("ck5", state(&operate(o, done)?, k.clone())),
                Some((n, rest)) => {
                    by("ck6", state(n, k.push(Task::NArg(o.clone(), done, rest.clone()))))
                }
            }
        }
        Task::Choose(frame) => reduce(&frame.fill(v), k),
    }
}

/// δ, for constructors as well as for operators.
pub fn operate<V: Operand>(operator: &Form, operands: Vec<V>) -> Result<V, Fault> {
    match operator {
        Form::Data(con) => Ok(V::data(con.clone(), operands)),
        &Form::Op(op) => delta(op, &operands),
        _ => Err(Fault::Stuck),
    }
}

/// `narg, ⟨V…, o⟩, ⟨N…⟩`, with the latest of the values first.
pub fn narg(operator: &Form, done: Vec<Phrase>, rest: Vec<Phrase>) -> String {
    let done = done.into_iter().rev().chain([Phrase::atom(symbol(operator))]);
    let [done, rest] = [done.collect(), rest].map(|items| Phrase::bracket(["⟨", "⟩"], items).text);
    format!("narg, {done}, {rest}")
}

pub fn symbol(operator: &Form) -> &str {
    match operator {
        Form::Op(op) => op.symbol(),
        Form::Data(con) => con.identifier().unwrap_or(con.word()),
        _ => operator.word(),
    }
}

impl State for Ck {
    fn step(self) -> Step<Self> {
        match self.continuation.pop() {
            _ if !self.control.is_value() => evaluate(&self.control, &self.continuation),
            Some((task, k)) => resume(&self.control, task, k),
            None => answer(&self.control),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let task = |notation: &mut Notation, task: &Task| match task {
            Task::Arg(term) => format!("arg, {}", notation.term(term).text),
            Task::Fun(value) => format!("fun, {}", notation.term(value).text),
            Task::NArg(o, done, rest) => narg(
                o,
                notation.each(done, Notation::term),
                notation.each(rest.iter(), Notation::term),
            ),
            Task::Choose(frame) => notation.term(&frame.term).text,
        };
        let control = Part::new("C", notation.term(&self.control).text);
        vec![control, notation.nest("K", (&self.continuation, "mt"), task)]
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.continuation.size()])
    }
}

impl Measure for Task {
    fn size(&self) -> u64 {
        match self {
            Self::Arg(term) | Self::Fun(term) => total([1, term.size()]),
            Self::NArg(_, done, rest) => total([1, done.size(), rest.size()]),
            Self::Choose(frame) => frame.size(),
        }
    }
}
