//! The reduction rules. The redex in hand is closed, and its operands are values.
//!
//! `S-` names are those of the small-step semantics of FUN, `ev_` names are Pfenning's in
//! *Computation and Deduction*, and the others cite Felleisen and Flatt.

use miniml_core::{Arith, BuiltinException, Numeric, Prim};

use crate::context::Context;
use crate::machine::Machine;
use crate::matching::{instantiate, select};
use crate::term::{ExceptionName, Form, Term};
use crate::usage;
use crate::value::{Fault, Partial};

/// The rule by which a step was taken. `v` is a value, and `E` the context, where it matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// `(fn x => e) v  →  e[v/x]` (S-APP)
    Beta,
    /// `f v  →  e[f/f, ..., v/x]`, where `val rec f = fn x => e and ...` made `f` (S-REC, S-APP)
    BetaRecursive,
    /// `o(v, ...)  →  δ(o, v, ...)`, which may be a `raise`, and may use the store (cs δ)
    Delta,
    /// `#i (v1, ..., vn)  →  vi` (S-FST, S-SND)
    Select,
    /// `if true then e1 else e2  →  e1` (S-IFT)
    IfTrue,
    /// `if false then e1 else e2  →  e2` (S-IFF)
    IfFalse,
    /// `case v of ... | p => e | ...  →  e[v/p]` for the first `p` that matches, or `raise Match`
    /// (ev_case_z, ev_case_s)
    Case,
    /// `let val p = v in e  →  e[v/p]`, or `raise Bind` (S-LET, ev_letv)
    LetVal,
    /// `let val rec f = ... and ... in e  →  e[f/f, ...]`, each function carrying the whole group
    LetRec,
    /// `let exception X in e  →  e[n/X]`, for a new name `n`
    LetException,
    /// `let d1 d2 in e  →  let d1 in let d2 in e`
    LetSequence,
    /// `let name x = e1 in e2  →  e2[e1/x]` (ev_letn)
    LetName,
    /// `fix x. e  →  e[fix x. e/x]` (S-REC, ev_fix)
    Fix,
    /// `while e1 do e2  →  if e1 then (e2; while e1 do e2) else ()`
    While,
    /// `min x >= n. e  →  if e[n/x] then n else min x >= n + 1. e` (S-MIN)
    Min,
    /// `v handle rules  →  v` (cch10)
    Return,
    /// `E[raise v] handle ... | p => e | ...  →  e[v/p]`, where `E` has no handler (cch12)
    Catch,
    /// `E[raise v] handle rules  →  raise v`, if none of the rules matches
    Propagate,
    /// `E[callcc v]  →  E[v ⟨E⟩]` (8.2)
    Callcc,
    /// `E[throw (⟨E'⟩, v)]  →  E'[v]` (8.2)
    Throw,
    /// `E[abandon v]  →  v ()`
    Abandon,
    /// When the program is over, `v ()` is evaluated for the `v` that was given to `at_exit`.
    AtExit,
}

impl Rule {
    pub fn name(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::BetaRecursive => "beta-rec",
            Self::Delta => "delta",
            Self::Select => "select",
            Self::IfTrue => "if-true",
            Self::IfFalse => "if-false",
            Self::Case => "case",
            Self::LetVal => "let-val",
            Self::LetRec => "let-rec",
            Self::LetException => "let-exception",
            Self::LetSequence => "let-sequence",
            Self::LetName => "let-name",
            Self::Fix => "fix",
            Self::While => "while",
            Self::Min => "min",
            Self::Return => "return",
            Self::Catch => "catch",
            Self::Propagate => "propagate",
            Self::Callcc => "callcc",
            Self::Throw => "throw",
            Self::Abandon => "abandon",
            Self::AtExit => "at-exit",
        }
    }
}

