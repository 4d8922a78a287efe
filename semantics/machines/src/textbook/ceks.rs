//! The CEKS machine (Felleisen and Flatt 10.3): the CEK machine with a store. An environment gives
//! the address σ of a variable's value.
//!
//! ```text
//! ceks1, ceks2, ceks4, ceks5, ceks6: as on the CEK machine, leaving Σ alone
//! ⟨v, ⟨fun, ⟨lam X. M, E⟩, κ⟩, Σ⟩   ↦  ⟨⟨M, E[X ← σ]⟩, κ, Σ[σ ← v]⟩    for a new σ    ceks3
//! ⟨⟨X, E⟩, κ, Σ⟩                    ↦  ⟨Σ(E(X)), κ, Σ⟩                                ceks7
//! ⟨ℓ, ⟨narg, ⟨:=⟩, ⟨c⟩, κ⟩, Σ⟩      ↦  ⟨c, ⟨set, ℓ, κ⟩, Σ⟩                            ceks8
//! ⟨v, ⟨set, ℓ, κ⟩, Σ⟩               ↦  ⟨⟨⟩, κ, Σ[ℓ ← v]⟩                              ceks9
//! ⟨c, κ, Σ[σ ← v]…⟩                 ↦  ⟨c, κ, Σ⟩         if no σ… can be reached      ceksgc
//! ```
//!
//! The text lets ceksgc happen at any time. Here it is tried each time that the store has doubled,
//! and at the end.

mod collect;

use super::ck::{narg, operate};
use super::store::Store;
use super::{State, Step, by};
use crate::calculus::{self, Fault, Form, Frame, List, Measure, Op, Operand, Term, delta, total};
use crate::notation::{Notation, subscript};
use crate::trace::Part;

type Value = calculus::Value<Closure>;
type Env = calculus::Env<Address>;

#[derive(Clone, Copy)]
struct Address(usize);

struct Closure(Term, Env);

/// What is to be done with the next value.
#[derive(Clone)]
enum Task {
    Arg(Value),
    Fun(Value),
    /// An operator or a constructor, its operands so far, and those to come.
    NArg(Form, Vec<Value>, List<Value>),
    Set(Value),
    /// An `if`, `case`, `let val` or `min`.
    Choose(Frame, Env),
    /// A `min`, and the candidate that is being tested.
    Candidate(Frame, Env, Value),
}

pub struct Ceks {
    control: Value,
    continuation: List<Task>,
    store: Store<Value>,
    /// How many slots the store may have before a collection is tried.
    room: usize,
}

const LEAST_ROOM: usize = 4;

/// `⟨term, env⟩`. A constant needs no environment, and nor does a top-level definition.
fn close(term: &Term, env: &Env) -> Value {
    let env = if term.title().is_some() { &Env::default() } else { env };
    Value::constant(term).unwrap_or_else(|| Value::closure(Closure(term.clone(), env.clone())))
}

impl Ceks {
    pub fn new(term: &Term) -> Self {
        let control = close(term, &Env::default());
        Self { control, continuation: List::default(), store: Store::new(), room: LEAST_ROOM }
    }

    fn with(self, control: Value) -> Self {
        Self { control, ..self }
    }

    fn then(self, task: Task) -> Self {
        Self { continuation: self.continuation.push(task), ..self }
    }

    /// Turns to the part of `term` at `position`, with a new slot for each of its variables.
    fn enter(mut self, term: &Term, position: usize, env: &Env, values: Vec<Value>) -> Self {
        let addresses = values.into_iter().map(|value| Address(self.store.allocate(value)));
        let env = env.bind_all(term.binders(position), addresses);
        self.with(close(&term.parts()[position], &env))
    }

    fn evaluate(self, term: &Term, env: &Env) -> Step<Self> {
        match (term.form(), term.parts()) {
            (Form::App, [m, n]) => {
                by("ceks1", self.with(close(m, env)).then(Task::Arg(close(n, env))))
            }
            (o @ (Form::Op(_) | Form::Data(_)), [m, rest @ ..]) => {
                let rest = List::default().push_all(rest.iter().map(|n| close(n, env)));
                by("ceks2", self.with(close(m, env)).then(Task::NArg(o.clone(), Vec::new(), rest)))
            }
            (Form::If | Form::Case(_) | Form::LetVal | Form::Min, [m, ..]) => {
                let task = Task::Choose(Frame::around(term, 0), env.clone());
                by("ceks2", self.with(close(m, env)).then(task))
            }
            (Form::Var(x), _) => {
                let c = self.store.get(env.get(x).ok_or(Fault::Stuck)?.0)?.clone();
                by("ceks7", self.with(c))
            }
            (Form::Fix, _) => by("ceks-fix", self.enter(term, 0, env, vec![close(term, env)])),
            (Form::LetName, [m, _]) => {
                by("ceks-let-name", self.enter(term, 1, env, vec![close(m, env)]))
            }
            _ => Err(Fault::Stuck.into()),
        }
    }

    /// Hands `v` to `task`, which has been taken off the continuation.
    fn resume(mut self, v: Value, task: Task) -> Step<Self> {
        match task {
            Task::Fun(function) => {
                let Closure(lam, env) = function.as_closure().ok_or(Fault::Stuck)?;
                by("ceks3", self.enter(lam, 0, env, vec![v]))
            }
            Task::Arg(c) => by("ceks4", self.with(c).then(Task::Fun(v))),
            Task::NArg(o, done, rest) => self.operand(v, o, done, &rest),
            Task::Set(reference) => {
                let unit = self.store.operate(Op::Set, &[reference, v])?;
                by("ceks9", self.with(unit))
            }
            Task::Choose(frame, env) => self.choose(v, frame, env),
            Task::Candidate(_, _, n) if v.as_bool()? => by("ceks-min-true", self.with(n)),
            Task::Candidate(frame, env, n) => by(
                "ceks-min-false",
                self.with(delta(Op::Add1, &[n])?).then(Task::Choose(frame, env)),
            ),
        }
    }

