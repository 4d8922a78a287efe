//! Copies a unit of Core into one closed term, `let declarations in ()`, form for form.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use miniml_core::{
    CheckError, Const, Decl, Exception, ExprId, ExprKind, PatId, PatKind, Program, Rule, Unit,
    VarId, pattern_variables,
};
use miniml_host::{Host, Linked};
use miniml_syntax::{Span, with_stack};

use crate::term::{ExceptionName, Foreign, Form, IntStyle, Place, Term};

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    IllFormed(#[from] CheckError),
    #[error("the reference interpreter runs whole programs, and this unit has imports")]
    Imports,
    #[error("there is no host function `{name}` of {arity} arguments")]
    NoHostFunction { name: String, arity: usize },
}

pub(crate) struct LoadedUnit {
    pub term: Term,
    /// The recursive functions, and where each is written.
    pub functions: Vec<(Rc<str>, Span)>,
}

pub(crate) fn load(program: &Program, unit: &Unit, host: &Host) -> Result<LoadedUnit, LoadError> {
    if !unit.imports.is_empty() {
        return Err(LoadError::Imports);
    }
    miniml_core::check(program, unit)?;
    let mut loader =
        Loader { program, host, levels: SecondaryMap::new(), level: 0, functions: Vec::new() };
    let term = loader.declarations(&unit.decls, Span::default(), |_| Ok(Term::unit()))?;
    Ok(LoadedUnit { term, functions: loader.functions })
}

struct Loader<'a> {
    program: &'a Program,
    host: &'a Host,
    levels: SecondaryMap<VarId, u32>,
    /// How many variables are in scope.
    level: u32,
    functions: Vec<(Rc<str>, Span)>,
}

type Loading<T = Term> = Result<T, LoadError>;

