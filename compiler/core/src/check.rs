//! Checks that a [`Unit`] is well formed, as every engine expects it to be.
//!
//! - Every variable is bound once, and used in its scope; an exception's only as an exception.
//! - Every expression and pattern has one parent.
//! - Primitives, constructors, exceptions and rules have the right number of operands.
//! - Fields lie within their records, `Rec` binds functions, and no pattern is a real.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_syntax::{Span, with_stack};

use crate::{
    Con, Const, Decl, Exception, ExprId, ExprKind, PatId, PatKind, Program, Rule, Unit, VarId,
};

/// A fault in whatever made the Core, never in the user's program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("ill-formed Core: {problem}")]
pub struct CheckError {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    #[error("`{0}` is bound twice")]
    BoundTwice(String),
    #[error("`{0}` is not in scope")]
    OutOfScope(String),
    #[error("`{0}` is used as an exception and as a value")]
    WrongSort(String),
    #[error("an expression or a pattern has two parents")]
    Shared,
    #[error("`{name}` takes {expected} operands, and has {found}")]
    Arity { name: String, expected: usize, found: usize },
    #[error("a constructor is not in its datatype")]
    NoSuchConstructor,
    #[error("a field is out of order, or outside its record")]
    BadField,
    #[error("a recursive binding is not of a function")]
    NotAFunction,
    #[error("a pattern is a real")]
    RealPattern,
    #[error("the elements of a vector pattern are not a whole record")]
    BadVector,
    #[error("the alternatives of a pattern do not bind the same variables")]
    Alternatives,
}

pub fn check(program: &Program, unit: &Unit) -> Result<(), CheckError> {
    let mut checker = Checker {
        program,
        status: SecondaryMap::new(),
        scope: Vec::new(),
        exprs_seen: EntitySet::new(),
        pats_seen: EntitySet::new(),
    };
    unit.imports.iter().try_for_each(|&(var, _)| checker.bind(var, Status::Import))?;
    unit.decls.iter().try_for_each(|decl| checker.decl(decl))?;
    unit.exports.iter().try_for_each(|&(var, _)| match checker.status[var] {
        Status::Unbound | Status::Expired => {
            fail(Problem::OutOfScope(checker.name(var)), program.vars[var].span)
        }
        _ => Ok(()),
    })
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Status {
    #[default]
    Unbound,
    Value,
    Exception {
        has_argument: bool,
    },
    /// An earlier unit knows whether it is a value or an exception.
    Import,
    Expired,
}

struct Checker<'a> {
    program: &'a Program,
    status: SecondaryMap<VarId, Status>,
    scope: Vec<VarId>,
    exprs_seen: EntitySet<ExprId>,
    pats_seen: EntitySet<PatId>,
}

type Checked = Result<(), CheckError>;

fn fail(problem: Problem, span: Span) -> Checked {
    Err(CheckError { problem, span })
}

fn require(holds: bool, problem: Problem, span: Span) -> Checked {
    if holds { Ok(()) } else { fail(problem, span) }
}

fn arity(name: &str, expected: usize, found: usize, span: Span) -> Checked {
    if expected == found {
        return Ok(());
    }
    fail(Problem::Arity { name: name.to_owned(), expected, found }, span)
}

