//! Identifiers, labels and special constants.

use super::Parser;
use crate::ast::{Field, Id, Literal, LongId};
use crate::error::{Fault, Result};
use crate::token::{Kind, Token};
use crate::{Fixity, Span, literal};

impl<'a> Parser<'a> {
    /// The identifier that a token spells; mathematical symbols become their ASCII forms.
    pub(super) fn id_of(&self, token: Token) -> Id<'a> {
        let name = match self.text_of(token.span) {
            "×" => "*",
            "≤" => "<=",
            "≥" => ">=",
            name => name,
        };
        Id { name, span: token.span }
    }

    pub(super) fn take_id(&mut self) -> Id<'a> {
        let token = self.advance();
        self.id_of(token)
    }

    /// An alphanumeric identifier, such as the name of a module.
    pub(super) fn name(&mut self, expected: &'static str) -> Result<Id<'a>> {
        if self.at(Kind::Name) { Ok(self.take_id()) } else { Err(self.expected(expected)) }
    }

    /// The name of a value or constructor where it is declared, and so needs no `op`.
    pub(super) fn declared_id(&mut self, expected: &'static str) -> Result<Id<'a>> {
        self.eat(Kind::Op);
        if self.peek().is_identifier() { Ok(self.take_id()) } else { Err(self.expected(expected)) }
    }

    pub(super) fn fixity_of(&self, token: Token) -> Fixity {
        if token.kind.is_identifier() || token.kind == Kind::Equals {
            self.fixities.get(self.id_of(token).name)
        } else {
            Fixity::Nonfix
        }
    }

    /// The fixity of the next token. A structure's name has none.
    pub(super) fn next_fixity(&self) -> Fixity {
        match self.fixity_of(self.ahead(0)) {
            Fixity::Nonfix => Fixity::Nonfix,
            _ if self.at_qualifier() => Fixity::Nonfix,
            fixity => fixity,
        }
    }

    pub(super) fn at_nonfix_id(&self) -> bool {
        self.peek().is_identifier() && self.next_fixity() == Fixity::Nonfix
    }

    /// Whether the next tokens are `Name.` and an identifier, with no blanks between them.
    fn at_qualifier(&self) -> bool {
        if !self.at(Kind::Name) || self.ahead(1).kind != Kind::Dot {
            return false;
        }
        let (name, dot, next) = (self.ahead(0), self.ahead(1), self.ahead(2));
        let capital = self.text_of(name.span).starts_with(char::is_uppercase);
        let continues = match next.kind {
            Kind::Int | Kind::Real => self.text_of(next.span).starts_with('~'),
            kind => kind.is_identifier() || (kind.is_textbook_word() && !self.is_lambda(next)),
        };
        continues
            && name.span.end == dot.span.start
            && dot.span.end == next.span.start
            && (capital || !self.in_binder)
    }

    fn is_lambda(&self, token: Token) -> bool {
        token.kind == Kind::Lam && (self.in_binder || self.text_of(token.span) == "λ")
    }

    /// A possibly qualified identifier, whose first token the caller has seen.
    pub(super) fn long_id(&mut self) -> LongId<'a> {
        if !self.at_qualifier() {
            return self.take_id().into();
        }
        let mut path = Vec::new();
        while self.at_qualifier() {
            path.push(self.take_id());
            self.advance();
        }
        let last = if self.peek().is_literal() { self.split_tilde() } else { self.take_id() };
        LongId { path: self.slice(&path), last }
    }

    /// In `Int.~1` the tilde belongs to the identifier, not to the number.
    fn split_tilde(&mut self) -> Id<'a> {
        let number = &mut self.tokens[self.position].span;
        number.start += 1;
        Id { name: "~", span: Span { start: number.start - 1, end: number.start } }
    }

    pub(super) fn long_structure_id(&mut self) -> Result<LongId<'a>> {
        if self.at(Kind::Name) {
            Ok(self.long_id())
        } else {
            Err(self.expected("the name of a structure"))
        }
    }

    /// `op` and a value's identifier, or one that is not infix.
    pub(super) fn value_id(&mut self) -> Result<LongId<'a>> {
        if self.eat(Kind::Op) {
            if !self.peek().is_identifier() && !self.at(Kind::Equals) {
                return Err(self.expected("an identifier after `op`"));
            }
        } else if self.next_fixity() != Fixity::Nonfix {
            return Err(self.missing_operand());
        }
        Ok(self.long_id())
    }

    pub(super) fn label(&mut self) -> Result<Id<'a>> {
        let text = self.text_of(self.span());
        let valid = match self.peek() {
            Kind::Int => !text.starts_with(['0', '~']),
            kind => kind.is_identifier() || (kind.is_textbook_word() && text.is_ascii()),
        };
        if valid { Ok(self.take_id()) } else { Err(self.expected("a label")) }
    }

    /// `{field, ..., field}`, with no label twice.
    pub(super) fn record<T: Copy>(
        &mut self,
        field: fn(&mut Self) -> Result<Field<'a, T>>,
    ) -> Result<&'a [Field<'a, T>]> {
        let fields = self.bracketed(field)?;
        super::restrictions::distinct("label", fields.iter().map(|field| field.label))?;
        Ok(fields)
    }

    /// A special constant, whose token the caller has seen.
    pub(super) fn literal(&mut self) -> Result<Literal<'a>> {
        let token = self.advance();
        self.literal_of(token, self.text_of(token.span))
    }

    pub(super) fn literal_of(
        &self,
        Token { kind, span }: Token,
        text: &'a str,
    ) -> Result<Literal<'a>> {
        Ok(match kind {
            Kind::Int => Literal::Int(literal::number(text)),
            Kind::Word => Literal::Word(literal::number(text)),
            Kind::Real => {
                let (double, single) =
                    literal::real(text).ok_or_else(|| Fault::RealRange.at(span))?;
                Literal::Real(double, single)
            }
            Kind::Char => match *self.string_bytes(&text[2..], span.start + 2)? {
                [byte] => Literal::Char(byte),
                ref bytes => return Err(Fault::CharLength(bytes.len()).at(span)),
            },
            _ => Literal::String(self.string_bytes(&text[1..], span.start + 1)?),
        })
    }

    fn string_bytes(&self, after_quote: &'a str, start: u32) -> Result<&'a [u8]> {
        if let Some(at) = after_quote.find('\t') {
            // A tab in a gap between backslashes is standard, and stands for nothing.
            let bytes = |text: &str| literal::unescape(&format!("\"{text}"));
            if bytes(after_quote) != bytes(&after_quote.replace('\t', " ")) {
                let start = start + at as u32;
                self.extension("a tab in a string", Span { start, end: start + 1 })?;
            }
        }
        if !after_quote.contains('\\') {
            return Ok(&after_quote.as_bytes()[..after_quote.len() - 1]);
        }
        let mut bytes = Vec::with_capacity(after_quote.len());
        literal::scan_string(after_quote, start, |byte| bytes.push(byte))?;
        Ok(self.slice(&bytes))
    }
}
