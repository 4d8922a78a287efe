//! The names that the calculus knows. Applied, each is a form; alone, a function that makes it.

use super::project;
use crate::calculus::term::primed;
use crate::calculus::{Con, Feature, Form, Op, Operand, Term};

#[derive(Clone)]
pub enum Predefined {
    Constant(Con),
    Unary(Form),
    /// Takes its two operands one after the other.
    Curried(Form),
    /// Takes its two operands as a pair.
    Infix(Op),
    Callcc,
}

impl Predefined {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "true" | "false" => Self::Constant(Con::Bool(name == "true")),
            "z" => Self::Constant(Con::Zero),
            "s" => Self::Unary(Form::Data(Con::Succ)),
            "inl" => Self::Unary(Form::Data(Con::Inl)),
            "inr" => Self::Unary(Form::Data(Con::Inr)),
            "pair" => Self::Curried(Form::Data(Con::Tuple)),
            "cc" | "throw" => Self::Curried(Form::Throw),
            "callcc" => Self::Callcc,
            "Fail" => Self::Unary(Form::Data(Con::Exception(name.into(), 0))),
            "Bind" | "Chr" | "Div" | "Domain" | "Empty" | "Match" | "Option" | "Overflow"
            | "Size" | "Span" | "Subscript" => Self::Constant(Con::Exception(name.into(), 0)),
            _ => match Op::named(name)? {
                op if op.arity() == 2 => Self::Infix(op),
                op => Self::Unary(Form::Op(op)),
            },
        })
    }

    pub fn feature(&self) -> Option<Feature> {
        match self {
            Self::Callcc | Self::Curried(Form::Throw) => Some(Feature::Continuations),
            Self::Constant(Con::Exception(..)) | Self::Unary(Form::Data(Con::Exception(..))) => {
                Some(Feature::Exceptions)
            }
            Self::Unary(Form::Op(Op::Ref | Op::Get)) | Self::Infix(Op::Set) => {
                Some(Feature::References)
            }
            _ => None,
        }
    }

    pub fn into_term(self) -> Term {
        let lam = |name: &str, body| Term::binding(Form::Lam, name.into(), [body]);
        match self {
            Self::Constant(con) => Term::leaf(con),
            Self::Unary(form) => lam("x", Term::new(form, [Term::var("x")])),
            Self::Curried(form) => lam("x", lam("y", Term::new(form, ["x", "y"].map(Term::var)))),
            Self::Infix(op) => {
                let operands = [Op::Fst, Op::Snd].map(|half| project(half, Term::var("p")));
                lam("p", Term::new(Form::Op(op), operands))
            }
            Self::Callcc => lam("f", callcc(Term::var("f"))),
        }
    }
}

/// `letcc k in function k`
pub fn callcc(function: Term) -> Term {
    let k = primed("k", |name| function.has_free(name));
    Term::binding(Form::LetCc, k.clone(), [Term::new(Form::App, [function, Term::var(&k)])])
}
