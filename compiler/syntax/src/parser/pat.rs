//! Patterns.

use super::{Parser, restrictions};
use crate::ast::{Field, Id, Literal, LongId, Pat, PatKind};
use crate::error::{Fault, Result};
use crate::token::Kind;
use crate::{Fixity, Span, with_stack};

impl<'a> Parser<'a> {
    pub(super) fn pat(&mut self) -> Result<Pat<'a>> {
        with_stack(|| {
            let pat =
                self.infix_chain(Self::pat_fixity, Self::applied_pat, |left, op, right| Pat {
                    kind: PatKind::Infix(left, op, right),
                    span: left.span.to(right.span),
                })?;
            self.pat_suffixes(pat)
        })
    }

    pub(super) fn pat_from(&self, start: Span, kind: PatKind<'a>) -> Pat<'a> {
        Pat { kind, span: self.span_from(start) }
    }

    /// `=` is no operator in a pattern: it ends the left side of a binding.
    pub(super) fn pat_fixity(&self) -> Fixity {
        if self.at(Kind::Equals) { Fixity::Nonfix } else { self.next_fixity() }
    }

    /// Any `: ty` and `as pat` after `pat`.
    fn pat_suffixes(&mut self, mut pat: Pat<'a>) -> Result<Pat<'a>> {
        while let Some(ty) = self.annotation()? {
            pat = self.pat_from(pat.span, PatKind::Typed(self.alloc(pat), ty));
        }
        if !self.eat(Kind::As) {
            return Ok(pat);
        }
        let (variable, ty) = match pat.kind {
            PatKind::Typed(inner, ty) => (inner.kind, Some(ty)),
            kind => (kind, None),
        };
        let PatKind::Var(LongId { path: [], last }) = variable else {
            return Err(Fault::LayeredPattern.at(pat.span).help("write `name as pattern`"));
        };
        let inner = self.pat()?;
        Ok(self.pat_from(pat.span, PatKind::Layered(last, ty, self.alloc(inner))))
    }

    fn applied_pat(&mut self) -> Result<Pat<'a>> {
        let named = self.peek().is_identifier() || self.at(Kind::Op);
        let pat = self.atomic_pat()?;
        match pat.kind {
            PatKind::Var(constructor) if named && self.at_atomic_pat() => {
                let argument = self.atomic_pat()?;
                Ok(self.pat_from(pat.span, PatKind::Construct(constructor, self.alloc(argument))))
            }
            PatKind::Var(_) if self.at(Kind::As) => self.pat_suffixes(pat),
            _ => Ok(pat),
        }
    }

    pub(super) fn at_atomic_pat(&self) -> bool {
        match self.peek() {
            Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace | Kind::OpenAngle => true,
            Kind::Underscore | Kind::Op => true,
            Kind::Hash => self.at_vector(),
            kind => kind.is_literal() || self.at_nonfix_id(),
        }
    }

    pub(super) fn atomic_pat(&mut self) -> Result<Pat<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Name | Kind::Symbol | Kind::Star | Kind::Op => {
                let id = self.value_id()?;
                if id.last.name == "=" {
                    restrictions::bindable(id.last)?;
                }
                PatKind::Var(id)
            }
            Kind::Underscore => {
                self.advance();
                PatKind::Wildcard
            }
            Kind::OpenParen | Kind::OpenAngle => match self.bracketed(Self::alternatives)? {
                [only] => only.kind,
                components => PatKind::Tuple(components),
            },
            Kind::OpenBracket => PatKind::List(self.bracketed(Self::alternatives)?),
            Kind::OpenBrace => self.nested(Self::record_pat)?,
            Kind::Hash if self.at_vector() => PatKind::Vector(self.vector(Self::alternatives)?),
            kind if kind.is_literal() => return self.literal_pat(Self::long_literal),
            _ => return Err(self.expected("a pattern")),
        };
        Ok(self.pat_from(start, kind))
    }

    /// An argument of a clause. There `1_0` is three patterns, as it is in Standard ML.
    pub(super) fn clause_argument(&mut self) -> Result<Pat<'a>> {
        if self.peek().is_literal() { self.literal_pat(Self::literal) } else { self.atomic_pat() }
    }

    fn literal_pat(&mut self, literal: fn(&mut Self) -> Result<Literal<'a>>) -> Result<Pat<'a>> {
        let start = self.span();
        match literal(self)? {
            Literal::Real(..) => {
                let error = Fault::RealPattern.at(self.span_from(start));
                Err(error.help("compare with `Real.==` instead"))
            }
            literal => Ok(self.pat_from(start, PatKind::Literal(literal))),
        }
    }

    fn record_pat(&mut self, opener: Span) -> Result<PatKind<'a>> {
        let mut fields = Vec::new();
        let mut more = !self.at(Kind::CloseBrace);
        while more && !self.at(Kind::Ellipsis) {
            fields.push(self.pat_field()?);
            more = self.eat(Kind::Comma);
        }
        let flexible = more && self.eat(Kind::Ellipsis);
        self.expect_for(opener, Kind::CloseBrace, if flexible { "`}`" } else { "`,` or `}`" })?;
        restrictions::distinct("label", fields.iter().map(|field| field.label))?;
        Ok(PatKind::Record { fields: self.slice(&fields), flexible })
    }

    fn pat_field(&mut self) -> Result<Field<'a, Pat<'a>>> {
        let can_be_variable = self.peek().is_identifier();
        let label @ Id { span, .. } = self.label()?;
        let value = if can_be_variable && !self.at(Kind::Equals) {
            self.pat_suffixes(Pat { kind: PatKind::Var(label.into()), span })?
        } else {
            self.expect(Kind::Equals, "`=`")?;
            self.alternatives()?
        };
        Ok(Field { label, value })
    }
}
