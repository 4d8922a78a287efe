//! Text to tokens, without blanks and comments.

use logos::{Lexer, Logos};

use crate::error::{Fault, Result, SyntaxError};
use crate::token::{Kind, Token};
use crate::{Dialect, Extensions, SourceFile, Span, literal};

/// The tokens of `file`, ended by [`Kind::Eof`].
///
/// They stop at the first fault, which is returned beside them so that the parser can still report
/// an earlier one.
pub(crate) fn tokenize(file: &SourceFile) -> (Vec<Token>, Option<SyntaxError>) {
    let mut lexer = Kind::lexer(&file.text);
    if file.text.starts_with("#!") {
        lexer.bump(file.text.find('\n').unwrap_or(file.text.len()));
    }
    let mut tokens = Vec::with_capacity(file.text.len() / 5 + 1);
    let mut fault = None;
    while let Some(kind) = lexer.next() {
        match finish_token(kind.ok(), &mut lexer, file) {
            Ok(Kind::Comment) => {}
            Ok(kind) => tokens.push(Token { kind, span: span_of(&lexer, file) }),
            Err(error) => {
                fault = Some(error);
                break;
            }
        }
    }
    let end = tokens.last().map_or(file.base, |last| last.span.end);
    tokens.push(Token { kind: Kind::Eof, span: Span { start: end, end } });
    (tokens, fault)
}

fn span_of(lexer: &Lexer<'_, Kind>, file: &SourceFile) -> Span {
    let range = lexer.span();
    Span { start: file.base + range.start as u32, end: file.base + range.end as u32 }
}

/// Completes what a regular expression cannot: comments, strings and the choice of dialect.
fn finish_token(
    kind: Option<Kind>,
    lexer: &mut Lexer<'_, Kind>,
    file: &SourceFile,
) -> Result<Kind> {
    let span = span_of(lexer, file);
    let rest = &file.text[lexer.span().start..];
    let standard = file.dialect == Dialect::Standard;
    match kind {
        None => Err(stray_character(rest, span.start)),
        Some(_) if standard && !rest.as_bytes()[0].is_ascii() => {
            Err(stray_character(rest, span.start))
        }
        Some(kind) if standard && kind.is_textbook_word() => Ok(Kind::Name),
        Some(Kind::Comment)
            if file.extensions == Extensions::WithLineComments && rest.starts_with("(*)") =>
        {
            lexer.bump(lexer.remainder().find('\n').unwrap_or(lexer.remainder().len()));
            Ok(Kind::Comment)
        }
        Some(Kind::Comment) => {
            let unclosed = || Fault::UnclosedComment.at(span).at_end_of_input();
            lexer.bump(comment_length(lexer.remainder().as_bytes()).ok_or_else(unclosed)?);
            Ok(Kind::Comment)
        }
        Some(kind @ (Kind::String | Kind::Char)) => {
            lexer.bump(literal::scan_string(lexer.remainder(), span.end, |_| {})?);
            Ok(kind)
        }
        Some(kind) => Ok(kind),
    }
}

/// The length of the rest of a comment, nested comments and its closing bracket included.
pub(crate) fn comment_length(text: &[u8]) -> Option<usize> {
    let mut depth = 1_usize;
    let mut at = 0;
    while depth > 0 {
        match text.get(at..at + 2)? {
            b"(*" => depth += 1,
            b"*)" => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
    }
    Some(at)
}

/// The error for the first character of `text`, which is at offset `start` and begins no token.
fn stray_character(text: &str, start: u32) -> SyntaxError {
    let found = text.chars().next().unwrap_or_default();
    let span = Span { start, end: start + found.len_utf8() as u32 };
    let typographic = |name, help: &str| Fault::Typographic { found, name }.at(span).help(help);
    let textbook = |standard: &str| {
        Fault::TextbookNotation(found.to_string())
            .at(span)
            .help(format!("write `{standard}`, or give the file the extension `.mml`"))
    };
    match found {
        '“' | '”' | '„' | '‟' | '″' => {
            typographic("curly quote", "write strings between straight quotes: \"text\"")
        }
        '‘' | '’' | '‚' | '‛' | '′' | '´' => {
            typographic("curly quote", "write a straight apostrophe: 'a")
        }
        '−' | '‐'..='―' | '﹣' | '－' => typographic(
            "typographic minus or dash",
            "write `-` to subtract, and `~` for a negative number",
        ),
        '…' => typographic("typographic ellipsis", "write three dots: `...`"),
        '∗' => typographic("typographic asterisk", "write `*`"),
        '∼' | '˜' => typographic("typographic tilde", "write `~`"),
        'λ' => textbook("fn x => e"),
        '⟨' | '⟩' => textbook("(a, b)"),
        '⇒' => textbook("=>"),
        '⇐' => textbook("="),
        '→' => textbook("->"),
        '×' => textbook("*"),
        '≤' => textbook("<="),
        '≥' => textbook(">="),
        '≠' => Fault::Character(found).at(span).help("write `<>`"),
        _ if found.is_alphabetic() => Fault::Character(found)
            .at(span)
            .help("a name is made of ASCII letters, digits, `_` and `'`"),
        _ => Fault::Character(found).at(span),
    }
}
