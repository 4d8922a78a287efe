//! Infers the type of a state of the reference, by Algorithm J. It shares nothing with the
//! compiler's type checker, and knows only the textbook fragment.
//!
//! There is no store, and generated programs use a continuation at one type, so every `let` is
//! generalised. A captured context has type `t cont` if it is well typed with a hole of type `t`.

use std::collections::HashMap;

use miniml_core::{Arith, Con, Prim, Program, VarId};
use miniml_reference::{Form, Machine, Term};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Variable(usize),
    Applied(&'static str, Vec<Type>),
}

#[derive(Debug, thiserror::Error)]
pub enum IllTyped {
    #[error("{0:?} is not {1:?}")]
    Clash(Type, Type),
    #[error("a variable is free")]
    Free,
    #[error("a term is outside the fragment")]
    Foreign,
}

type Typing<T = Type> = Result<T, IllTyped>;

/// The type that the state gives the variable `result`, if it is still to be bound.
pub fn principal_type(program: &Program, machine: &Machine) -> Typing<Option<Type>> {
    let mut typer = Typer { program, cells: Vec::new(), level: 0, scope: Vec::new(), result: None };
    let mut frames: Vec<&Term> = machine.context().frames().collect();
    frames.insert(0, machine.redex());
    let ty = typer.plugged(&frames, None)?;
    typer.unify(&ty, &tuple(Vec::new()))?;
    Ok(typer.result.as_ref().map(|ty| typer.resolved(ty)))
}

impl Type {
    /// Whether `instance` comes from this type by a substitution.
    pub fn generalises(&self, instance: &Type) -> bool {
        self.matches(instance, &mut HashMap::new())
    }

    fn matches<'t>(&self, instance: &'t Type, images: &mut HashMap<usize, &'t Type>) -> bool {
        match (self, instance) {
            (Type::Variable(cell), _) => *images.entry(*cell).or_insert(instance) == instance,
            (Type::Applied(a, xs), Type::Applied(b, ys)) if (a, xs.len()) == (b, ys.len()) => {
                xs.iter().zip(ys).all(|(x, y)| x.matches(y, images))
            }
            _ => false,
        }
    }
}

fn named(name: &'static str) -> Type {
    Type::Applied(name, Vec::new())
}

fn tuple(parts: Vec<Type>) -> Type {
    Type::Applied("*", parts)
}

fn arrow(domain: Type, range: Type) -> Type {
    Type::Applied("->", vec![domain, range])
}

fn cont(ty: Type) -> Type {
    Type::Applied("cont", vec![ty])
}

enum Cell {
    /// The depth of `let`s at which it may be generalised.
    Unknown(u32),
    Known(Type),
}

const GENERIC: u32 = u32::MAX;

struct Typer<'p> {
    program: &'p Program,
    cells: Vec<Cell>,
    level: u32,
    scope: Vec<(VarId, Type)>,
    result: Option<Type>,
}

/// What fills the hole of the frame being typed: more frames, and at last perhaps just a type.
#[derive(Clone, Copy)]
struct Filling<'t>(&'t [&'t Term], Option<&'t Type>);