impl Checker<'_> {
    fn name(&self, var: VarId) -> String {
        self.program.vars[var].name.to_string()
    }

    fn bind(&mut self, var: VarId, status: Status) -> Checked {
        if self.status[var] != Status::Unbound {
            return fail(Problem::BoundTwice(self.name(var)), self.program.vars[var].span);
        }
        self.status[var] = status;
        self.scope.push(var);
        Ok(())
    }

    /// Checks `body` in the scope of whatever `bind` binds.
    fn scoped(&mut self, bind: impl FnOnce(&mut Self) -> Checked, body: ExprId) -> Checked {
        let outer = self.scope.len();
        bind(self)?;
        self.expr(body)?;
        self.scope.drain(outer..).for_each(|var| self.status[var] = Status::Expired);
        Ok(())
    }

    fn under(&mut self, var: VarId, body: ExprId) -> Checked {
        self.scoped(|checker| checker.bind(var, Status::Value), body)
    }

    fn decl(&mut self, decl: &Decl) -> Checked {
        match decl {
            Decl::Val(pat, expr) => self.expr(*expr).and_then(|()| self.pat(*pat)),
            Decl::Rec(functions) => {
                functions.iter().try_for_each(|&(var, _)| self.bind(var, Status::Value))?;
                functions.iter().try_for_each(|&(_, id)| {
                    let expr = &self.program.exprs[id];
                    require(
                        matches!(expr.kind, ExprKind::Fn(..)),
                        Problem::NotAFunction,
                        expr.span,
                    )?;
                    self.expr(id)
                })
            }
            Decl::Exception(var, shape) => {
                self.bind(*var, Status::Exception { has_argument: shape.is_some() })
            }
        }
    }

    fn exprs<'e>(&mut self, exprs: impl IntoIterator<Item = &'e ExprId>) -> Checked {
        exprs.into_iter().try_for_each(|&expr| self.expr(expr))
    }

    fn expr(&mut self, id: ExprId) -> Checked {
        let expr = &self.program.exprs[id];
        require(self.exprs_seen.insert(id), Problem::Shared, expr.span)?;
        with_stack(|| self.expr_kind(&expr.kind, expr.span))
    }

    fn expr_kind(&mut self, kind: &ExprKind, span: Span) -> Checked {
        match kind {
            ExprKind::Const(_) => Ok(()),
            ExprKind::Var(var) => match self.status[*var] {
                Status::Value | Status::Import => Ok(()),
                Status::Exception { .. } => fail(Problem::WrongSort(self.name(*var)), span),
                _ => fail(Problem::OutOfScope(self.name(*var)), span),
            },
            ExprKind::Fn(var, body) | ExprKind::Fix(var, body) => self.under(*var, *body),
            ExprKind::App(first, second) | ExprKind::While(first, second) => {
                self.exprs([first, second])
            }
            ExprKind::Prim(prim, operands) => {
                arity(prim.name(), prim.arity(), operands.len(), span)?;
                self.exprs(operands)
            }
            ExprKind::Host(_, operands) | ExprKind::List(operands) => self.exprs(operands),
            ExprKind::Show(_, operand) | ExprKind::Raise(operand) => self.expr(*operand),
            ExprKind::Record(fields, labels) => {
                let width = labels.as_ref().map_or(fields.len(), |labels| labels.len());
                arity("record", width, fields.len(), span)?;
                self.exprs(fields)
            }
            ExprKind::Select { record, index, width } => {
                require(index < width, Problem::BadField, span)?;
                self.expr(*record)
            }
            ExprKind::Construct(con, argument) => {
                self.constructor(*con, argument.is_some(), span)?;
                self.exprs(argument)
            }
            ExprKind::Packet(exception, argument) => {
                self.exception(*exception, argument.is_some(), span)?;
                self.exprs(argument)
            }
            ExprKind::Let(decls, body) => {
                self.scoped(|checker| decls.iter().try_for_each(|decl| checker.decl(decl)), *body)
            }
            ExprKind::If(test, yes, no) => self.exprs([test, yes, no]),
            ExprKind::Case(subjects, rules) => {
                self.exprs(subjects)?;
                self.rules(rules, subjects.len(), span)
            }
            ExprKind::Handle(body, rules) => {
                self.expr(*body)?;
                self.rules(rules, 1, span)
            }
            ExprKind::LetName(var, first, body)
            | ExprKind::Min { var, from: first, test: body } => {
                self.expr(*first)?;
                self.under(*var, *body)
            }
        }
    }

    fn rules(&mut self, rules: &[Rule], subjects: usize, span: Span) -> Checked {
        rules.iter().try_for_each(|Rule { pats, body }| {
            arity("rule", subjects, pats.len(), span)?;
            self.scoped(|checker| pats.iter().try_for_each(|&pat| checker.pat(pat)), *body)
        })
    }

    fn pat(&mut self, id: PatId) -> Checked {
        let pat = &self.program.pats[id];
        let span = pat.span;
        require(self.pats_seen.insert(id), Problem::Shared, span)?;
        with_stack(|| match &pat.kind {
            PatKind::Const(Const::Real(_)) => fail(Problem::RealPattern, span),
            PatKind::Any | PatKind::Const(_) => Ok(()),
            PatKind::Var(var) => self.bind(*var, Status::Value),
            PatKind::As(var, inner) => {
                self.bind(*var, Status::Value).and_then(|()| self.pat(*inner))
            }
            PatKind::Record { fields, width } => {
                let positions = fields.iter().map(|(position, _)| position).chain([width]);
                require(positions.is_sorted_by(|a, b| a < b), Problem::BadField, span)?;
                fields.iter().try_for_each(|&(_, field)| self.pat(field))
            }
            PatKind::Construct(con, argument) => {
                self.constructor(*con, argument.is_some(), span)?;
                argument.map_or(Ok(()), |argument| self.pat(argument))
            }
            PatKind::Packet(exception, argument) => {
                self.exception(*exception, argument.is_some(), span)?;
                argument.map_or(Ok(()), |argument| self.pat(argument))
            }
            PatKind::Ref(contents) => self.pat(*contents),
            PatKind::Vector(elements) => {
                let is_whole = matches!(&self.program.pats[*elements].kind,
                    PatKind::Record { fields, width } if fields.len() == *width as usize);
                require(is_whole, Problem::BadVector, span).and_then(|()| self.pat(*elements))
            }
            PatKind::Or(alternatives) => self.alternatives(alternatives, span),
        })
    }

    /// Checks each as if it stood alone, and leaves the variables of the last bound.
    fn alternatives(&mut self, alternatives: &[PatId], span: Span) -> Checked {
        let (outer, mut first) = (self.scope.len(), None);
        for &alternative in alternatives {
            self.scope.drain(outer..).for_each(|var| self.status[var] = Status::Unbound);
            self.pat(alternative)?;
            let mut bound = self.scope[outer..].to_vec();
            bound.sort_unstable();
            require(
                *first.get_or_insert_with(|| bound.clone()) == bound,
                Problem::Alternatives,
                span,
            )?;
        }
        require(first.is_some(), Problem::Alternatives, span)
    }

    fn constructor(&self, con: Con, applied: bool, span: Span) -> Checked {
        let datatype = self.program.datatypes.get(con.datatype);
        match datatype.and_then(|datatype| datatype.constructors.get(con.tag as usize)) {
            Some(declared) => {
                arity(&declared.name, (declared.fields > 0).into(), applied.into(), span)
            }
            None => fail(Problem::NoSuchConstructor, span),
        }
    }

    fn exception(&self, exception: Exception, applied: bool, span: Span) -> Checked {
        match exception {
            Exception::Builtin(builtin) => arity(builtin.name(), 0, applied.into(), span),
            Exception::Declared(var) => match self.status[var] {
                Status::Exception { has_argument } => {
                    arity(&self.program.vars[var].name, has_argument.into(), applied.into(), span)
                }
                Status::Import => Ok(()),
                Status::Value => fail(Problem::WrongSort(self.name(var)), span),
                _ => fail(Problem::OutOfScope(self.name(var)), span),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{DatatypeId, Prim};

    /// What is wrong with `val x = ()  val _ = e`, where `build` makes `e`, given `x`.
    fn problem(build: impl FnOnce(&mut Program, VarId) -> ExprKind) -> Option<Problem> {
        let mut program = Program::new();
        let x = program.var("x".into(), Span::default());
        let first = Decl::Val(program.pat(PatKind::Var(x), Span::default()), unit(&mut program));
        let kind = build(&mut program, x);
        let expr = program.expr(kind, Span::default());
        let second = Decl::Val(program.pat(PatKind::Any, Span::default()), expr);
        let unit = Unit { decls: vec![first, second], ..Unit::default() };
        check(&program, &unit).err().map(|error| error.problem)
    }

    fn unit(program: &mut Program) -> ExprId {
        program.expr(ExprKind::Record(Vec::new(), None), Span::default())
    }

    #[test]
    fn scopes() {
        assert_eq!(problem(|_, x| ExprKind::Var(x)), None);
        let rebound = problem(|program, x| ExprKind::Fn(x, unit(program)));
        assert_eq!(rebound, Some(Problem::BoundTwice("x".into())));
        let raised = problem(|_, x| ExprKind::Packet(Exception::Declared(x), None));
        assert_eq!(raised, Some(Problem::WrongSort("x".into())));
        let escaped = problem(|program, _| {
            let y = program.var("y".into(), Span::default());
            let kinds = [ExprKind::Fn(y, unit(program)), ExprKind::Var(y)];
            ExprKind::List(kinds.map(|kind| program.expr(kind, Span::default())).into())
        });
        assert_eq!(escaped, Some(Problem::OutOfScope("y".into())));
    }

    #[test]
    fn arities() {
        let short = |name: &str| Some(Problem::Arity { name: name.into(), expected: 1, found: 0 });
        assert_eq!(problem(|_, _| ExprKind::Prim(Prim::RefGet, Vec::new())), short("ref_get"));
        assert_eq!(problem(|_, _| ExprKind::Construct(Con::SUCC, None)), short("s"));
        let no_pattern = problem(|program, _| {
            ExprKind::Handle(unit(program), vec![Rule { pats: Vec::new(), body: unit(program) }])
        });
        assert_eq!(no_pattern, short("rule"));
    }

    #[test]
    fn forms() {
        let twice = problem(|program, _| ExprKind::List(vec![unit(program); 2]));
        assert_eq!(twice, Some(Problem::Shared));
        let third = Con { datatype: DatatypeId::BOOL, tag: 2 };
        assert_eq!(
            problem(|_, _| ExprKind::Construct(third, None)),
            Some(Problem::NoSuchConstructor)
        );
        let past =
            problem(|program, _| ExprKind::Select { record: unit(program), index: 2, width: 2 });
        assert_eq!(past, Some(Problem::BadField));
        let rec = problem(|program, _| {
            let f = program.var("f".into(), Span::default());
            ExprKind::Let(vec![Decl::Rec(vec![(f, unit(program))])], unit(program))
        });
        assert_eq!(rec, Some(Problem::NotAFunction));
        let real = problem(|program, _| {
            let pat = program.pat(PatKind::Const(Const::Real(0.0)), Span::default());
            ExprKind::Let(vec![Decl::Val(pat, unit(program))], unit(program))
        });
        assert_eq!(real, Some(Problem::RealPattern));
    }
}
