//! Typing, `Γ ▷ e : τ` (Pfenning 2.5), found by unification.
//!
//! `let name` is typed by substitution, as in the text. Unlike the text's, our `let val` gives a
//! value a type scheme, of which tp_var takes an instance.

use miniml_syntax::with_stack;

use super::types::{Type, Types};
use super::{Line, Proof};
use crate::calculus::{Con, Env, Form, Goal, Measure, Op, Pattern, Term};
use crate::textbook::RunError;

type Found<T = Type> = Result<T, RunError>;

/// `∀ variables. ty`
#[derive(Clone)]
struct Scheme {
    variables: Vec<Type>,
    ty: Type,
}

impl Measure for Scheme {
    fn size(&self) -> u64 {
        1
    }
}

type Context = Env<Scheme>;

pub fn derive(proof: &mut Proof, goal: &Goal) -> Found<()> {
    let mut inference = Inference { proof, types: Types::default(), judgments: Vec::new() };
    let ty = inference.infer(&Context::default(), &goal.term)?;
    let Inference { mut types, judgments, .. } = inference;
    // The calculus has no annotations and no overloading, so the type checker may know more.
    if let Some(principal) = goal.suffix.as_deref().and_then(|suffix| types.read(suffix)) {
        types.unify(ty, principal)?;
    }
    for (line, (context, term, ty)) in proof.lines.iter_mut().zip(judgments) {
        let mut assumptions = proof.notation.items(&context, |_, (name, scheme)| {
            let variables: Vec<_> = scheme.variables.iter().map(|&it| types.show(it)).collect();
            let quantifier = if variables.is_empty() {
                String::new()
            } else {
                format!("∀{}. ", variables.join(" "))
            };
            format!("{name} : {quantifier}{}", types.show(scheme.ty))
        });
        assumptions.reverse();
        let term = proof.notation.afresh().term(&term).closed();
        let judgment = format!("{} ▷ {term} : {}", assumptions.join(", "), types.show(ty));
        line.judgment = judgment.trim_start().to_owned();
    }
    Ok(())
}

struct Inference<'a> {
    proof: &'a mut Proof,
    types: Types,
    /// What each line concludes. It can be written out only when all types are known.
    judgments: Vec<(Context, Term, Type)>,
}