impl Typer<'_> {
    fn fresh(&mut self) -> Type {
        self.cells.push(Cell::Unknown(self.level));
        Type::Variable(self.cells.len() - 1)
    }

    fn resolved(&self, ty: &Type) -> Type {
        match ty {
            Type::Variable(cell) => match &self.cells[*cell] {
                Cell::Known(known) => self.resolved(known),
                Cell::Unknown(_) => ty.clone(),
            },
            Type::Applied(name, parts) => {
                Type::Applied(name, parts.iter().map(|part| self.resolved(part)).collect())
            }
        }
    }

    /// Calls `visit` on the number and the level of each unknown in a resolved type.
    fn for_each_unknown(&mut self, ty: &Type, visit: &mut impl FnMut(usize, &mut u32)) {
        match ty {
            Type::Applied(_, parts) => parts.iter().for_each(|p| self.for_each_unknown(p, visit)),
            Type::Variable(cell) => {
                if let Cell::Unknown(level) = &mut self.cells[*cell] {
                    visit(*cell, level);
                }
            }
        }
    }

    fn unify(&mut self, a: &Type, b: &Type) -> Typing<()> {
        match (self.resolved(a), self.resolved(b)) {
            (a, b) if a == b => Ok(()),
            (Type::Variable(cell), ty) | (ty, Type::Variable(cell)) => {
                let (mut occurs, mut ceiling) = (false, 0);
                self.for_each_unknown(&Type::Variable(cell), &mut |_, level| ceiling = *level);
                self.for_each_unknown(&ty, &mut |other, level| {
                    occurs |= other == cell;
                    *level = ceiling.min(*level);
                });
                if occurs {
                    return Err(IllTyped::Clash(Type::Variable(cell), ty));
                }
                self.cells[cell] = Cell::Known(ty);
                Ok(())
            }
            (Type::Applied(a, xs), Type::Applied(b, ys)) if (a, xs.len()) == (b, ys.len()) => {
                xs.iter().zip(&ys).try_for_each(|(x, y)| self.unify(x, y))
            }
            (a, b) => Err(IllTyped::Clash(a, b)),
        }
    }

    fn instance(&mut self, scheme: &Type, copies: &mut HashMap<usize, Type>) -> Type {
        match self.resolved(scheme) {
            Type::Variable(cell) if matches!(self.cells[cell], Cell::Unknown(GENERIC)) => {
                copies.entry(cell).or_insert_with(|| self.fresh()).clone()
            }
            Type::Applied(name, parts) => {
                Type::Applied(name, parts.iter().map(|part| self.instance(part, copies)).collect())
            }
            unknown => unknown,
        }
    }

    /// Generalises the variables that `bind` brings into scope.
    fn generalising(&mut self, bind: impl FnOnce(&mut Self) -> Typing<()>) -> Typing<()> {
        let (first, outer) = (self.scope.len(), self.level);
        self.level += 1;
        bind(self)?;
        self.level = outer;
        for index in first..self.scope.len() {
            self.for_each_unknown(&self.resolved(&self.scope[index].1), &mut |_, level| {
                *level = if *level > outer { GENERIC } else { *level };
            });
        }
        Ok(())
    }

    fn bind(&mut self, var: VarId) -> Type {
        let ty = self.fresh();
        self.scope.push((var, ty.clone()));
        ty
    }

    /// The type of the last of `frames`, each of which is in the hole of the next.
    fn plugged(&mut self, frames: &[&Term], hole: Option<&Type>) -> Typing {
        match frames.split_last() {
            Some((outermost, inner)) => self.infer(outermost, Filling(inner, hole)),
            None => hole.cloned().ok_or(IllTyped::Foreign),
        }
    }

    fn check(&mut self, term: &Term, expected: &Type, filling: Filling) -> Typing<()> {
        let found = self.infer(term, filling)?;
        self.unify(&found, expected)
    }

    fn infer(&mut self, term: &Term, filling: Filling) -> Typing {
        let outer = self.scope.len();
        let ty = self.infer_form(term, filling);
        self.scope.truncate(outer);
        ty
    }

    fn infer_form(&mut self, term: &Term, filling: Filling) -> Typing {
        match (term.form(), term.parts()) {
            (Form::Hole, _) => self.plugged(filling.0, filling.1),
            (Form::Var(var), _) => {
                let entry = self.scope.iter().rfind(|entry| entry.0 == *var);
                Ok(self.instance(&entry.ok_or(IllTyped::Free)?.1.clone(), &mut HashMap::new()))
            }
            (&Form::Fn(var), [body]) => Ok(arrow(self.bind(var), self.infer(body, filling)?)),
            (&Form::Fix(var), [body]) => {
                let ty = self.bind(var);
                self.check(body, &ty, filling).map(|()| ty)
            }
            (&Form::Recursive(own), [group]) => {
                let first = self.scope.len();
                self.declare(group, filling)?;
                Ok(self.instance(&self.scope[first + own].1.clone(), &mut HashMap::new()))
            }
            (Form::Let, [declaration, body]) => {
                self.declare(declaration, filling)?;
                self.infer(body, filling)
            }
            (&Form::LetName(var), [named, body]) => {
                self.generalising(|typer| {
                    typer.infer(named, filling).map(|ty| typer.scope.push((var, ty)))
                })?;
                self.infer(body, filling)
            }
            (&Form::Min(var), [from, test]) => {
                self.check(from, &named("int"), filling)?;
                self.scope.push((var, named("int")));
                self.check(test, &named("bool"), filling).map(|()| named("int"))
            }
            (&Form::Case(count), parts) => {
                let subjects = parts[..count].iter().map(|part| self.infer(part, filling));
                let (subjects, result) = (subjects.collect::<Typing<Vec<_>>>()?, self.fresh());
                self.rules(&parts[count..], &subjects, result, filling)
            }
            (Form::Handle, [body, rules @ ..]) => {
                let result = self.infer(body, filling)?;
                self.rules(rules, &[named("exn")], result, filling)
            }
            (Form::Continuation, [context]) => {
                let contexts = std::iter::successors(Some(context), |inner| inner.parts().get(1));
                let frames: Vec<&Term> = contexts.filter_map(|c| c.parts().first()).collect();
                // It may be under a `let` or a `lam` here, but its hole has just one type.
                self.cells.push(Cell::Unknown(0));
                let hole = Type::Variable(self.cells.len() - 1);
                let answer = self.plugged(&frames, Some(&hole))?;
                self.unify(&answer, &tuple(Vec::new())).map(|()| cont(hole))
            }
            (_, parts) => {
                let (operands, result) = self.signature(term)?;
                let mut pairs = parts.iter().zip(&operands);
                pairs.try_for_each(|(part, ty)| self.check(part, ty, filling)).map(|()| result)
            }
        }
    }

    /// The types of the parts and of the whole, for a term or a pattern that binds nothing.
    fn signature(&mut self, term: &Term) -> Typing<(Vec<Type>, Type)> {
        let (a, b, int, bool) = (self.fresh(), self.fresh(), named("int"), named("bool"));
        Ok(match *term.form() {
            Form::Int(..) => (vec![], int),
            Form::Any => (vec![], a),
            Form::Name(_) => (vec![], named("name")),
            Form::Packet => (vec![named("name")], named("exn")),
            Form::Raise => (vec![named("exn")], a),
            Form::App => (vec![arrow(a.clone(), b.clone()), a], b),
            Form::If => (vec![bool, a.clone(), a.clone()], a),
            Form::Record(_) | Form::Fields(_) => {
                let fields: Vec<Type> = term.parts().iter().map(|_| self.fresh()).collect();
                (fields.clone(), tuple(fields))
            }
            Form::Select(field) => (vec![tuple(vec![a.clone(), b.clone()])], [a, b][field].clone()),
            Form::Construct(con) => self.constructor(con, a, b)?,
            Form::Prim(Prim::Arith(Arith::Add | Arith::Sub | Arith::Mul, _)) => {
                (vec![int.clone(); 2], int)
            }
            Form::Prim(Prim::Compare(..)) => (vec![int; 2], bool),
            Form::Prim(Prim::Equal(_)) => (vec![a; 2], bool),
            Form::Prim(Prim::Callcc) => (vec![arrow(cont(a.clone()), a.clone())], a),
            Form::Prim(Prim::Throw) => (vec![cont(a.clone()), a], b),
            _ => return Err(IllTyped::Foreign),
        })
    }

    fn constructor(&self, con: Con, a: Type, b: Type) -> Typing<(Vec<Type>, Type)> {
        let list = Type::Applied("list", vec![a.clone()]);
        let sum = Type::Applied("sum", vec![a.clone(), b.clone()]);
        Ok(match &*self.program.constructor(con).name {
            "true" | "false" => (vec![], named("bool")),
            "z" | "s" => (vec![named("nat")], named("nat")),
            "nil" | "::" => (vec![tuple(vec![a, list.clone()])], list),
            "inl" => (vec![a], sum),
            "inr" => (vec![b], sum),
            _ => return Err(IllTyped::Foreign),
        })
    }

    fn declare(&mut self, declaration: &Term, filling: Filling) -> Typing<()> {
        match (declaration.form(), declaration.parts()) {
            (Form::Hole, _) => {
                let (outermost, inner) = filling.0.split_last().ok_or(IllTyped::Foreign)?;
                self.declare(outermost, Filling(inner, filling.1))
            }
            (Form::Sequence, parts) => parts.iter().try_for_each(|d| self.declare(d, filling)),
            (Form::Val, [subject, pattern]) => self.generalising(|typer| {
                let ty = typer.infer(subject, filling)?;
                typer.pattern(pattern, &ty)
            }),
            (Form::Rec(vars), functions) => self.generalising(|typer| {
                let types: Vec<Type> = vars.iter().map(|&var| typer.bind(var)).collect();
                functions.iter().zip(&types).try_for_each(|(f, ty)| typer.check(f, ty, filling))
            }),
            _ => Err(IllTyped::Foreign),
        }
    }

    fn rules(&mut self, rules: &[Term], subjects: &[Type], ty: Type, filling: Filling) -> Typing {
        for parts in rules.iter().map(Term::parts) {
            let outer = self.scope.len();
            parts.iter().zip(subjects).try_for_each(|(pattern, ty)| self.pattern(pattern, ty))?;
            self.check(&parts[subjects.len()], &ty, filling)?;
            self.scope.truncate(outer);
        }
        Ok(ty)
    }

    fn pattern(&mut self, pattern: &Term, ty: &Type) -> Typing<()> {
        let (parts, whole) = match *pattern.form() {
            Form::Bind(var) => {
                if &*self.program.vars[var].name == "result" {
                    self.result = Some(ty.clone());
                }
                self.scope.push((var, ty.clone()));
                (vec![ty.clone()], ty.clone())
            }
            _ => self.signature(pattern)?,
        };
        self.unify(&whole, ty)?;
        pattern.parts().iter().zip(&parts).try_for_each(|(part, ty)| self.pattern(part, ty))
    }
}
