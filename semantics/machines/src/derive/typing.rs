//! Typing, `Γ ▷ e : τ` (Pfenning 2.5), read off the types that the type checker inferred.
//!
//! Each rule is applied backwards, from its conclusion to its premises. That leaves at most one
//! type to be looked up: that of the term's [subject](Term::subject).
//!
//! `let name` is typed by substitution, as in the text. Unlike the text's, our `let val` gives a
//! value a type scheme, of which tp_var takes an instance.

use miniml_syntax::with_stack;
use miniml_typing::{TypeHead, TypeTable};
use rustc_hash::FxHashSet;

use super::types::{Found, Instance, Type, Types};
use super::{Line, Proof};
use crate::calculus::{Con, Env, Form, Goal, Measure, Op, Pattern, Term};
use crate::textbook::RunError;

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

/// Where a term stands: what is assumed, and which use of a definition it is in.
#[derive(Clone)]
struct Setting {
    assumptions: Env<Scheme>,
    instance: Instance,
}

/// What a premise must conclude.
type Premise = (Setting, Term, Type);

pub fn derive(proof: &mut Proof, goal: &Goal, table: &TypeTable) -> Found<()> {
    let mut types = Types::new(table);
    let ty = types.of(&goal.written, Instance::PROGRAM)?;
    if goal.suffix.is_some() {
        types.name_as_result(ty)?;
    }
    let mut typing = Typing { proof, types };
    let setting = Setting { assumptions: Env::default(), instance: Instance::PROGRAM };
    typing.conclude(&(setting, goal.term.clone(), ty))
}

struct Typing<'a> {
    proof: &'a mut Proof,
    types: Types<'a>,
}