    fn operand(
        mut self,
        v: Value,
        o: Form,
        mut done: Vec<Value>,
        rest: &List<Value>,
    ) -> Step<Self> {
        done.push(v.clone());
        match (&o, rest.pop()) {
            (Form::Op(Op::Set), Some((c, _))) => {
                by("ceks8", self.with(c.clone()).then(Task::Set(v)))
            }
            (&Form::Op(op @ (Op::Ref | Op::Get)), _) => {
                let result = self.store.operate(op, &done)?;
                by(format!("ceks-{}", op.word()), self.with(result))
            }
            (_, None) => by("ceks5", self.with(operate(&o, done)?)),
            (_, Some((c, rest))) => {
                by("ceks6", self.with(c.clone()).then(Task::NArg(o, done, rest.clone())))
            }
        }
    }

    fn choose(self, v: Value, frame: Frame, env: Env) -> Step<Self> {
        let term = &frame.term;
        match term.form() {
            Form::If if v.as_bool()? => by("ceks-if-true", self.enter(term, 1, &env, Vec::new())),
            Form::If => by("ceks-if-false", self.enter(term, 2, &env, Vec::new())),
            Form::Case(rules) => {
                let choice = rules.choose(&v)?;
                by("ceks-case", self.enter(term, choice.position, &env, choice.values))
            }
            Form::Min => {
                v.as_int()?;
                let testing = self.enter(term, 1, &env, vec![v.clone()]);
                by("ceks-min", testing.then(Task::Candidate(frame, env, v)))
            }
            _ if &**term.binder() == "_" => {
                by("ceks-let-val", self.enter(term, 1, &env, Vec::new()))
            }
            _ => by("ceks-let-val", self.enter(term, 1, &env, vec![v])),
        }
    }

    /// Frees the slots that cannot be reached, and says whether there were any.
    fn collect(&mut self) -> bool {
        let (live, before) = (collect::live_slots(self), self.store.len());
        self.store.retain(&live);
        self.room = LEAST_ROOM.max(2 * live.len());
        live.len() < before
    }
}

impl State for Ceks {
    fn step(mut self) -> Step<Self> {
        let (control, continuation) = (self.control.clone(), self.continuation.clone());
        let code =
            control.as_closure().filter(|Closure(term, _)| !matches!(term.form(), Form::Lam));
        let is_final = code.is_none() && continuation.is_empty();
        if (self.store.len() >= self.room || is_final) && self.collect() {
            return by("ceksgc", self);
        }
        match (code, continuation.pop()) {
            (Some(Closure(term, env)), _) => self.evaluate(term, env),
            (None, Some((task, k))) => {
                Self { continuation: k.clone(), ..self }.resume(control, task.clone())
            }
            (None, None) => self.store.answer(&control),
        }
    }

    fn show(&self, notation: &mut Notation) -> Vec<Part> {
        let (control, env) = match self.control.as_closure() {
            Some(Closure(term, env)) => (notation.term(term), env.clone()),
            None => (notation.value(&self.control), Env::default()),
        };
        vec![
            Part::new("C", control.text),
            Part::new("E", notation.in_full(|notation| show_env(notation, &env))),
            notation.nest("K", (&self.continuation, "mt"), show_task),
            self.store.show(notation, Notation::value),
        ]
    }

    fn size(&self) -> u64 {
        total([self.control.size(), self.continuation.size(), self.store.size()])
    }
}

fn show_env(notation: &mut Notation, env: &Env) -> String {
    notation.env(env, |_, address| format!("σ{}", subscript(address.0)))
}

fn show_task(notation: &mut Notation, task: &Task) -> String {
    match task {
        Task::Arg(c) => format!("arg, {}", notation.value(c).text),
        Task::Fun(v) => format!("fun, {}", notation.value(v).text),
        Task::NArg(o, done, rest) => narg(
            o,
            notation.each(done, Notation::value),
            notation.each(rest.iter(), Notation::value),
        ),
        Task::Set(reference) => format!("set, {}", notation.value(reference).text),
        Task::Choose(frame, env) => {
            format!("{}, {}", notation.term(&frame.term).text, show_env(notation, env))
        }
        Task::Candidate(frame, env, n) => {
            let (min, n) = (notation.term(&frame.term).text, notation.value(n).text);
            format!("trying {n}, {min}, {}", show_env(notation, env))
        }
    }
}

impl calculus::Closure for Closure {
    fn show(&self, notation: &mut Notation) -> String {
        format!("⟨{}, {}⟩", notation.term(&self.0).text, show_env(notation, &self.1))
    }
}

impl Measure for Address {
    fn size(&self) -> u64 {
        1
    }
}

impl Measure for Closure {
    fn size(&self) -> u64 {
        total([self.0.size(), self.1.size()])
    }
}

impl Measure for Task {
    fn size(&self) -> u64 {
        match self {
            Self::Arg(value) | Self::Fun(value) | Self::Set(value) => total([1, value.size()]),
            Self::NArg(_, done, rest) => total([1, done.size(), rest.size()]),
            Self::Choose(frame, env) => total([frame.size(), env.size()]),
            Self::Candidate(frame, env, n) => total([frame.size(), env.size(), n.size()]),
        }
    }
}
