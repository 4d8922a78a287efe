//! Errors for an unexpected token, with a guess at what its writer meant.
//!
//! Nothing here runs on a correct program.

use super::Parser;
use crate::error::{Fault, SyntaxError};
use crate::token::{Kind, Token};
use crate::{Fixity, Span};

/// How many tokens to search for a word of another language.
const LOOK_AROUND: usize = 60;
const ANONYMOUS_FUNCTION: &str = "a function without a name is written `fn x => e`";
const CONJUNCTION: &str = "`and` joins declarations; conditions are joined by `andalso`";

impl Parser<'_> {
    /// The error for finding the next token where `expected` should be.
    #[cold]
    pub(super) fn expected(&self, expected: &'static str) -> SyntaxError {
        if let Some(error) = self.textbook_notation().or_else(|| self.foreign_function()) {
            return error;
        }
        let found = self.describe(self.ahead(0));
        let error = Fault::Expected { expected, found }.at(self.span());
        let error = if self.misuses_and(expected) { error.help(CONJUNCTION) } else { error };
        if self.at(Kind::Eof) {
            return error.at_end_of_input();
        }
        match self.foreign_syntax().or_else(|| self.slip(expected)) {
            Some(help) => error.help(help),
            None => error,
        }
    }

    /// The error for a phrase, begun at `opener`, that lacks the token `missing`.
    #[cold]
    pub(super) fn unfinished(
        &self,
        opener: Span,
        missing: Kind,
        expected: &'static str,
    ) -> SyntaxError {
        let word = self.text_of(opener);
        let error = self.expected(expected).secondary(opener, format!("to go with this `{word}`"));
        match (missing, self.peek()) {
            (Kind::Else, _) => error.help("every `if` has an `else`; `else ()` does nothing"),
            (Kind::Then, _) => error.help("write `if condition then a else b`"),
            (Kind::Of, _) => error.help("write `case e of pattern => result | ...`"),
            (Kind::CloseBracket, Kind::Semicolon) => {
                error.help("the elements of a list are separated by commas: `[1, 2]`")
            }
            (Kind::CloseBrace, Kind::Semicolon) => error.help("fields are separated by commas"),
            (Kind::End, Kind::Fun) if word == "sig" => {
                error.help("a signature gives a function's type: `val f : int -> int`")
            }
            (Kind::End | Kind::In, _) if self.follows_semicolon_in_decs(word, missing) => {
                error.help("among declarations, an expression is written `val () = e`")
            }
            (Kind::End, _) => error.help(format!("every `{word}` is closed by an `end`")),
            _ => error,
        }
    }

    fn follows_semicolon_in_decs(&self, opener: &str, missing: Kind) -> bool {
        self.previous().kind == Kind::Semicolon
            && !self.at(Kind::Eof)
            && (missing == Kind::In || matches!(opener, "struct" | "local"))
    }

    #[cold]
    pub(super) fn missing_exp(&self) -> SyntaxError {
        let error = self.expected("an expression");
        let arrow_follows = || {
            let rest = (0..LOOK_AROUND).map(|distance| self.ahead(distance).kind);
            rest.take_while(|&kind| kind != Kind::Equals)
                .any(|kind| matches!(kind, Kind::Arrow | Kind::FatArrow))
        };
        match (self.previous().kind, self.peek()) {
            (_, Kind::Fun) if arrow_follows() => error.help(ANONYMOUS_FUNCTION),
            (Kind::Semicolon, Kind::End | Kind::CloseParen) => {
                error.help("`;` goes between expressions: remove the last one")
            }
            (Kind::Comma, Kind::CloseParen | Kind::CloseBracket) => {
                error.help("remove the last comma")
            }
            (Kind::Semicolon, next) if next.starts_declaration() => {
                error.help("an `end` or a `)` may be missing before the `;`")
            }
            (_, Kind::Val | Kind::Fun) => {
                error.help("a declaration in an expression goes in `let ... in ... end`")
            }
            _ => error,
        }
    }

    #[cold]
    pub(super) fn missing_operand(&self) -> SyntaxError {
        let operator = self.id_of(self.ahead(0));
        let help = match operator.name {
            "=" => return self.expected("an expression"),
            "-" if self.ahead(1).kind != Kind::CloseParen => {
                "negation is written with a tilde: `~1`".into()
            }
            name => format!("to use it as an ordinary name, write `op {name}`"),
        };
        Fault::MissingOperand(operator.name.into()).at(operator.span).help(help)
    }

    /// The error for a pattern of a rule that no `=>` follows.
    #[cold]
    pub(super) fn missing_fat_arrow(&self, after_bar: bool) -> SyntaxError {
        let error = self.expected("`=>`");
        let like_clause = self.at(Kind::Equals) || self.at_atomic_pat();
        if after_bar && like_clause {
            error.help(
                "a rule is `pattern => result`; if this is a clause of a `fun`, put the `case`, \
                 `fn` or `handle` before it in brackets",
            )
        } else if self.at_atomic_pat() {
            error.help("a rule has one pattern: write `fn x => fn y => e` or `C (x, y) => e`")
        } else {
            error
        }
    }

    /// The error for the head of a clause that no `=` follows.
    #[cold]
    pub(super) fn missing_clause_body(&self) -> SyntaxError {
        let error = self.expected("`=`");
        match self.peek() {
            Kind::FatArrow => {
                error.help("a clause of `fun` has `=`; only `fn` and `case` use `=>`")
            }
            _ if self.pat_fixity() != Fixity::Nonfix => {
                error.help("an argument with an infix operator needs brackets: `(x :: xs)`")
            }
            _ => error,
        }
    }

    fn describe(&self, token: Token) -> String {
        const LONGEST: usize = 40;
        let text = self.text_of(token.span);
        match token.kind {
            Kind::Eof => "the end of the input".into(),
            Kind::String => "a string".into(),
            Kind::Char => "a character".into(),
            _ if text.len() > LONGEST => format!("`{}...`", &text[..LONGEST]),
            _ => format!("`{text}`"),
        }
    }

    /// The nearest earlier token of this declaration that is spelt as one of `words`.
    fn recent(&self, words: &[&str]) -> Option<Token> {
        let earlier = self.tokens[..self.position].iter().rev().take(LOOK_AROUND);
        let mut earlier = earlier.take_while(|token| !token.kind.starts_declaration());
        earlier.find(|token| words.contains(&self.text_of(token.span))).copied()
    }

    /// Whether an `and` is in a condition, or is followed by one instead of by a definition.
    fn misuses_and(&self, expected: &str) -> bool {
        let follows_and = || self.recent(&["and", "=", "|"]).is_some_and(|it| it.kind == Kind::And);
        match expected {
            "`then`" | "`do`" | "`else`" | "`)`" => self.at(Kind::And),
            "`=`" | "an argument" => {
                !matches!(self.text_of(self.span()), "::" | "=>") && follows_and()
            }
            _ => false,
        }
    }

    /// Recognises `lam x. e` and its kin in a Standard ML file.
    fn textbook_notation(&self) -> Option<SyntaxError> {
        let keyword = match self.peek() {
            _ if self.is_textbook() => None,
            Kind::Dot if self.previous().kind == Kind::Int => {
                self.recent(&[">="]).and(self.recent(&["min"]))
            }
            Kind::Dot => self.recent(&["lam", "fix"]),
            Kind::In => self.recent(&["letcc"]),
            Kind::Rec if self.ahead(2).kind == Kind::Dot => Some(self.ahead(0)),
            _ => None,
        }?;
        let word = self.text_of(keyword.span);
        let standard = if word == "lam" { "write `fn x => e`, or " } else { "" };
        let help = format!("{standard}give the file the extension `.mml`");
        Some(Fault::TextbookNotation(word.into()).at(keyword.span).help(help))
    }

    /// Recognises MLton's `_import` and its kin.
    fn foreign_function(&self) -> Option<SyntaxError> {
        let word = self.id_of(self.ahead(1));
        let known = matches!(word.name, "import" | "export" | "symbol" | "address");
        (known && self.at(Kind::Underscore))
            .then(|| Fault::ForeignFunction(word.name.into()).at(self.span().to(word.span)))
    }

    /// Recognises the habits of OCaml and Haskell.
    fn foreign_syntax(&self) -> Option<String> {
        let found = self.text_of(self.span());
        let help = match (self.previous().kind, self.peek()) {
            _ if self.recent(&["//", "/*", "--"]).is_some() => "a comment is written `(* ... *)`",
            (_, Kind::Dot)
                if matches!(self.text_of(self.previous().span), "+" | "-" | "*" | "/") =>
            {
                "`+`, `-`, `*` and `/` work on reals as they are: leave out the `.`"
            }
            (Kind::Let, Kind::Rec) => "a recursive function is declared with `fun f x = e`",
            (Kind::Let, Kind::Name | Kind::OpenParen | Kind::Underscore) => {
                "declare a value with `val x = e` and a function with `fun f x = e`; to make them \
                 local, write `let val x = e in ... end`"
            }
            (_, Kind::With) if self.recent(&["match"]).is_some() => {
                "`match e with p -> r` is written `case e of p => r`"
            }
            (_, Kind::With) if self.recent(&["try"]).is_some() => {
                "`try e with p -> r` is written `e handle p => r`"
            }
            (_, Kind::Bar | Kind::Arrow) if self.recent(&["function"]).is_some() => {
                "`function p -> r` is written `fn p => r`"
            }
            (_, Kind::Arrow) if self.recent(&["\\"]).is_some() => ANONYMOUS_FUNCTION,
            (_, Kind::Arrow) if self.recent(&["fn", "of", "handle"]).is_some() => {
                "a rule is written with `=>`; `->` is for types"
            }
            (_, Kind::Arrow) => ANONYMOUS_FUNCTION,
            (_, Kind::Then) if self.recent(&["elif", "elsif", "elseif"]).is_some() => {
                "write `else if`"
            }
            (_, Kind::TyVar) if found.len() == 3 && found.ends_with('\'') => {
                return Some(format!("a character is written `#\"{}\"`", &found[1..2]));
            }
            (_, Kind::TyVar) if found.len() > 3 && found.ends_with('\'') => {
                "a string is written between double quotes"
            }
            _ => return None,
        };
        Some(help.into())
    }

    /// Recognises the common slips of Standard ML itself.
    fn slip(&self, expected: &str) -> Option<String> {
        let (previous, found) = (self.previous(), self.text_of(self.span()));
        let wants_name = expected == "a pattern" || expected.starts_with("the name of");
        let is_word = found.starts_with(|first: char| first.is_ascii_alphabetic());
        match self.peek() {
            Kind::Dot if previous.kind == Kind::Int || self.ahead(1).kind == Kind::Int => {
                Some("a real has digits on both sides of its point: `1.0`, `0.5`".into())
            }
            kind if wants_name && kind.is_textbook_word() => {
                Some(format!("`{found}` is reserved in a `.mml` file: choose another name"))
            }
            kind if wants_name && is_word && kind != Kind::Name => {
                Some(format!("`{found}` is a reserved word, and cannot be a name"))
            }
            Kind::If | Kind::Case | Kind::Fn | Kind::Raise | Kind::While
                if expected == "an expression" =>
            {
                Some(format!("as an operand, this `{found}` expression needs brackets"))
            }
            Kind::If | Kind::Case | Kind::Fn | Kind::Raise | Kind::While => Some(format!(
                "as an argument, this `{found}` expression needs brackets; otherwise something is \
                 missing before it"
            )),
            Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace | Kind::End
                if self.depth == 0 && expected.ends_with("`;`") =>
            {
                Some(format!("nothing is open for this `{found}` to close"))
            }
            Kind::Else if previous.kind == Kind::Semicolon => {
                Some("remove the `;` before `else`".into())
            }
            Kind::Semicolon if expected == "`else`" && self.else_follows() => {
                Some("a sequence in a branch needs brackets: `then (a; b) else c`".into())
            }
            _ => None,
        }
    }

    fn else_follows(&self) -> bool {
        (0..LOOK_AROUND)
            .map(|distance| self.ahead(distance).kind)
            .take_while(|&kind| kind != Kind::If && !kind.starts_declaration())
            .any(|kind| kind == Kind::Else)
    }
}
