//! The notions of reduction: what each redex contracts to, wherever a machine finds it.

use super::{Con, Fault, Form, Op, Operand, Term, delta};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notion {
    /// `(lam x. e) v  →  [v/x]e`
    Beta,
    /// `o(v, ...)  →  δ(o, v, ...)`
    Delta,
    /// `if true then e1 else e2  →  e1`
    IfTrue,
    /// `if false then e1 else e2  →  e2`
    IfFalse,
    /// `case v of ... | p ⇒ e | ...  →  [v/p]e`, for the first `p` that matches
    Case,
    /// `let val x = v in e  →  [v/x]e`
    LetVal,
    /// `let name x = e1 in e2  →  [e1/x]e2`
    LetName,
    /// `fix x. e  →  [fix x. e/x]e`
    Fix,
    /// `min x ≥ n. e  →  if [n/x]e then n else min x ≥ n + 1. e`
    Min,
}

impl Notion {
    pub fn name(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::Delta => "delta",
            Self::IfTrue => "if-true",
            Self::IfFalse => "if-false",
            Self::Case => "case",
            Self::LetVal => "let-val",
            Self::LetName => "let-name",
            Self::Fix => "fix",
            Self::Min => "min",
        }
    }
}

/// Contracts a redex. Whether its operands must be values is for the caller's strategy to say.
pub fn contract(redex: &Term) -> Result<(Notion, Term), Fault> {
    contract_binding(redex, |value| value)
}

/// Contracts a redex, putting `bind(v)` for each variable that is bound to a value `v`.
pub fn contract_binding(
    redex: &Term,
    mut bind: impl FnMut(Term) -> Term,
) -> Result<(Notion, Term), Fault> {
    Ok(match (redex.form(), redex.parts()) {
        (Form::App, [function, argument]) if matches!(function.form(), Form::Lam) => {
            (Notion::Beta, function.instantiate(0, [bind(argument.clone())]))
        }
        (&Form::Op(op), operands) => (Notion::Delta, delta(op, operands)?),
        (Form::If, [test, yes, _]) if test.as_bool()? => (Notion::IfTrue, yes.clone()),
        (Form::If, [_, _, no]) => (Notion::IfFalse, no.clone()),
        (Form::Case(rules), [subject, ..]) => {
            let choice = rules.choose(subject)?;
            (Notion::Case, redex.instantiate(choice.position, choice.values.into_iter().map(bind)))
        }
        (Form::LetVal, [_, body]) if &**redex.binder() == "_" => (Notion::LetVal, body.clone()),
        (Form::LetVal, [value, _]) => (Notion::LetVal, redex.instantiate(1, [bind(value.clone())])),
        (Form::LetName, [named, _]) => (Notion::LetName, redex.instantiate(1, [named.clone()])),
        (Form::Fix, _) => (Notion::Fix, redex.unroll()),
        (Form::Min, [from, _]) => {
            from.as_int()?;
            let next = Term::new(Form::Op(Op::Add), [from.clone(), Term::leaf(Con::Int(1))]);
            let test = redex.instantiate(1, [from.clone()]);
            (Notion::Min, Term::new(Form::If, [test, from.clone(), redex.with(0, next)]))
        }
        _ => return Err(Fault::Stuck),
    })
}
