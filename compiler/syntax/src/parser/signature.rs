//! Signatures and their specifications (section 3 of the Definition).

use super::{Parser, restrictions};
use crate::ast::{
    LongId, SigExp, SigExpKind, Spec, SpecKind, StrDesc, TypeDesc, ValDesc, WhereClause, WhereType,
};
use crate::error::Result;
use crate::token::Kind;
use crate::{Origin, Span};

impl<'a> Parser<'a> {
    pub(super) fn sig_exp(&mut self) -> Result<SigExp<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Sig => self.nested(Self::sig_body)?,
            _ => SigExpKind::Var(self.name("a signature")?),
        };
        let sig = SigExp { kind, span: self.span_from(start) };
        if !self.at(Kind::Where) {
            return Ok(sig);
        }
        let mut realisations = Vec::new();
        while self.eat(Kind::Where) || (self.continues(&realisations) && self.eat(Kind::And)) {
            realisations.push(self.where_clause()?);
        }
        let kind = SigExpKind::Where(self.alloc(sig), self.slice(&realisations));
        Ok(SigExp { kind, span: self.span_from(start) })
    }

    fn sig_body(&mut self, opener: Span) -> Result<SigExpKind<'a>> {
        let specs = self.specs()?;
        self.expect_for(opener, Kind::End, "a specification or `end`")?;
        Ok(SigExpKind::Sig(specs))
    }

    /// Whether an `and` next would add to `clauses`, and not begin another binding.
    fn continues(&self, clauses: &[WhereClause]) -> bool {
        match (clauses.last(), self.ahead(1).kind, self.ahead(2).kind) {
            (Some(WhereClause::Structure { .. }), Kind::Name, Kind::Dot) => true,
            (Some(WhereClause::Structure { .. }), Kind::Name, Kind::Equals) => {
                self.ahead(3).kind == Kind::Name
            }
            (_, next, _) => next == Kind::Type,
        }
    }

    fn where_clause(&mut self) -> Result<WhereClause<'a>> {
        if self.at(Kind::Name) {
            let name = self.long_id();
            self.extension("`where` on a structure", name.span())?;
            self.expect(Kind::Equals, "`=`")?;
            return Ok(WhereClause::Structure { name, definition: self.long_structure_id()? });
        }
        self.expect(Kind::Type, "`type`")?;
        let (params, name) = (self.tyvar_sequence()?, self.long_tycon()?);
        self.expect(Kind::Equals, "`=`")?;
        Ok(WhereClause::Type(WhereType { params, name, ty: self.ty()? }))
    }

    /// Any number of specifications, with optional semicolons.
    pub(super) fn specs(&mut self) -> Result<&'a [Spec<'a>]> {
        let mut specs = Vec::new();
        loop {
            while self.eat(Kind::Semicolon) {}
            let start = self.span();
            let spec: fn(&mut Self) -> Result<SpecKind<'a>> = match self.peek() {
                Kind::Val => Self::val_spec,
                Kind::Type => |this| this.type_descs(true).map(SpecKind::Type),
                Kind::Eqtype => |this| this.type_descs(false).map(SpecKind::Eqtype),
                Kind::Datatype => Self::datatype_spec,
                Kind::Exception => Self::exception_spec,
                Kind::Structure => Self::structure_spec,
                Kind::Include => Self::include_spec,
                Kind::Sharing => Self::sharing_spec,
                Kind::Underscore if self.origin == Origin::Library => Self::added_spec,
                _ => return Ok(self.slice(&specs)),
            };
            self.advance();
            specs.push(Spec { kind: spec(self)?, span: self.span_from(start) });
        }
    }

    fn added_spec(&mut self) -> Result<SpecKind<'a>> {
        if self.text_of(self.span()) != "added" {
            return Err(self.expected("`added`"));
        }
        self.advance();
        Ok(SpecKind::Added)
    }

    fn val_spec(&mut self) -> Result<SpecKind<'a>> {
        let descs = self.separated(Kind::And, |this| {
            let name = restrictions::bindable(this.declared_id("the name of a value")?)?;
            this.expect(Kind::Colon, "`:` and a type")?;
            Ok(ValDesc { name, ty: this.ty()? })
        })?;
        restrictions::distinct("value", descs.iter().map(|desc| desc.name))?;
        Ok(SpecKind::Val(descs))
    }

    fn type_descs(&mut self, definable: bool) -> Result<&'a [TypeDesc<'a>]> {
        let descs = self.separated(Kind::And, |this| {
            let (params, name) = (this.tyvar_sequence()?, this.tycon()?);
            let definition = if definable { this.ty_after(Kind::Equals)? } else { None };
            Ok(TypeDesc { params, name, definition })
        })?;
        restrictions::distinct("type", descs.iter().map(|desc| desc.name))?;
        Ok(descs)
    }

    fn datatype_spec(&mut self) -> Result<SpecKind<'a>> {
        if let Some((name, original)) = self.replication()? {
            return Ok(SpecKind::Replication(name, original));
        }
        let (binds, withtype) = self.data_binds()?;
        if let Some(first) = withtype.first() {
            self.extension("`withtype` in a signature", first.name.span)?;
        }
        Ok(SpecKind::Datatype { binds, withtype })
    }

    fn exception_spec(&mut self) -> Result<SpecKind<'a>> {
        let descs = self.separated(Kind::And, Self::con_bind)?;
        restrictions::distinct("exception", descs.iter().map(|desc| desc.name))?;
        Ok(SpecKind::Exception(descs))
    }

    fn structure_spec(&mut self) -> Result<SpecKind<'a>> {
        let descs = self.separated(Kind::And, |this| {
            let name = this.name("the name of a structure")?;
            this.expect(Kind::Colon, "`:` and a signature")?;
            let (sig, mut definition) = (this.sig_exp()?, None);
            if this.eat(Kind::Equals) {
                this.extension(
                    "a definition in a structure's specification",
                    this.previous().span,
                )?;
                definition = Some(this.long_structure_id()?);
            }
            Ok(StrDesc { name, sig, definition })
        })?;
        restrictions::distinct("structure", descs.iter().map(|desc| desc.name))?;
        Ok(SpecKind::Structure(descs))
    }

    fn include_spec(&mut self) -> Result<SpecKind<'a>> {
        let mut sigs = vec![self.sig_exp()?];
        while matches!(sigs[0].kind, SigExpKind::Var(_)) && self.at(Kind::Name) {
            let name = self.take_id();
            sigs.push(SigExp { kind: SigExpKind::Var(name), span: name.span });
        }
        Ok(SpecKind::Include(self.slice(&sigs)))
    }

    fn sharing_spec(&mut self) -> Result<SpecKind<'a>> {
        if self.eat(Kind::Type) {
            self.equated(Self::long_tycon).map(SpecKind::SharingType)
        } else {
            self.equated(Self::long_structure_id).map(SpecKind::SharingStructure)
        }
    }

    /// `a = b = ...`, with at least two names.
    fn equated(&mut self, name: fn(&mut Self) -> Result<LongId<'a>>) -> Result<&'a [LongId<'a>]> {
        let names = self.separated(Kind::Equals, name)?;
        if names.len() < 2 { Err(self.expected("`=`")) } else { Ok(names) }
    }
}
