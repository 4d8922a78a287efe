//! Tokens to [`ast`](crate::ast), by recursive descent (appendix B of the Definition).
//!
//! Lists, sequences and chains of operators are read by loops, and the time taken is linear.
//! This file has the entry points and the cursor; each other file has one class of phrase.

mod dec;
mod exp;
mod extensions;
mod function;
mod hints;
mod infix;
mod let_ends;
mod module;
mod name;
mod number;
mod pat;
mod restrictions;
mod signature;
mod textbook;
mod ty;

use std::mem;

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use crate::ast::{Id, Item, ItemKind, Program};
use crate::error::{Fault, Result, SyntaxError};
use crate::token::{Kind, Token};
use crate::{Dialect, Extensions, Fixities, Origin, SourceFile, Span, lexer, with_stack};
use dec::Level;

/// How many brackets, `let`s and other enclosing phrases may be open at once.
pub const MAX_NESTING: u32 = 25_000;

/// Parses a whole file. Its top-level fixity directives stay in `fixities`, unless it fails.
pub fn parse<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    fixities: &mut Fixities<'a>,
) -> std::result::Result<Program<'a>, SyntaxError> {
    let mark = fixities.mark();
    let mut parser = Parser::new(arena, file);
    let items: Result<Vec<_>> =
        std::iter::from_fn(|| parser.next_item(fixities).transpose()).collect();
    let items = items.inspect_err(|_| fixities.restore(mark))?;
    Ok(Program { items: arena.alloc_slice_copy(&items) })
}

/// Reads a file a phrase at a time, so that a `use` can change the fixities of what follows it.
pub struct Parser<'a> {
    arena: &'a Bump,
    text: &'a str,
    base: u32,
    dialect: Dialect,
    origin: Origin,
    extensions: Extensions,
    tokens: Vec<Token>,
    /// Why `tokens` stops before the end of the text, if it does.
    lexical_error: Option<SyntaxError>,
    /// The next token. It never passes the last one, which is [`Kind::Eof`].
    position: usize,
    fixities: Fixities<'a>,
    depth: u32,
    /// The type variables met in the open value declarations, innermost last.
    tyvars: Vec<Id<'a>>,
    /// In the textbook dialect, the positions of the `let`s that have an `end`.
    ended_lets: FxHashSet<usize>,
    /// Whether a dot here may be the one that ends a textbook binder.
    in_binder: bool,
}

impl<'a> Parser<'a> {
    pub fn new(arena: &'a Bump, file: &SourceFile) -> Self {
        let (tokens, lexical_error) = lexer::tokenize(file);
        let ended_lets = match file.dialect {
            Dialect::Standard => FxHashSet::default(),
            Dialect::Textbook => let_ends::ended_lets(&tokens),
        };
        Parser {
            arena,
            text: arena.alloc_str(&file.text),
            base: file.base,
            dialect: file.dialect,
            origin: file.origin,
            extensions: file.extensions,
            tokens,
            lexical_error,
            position: 0,
            fixities: Fixities::default(),
            depth: 0,
            tyvars: Vec::new(),
            ended_lets,
            in_binder: false,
        }
    }

