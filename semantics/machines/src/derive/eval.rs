//! Evaluation by substitution, `e ↪ v` (Pfenning 2.3). A value that was substituted is evaluated
//! again wherever it lands, as in the text.

use miniml_syntax::with_stack;

use super::{Line, Proof};
use crate::calculus::{Form, Op, Operand, Term, delta};
use crate::textbook::RunError;

/// Derives `term ↪ v`, and gives `v`.
pub fn evaluate(proof: &mut Proof, term: &Term) -> Result<Term, RunError> {
    proof.spend()?;
    let mut premises = Vec::new();
    let mut premise = |term: &Term| {
        with_stack(|| evaluate(proof, term)).map(|value| proof.cite(value, &mut premises))
    };
    let (outcome, value) = rule(term, &mut premise)?;
    let [left, right] = [term, &value].map(|side| proof.notation.afresh().term(side).closed());
    let rule = format!("ev_{}{outcome}", term.form().word());
    proof.lines.push(Line { judgment: format!("{left} ↪ {right}"), rule, premises });
    Ok(value)
}

/// Applies the rule for the form of `term`. Gives the end of its name, if it is one of several.
fn rule(
    term: &Term,
    premise: &mut dyn FnMut(&Term) -> Result<Term, RunError>,
) -> Result<(&'static str, Term), RunError> {
    let values = term.operands().iter().map(&mut *premise).collect::<Result<Vec<_>, _>>()?;
    Ok(match (term.form(), &values[..]) {
        (Form::Lam, _) => ("", term.clone()),
        (Form::Data(_), _) => ("", term.with_parts(values)),
        (&Form::Op(op), _) => ("", delta(op, &values)?),
        (Form::App, [function, argument]) if matches!(function.form(), Form::Lam) => {
            ("", premise(&function.instantiate(0, [argument.clone()]))?)
        }
        (Form::If, [test]) if test.as_bool()? => ("_true", premise(&term.parts()[1])?),
        (Form::If, _) => ("_false", premise(&term.parts()[2])?),
        (Form::Case(rules), [subject]) => {
            let choice = rules.choose(subject)?;
            (choice.suffix, premise(&term.instantiate(choice.position, choice.values))?)
        }
        (Form::LetVal, _) => ("", premise(&term.instantiate(1, values))?),
        (Form::LetName, _) => ("", premise(&term.instantiate(1, [term.parts()[0].clone()]))?),
        (Form::Fix, _) => ("", premise(&term.unroll())?),
        (Form::Min, [n]) if n.as_int().is_ok() => {
            match premise(&term.instantiate(1, [n.clone()]))?.as_bool()? {
                true => ("_true", n.clone()),
                false => ("_false", premise(&term.with(0, delta(Op::Add1, &values)?))?),
            }
        }
        _ => return Err(RunError::Stuck),
    })
}
