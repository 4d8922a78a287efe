//! The CEK machine (Felleisen and Flatt 7.4), with `letcc` (8.2). Substitution is put off: a term
//! goes with an environment, as a closure `c`, or `v` if the term is a value.
//!
//! ```text
//! ⟨⟨M N, E⟩, κ⟩                         ↦  ⟨⟨M, E⟩, ⟨arg, ⟨N, E⟩, κ⟩⟩                 cek1
//! ⟨⟨o M N…, E⟩, κ⟩                      ↦  ⟨⟨M, E⟩, ⟨narg, ⟨o⟩, ⟨⟨N, E⟩…⟩, κ⟩⟩        cek2
//! ⟨v, ⟨fun, ⟨lam X. M, E⟩, κ⟩⟩          ↦  ⟨⟨M, E[X ← v]⟩, κ⟩                         cek3
//! ⟨v, ⟨arg, c, κ⟩⟩                      ↦  ⟨c, ⟨fun, v, κ⟩⟩                           cek4
//! ⟨v, ⟨narg, ⟨u…, o⟩, ⟨⟩, κ⟩⟩           ↦  ⟨δ(o, u…, v), κ⟩                           cek5
//! ⟨v, ⟨narg, ⟨u…, o⟩, ⟨c, d…⟩, κ⟩⟩      ↦  ⟨c, ⟨narg, ⟨v, u…, o⟩, ⟨d…⟩, κ⟩⟩           cek6
//! ⟨⟨X, E⟩, κ⟩                           ↦  ⟨E(X), κ⟩                                  cek7
//! ⟨⟨letcc X in M, E⟩, κ⟩                ↦  ⟨⟨M, E[X ← κ]⟩, κ⟩                         cek8
//! ⟨⟨cc M N, E⟩, κ⟩                      ↦  ⟨⟨M, E⟩, ⟨ccval, ⟨N, E⟩, κ⟩⟩               cek9
//! ⟨κ', ⟨ccval, c, κ⟩⟩                   ↦  ⟨c, ⟨cc, κ', κ⟩⟩                           cek10
//! ⟨v, ⟨cc, κ', κ⟩⟩                      ↦  ⟨v, κ'⟩                                    cek11
//! ```
//!
//! `fix` and `let name` bind a closure that is no value, which runs each time that cek7 finds it.

use super::ck::{narg, operate};
use super::{State, Step, answer, by};
use crate::calculus::{
    self, Closure as _, Fault, Form, Frame, List, Measure, Op, Operand, Term, delta, total,
};
use crate::notation::{Naming, Notation};
use crate::trace::Part;

type Value = calculus::Value<Closure>;
type Env = calculus::Env<Value>;
type Continuation = List<Task>;

pub struct Cek {
    control: Value,
    continuation: Continuation,
}

enum Closure {
    Code(Term, Env),
    Continuation(Continuation),
}

/// What is to be done with the next value.
enum Task {
    Arg(Value),
    Fun(Value),
    /// An operator or a constructor, its operands so far, and those to come.
    NArg(Form, Vec<Value>, List<Value>),
    /// An `if`, `case`, `let val` or `min`.
    Choose(Frame, Env),
    /// A `min`, and the candidate that is being tested.
    Candidate(Frame, Env, Value),
    CcVal(Value),
    Cc(Continuation),
}

impl Cek {
    pub fn new(term: &Term) -> Self {
        state(close(term, &Env::default()), Continuation::default())
    }
}

fn state(control: Value, continuation: Continuation) -> Cek {
    Cek { control, continuation }
}

/// `⟨term, env⟩`. A constant needs no environment, and nor does a top-level definition.
fn close(term: &Term, env: &Env) -> Value {
    let env = if term.title().is_some() { &Env::default() } else { env };
    Value::constant(term)
        .unwrap_or_else(|| Value::closure(Closure::Code(term.clone(), env.clone())))
}

/// The part of `term` at `position`, with its variables bound to `values`.
fn enter(
    term: &Term,
    position: usize,
    env: &Env,
    values: impl IntoIterator<Item = Value>,
) -> Value {
    close(&term.parts()[position], &env.bind_all(term.binders(position), values))
}

fn evaluate(term: &Term, env: &Env, k: &Continuation) -> Step<Cek> {
    let first = |m, task| state(close(m, env), k.push(task));
    let bind = |position, c| state(enter(term, position, env, [c]), k.clone());
    match (term.form(), term.parts()) {
        (Form::App, [m, n]) => by("cek1", first(m, Task::Arg(close(n, env)))),
        (o @ (Form::Op(_) | Form::Data(_)), [m, rest @ ..]) => {
            let rest = List::default().push_all(rest.iter().map(|n| close(n, env)));
            by("cek2", first(m, Task::NArg(o.clone(), Vec::new(), rest)))
        }
        (Form::If | Form::Case(_) | Form::LetVal | Form::Min, [m, ..]) => {
            by("cek2", first(m, Task::Choose(Frame::around(term, 0), env.clone())))
        }
        (Form::Var(x), _) => by("cek7", state(env.get(x).ok_or(Fault::Stuck)?.clone(), k.clone())),
        (Form::LetCc, _) => by("cek8", bind(0, Value::closure(Closure::Continuation(k.clone())))),
        (Form::Throw, [m, n]) => by("cek9", first(m, Task::CcVal(close(n, env)))),
        (Form::Fix, _) => by("cek-fix", bind(0, close(term, env))),
        (Form::LetName, [m, _]) => by("cek-let-name", bind(1, close(m, env))),
        _ => Err(Fault::Stuck.into()),
    }
}