    /// The next top-level phrase, or `None` at the end. An error ends the parser's use.
    pub fn next_item(
        &mut self,
        fixities: &mut Fixities<'a>,
    ) -> std::result::Result<Option<Item<'a>>, SyntaxError> {
        mem::swap(&mut self.fixities, fixities);
        let item = self.item();
        mem::swap(&mut self.fixities, fixities);
        match &self.lexical_error {
            Some(error) if self.at(Kind::Eof) => Err(error.clone()),
            _ => item,
        }
    }

    fn item(&mut self) -> Result<Option<Item<'a>>> {
        while self.eat(Kind::Semicolon) || self.fixity_directive()? {}
        if self.at(Kind::Eof) {
            return Ok(None);
        }
        let kind = if self.at_declaration() {
            ItemKind::Dec(self.dec(Level::Top)?)
        } else {
            self.top_level_exp()?
        };
        while self.fixity_directive()? {}
        let semicolon = self.eat(Kind::Semicolon);
        if !semicolon && !self.at(Kind::Eof) && !self.at_declaration() {
            return Err(self.expected("a declaration or `;`"));
        }
        Ok(Some(Item { kind, semicolon }))
    }

    fn top_level_exp(&mut self) -> Result<ItemKind<'a>> {
        let (exp, unguarded) = self.scoping_tyvars(Self::exp)?;
        if !matches!(self.peek(), Kind::Semicolon | Kind::Eof) {
            let error = self.expected("`;`").secondary(exp.span, "after this expression");
            return Err(error.help("a top-level expression ends with `;`"));
        }
        Ok(ItemKind::Exp { exp: self.alloc(exp), unguarded })
    }

    fn is_textbook(&self) -> bool {
        self.dialect == Dialect::Textbook
    }

    /// The token that is `distance` past the next one.
    fn ahead(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> Token {
        self.tokens[self.position.saturating_sub(1)]
    }

    fn peek(&self) -> Kind {
        self.tokens[self.position].kind
    }

    fn at(&self, kind: Kind) -> bool {
        self.peek() == kind
    }

    /// The span of the next token.
    fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    fn text_of(&self, span: Span) -> &'a str {
        &self.text[(span.start - self.base) as usize..(span.end - self.base) as usize]
    }

    fn advance(&mut self) -> Token {
        let token = self.tokens[self.position];
        self.position += usize::from(token.kind != Kind::Eof);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        // Not `+= usize::from(found)`: rustc 1.95 drops a comparison that is used so and branched on.
        if found {
            self.position += 1;
        }
        found
    }

    fn expect(&mut self, kind: Kind, expected: &'static str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(expected)) }
    }

    /// Takes a token that continues or closes the phrase which `opener` began.
    fn expect_for(&mut self, opener: Span, kind: Kind, expected: &'static str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.unfinished(opener, kind, expected)) }
    }

    fn alloc<T: Copy>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn slice<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(nodes)
    }

    /// One or more phrases with `separator` between them.
    fn separated<T: Copy>(
        &mut self,
        separator: Kind,
        mut phrase: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        let first = phrase(self)?;
        self.separated_after(first, separator, phrase)
    }

    fn separated_after<T: Copy>(
        &mut self,
        first: T,
        separator: Kind,
        mut phrase: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        if !self.at(separator) {
            return Ok(self.slice(&[first]));
        }
        let mut phrases = vec![first];
        while self.eat(separator) {
            phrases.push(phrase(self)?);
        }
        Ok(self.slice(&phrases))
    }

    /// An opening bracket, any number of phrases with commas between them, and its closing bracket.
    fn bracketed<T: Copy>(&mut self, phrase: fn(&mut Self) -> Result<T>) -> Result<&'a [T]> {
        let (close, expected) = match self.peek() {
            Kind::OpenBracket => (Kind::CloseBracket, "`,` or `]`"),
            Kind::OpenBrace => (Kind::CloseBrace, "`,` or `}`"),
            Kind::OpenAngle => (Kind::CloseAngle, "`,` or `⟩`"),
            _ => (Kind::CloseParen, "`,` or `)`"),
        };
        self.nested(|this, opener| {
            let phrases = if this.at(close) { &[] } else { this.separated(Kind::Comma, phrase)? };
            this.expect_for(opener, close, expected)?;
            Ok(phrases)
        })
    }

    /// Takes the token that opens an enclosing phrase, and gives its span to `rest`.
    fn nested<T>(&mut self, rest: impl FnOnce(&mut Self, Span) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            return Err(Fault::TooDeep.at(self.span()));
        }
        let opener = self.advance().span;
        let in_binder = mem::replace(&mut self.in_binder, false);
        self.depth += 1;
        let phrase = with_stack(|| rest(self, opener));
        self.depth -= 1;
        self.in_binder = in_binder;
        phrase
    }

    /// Like [`Self::nested`], for a phrase that ends the scope of the fixity directives in it.
    fn scope<T>(&mut self, rest: impl FnOnce(&mut Self, Span) -> Result<T>) -> Result<T> {
        let mark = self.fixities.mark();
        let phrase = self.nested(rest);
        self.fixities.restore(mark);
        phrase
    }
}