impl Inference<'_> {
    fn infer(&mut self, context: &Context, term: &Term) -> Found {
        self.proof.spend()?;
        let mut premises = Vec::new();
        let ty = with_stack(|| self.rule(context, term, &mut premises))?;
        let rule = format!("tp_{}", term.form().word());
        self.proof.lines.push(Line { judgment: String::new(), rule, premises });
        self.judgments.push((context.clone(), term.clone(), ty));
        Ok(ty)
    }

    fn premise(&mut self, context: &Context, term: &Term, premises: &mut Vec<usize>) -> Found {
        self.infer(context, term).map(|ty| self.proof.cite(ty, premises))
    }

    fn rule(&mut self, context: &Context, term: &Term, premises: &mut Vec<usize>) -> Found {
        let operands = term.operands().iter().map(|it| self.premise(context, it, premises));
        let operands = operands.collect::<Found<Vec<_>>>()?;
        let (parts, fresh) = (term.parts(), self.types.fresh());
        let assuming = |ty| context.bind(term.binder(), Scheme { variables: Vec::new(), ty });
        match (term.form(), &operands[..]) {
            (Form::Var(x), _) => self.instance(context.get(x).ok_or(RunError::Stuck)?),
            (Form::Lam, _) => {
                let range = self.premise(&assuming(fresh), &parts[0], premises)?;
                Ok(self.types.con("->", &[fresh, range]))
            }
            (Form::App, &[function, argument]) => {
                let needed = self.types.con("->", &[argument, fresh]);
                self.types.unify(function, needed).map(|()| fresh)
            }
            (Form::Data(con), _) => self.constructed(con, &operands),
            (&Form::Op(op), _) => self.operated(op, &operands),
            (Form::Fix, _) => {
                let body = self.premise(&assuming(fresh), &parts[0], premises)?;
                self.types.unify(fresh, body).map(|()| fresh)
            }
            (Form::LetName, _) => {
                self.premise(context, &parts[0], premises)?;
                self.premise(context, &term.instantiate(1, [parts[0].clone()]), premises)
            }
            (Form::Min, &[from]) => {
                let test = self.premise(&assuming(from), &parts[1], premises)?;
                self.require(test, "bool").and_then(|_| self.require(from, "int"))
            }
            (_, &[subject]) => self.branches(context, term, subject, premises),
            _ => Err(RunError::Stuck),
        }
    }

    /// The one type of the later parts of an `if`, a `case` or a `let val`.
    fn branches(
        &mut self,
        context: &Context,
        term: &Term,
        subject: Type,
        premises: &mut Vec<usize>,
    ) -> Found {
        let mut bound = vec![Vec::new(); term.parts().len()];
        match term.form() {
            Form::If => _ = self.require(subject, "bool")?,
            Form::Case(rules) => {
                for (pattern, variables) in rules.patterns.iter().zip(&mut bound[1..]) {
                    let ty = self.pattern(pattern, variables)?;
                    self.types.unify(subject, ty)?;
                }
            }
            _ => bound[1].push(subject),
        }
        let (result, generalises) = (self.types.fresh(), is_nonexpansive(&term.parts()[0]));
        for (position, types) in bound.into_iter().enumerate().skip(1) {
            let schemes = types.into_iter().map(|ty| self.scheme(context, ty, generalises));
            let inner =
                context.bind_all(term.binders(position), schemes.collect::<Found<Vec<_>>>()?);
            let ty = self.premise(&inner, &term.parts()[position], premises)?;
            self.types.unify(result, ty)?;
        }
        Ok(result)
    }

    fn scheme(&mut self, context: &Context, ty: Type, generalises: bool) -> Found<Scheme> {
        let mut variables = if generalises { self.types.unknowns([ty])? } else { Vec::new() };
        if !variables.is_empty() {
            let assumed = self.types.unknowns(context.iter().map(|(_, scheme)| scheme.ty))?;
            variables.retain(|variable| !assumed.contains(variable));
        }
        Ok(Scheme { variables, ty })
    }

    fn instance(&mut self, scheme: &Scheme) -> Found {
        let pairs: Vec<_> = scheme.variables.iter().map(|&it| (it, self.types.fresh())).collect();
        self.types.substitute(scheme.ty, &pairs)
    }

    fn pattern(&mut self, pattern: &Pattern, variables: &mut Vec<Type>) -> Found {
        let Pattern::Data(con, parts) = pattern else {
            let ty = self.types.fresh();
            variables.extend(matches!(pattern, Pattern::Variable).then_some(ty));
            return Ok(ty);
        };
        let parts =
            parts.iter().map(|part| self.pattern(part, variables)).collect::<Found<Vec<_>>>()?;
        self.constructed(con, &parts)
    }

    /// Makes `ty` the type of this name.
    fn require(&mut self, ty: Type, name: &str) -> Found {
        let named = self.types.con(name, &[]);
        self.types.unify(ty, named).map(|()| named)
    }

    fn constructed(&mut self, con: &Con, parts: &[Type]) -> Found {
        let other = self.types.fresh();
        Ok(match (con, parts) {
            (Con::Int(_), _) => self.types.con("int", &[]),
            (Con::Bool(_), _) => self.types.con("bool", &[]),
            (Con::Zero, _) => self.types.con("nat", &[]),
            (Con::Succ, &[number]) => self.require(number, "nat")?,
            (Con::Tuple, []) => self.types.con("unit", &[]),
            (Con::Tuple, _) => self.types.con("*", parts),
            (Con::Inl, &[left]) => self.types.con("sum", &[left, other]),
            (Con::Inr, &[right]) => self.types.con("sum", &[other, right]),
            _ => self.types.con(con.word(), &[]),
        })
    }

    fn operated(&mut self, op: Op, operands: &[Type]) -> Found {
        let (domain, range) = match op {
            Op::Fst | Op::Snd => {
                let halves = [self.types.fresh(), self.types.fresh()];
                let pair = self.types.con("*", &halves);
                return self
                    .types
                    .unify(operands[0], pair)
                    .map(|()| halves[usize::from(op == Op::Snd)]);
            }
            Op::Equal | Op::NotEqual => {
                return self
                    .types
                    .unify(operands[0], operands[1])
                    .map(|()| self.types.con("bool", &[]));
            }
            Op::Pred => ("nat", "nat"),
            Op::Zerop => ("nat", "bool"),
            Op::Not => ("bool", "bool"),
            Op::IsZero | Op::Less | Op::LessEq | Op::Greater | Op::GreaterEq => ("int", "bool"),
            _ => ("int", "int"),
        };
        operands.iter().try_for_each(|&operand| self.require(operand, domain).map(|_| ()))?;
        Ok(self.types.con(range, &[]))
    }
}

/// Whether the value restriction lets the type of `term` be generalised. A projection is here
/// because mutually recursive functions are the parts of one pair.
fn is_nonexpansive(term: &Term) -> bool {
    match term.form() {
        Form::Lam | Form::Var(_) => true,
        Form::Data(_) | Form::Fix | Form::Op(Op::Fst | Op::Snd) => {
            with_stack(|| term.parts().iter().all(is_nonexpansive))
        }
        _ => false,
    }
}
