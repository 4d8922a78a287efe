//! The numbers of Successor ML, such as `1_000` and `0b101`.
//!
//! To Standard ML each is several tokens, and in `fun f 1_0` or `f 0b1` those may be a program. So
//! the lexer leaves them apart, and they are joined here only where the parser knows better.

use logos::Logos;

use super::Parser;
use crate::ast::{Exp, ExpKind, Literal};
use crate::error::Result;
use crate::token::{Kind, Token};
use crate::{Fixity, Span};

#[derive(Logos, Clone, Copy)]
#[logos(subpattern decimal = r"[0-9]+(_+[0-9]+)*")]
#[logos(subpattern hexadecimal = r"[0-9a-fA-F]+(_+[0-9a-fA-F]+)*")]
#[logos(subpattern binary = r"[01]+(_+[01]+)*")]
enum Number {
    #[regex(r"~?((?&decimal)|0x(?&hexadecimal)|0b(?&binary))")]
    Int,
    #[regex(r"0w(?&decimal)|0wx(?&hexadecimal)|0(wb|bw)(?&binary)")]
    Word,
    #[regex(r"~?(?&decimal)(\.(?&decimal)([eE]~?[0-9]+)?|[eE]~?[0-9]+)")]
    Real,
}

impl<'a> Parser<'a> {
    /// The next tokens as one number, and how many they are, if they are more than one.
    fn long_number(&self) -> Option<(Token, usize)> {
        let (first, second) = (self.ahead(0), self.ahead(1));
        let is_number = matches!(first.kind, Kind::Int | Kind::Word | Kind::Real);
        let goes_on = matches!(second.kind, Kind::Underscore | Kind::Name);
        if !is_number || !goes_on || first.span.end != second.span.start {
            return None;
        }
        let mut lexer = Number::lexer(&self.text[(first.span.start - self.base) as usize..]);
        let kind = match lexer.next()?.ok()? {
            Number::Int => Kind::Int,
            Number::Word => Kind::Word,
            Number::Real => Kind::Real,
        };
        let span = Span { end: first.span.start + lexer.span().end as u32, ..first.span };
        let rest = self.tokens[self.position..].iter();
        let count = rest.take_while(|token| token.span.start < span.end).count();
        let is_whole = self.ahead(count - 1).span.end == span.end;
        // An operator `b1` makes a program of `0b1 x`.
        let has_operator = self.fixity_of(second) != Fixity::Nonfix;
        (count > 1 && is_whole && !has_operator).then_some((Token { kind, span }, count))
    }

    /// A special constant, where it can have no other reading. The caller has seen its start.
    pub(super) fn long_literal(&mut self) -> Result<Literal<'a>> {
        let Some((token, count)) = self.long_number() else { return self.literal() };
        let text = self.text_of(token.span);
        let name = if text.contains('_') { "a `_` in a number" } else { "a binary constant" };
        self.extension(name, token.span)?;
        self.position += count;
        self.literal_of(token, self.arena.alloc_str(&text.replace('_', "")))
    }

    /// `function` applied to the next argument, if that looks like a binary constant.
    pub(super) fn applied_to_binary(&mut self, function: Exp<'a>) -> Result<Option<Exp<'a>>> {
        let Some((token, 2)) = self.long_number() else { return Ok(None) };
        let apply = |this: &Self, function: Exp<'a>, kind, span| {
            let argument = this.alloc(Exp { kind, span });
            this.exp_from(function.span, ExpKind::App(this.alloc(function), argument))
        };
        let (zero_span, zero) = (self.span(), ExpKind::Literal(self.literal()?));
        let to_zero = apply(self, function, zero, zero_span);
        let name = self.take_id();
        let apart = apply(self, to_zero, ExpKind::Var(name.into()), name.span);
        let digits = self.arena.alloc_str(&self.text_of(token.span).replace('_', ""));
        let joined =
            apply(self, function, ExpKind::Literal(self.literal_of(token, digits)?), token.span);
        let kind = ExpKind::IfBound(name, self.alloc(apart), self.alloc(joined));
        Ok(Some(self.exp_from(function.span, kind)))
    }
}