impl Loader<'_> {
    fn at(&self, span: Span) -> Place {
        Place { span, level: self.level }
    }

    fn bind(&mut self, var: VarId) {
        self.levels[var] = self.level;
        self.level += 1;
    }

    fn under(&mut self, var: VarId, body: ExprId) -> Loading {
        self.bind(var);
        let body = self.expr(body);
        self.level -= 1;
        body
    }

    fn note_function(&mut self, var: VarId, body: ExprId) {
        self.functions.push((self.program.vars[var].name.clone(), self.program.exprs[body].span));
    }

    fn declarations(
        &mut self,
        decls: &[Decl],
        span: Span,
        body: impl FnOnce(&mut Self) -> Loading,
    ) -> Loading {
        if decls.is_empty() {
            return body(self);
        }
        let here = self.at(span);
        let parts = [self.sequence(decls)?, body(self)?];
        self.level = here.level;
        Ok(Term::new(Form::Let, parts, here))
    }

    fn sequence(&mut self, decls: &[Decl]) -> Loading {
        if let [decl] = decls {
            return self.decl(decl);
        }
        let (first, second) = decls.split_at(decls.len() / 2);
        let parts = [self.sequence(first)?, self.sequence(second)?];
        let here = parts[0].place();
        Ok(Term::new(Form::Sequence, parts, here))
    }

    fn decl(&mut self, decl: &Decl) -> Loading {
        let level = self.level;
        let (form, parts, span) = match decl {
            &Decl::Val(pat, expr) => {
                let span = self.program.pats[pat].span.to(self.program.exprs[expr].span);
                (Form::Val, vec![self.expr(expr)?, self.pat(pat)], span)
            }
            Decl::Rec(functions) => {
                for &(var, function) in functions {
                    self.bind(var);
                    self.note_function(var, function);
                }
                let parts = self.exprs(functions.iter().map(|(_, function)| function))?;
                let span = parts.first().map(Term::span).unwrap_or_default();
                (Form::Rec(functions.iter().map(|&(var, _)| var).collect()), parts, span)
            }
            Decl::Exception(var, shape) => {
                self.bind(*var);
                (Form::Exception(*var, shape.clone()), Vec::new(), self.program.vars[*var].span)
            }
        };
        Ok(Term::new(form, parts, Place { span, level }))
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e ExprId>) -> Loading<Vec<Term>> {
        exprs.into_iter().map(|&expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, id: ExprId) -> Loading {
        let expr = &self.program.exprs[id];
        with_stack(|| self.expr_kind(&expr.kind, self.at(expr.span)))
    }

    fn expr_kind(&mut self, kind: &ExprKind, here: Place) -> Loading {
        let (form, parts) = match kind {
            ExprKind::Const(value) => (constant(value), Vec::new()),
            &ExprKind::Var(var) => return Ok(Term::variable(var, self.levels[var], here)),
            &ExprKind::Fn(var, body) => (Form::Fn(var), vec![self.under(var, body)?]),
            ExprKind::App(function, argument) => (Form::App, self.exprs([function, argument])?),
            ExprKind::Prim(prim, operands) => (Form::Prim(*prim), self.exprs(operands)?),
            ExprKind::Host(name, operands) => {
                (self.link(name, operands.len())?, self.exprs(operands)?)
            }
            ExprKind::Show(shape, operand) => (Form::Show(shape.clone()), self.exprs([operand])?),
            ExprKind::Record(fields, labels) => (Form::Record(labels.clone()), self.exprs(fields)?),
            ExprKind::Select { record, index, .. } => {
                (Form::Select(*index as usize), self.exprs([record])?)
            }
            ExprKind::List(items) => return Ok(Term::list(self.exprs(items)?.into_iter(), here)),
            ExprKind::Construct(con, argument) => (Form::Construct(*con), self.exprs(argument)?),
            ExprKind::Packet(exception, argument) => {
                (Form::Packet, [vec![self.name(*exception, here)], self.exprs(argument)?].concat())
            }
            ExprKind::Let(decls, body) => {
                return self.declarations(decls, here.span, |loader| loader.expr(*body));
            }
            ExprKind::If(test, yes, no) => (Form::If, self.exprs([test, yes, no])?),
            ExprKind::While(test, body) => (Form::While, self.exprs([test, body])?),
            ExprKind::Case(subjects, rules) => {
                (Form::Case(subjects.len()), [self.exprs(subjects)?, self.rules(rules)?].concat())
            }
            ExprKind::Raise(packet) => (Form::Raise, self.exprs([packet])?),
            ExprKind::Handle(body, rules) => {
                (Form::Handle, [self.exprs([body])?, self.rules(rules)?].concat())
            }
            &ExprKind::Fix(var, body) => {
                self.note_function(var, body);
                (Form::Fix(var), vec![self.under(var, body)?])
            }
            &ExprKind::LetName(var, named, body) => {
                (Form::LetName(var), vec![self.expr(named)?, self.under(var, body)?])
            }
            &ExprKind::Min { var, from, test } => {
                (Form::Min(var), vec![self.expr(from)?, self.under(var, test)?])
            }
        };
        Ok(Term::new(form, parts, here))
    }

    fn link(&self, name: &Rc<str>, arity: usize) -> Loading<Form> {
        match Linked::find(self.host, name).filter(|function| function.arity() == arity) {
            Some(function) => Ok(Form::Host(Rc::new(Foreign { name: name.clone(), function }))),
            None => Err(LoadError::NoHostFunction { name: name.to_string(), arity }),
        }
    }

    fn name(&self, exception: Exception, here: Place) -> Term {
        match exception {
            Exception::Builtin(name) => {
                Term::new(Form::Name(ExceptionName::Builtin(name)), [], here)
            }
            Exception::Declared(var) => Term::variable(var, self.levels[var], here),
        }
    }

    fn rules(&mut self, rules: &[Rule]) -> Loading<Vec<Term>> {
        let load = |Rule { pats, body }: &Rule| {
            let here = self.at(self.program.exprs[*body].span);
            let mut parts = self.pats(pats);
            parts.push(self.expr(*body)?);
            self.level = here.level;
            Ok(Term::new(Form::Rule, parts, here))
        };
        rules.iter().map(load).collect()
    }

    fn pats<'p>(&mut self, pats: impl IntoIterator<Item = &'p PatId>) -> Vec<Term> {
        pats.into_iter().map(|&pat| self.pat(pat)).collect()
    }

    /// Binds the variables of the pattern, from left to right.
    fn pat(&mut self, id: PatId) -> Term {
        let pat = &self.program.pats[id];
        let here = self.at(pat.span);
        if let PatKind::Var(var) | PatKind::As(var, _) = pat.kind {
            self.bind(var);
        }
        let (form, parts) = with_stack(|| match &pat.kind {
            PatKind::Any => (Form::Any, Vec::new()),
            PatKind::Var(var) => (Form::Bind(*var), Vec::new()),
            PatKind::As(var, layered) => (Form::Bind(*var), self.pats([layered])),
            PatKind::Const(value) => (constant(value), Vec::new()),
            PatKind::Record { fields, .. } => {
                let positions = fields.iter().map(|&(position, _)| position).collect();
                (Form::Fields(positions), self.pats(fields.iter().map(|(_, field)| field)))
            }
            PatKind::Construct(con, argument) => (Form::Construct(*con), self.pats(argument)),
            PatKind::Packet(exception, argument) => {
                (Form::Packet, [vec![self.name(*exception, here)], self.pats(argument)].concat())
            }
            PatKind::Ref(contents) => (Form::Contents, self.pats([contents])),
            PatKind::Vector(elements) => (Form::Vector, self.pat(*elements).parts().to_vec()),
            PatKind::Or(alternatives) => self.alternatives(alternatives),
        });
        Term::new(form, parts, here)
    }

    /// The first alternative is loaded last, so that the variables keep the levels that it gives.
    fn alternatives(&mut self, alternatives: &[PatId]) -> (Form, Vec<Term>) {
        let (first, variables) = (self.level, pattern_variables(self.program, alternatives[0]));
        let mut loaded = Vec::new();
        for &alternative in alternatives.iter().rev() {
            self.level = first;
            let pattern = self.pat(alternative);
            let positions: Vec<_> = variables.iter().map(|&var| self.levels[var] - first).collect();
            loaded.push((positions, pattern));
        }
        let (positions, patterns): (Vec<_>, _) = loaded.into_iter().rev().unzip();
        let in_order_of_first = |own: &Vec<u32>| {
            let mut order = vec![0; own.len()];
            own.iter().zip(&positions[0]).for_each(|(&from, &to)| order[to as usize] = from);
            order
        };
        (Form::Or(positions.iter().map(in_order_of_first).collect()), patterns)
    }
}

fn constant(value: &Const) -> Form {
    match value {
        Const::Int(number) => Form::Int(*number, IntStyle::Int),
        Const::Word(bits) => Form::Int(*bits, IntStyle::Word),
        Const::Char(code) => Form::Int((*code).into(), IntStyle::Char),
        Const::Big(number) => Form::integer(number.clone()),
        Const::Real(number) => Form::Real(*number),
        Const::String(bytes) => Form::String(bytes.clone()),
    }
}
