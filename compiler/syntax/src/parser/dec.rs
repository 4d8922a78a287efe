//! Declarations of the core language, and fixity directives.

use super::{Parser, restrictions};
use crate::ast::{
    ConBind, DataBind, Dec, DecKind, ExnBind, Exp, ExpKind, Id, LongId, TyVars, TypeBind, ValBind,
};
use crate::error::{Fault, Result};
use crate::token::Kind;
use crate::{Fixity, Span};

/// Where a declaration stands, which decides what it may declare.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Core,
    Structure,
    Top,
}

impl<'a> Parser<'a> {
    /// Any number of declarations, with optional semicolons.
    pub(super) fn decs(&mut self, level: Level) -> Result<&'a [Dec<'a>]> {
        let mut decs = Vec::new();
        loop {
            while self.eat(Kind::Semicolon) || self.fixity_directive()? {}
            if !self.at_declaration() {
                return Ok(self.slice(&decs));
            }
            decs.push(self.dec(level)?);
        }
    }

    pub(super) fn at_declaration(&self) -> bool {
        self.peek().starts_declaration() || self.at(Kind::Do)
    }

    /// A declaration, whose keyword the caller has seen.
    pub(super) fn dec(&mut self, level: Level) -> Result<Dec<'a>> {
        let start = self.span();
        let kind = match self.peek() {
            Kind::Local => self.nested(|this, opener| this.local_dec(opener, level))?,
            Kind::Abstype => self.nested(Self::abstype_dec)?,
            Kind::Structure | Kind::Signature | Kind::Functor => self.module_dec(level)?,
            keyword => {
                self.advance();
                self.simple_dec(keyword)?
            }
        };
        Ok(Dec { kind, span: self.span_from(start) })
    }

    fn simple_dec(&mut self, keyword: Kind) -> Result<DecKind<'a>> {
        Ok(match keyword {
            Kind::Val => {
                let (tyvars, binds) = self.value_binds(Self::val_binds)?;
                DecKind::Val(tyvars, binds)
            }
            Kind::Fun => {
                let (tyvars, binds) = self.value_binds(Self::fun_binds)?;
                DecKind::Fun(tyvars, binds)
            }
            Kind::Do => self.do_dec()?,
            Kind::Type => DecKind::Type(self.type_binds()?),
            Kind::Datatype => match self.replication()? {
                Some((name, original)) => DecKind::Replication(name, original),
                None => {
                    let (binds, withtype) = self.data_binds()?;
                    DecKind::Datatype { binds, withtype }
                }
            },
            Kind::Exception => DecKind::Exception(self.exn_binds()?),
            _ => DecKind::Open(self.opened_structures()?),
        })
    }

    pub(super) fn value_binds<T>(
        &mut self,
        binds: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(TyVars<'a>, T)> {
        let explicit = self.tyvar_sequence()?;
        let (binds, unguarded) = self.scoping_tyvars(binds)?;
        Ok((TyVars { explicit, unguarded }, binds))
    }

    pub(super) fn val_binds(&mut self) -> Result<&'a [ValBind<'a>]> {
        let mut recursive = false;
        self.separated(Kind::And, |this| {
            while this.eat(Kind::Rec) {
                recursive = true;
            }
            let pat = this.pat()?;
            this.binding_sign()?;
            let exp = this.exp()?;
            if recursive && !is_function(&exp) {
                return Err(Fault::RecursiveValue.at(exp.span));
            }
            Ok(ValBind { recursive, pat, exp })
        })
    }

    /// `=`, or the textbooks' `⇐`.
    pub(super) fn binding_sign(&mut self) -> Result<()> {
        if self.eat(Kind::LeftArrow) { Ok(()) } else { self.expect(Kind::Equals, "`=`") }
    }

    fn type_binds(&mut self) -> Result<&'a [TypeBind<'a>]> {
        let (binds, _) = self.scoping_tyvars(|this| {
            this.separated(Kind::And, |this| {
                let (params, name) = (this.tyvar_sequence()?, this.tycon()?);
                this.expect(Kind::Equals, "`=`")?;
                Ok(TypeBind { params, name, ty: this.ty()? })
            })
        })?;
        restrictions::distinct("type", binds.iter().map(|bind| bind.name))?;
        if matches!(self.peek(), Kind::Bar | Kind::Of) {
            let help = "a type with constructors is declared with `datatype`";
            return Err(self.expected("a declaration").help(help));
        }
        Ok(binds)
    }

    /// `t = datatype u`, if that is next.
    pub(super) fn replication(&mut self) -> Result<Option<(Id<'a>, LongId<'a>)>> {
        if (self.ahead(1).kind, self.ahead(2).kind) != (Kind::Equals, Kind::Datatype) {
            return Ok(None);
        }
        let name = self.tycon()?;
        self.position += 2;
        Ok(Some((name, self.long_tycon()?)))
    }

    /// Datatypes, and the abbreviations after any `withtype`.
    pub(super) fn data_binds(&mut self) -> Result<(&'a [DataBind<'a>], &'a [TypeBind<'a>])> {
        let (binds, _) = self.scoping_tyvars(|this| this.separated(Kind::And, Self::data_bind))?;
        let withtype = if self.eat(Kind::Withtype) { self.type_binds()? } else { &[] };
        let names = binds.iter().map(|bind| bind.name);
        restrictions::distinct("type", names.chain(withtype.iter().map(|bind| bind.name)))?;
        let constructors = binds.iter().flat_map(|bind| bind.constructors);
        restrictions::distinct("constructor", constructors.map(|constructor| constructor.name))?;
        Ok((binds, withtype))
    }

    fn data_bind(&mut self) -> Result<DataBind<'a>> {
        let (params, name) = (self.tyvar_sequence()?, self.tycon()?);
        self.expect(Kind::Equals, "`=`")?;
        self.leading_bar()?;
        Ok(DataBind { params, name, constructors: self.separated(Kind::Bar, Self::con_bind)? })
    }

    pub(super) fn con_bind(&mut self) -> Result<ConBind<'a>> {
        let name = restrictions::constructor(self.declared_id("the name of a constructor")?)?;
        if matches!(self.peek(), Kind::Name | Kind::TyVar | Kind::OpenParen | Kind::OpenBrace) {
            let help = format!("give the argument's type after `of`: `{} of int`", name.name);
            return Err(self.expected("`of`").help(help));
        }
        Ok(ConBind { name, arg: self.ty_after(Kind::Of)? })
    }

    fn exn_binds(&mut self) -> Result<&'a [ExnBind<'a>]> {
        let binds = self.separated(Kind::And, |this| {
            let bind = this.con_bind()?;
            if bind.arg.is_some() || !this.eat(Kind::Equals) {
                return Ok(ExnBind::New(bind));
            }
            this.eat(Kind::Op);
            if !this.peek().is_identifier() {
                return Err(this.expected("the name of an exception"));
            }
            Ok(ExnBind::Alias(bind.name, this.long_id()))
        })?;
        let names = binds.iter().map(|bind| match *bind {
            ExnBind::New(ConBind { name, .. }) | ExnBind::Alias(name, _) => name,
        });
        restrictions::distinct("exception", names)?;
        Ok(binds)
    }

    fn opened_structures(&mut self) -> Result<&'a [LongId<'a>]> {
        let mut structures = vec![self.long_structure_id()?];
        while self.at(Kind::Name) {
            structures.push(self.long_id());
        }
        Ok(self.slice(&structures))
    }

    fn local_dec(&mut self, opener: Span, level: Level) -> Result<DecKind<'a>> {
        let level = if level == Level::Core { Level::Core } else { Level::Structure };
        let before = self.fixities.mark();
        let private = self.decs(level)?;
        self.expect_for(opener, Kind::In, "a declaration or `in`")?;
        let between = self.fixities.mark();
        let public = self.decs(level)?;
        self.expect_for(opener, Kind::End, "a declaration or `end`")?;
        self.fixities.hide(before, between);
        Ok(DecKind::Local(private, public))
    }

    fn abstype_dec(&mut self, opener: Span) -> Result<DecKind<'a>> {
        let (binds, withtype) = self.data_binds()?;
        self.expect_for(opener, Kind::With, "`with`")?;
        let body = self.decs(Level::Core)?;
        self.expect_for(opener, Kind::End, "a declaration or `end`")?;
        Ok(DecKind::Abstype { binds, withtype, body })
    }

    /// Obeys a fixity directive if one is next, and says whether one was.
    pub(super) fn fixity_directive(&mut self) -> Result<bool> {
        if !self.peek().starts_fixity() {
            return Ok(false);
        }
        let fixity = match self.advance().kind {
            Kind::Infix => Fixity::Left(self.precedence()?),
            Kind::Infixr => Fixity::Right(self.precedence()?),
            _ => Fixity::Nonfix,
        };
        let at_operator = |this: &Self| this.peek().is_identifier() || this.at(Kind::Equals);
        if !at_operator(self) {
            return Err(self.expected("an identifier"));
        }
        while at_operator(self) {
            let operator = self.take_id();
            self.fixities.declare(operator.name, fixity);
        }
        Ok(true)
    }

    fn precedence(&mut self) -> Result<u8> {
        if !self.at(Kind::Int) {
            return Ok(0);
        }
        let number = self.take_id();
        match number.name.as_bytes() {
            [digit] => Ok(digit - b'0'),
            _ => Err(Fault::Precedence.at(number.span)),
        }
    }
}

fn is_function(mut exp: &Exp<'_>) -> bool {
    while let ExpKind::Typed(inner, _) = exp.kind {
        exp = inner;
    }
    matches!(exp.kind, ExpKind::Fn(_) | ExpKind::Lam(..))
}
