//! Cuts what is typed into entries and commands, a line at a time.
//!
//! An entry ends at a `;` that is inside no bracket, comment or string, and no phrase that `end`
//! closes. A command is a line that starts with `:` where an entry could start.

use miniml_syntax::{Dialect, Piece, pieces};

#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Entry(String),
    /// Without its colon.
    Command(String),
}

#[derive(Clone, Copy, PartialEq)]
enum Opener {
    Bracket,
    Keyword,
    /// A `let` of the textbook dialect, before its `in`.
    Let,
    /// The same, after its `in`. It needs no `end`, so a `;` that ends a line closes it.
    LetBody,
}

pub struct Entries {
    dialect: Dialect,
    text: String,
    /// How much of `text` has been given out or passed over.
    taken: usize,
    /// How much of it has been looked at.
    scanned: usize,
    /// Whether the entry in hand has more than blanks and comments.
    begun: bool,
    open: Vec<Opener>,
}

impl Entries {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, text: String::new(), taken: 0, scanned: 0, begun: false, open: Vec::new() }
    }

    /// Adds whole lines, or the last one.
    pub fn push(&mut self, lines: &str) {
        self.text.drain(..self.taken);
        (self.scanned, self.taken) = (self.scanned - self.taken, 0);
        self.text.push_str(lines);
    }

    pub fn next_complete(&mut self) -> Option<Request> {
        loop {
            let (piece, range) = pieces(&self.text[self.scanned..], self.dialect).next()?;
            let (start, end) = (self.scanned + range.start, self.scanned + range.end);
            let end_of_line = || self.text[end..].find('\n').map_or(self.text.len(), |at| end + at);
            match piece {
                Piece::Unfinished => return None,
                Piece::Comment => self.scanned = end,
                // A faulty string may have swallowed the `;`.
                Piece::Invalid if self.open.is_empty() => return Some(self.take(end_of_line())),
                _ if !self.begun && self.text[start..].starts_with(':') => {
                    let line = start + 1..end_of_line();
                    (self.taken, self.scanned) = (line.end, line.end);
                    return Some(Request::Command(self.text[line].trim().to_owned()));
                }
                _ if &self.text[start..end] == ";" && self.may_end(end) => match self.begun {
                    true => return Some(self.take(end)),
                    false => (self.taken, self.scanned) = (end, end),
                },
                _ => {
                    (self.begun, self.scanned) = (true, end);
                    nest(&mut self.open, &self.text[start..end], self.dialect);
                }
            }
        }
    }

    /// The entry that no `;` has ended, once [`Self::next_complete`] has no more.
    pub fn rest(&mut self) -> Option<Request> {
        (self.begun || self.is_in_comment()).then(|| self.take(self.text.len()))
    }

    /// Whether that entry has something open, so that it cannot be whole.
    pub fn is_open(&self) -> bool {
        self.is_in_comment() || self.open.iter().any(|&opener| opener != Opener::LetBody)
    }

    fn is_in_comment(&self) -> bool {
        pieces(&self.text[self.scanned..], self.dialect).next().is_some()
    }

    fn may_end(&self, semicolon_end: usize) -> bool {
        let ends_line = || {
            let line = self.text[semicolon_end..].lines().next().unwrap_or_default();
            pieces(line, self.dialect).all(|(piece, _)| piece == Piece::Comment)
        };
        self.open.is_empty() || (self.open.iter().all(|&it| it == Opener::LetBody) && ends_line())
    }

    fn take(&mut self, end: usize) -> Request {
        let text = self.text[self.taken..end].trim().to_owned();
        (self.taken, self.scanned, self.begun) = (end, end, false);
        self.open.clear();
        Request::Entry(text)
    }
}

/// Follows one token. A closer also closes whatever was wrongly left open inside it.
fn nest(open: &mut Vec<Opener>, token: &str, dialect: Dialect) {
    let innermost = |open: &[Opener], wanted: fn(Opener) -> bool| {
        open.iter().rposition(|&opener| wanted(opener))
    };
    match token {
        "(" | "[" | "{" | "⟨" => open.push(Opener::Bracket),
        "let" if dialect == Dialect::Textbook => open.push(Opener::Let),
        "let" | "local" | "struct" | "sig" | "abstype" => open.push(Opener::Keyword),
        ")" | "]" | "}" | "⟩" => {
            open.truncate(innermost(open, |it| it == Opener::Bracket).unwrap_or(0));
        }
        "in" => {
            if let Some(at) = innermost(open, |it| it != Opener::LetBody) {
                open.truncate(at + 1);
                if open[at] == Opener::Let {
                    open[at] = Opener::LetBody;
                }
            }
        }
        "end" => open.truncate(innermost(open, |it| it != Opener::Bracket).unwrap_or(0)),
        _ => {}
    }
}
