//! The forms that SML/NJ and Successor ML add. Each is a syntax error in Standard ML, so none
//! changes what a program means, and each passes through [`Parser::extension`].

use super::Parser;
use crate::ast::{DecKind, Exp, ExpKind, Field, Id, Pat, PatKind, TyVars, ValBind};
use crate::error::{Fault, Result};
use crate::token::Kind;
use crate::{Extensions, Span};

impl<'a> Parser<'a> {
    /// Lets the form that is called `name` pass, unless the file must be Standard ML.
    pub(super) fn extension(&self, name: &'static str, span: Span) -> Result<()> {
        match self.extensions {
            Extensions::Refused => Err(Fault::Extension(name).at(span)),
            _ => Ok(()),
        }
    }

    /// Takes a `|` before the first rule, clause or constructor.
    pub(super) fn leading_bar(&mut self) -> Result<()> {
        let span = self.span();
        if self.eat(Kind::Bar) { self.extension("a leading `|`", span) } else { Ok(()) }
    }

    /// A pattern, or several with `|` between them.
    pub(super) fn alternatives(&mut self) -> Result<Pat<'a>> {
        let first = self.pat()?;
        if !self.at(Kind::Bar) {
            return Ok(first);
        }
        self.extension("an or-pattern", self.span())?;
        let all = self.separated_after(first, Kind::Bar, Self::pat)?;
        Ok(self.pat_from(first.span, PatKind::Or(all)))
    }

    pub(super) fn at_vector(&self) -> bool {
        self.at(Kind::Hash) && self.ahead(1).kind == Kind::OpenBracket
    }

    /// `#[phrase, ..., phrase]`, whose start the caller has seen.
    pub(super) fn vector<T: Copy>(
        &mut self,
        phrase: fn(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        self.extension("a vector in `#[...]`", self.span().to(self.ahead(1).span))?;
        self.advance();
        self.bracketed(phrase)
    }

    /// What follows the `do` of `do e`.
    pub(super) fn do_dec(&mut self) -> Result<DecKind<'a>> {
        let keyword = self.previous().span;
        self.extension("a `do` declaration", keyword)?;
        let (exp, unguarded) = self.scoping_tyvars(Self::exp)?;
        let pat = Pat { kind: PatKind::Tuple(&[]), span: keyword };
        let binds = self.slice(&[ValBind { recursive: false, pat, exp }]);
        Ok(DecKind::Val(TyVars { explicit: &[], unguarded }, binds))
    }

    /// The field `{label}` or `{label : ty}`, whose label has been taken.
    pub(super) fn punned_field(&mut self, label: Id<'a>) -> Result<Field<'a, Exp<'a>>> {
        self.extension("a record field with no `=`", label.span)?;
        let mut value = Exp { kind: ExpKind::Var(label.into()), span: label.span };
        if let Some(ty) = self.annotation()? {
            value = self.exp_from(label.span, ExpKind::Typed(self.alloc(value), ty));
        }
        Ok(Field { label, value })
    }
}