impl Typing<'_> {
    /// Derives that `term` has the type `ty`.
    fn conclude(&mut self, (setting, term, ty): &Premise) -> Found<()> {
        self.proof.spend()?;
        let (inner, mut premises) = (self.enter(setting, term, *ty)?, Vec::new());
        for premise in self.premises(&inner, term, *ty)? {
            with_stack(|| self.conclude(&premise))?;
            self.proof.cite((), &mut premises);
        }
        let judgment = self.judgment(&setting.assumptions, term, *ty);
        let rule = format!("tp_{}", term.form().word());
        self.proof.lines.push(Line { judgment, rule, premises });
        Ok(())
    }

    /// The setting of the parts of `term`, which is a new instance if it is a definition.
    fn enter(&mut self, setting: &Setting, term: &Term, ty: Type) -> Found<Setting> {
        let Some(written) = term.definition() else { return Ok(setting.clone()) };
        let mut assumed = FxHashSet::default();
        for (_, scheme) in setting.assumptions.iter().filter(|(name, _)| term.has_free(name)) {
            let variables = self.types.variables(scheme.ty)?;
            assumed.extend(variables.into_iter().filter(|it| !scheme.variables.contains(it)));
        }
        let instance = self.types.instance(written, ty, setting.instance, assumed)?;
        Ok(Setting { instance, ..setting.clone() })
    }

    /// The premises of the rule for the form of `term`.
    fn premises(&mut self, setting: &Setting, term: &Term, ty: Type) -> Found<Vec<Premise>> {
        let parts = term.parts();
        let part = |position: usize, ty| (setting.clone(), parts[position].clone(), ty);
        let body = |bound, ty| {
            let scheme = Scheme { variables: Vec::new(), ty: bound };
            let assumptions = setting.assumptions.bind(term.binder(), scheme);
            (Setting { assumptions, ..*setting }, parts[parts.len() - 1].clone(), ty)
        };
        Ok(match term.form() {
            Form::Var(_) => Vec::new(),
            Form::Lam => vec![body(self.types.part(ty, 0)?, self.types.part(ty, 1)?)],
            Form::App => {
                let argument = self.subject(setting, term)?;
                vec![
                    part(0, self.types.make(TypeHead::Arrow, vec![argument, ty])),
                    part(1, argument),
                ]
            }
            Form::Data(con) => {
                let each = |position| Ok(part(position, self.field(con, ty, position)?));
                (0..parts.len()).map(each).collect::<Found<_>>()?
            }
            Form::Op(_) => {
                let operand = self.subject(setting, term)?;
                (0..parts.len()).map(|position| part(position, operand)).collect()
            }
            Form::If => vec![part(0, self.types.named("bool")), part(1, ty), part(2, ty)],
            Form::Fix => vec![body(ty, ty)],
            Form::Min => vec![part(0, ty), body(ty, self.types.named("bool"))],
            Form::LetName => {
                let substituted = term.instantiate(1, [parts[0].clone()]);
                vec![part(0, self.subject(setting, term)?), (setting.clone(), substituted, ty)]
            }
            Form::LetVal => self.branches(setting, term, &[Pattern::Variable], ty)?,
            Form::Case(rules) => self.branches(setting, term, &rules.patterns, ty)?,
            _ => return Err(RunError::Stuck),
        })
    }

    /// The premises of a `case` or a `let val`: its subject, and then a branch for each pattern.
    fn branches(
        &mut self,
        setting: &Setting,
        term: &Term,
        patterns: &[Pattern],
        ty: Type,
    ) -> Found<Vec<Premise>> {
        let subject = self.subject(setting, term)?;
        let mut premises = vec![(setting.clone(), term.parts()[0].clone(), subject)];
        for (position, pattern) in (1..).zip(patterns) {
            let mut schemes = Vec::new();
            self.bind(term, pattern, subject, &mut schemes)?;
            let assumptions = setting.assumptions.bind_all(term.binders(position), schemes);
            premises.push((
                Setting { assumptions, ..*setting },
                term.parts()[position].clone(),
                ty,
            ));
        }
        Ok(premises)
    }

    /// Adds the scheme of each variable of `pattern`, which is one of `term`'s and matches a `ty`.
    fn bind(
        &mut self,
        term: &Term,
        pattern: &Pattern,
        ty: Type,
        out: &mut Vec<Scheme>,
    ) -> Found<()> {
        match pattern {
            Pattern::Any => {}
            Pattern::Variable => {
                let mut variables = self.types.variables(ty)?;
                let is_bound_here = |binder| term.subject().is_some_and(|it| it.contains(binder));
                variables
                    .retain(|&variable| self.types.binder(variable).is_some_and(is_bound_here));
                out.push(Scheme { variables, ty });
            }
            Pattern::Data(con, parts) => {
                for (position, part) in parts.iter().enumerate() {
                    let field = self.field(con, ty, position)?;
                    with_stack(|| self.bind(term, part, field, out))?;
                }
            }
        }
        Ok(())
    }

    /// The type of one argument of `con`, which makes a `ty`.
    fn field(&self, con: &Con, ty: Type, position: usize) -> Found {
        match con {
            Con::Succ => Ok(ty),
            Con::Inr => self.types.part(ty, 1),
            _ => self.types.part(ty, position),
        }
    }

    fn subject(&mut self, setting: &Setting, term: &Term) -> Found {
        match term.subject() {
            Some(written) => self.types.of(written, setting.instance),
            None => self.unwritten(setting, &term.parts()[0]),
        }
    }

    /// An operator that is used as a value stands for a function, such as `lam p. fst p + snd p`.
    /// The operands in that were written nowhere, and have their types from its parameter.
    fn unwritten(&self, setting: &Setting, operand: &Term) -> Found {
        match operand.form() {
            Form::Var(name) => Ok(setting.assumptions.get(name).ok_or(RunError::Stuck)?.ty),
            Form::Op(Op::Fst) => self.types.part(self.unwritten(setting, &operand.parts()[0])?, 0),
            _ => Err(RunError::Stuck),
        }
    }

    fn judgment(&mut self, assumptions: &Env<Scheme>, term: &Term, ty: Type) -> String {
        let (notation, types) = (&mut self.proof.notation, &mut self.types);
        let mut assumed = notation.items(assumptions, |_, (name, scheme)| {
            let variables: Vec<_> = scheme.variables.iter().map(|&it| types.show(it)).collect();
            match &variables[..] {
                [] => format!("{name} : {}", types.show(scheme.ty)),
                _ => format!("{name} : ∀{}. {}", variables.join(" "), types.show(scheme.ty)),
            }
        });
        assumed.reverse();
        let term = notation.afresh().term(term).closed();
        format!("{} ▷ {term} : {}", assumed.join(", "), types.show(ty)).trim_start().to_owned()
    }
}