fn resume(v: Value, task: &Task, k: &Continuation) -> Step<Cek> {
    match task {
        Task::Fun(function) => match function.as_closure() {
            Some(Closure::Code(lam, env)) => by("cek3", state(enter(lam, 0, env, [v]), k.clone())),
            _ => Err(Fault::Stuck.into()),
        },
        Task::Arg(c) => by("cek4", state(c.clone(), k.push(Task::Fun(v)))),
        Task::NArg(o, done, rest) => {
            let done = [done, &[v][..]].concat();
            match rest.pop() {
                None => by("cek5", state(operate(o, done)?, k.clone())),
                Some((c, rest)) => {
                    by("cek6", state(c.clone(), k.push(Task::NArg(o.clone(), done, rest.clone()))))
                }
            }
        }
        Task::CcVal(c) => match v.as_closure() {
            Some(Closure::Continuation(to)) => {
                by("cek10", state(c.clone(), k.push(Task::Cc(to.clone()))))
            }
            _ => Err(Fault::Stuck.into()),
        },
        Task::Cc(to) => by("cek11", state(v, to.clone())),
        Task::Choose(frame, env) => choose(v, frame, env, k),
        Task::Candidate(_, _, n) if v.as_bool()? => by("cek-min-true", state(n.clone(), k.clone())),
        Task::Candidate(frame, env, n) => {
            let next = delta(Op::Add1, std::slice::from_ref(n))?;
            by("cek-min-false", state(next, k.push(Task::Choose(frame.clone(), env.clone()))))
        }
    }
}

fn choose(v: Value, frame: &Frame, env: &Env, k: &Continuation) -> Step<Cek> {
    let take = |position, values| state(enter(&frame.term, position, env, values), k.clone());
    match frame.term.form() {
        Form::If if v.as_bool()? => by("cek-if-true", take(1, Vec::new())),
        Form::If => by("cek-if-false", take(2, Vec::new())),
        Form::Case(rules) => {
            let choice = rules.choose(&v)?;
            by("cek-case", take(choice.position, choice.values))
        }
        Form::Min => {
            v.as_int()?;
            let task = Task::Candidate(frame.clone(), env.clone(), v.clone());
            by("cek-min", state(enter(&frame.term, 1, env, [v]), k.push(task)))
        }
        _ => by("cek-let-val", take(1, vec![v])),
    }
}

impl State for Cek {
    fn step(self) -> Step<Self> {
        match (self.control.as_closure(), self.continuation.pop()) {
            (Some(Closure::Code(term, env)), _) if !matches!(term.form(), Form::Lam) => {
                evaluate(term, env, &self.continuation)
            }
            (_, Some((task, k))) => resume(self.control.clone(), task, k),
            (_, None) => answer(&self.control),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let (control, env) = match self.control.as_closure() {
            Some(Closure::Code(term, env)) => (notation.term(term), env.clone()),
            _ => (notation.value(&self.control), Env::default()),
        };
        vec![
            Part::new("C", control.text),
            Part::new("E", notation.in_full(|notation| show_env(notation, &env))),
            show_continuation(notation, &self.continuation),
        ]
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.continuation.size()])
    }
}

fn show_env(notation: &mut Notation, env: &Env) -> String {
    notation.env(env, |notation, value| notation.value(value).text)
}

fn show_continuation(notation: &mut Notation, continuation: &Continuation) -> Part {
    notation.nest("K", (continuation, "mt"), |notation, task| match task {
        Task::Arg(c) => format!("arg, {}", notation.value(c).text),
        Task::Fun(v) => format!("fun, {}", notation.value(v).text),
        Task::NArg(o, done, rest) => narg(
            o,
            notation.each(done, Notation::value),
            notation.each(rest.iter(), Notation::value),
        ),
        Task::Choose(frame, env) => {
            format!("{}, {}", notation.term(&frame.term).text, show_env(notation, env))
        }
        Task::Candidate(frame, env, n) => {
            let (min, n) = (notation.term(&frame.term).text, notation.value(n).text);
            format!("trying {n}, {min}, {}", show_env(notation, env))
        }
        Task::CcVal(c) => format!("ccval, {}", notation.value(c).text),
        Task::Cc(to) => format!("cc, {}", Closure::Continuation(to.clone()).show(notation)),
    })
}

impl calculus::Closure for Closure {
    fn show(&self, notation: &mut Notation) -> String {
        match self {
            Self::Code(term, env) => {
                format!("⟨{}, {}⟩", notation.term(term).text, show_env(notation, env))
            }
            Self::Continuation(k) if k.is_empty() => "mt".to_owned(),
            Self::Continuation(k) => {
                notation.abbreviate((k.identity(), k), Naming::Letter("κ"), |notation| {
                    show_continuation(notation, k).pieces.concat()
                })
            }
        }
    }

    fn is_continuation(&self) -> bool {
        matches!(self, Self::Continuation(_))
    }
}

impl Measure for Closure {
    fn size(&self) -> u64 {
        match self {
            Self::Code(term, env) => total([term.size(), env.size()]),
            Self::Continuation(k) => total([1, k.size()]),
        }
    }
}

impl Measure for Task {
    fn size(&self) -> u64 {
        match self {
            Self::Arg(value) | Self::Fun(value) | Self::CcVal(value) => total([1, value.size()]),
            Self::NArg(_, done, rest) => total([1, done.size(), rest.size()]),
            Self::Choose(frame, env) => total([frame.size(), env.size()]),
            Self::Candidate(frame, env, n) => total([frame.size(), env.size(), n.size()]),
            Self::Cc(k) => total([1, k.size()]),
        }
    }
}
