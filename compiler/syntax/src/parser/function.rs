//! The clauses of `fun`, in prefix and infix form.

use super::{Parser, restrictions};
use crate::Fixity;
use crate::ast::{Clause, FunBind, Id, LongId, Pat, PatKind};
use crate::error::{Fault, Result};
use crate::token::Kind;

impl<'a> Parser<'a> {
    pub(super) fn fun_binds(&mut self) -> Result<&'a [FunBind<'a>]> {
        let binds = self.separated(Kind::And, Self::fun_bind)?;
        restrictions::distinct("function", binds.iter().map(|bind| bind.name))?;
        Ok(binds)
    }

    fn fun_bind(&mut self) -> Result<FunBind<'a>> {
        self.leading_bar()?;
        let (name, first) = self.clause()?;
        restrictions::bindable(name)?;
        let clauses = self.separated_after(first, Kind::Bar, |this| {
            let (other_name, clause) = this.clause()?;
            check_agreement((name, &first), (other_name, &clause))?;
            Ok(clause)
        })?;
        Ok(FunBind { name, clauses })
    }

    fn clause(&mut self) -> Result<(Id<'a>, Clause<'a>)> {
        let start = self.span();
        let (name, args) = self.clause_head()?;
        let result = self.annotation()?;
        if !self.eat(Kind::Equals) {
            return Err(self.missing_clause_body());
        }
        let body = self.exp()?;
        Ok((name, Clause { args, result, body, span: self.span_from(start) }))
    }

    /// `f p1 ... pn`, `p1 f p2` or `(p1 f p2) p3 ... pn`.
    fn clause_head(&mut self) -> Result<(Id<'a>, &'a [Pat<'a>])> {
        if !self.at_atomic_pat() && !self.peek().is_identifier() {
            return Err(self.expected("the name of a function"));
        }
        let bracketed = self.at(Kind::OpenParen);
        let first = self.atomic_pat()?;
        if self.pat_fixity() != Fixity::Nonfix {
            let (name, second) = (self.take_id(), self.atomic_pat()?);
            if self.at_atomic_pat() {
                let help = "put an infix function and its first two operands in brackets";
                return Err(self.expected("`=`").help(help));
            }
            return Ok((name, self.slice(&[self.pair(first, second)])));
        }
        let (name, mut args) = match first.kind {
            PatKind::Var(LongId { path: [], last }) if !bracketed => (last, Vec::new()),
            PatKind::Infix(left, name, right) => (name, vec![self.pair(*left, *right)]),
            _ if self.at(Kind::Arrow) => return Err(self.missing_clause_body()),
            _ => return Err(Fault::ClauseHead.at(first.span)),
        };
        while self.at_atomic_pat() {
            args.push(self.clause_argument()?);
        }
        if args.is_empty() {
            let help = "a function takes at least one argument; declare any other value with `val`";
            return Err(self.expected("an argument").help(help));
        }
        Ok((name, self.slice(&args)))
    }

    fn pair(&self, left: Pat<'a>, right: Pat<'a>) -> Pat<'a> {
        Pat { kind: PatKind::Tuple(self.slice(&[left, right])), span: left.span.to(right.span) }
    }
}

/// All the clauses of a function have one name and one number of arguments.
fn check_agreement(
    (name, first): (Id<'_>, &Clause<'_>),
    (other_name, other): (Id<'_>, &Clause<'_>),
) -> Result<()> {
    if other_name.name != name.name {
        let fault = Fault::ClauseName { first: name.name.into(), found: other_name.name.into() };
        let help = match other_name.name {
            "::" => "put a list pattern in brackets: `(x :: xs)`",
            _ => "start another function with `fun`, or with `and` if they call each other",
        };
        return Err(fault.at(other_name.span).secondary(name.span, "").help(help));
    }
    if other.args.len() != first.args.len() {
        let head = |clause: &Clause<'_>| clause.span.to(clause.args[clause.args.len() - 1].span);
        return Err(Fault::ClauseArity { name: name.name.into(), found: other.args.len() }
            .at(head(other))
            .secondary(head(first), format!("this takes {}", first.args.len()))
            .help("a constructor and its argument need brackets: `(SOME x)`"));
    }
    Ok(())
}
