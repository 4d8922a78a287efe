//! Evaluation of de Bruijn terms in environments, `η ⊢ F ↪ W` (Pfenning 6.1 and 6.2). The index
//! `n + 1` is the text's `n↑`.

use miniml_syntax::with_stack;

use super::{Line, Proof};
use crate::calculus::positional::{Closure, Env, EnvItem, Value};
use crate::calculus::{Con, Form, Op, Operand, Term, delta};
use crate::textbook::RunError;

type Premise<'a> = dyn FnMut(&Env, &Term) -> Result<Value, RunError> + 'a;

/// Derives `env ⊢ term ↪ W`, and gives `W`.
pub fn evaluate(proof: &mut Proof, env: &Env, term: &Term) -> Result<Value, RunError> {
    proof.spend()?;
    let shown_env = env.show(proof.notation.afresh());
    let mut premises = Vec::new();
    let mut premise = |env: &Env, term: &Term| {
        with_stack(|| evaluate(proof, env, term)).map(|value| proof.cite(value, &mut premises))
    };
    let (rule, value) = match term.form() {
        &Form::Index(index) => {
            look_up(env, index, &mut premise).map(|(end, it)| (format!("fev_{end}"), it))
        }
        form => {
            rule(env, term, &mut premise).map(|(end, it)| (format!("fev_{}{end}", form.word()), it))
        }
    }?;
    let left = proof.notation.afresh().term(term).closed();
    let judgment = format!("{shown_env} ⊢ {left} ↪ {}", proof.notation.afresh().value(&value).text);
    proof.lines.push(Line { judgment, rule, premises });
    Ok(value)
}

fn look_up(
    env: &Env,
    index: usize,
    premise: &mut Premise,
) -> Result<(&'static str, Value), RunError> {
    let (entry, rest) = env.pop().ok_or(RunError::Stuck)?;
    let lower = Term::new(Form::Index(index - 1), []);
    Ok(match (index, entry) {
        (1, EnvItem::Value(value)) => ("1", value.clone()),
        (1, EnvItem::Unevaluated(term)) => ("1+", premise(rest, term)?),
        (_, EnvItem::Value(_)) => ("↑", premise(rest, &lower)?),
        (_, EnvItem::Unevaluated(_)) => ("↑+", premise(rest, &lower)?),
    })
}

/// Applies the rule for the form of `term`. Gives the end of its name, if it is one of several.
fn rule(env: &Env, term: &Term, premise: &mut Premise) -> Result<(&'static str, Value), RunError> {
    let values =
        term.operands().iter().map(|it| premise(env, it)).collect::<Result<Vec<_>, _>>()?;
    let (parts, delay) = (term.parts(), |term: &Term| env.push(EnvItem::Unevaluated(term.clone())));
    Ok(match (term.form(), &values[..]) {
        (Form::Lam, _) => ("", Value::closure(Closure(env.clone(), term.clone()))),
        (Form::Data(con), _) => ("", Value::data(con.clone(), values)),
        (&Form::Op(op), _) => ("", delta(op, &values)?),
        (Form::App, [function, argument]) => {
            let Closure(own, lam) = function.as_closure().ok_or(RunError::Stuck)?;
            ("", premise(&own.extend([argument.clone()]), &lam.parts()[0])?)
        }
        (Form::If, [test]) if test.as_bool()? => ("_true", premise(env, &parts[1])?),
        (Form::If, _) => ("_false", premise(env, &parts[2])?),
        (Form::Case(rules), [subject]) => {
            let choice = rules.choose(subject)?;
            (choice.suffix, premise(&env.extend(choice.values), &parts[choice.position])?)
        }
        (Form::LetVal, _) => ("", premise(&env.extend(values), &parts[1])?),
        (Form::LetName, _) => ("", premise(&delay(&parts[0]), &parts[1])?),
        (Form::Fix, _) => ("", premise(&delay(term), &parts[0])?),
        (Form::Min, [n]) if n.as_int().is_ok() => {
            if premise(&env.extend([n.clone()]), &parts[1])?.as_bool()? {
                return Ok(("_true", n.clone()));
            }
            let next = Term::leaf(Con::Int(delta(Op::Add1, &values)?.as_int()?));
            ("_false", premise(env, &term.with(0, next))?)
        }
        _ => return Err(RunError::Stuck),
    })
}
