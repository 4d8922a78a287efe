//! Expressions, from the loosest form to the tightest.

use super::Parser;
use super::dec::Level;
use crate::ast::{Exp, ExpKind, Field, Id, Rule};
use crate::error::Result;
use crate::token::Kind;
use crate::{Fixity, Origin, Span, with_stack};

impl<'a> Parser<'a> {
    pub(super) fn exp(&mut self) -> Result<Exp<'a>> {
        with_stack(|| {
            let exp = self.disjunction()?;
            if !self.eat(Kind::Handle) {
                return Ok(exp);
            }
            let kind = ExpKind::Handle(self.alloc(exp), self.rules()?);
            Ok(self.exp_from(exp.span, kind))
        })
    }

    pub(super) fn boxed_exp(&mut self) -> Result<&'a Exp<'a>> {
        self.exp().map(|exp| self.alloc(exp))
    }

    pub(super) fn exp_from(&self, start: Span, kind: ExpKind<'a>) -> Exp<'a> {
        Exp { kind, span: self.span_from(start) }
    }

    fn disjunction(&mut self) -> Result<Exp<'a>> {
        let mut left = self.conjunction()?;
        while self.eat(Kind::OrElse) {
            let right = self.conjunction()?;
            left = self.exp_from(left.span, ExpKind::OrElse(self.alloc(left), self.alloc(right)));
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Result<Exp<'a>> {
        let mut left = self.condition()?;
        while self.eat(Kind::AndAlso) {
            let right = self.condition()?;
            left = self.exp_from(left.span, ExpKind::AndAlso(self.alloc(left), self.alloc(right)));
        }
        Ok(left)
    }

    /// An operand of `andalso`. A form that starts with a keyword extends as far right as it can.
    fn condition(&mut self) -> Result<Exp<'a>> {
        let start = self.span();
        let kind = if self.eat(Kind::If) {
            let test = self.boxed_exp()?;
            self.expect_for(start, Kind::Then, "`then`")?;
            let yes = self.boxed_exp()?;
            self.expect_for(start, Kind::Else, "`else`")?;
            ExpKind::If(test, yes, self.boxed_exp()?)
        } else if self.eat(Kind::Case) {
            let subject = self.boxed_exp()?;
            self.expect_for(start, Kind::Of, "`of`")?;
            ExpKind::Case(subject, self.rules()?)
        } else if self.eat(Kind::While) {
            let test = self.boxed_exp()?;
            self.expect_for(start, Kind::Do, "`do`")?;
            ExpKind::While(test, self.boxed_exp()?)
        } else if self.eat(Kind::Fn) {
            ExpKind::Fn(self.rules()?)
        } else if self.eat(Kind::Raise) {
            ExpKind::Raise(self.boxed_exp()?)
        } else {
            return self.typed_exp();
        };
        Ok(self.exp_from(start, kind))
    }

    fn rules(&mut self) -> Result<&'a [Rule<'a>]> {
        self.leading_bar()?;
        self.separated(Kind::Bar, |this| {
            let after_bar = this.previous().kind == Kind::Bar;
            let pat = this.alternatives()?;
            if !this.eat(Kind::FatArrow) {
                return Err(this.missing_fat_arrow(after_bar));
            }
            Ok(Rule { pat, body: this.exp()? })
        })
    }

    fn typed_exp(&mut self) -> Result<Exp<'a>> {
        let mut exp =
            self.infix_chain(Self::next_fixity, Self::application, |left, op, right| Exp {
                kind: ExpKind::Infix(left, op, right),
                span: left.span.to(right.span),
            })?;
        while let Some(ty) = self.annotation()? {
            exp = self.exp_from(exp.span, ExpKind::Typed(self.alloc(exp), ty));
        }
        Ok(exp)
    }

    fn application(&mut self) -> Result<Exp<'a>> {
        let mut exp = self.atomic_exp()?;
        while self.at_atomic_exp() {
            if self.at(Kind::Int)
                && let Some(applied) = self.applied_to_binary(exp)?
            {
                exp = applied;
                continue;
            }
            let argument = self.atomic_exp()?;
            exp = self.exp_from(exp.span, ExpKind::App(self.alloc(exp), self.alloc(argument)));
        }
        Ok(exp)
    }

    fn at_atomic_exp(&self) -> bool {
        match self.peek() {
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace | Kind::OpenAngle => true,
            Kind::Op | Kind::Hash | Kind::Let => true,
            Kind::Equals => self.next_fixity() == Fixity::Nonfix,
            kind => kind.is_literal() || self.at_nonfix_id() || self.at_textbook_form(),
        }
    }

    fn atomic_exp(&mut self) -> Result<Exp<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Name | Kind::Symbol | Kind::Star | Kind::Equals | Kind::Op => {
                ExpKind::Var(self.value_id()?)
            }
            Kind::OpenParen if self.ahead(1).kind != Kind::CloseParen => {
                self.nested(Self::parenthesised_exp)?
            }
            Kind::OpenParen | Kind::OpenAngle => match self.bracketed(Self::exp)? {
                [only] => only.kind,
                components => ExpKind::Tuple(components),
            },
            Kind::OpenBracket => ExpKind::List(self.bracketed(Self::exp)?),
            Kind::OpenBrace => ExpKind::Record(self.record(Self::exp_field)?),
            Kind::Hash if self.at_vector() => ExpKind::Vector(self.vector(Self::exp)?),
            Kind::Hash => {
                self.advance();
                ExpKind::Selector(self.label()?)
            }
            Kind::Let if self.is_textbook() => self.textbook_let()?,
            Kind::Let => self.scope(Self::let_exp)?,
            Kind::Underscore if self.origin == Origin::Library => self.primitive()?,
            kind if kind.is_literal() => ExpKind::Literal(self.long_literal()?),
            _ if self.at_textbook_form() => self.textbook_form()?,
            _ => return Err(self.missing_exp()),
        };
        Ok(self.exp_from(start, kind))
    }

    fn parenthesised_exp(&mut self, opener: Span) -> Result<ExpKind<'a>> {
        let first = self.exp()?;
        let kind = match self.peek() {
            Kind::Comma => ExpKind::Tuple(self.separated_after(first, Kind::Comma, Self::exp)?),
            _ => self.sequence_after(first)?.kind,
        };
        self.expect_for(opener, Kind::CloseParen, "`)`")?;
        Ok(kind)
    }

    /// `first`, or the sequence that it begins.
    pub(super) fn sequence_after(&mut self, first: Exp<'a>) -> Result<Exp<'a>> {
        if !self.at(Kind::Semicolon) {
            return Ok(first);
        }
        let steps = self.separated_after(first, Kind::Semicolon, Self::exp)?;
        Ok(self.exp_from(first.span, ExpKind::Sequence(steps)))
    }

    fn exp_field(&mut self) -> Result<Field<'a, Exp<'a>>> {
        let can_be_variable = self.peek().is_identifier();
        let label = self.label()?;
        if can_be_variable && matches!(self.peek(), Kind::Comma | Kind::CloseBrace | Kind::Colon) {
            return self.punned_field(label);
        }
        self.expect(Kind::Equals, "`=`")?;
        Ok(Field { label, value: self.exp()? })
    }

    fn let_exp(&mut self, opener: Span) -> Result<ExpKind<'a>> {
        let decs = self.decs(Level::Core)?;
        self.expect_for(opener, Kind::In, "a declaration or `in`")?;
        let first = self.exp()?;
        let body = self.sequence_after(first)?;
        self.expect_for(opener, Kind::End, "`end`")?;
        Ok(ExpKind::Let(decs, self.alloc(body)))
    }

    /// `_prim "name" : ty` or `_host "name" : ty`.
    fn primitive(&mut self) -> Result<ExpKind<'a>> {
        let form = match (self.text_of(self.ahead(1).span), self.ahead(2).kind) {
            ("prim", Kind::String) => ExpKind::Prim,
            ("host", Kind::String) => ExpKind::Host,
            _ => return Err(self.missing_exp()),
        };
        self.position += 2;
        let Id { name, span } = self.take_id();
        self.expect(Kind::Colon, "`:` and the primitive's type")?;
        Ok(form(Id { name: name.trim_matches('"'), span }, self.boxed_ty()?))
    }
}
