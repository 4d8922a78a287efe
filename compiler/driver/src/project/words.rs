//! Splits a project file into words, strings and punctuation.

use miniml_syntax::ast::Id;
use miniml_syntax::{Span, unescape};

use crate::error::{DriverError, Failure, Result};

/// A cursor over the words of a project file. A string keeps its quotes; the last word is empty.
pub(super) struct Words<'a> {
    words: Vec<Id<'a>>,
    position: usize,
}

impl<'a> Words<'a> {
    /// `text` is at offset `base`. Each character of `punctuation` is a word by itself.
    pub fn new(text: &'a str, base: u32, punctuation: &[char]) -> Result<Self> {
        let mut words = Vec::new();
        let mut rest = text.trim_start_matches(is_blank);
        while !rest.is_empty() {
            let start = base + (text.len() - rest.len()) as u32;
            let span = |length: usize| Span { start, end: start + length as u32 };
            let unclosed = |what| DriverError::Unclosed(what).at(span(1));
            let length = if rest.starts_with("(*") {
                comment_length(rest).ok_or_else(|| unclosed("comment"))?
            } else {
                let length = word_length(rest, punctuation).ok_or_else(|| unclosed("string"))?;
                words.push(Id { name: &rest[..length], span: span(length) });
                length
            };
            rest = rest[length..].trim_start_matches(is_blank);
        }
        let end = words.last().map_or(base, |last| last.span.end);
        words.push(Id { name: "", span: Span { start: end, end } });
        Ok(Words { words, position: 0 })
    }

    /// Puts the words of `more`, which comes later in the file, after these.
    pub fn append(&mut self, more: Self) {
        if !more.at_end() {
            self.words.pop();
            self.words.extend(&more.words[more.position..]);
        }
    }

    /// Takes words up to the first that is `keyword`, and that too. Says whether there was one.
    pub fn skip_past(&mut self, keyword: &str) -> bool {
        while !self.at_end() {
            if self.advance().name.eq_ignore_ascii_case(keyword) {
                return true;
            }
        }
        false
    }

    /// The word after the next.
    pub fn second(&self) -> &'a str {
        self.words.get(self.position + 1).map_or("", |word| word.name)
    }

    pub fn peek(&self) -> Id<'a> {
        self.words[self.position]
    }

    pub fn at_end(&self) -> bool {
        self.position + 1 == self.words.len()
    }

    pub fn advance(&mut self) -> Id<'a> {
        let word = self.peek();
        self.position += usize::from(!self.at_end());
        word
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.peek().name == word;
        if found {
            self.position += 1;
        }
        found
    }

    pub fn expect(&mut self, word: &str, expected: &'static str) -> Result<()> {
        if self.eat(word) { Ok(()) } else { Err(self.expected(expected)) }
    }

    pub fn at_name(&self) -> bool {
        let word = self.peek().name;
        word.starts_with(|first: char| first.is_ascii_alphabetic())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
    }

    /// An alphanumeric identifier of ML.
    pub fn name(&mut self) -> Result<Id<'a>> {
        if self.at_name() { Ok(self.advance()) } else { Err(self.expected("a name")) }
    }

    pub fn expected(&self, expected: &'static str) -> Failure {
        let word = self.peek();
        let found = match word.name {
            "" => "the end of the file".into(),
            name => format!("`{}`", name[..name.floor_char_boundary(60)].escape_debug()),
        };
        DriverError::Expected { expected, found }.at(word.span)
    }
}

/// The text that a word or a string stands for. A backslash that begins no escape stays.
pub(super) fn unquote(word: &str) -> String {
    match unescape(word) {
        Some(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        None => word.trim_matches('"').into(),
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}' | '\x1A')
}

fn comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"(*" => (depth + 1, at + 2),
            b"*)" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// `None` for a string that is not closed on its line.
fn word_length(text: &str, punctuation: &[char]) -> Option<usize> {
    if text.starts_with(punctuation) {
        return Some(1);
    }
    if text.starts_with('"') {
        let mut escaped = true;
        let mut line = text.bytes().take_while(|&byte| byte != b'\n');
        let closing = line.position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        });
        return Some(closing? + 1);
    }
    let ends = |&(at, c): &(usize, char)| {
        is_blank(c) || c == '"' || punctuation.contains(&c) || text[at..].starts_with("(*")
    };
    Some(text.char_indices().find(ends).map_or(text.len(), |(at, _)| at))
}