impl Machine<'_> {
    /// Contracts any redex but a `raise`.
    pub(crate) fn contract(&mut self, redex: &Term) -> Partial<(Rule, Term)> {
        let here = redex.place();
        let put = |term: &Term, body: &Term| body.substitute(here.level, 1, |_| term.clone());
        Ok(match (redex.form(), redex.parts()) {
            (Form::App, [function, argument]) => apply(function, argument)?,
            (Form::Select(position), [record]) => {
                (Rule::Select, record.parts().get(*position).ok_or(Fault::Stuck)?.clone())
            }
            (Form::If, [test, yes, _]) if test.as_bool()? => (Rule::IfTrue, yes.clone()),
            (Form::If, [_, _, no]) => (Rule::IfFalse, no.clone()),
            (Form::Case(subjects), parts) => {
                let body = select(&parts[..*subjects], &parts[*subjects..]);
                (Rule::Case, body.unwrap_or_else(|| Term::raise(BuiltinException::Match, here)))
            }
            (Form::Let, [declaration, body]) => declare(declaration, body)?,
            (Form::LetName(_), [named, body]) => (Rule::LetName, put(named, body)),
            (Form::Fix(_), [body]) => (Rule::Fix, put(redex, body)),
            (Form::While, [test, body]) => {
                let effect = Term::new(Form::Val, [body.clone(), Term::leaf(Form::Any)], here);
                let again = Term::new(Form::Let, [effect, redex.clone()], here);
                (Rule::While, Term::new(Form::If, [test.clone(), again, Term::unit()], here))
            }
            (Form::Min(var), [n, test]) => {
                let add = Form::Prim(Prim::Arith(Arith::Add, Numeric::INT));
                let next = Term::new(add, [n.clone(), Term::int(1)], here);
                let again = Term::new(Form::Min(*var), [next, test.clone()], here);
                (Rule::Min, Term::new(Form::If, [put(n, test), n.clone(), again], here))
            }
            (Form::Handle, [value, ..]) => (Rule::Return, value.clone()),
            (Form::Prim(Prim::Callcc), [function]) => {
                let continuation = Term::closed(Form::Continuation, [self.context.0.clone()]);
                (Rule::Callcc, Term::new(Form::App, [function.clone(), continuation], here))
            }
            (Form::Prim(Prim::Throw), [continuation, value]) => {
                let Form::Continuation = continuation.form() else { return Err(Fault::Stuck) };
                self.context = Context(continuation.parts()[0].clone());
                (Rule::Throw, value.clone())
            }
            (Form::Prim(Prim::Abandon), [function]) => {
                self.context = Context::empty();
                (Rule::Abandon, Term::new(Form::App, [function.clone(), Term::unit()], here))
            }
            _ => match self.delta(redex) {
                Err(Fault::Raise(exception)) => (Rule::Delta, Term::raise(exception, here)),
                result => (Rule::Delta, result?),
            },
        })
    }

    /// Contracts a `raise` with the nearest handler, if there is one.
    pub(crate) fn unwind(&mut self, raise: &Term) -> Option<(Rule, Term)> {
        let mut outer = self.context.clone();
        let (handler, _) = std::iter::from_fn(|| outer.leave())
            .inspect(|_| usage::note_frame())
            .find(|(frame, _)| matches!(frame.form(), Form::Handle))?;
        self.context = outer;
        Some(match select(raise.parts(), &handler.parts()[1..]) {
            Some(body) => (Rule::Catch, body),
            None => (Rule::Propagate, raise.clone()),
        })
    }
}

fn apply(function: &Term, argument: &Term) -> Partial<(Rule, Term)> {
    match (function.form(), function.parts()) {
        (Form::Fn(_), [body]) => {
            Ok((Rule::Beta, body.substitute(function.place().level, 1, |_| argument.clone())))
        }
        (&Form::Recursive(own), [group]) => {
            // The parameter's level comes just after those of the functions.
            let parameter = group.parts().len();
            let body = &group.parts()[own].parts()[0];
            let value = |index| match index {
                _ if index == parameter => argument.clone(),
                _ if index == own => function.clone(),
                _ => member(group, index),
            };
            Ok((Rule::BetaRecursive, body.substitute(group.place().level, parameter + 1, value)))
        }
        _ => Err(Fault::Stuck),
    }
}

fn member(group: &Term, index: usize) -> Term {
    Term::new(Form::Recursive(index), [group.clone()], group.parts()[index].place())
}

/// Contracts `let declaration in body`.
fn declare(declaration: &Term, body: &Term) -> Partial<(Rule, Term)> {
    let here = declaration.place();
    Ok(match (declaration.form(), declaration.parts()) {
        (Form::Val, parts) => {
            let body = instantiate(&parts[1..], &parts[..1], body, here.level);
            (Rule::LetVal, body.unwrap_or_else(|| Term::raise(BuiltinException::Bind, here)))
        }
        (Form::Rec(_), functions) => {
            let function = |index| member(declaration, index);
            (Rule::LetRec, body.substitute(here.level, functions.len(), function))
        }
        (Form::Exception(var, shape), []) => {
            let name = Term::leaf(Form::Name(ExceptionName::Declared(*var, shape.clone())));
            (Rule::LetException, body.substitute(here.level, 1, |_| name.clone()))
        }
        (Form::Sequence, [first, second]) => {
            let inner = Term::new(Form::Let, [second.clone(), body.clone()], second.place());
            (Rule::LetSequence, Term::new(Form::Let, [first.clone(), inner], here))
        }
        _ => return Err(Fault::Stuck),
    })
}
