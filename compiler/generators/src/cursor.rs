//! Reading a specification: what the languages of the two generators have in common.
//!
//! A cursor only ever rests between characters. Of ML it knows just enough to find where a piece
//! ends: comments, strings and parentheses.

use crate::problem::{Place, Problem};

/// A piece of the specification.
#[derive(Clone, Copy, Debug, Default)]
pub struct Excerpt<'s> {
    pub text: &'s str,
    pub start: usize,
}

impl Excerpt<'_> {
    pub fn place(self) -> Place {
        self.start..self.start + self.text.len()
    }

    /// What is between the parentheses of a piece of [code](Cursor::code).
    pub fn inside(self) -> Self {
        Self { text: &self.text[1..self.text.len() - 1], start: self.start + 1 }
    }
}

pub fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

pub fn is_blank(c: char) -> bool {
    c.is_ascii_whitespace() || c == '\x0b'
}

#[derive(Clone)]
pub struct Cursor<'s> {
    spec: &'s str,
    at: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(spec: &'s str) -> Self {
        Self { spec, at: 0 }
    }

    pub fn position(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'s str {
        &self.spec[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn advance(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn looking_at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.looking_at(text);
        if found {
            self.at += text.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> Excerpt<'s> {
        let start = self.at;
        self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
        self.since(start)
    }

    pub fn since(&self, start: usize) -> Excerpt<'s> {
        Excerpt { text: &self.spec[start..self.at], start }
    }

    /// The error that `wanted` is not what comes next.
    pub fn expected(&self, wanted: &str) -> Problem {
        let mut after = self.clone();
        if after.take_while(|c| is_name_part(c) || c == '%').text.is_empty() {
            after.advance();
        }
        let found = after.since(self.at);
        let description = match found.text {
            "" => "the end of the file".to_owned(),
            "\n" | "\r" => "the end of the line".to_owned(),
            text => format!("`{text}`"),
        };
        Problem::malformed(found.place(), format!("expected {wanted}, but found {description}"))
    }

    pub fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    /// Skips blanks and comments.
    pub fn skip_space(&mut self) -> Result<(), Problem> {
        self.skip_blanks();
        while self.looking_at("(*") {
            self.skip_comment()?;
            self.skip_blanks();
        }
        Ok(())
    }

    /// Skips space, and then `text` if it is there.
    pub fn accept(&mut self, text: &str) -> Result<bool, Problem> {
        self.skip_space()?;
        Ok(self.eat(text))
    }

    pub fn require(&mut self, text: &str) -> Result<(), Problem> {
        if self.accept(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Skips space, and then takes a name if there is one.
    pub fn optional_name(&mut self) -> Result<Option<Excerpt<'s>>, Problem> {
        self.skip_space()?;
        let found = self.peek().is_some_and(|c| c.is_ascii_alphabetic());
        Ok(found.then(|| self.take_while(is_name_part)))
    }

    pub fn name(&mut self, wanted: &str) -> Result<Excerpt<'s>, Problem> {
        self.optional_name()?.ok_or_else(|| self.expected(wanted))
    }

    pub fn names(&mut self) -> Result<Vec<Excerpt<'s>>, Problem> {
        std::iter::from_fn(|| self.optional_name().transpose()).collect()
    }

    /// Takes a `%` and the word after it, if they come next.
    pub fn directive(&mut self) -> Option<Excerpt<'s>> {
        let start = self.at;
        self.eat("%").then(|| {
            self.take_while(is_name_part);
            self.since(start)
        })
    }

    /// Takes the ML before the first `%%` that is in no comment or string, and skips that `%%`.
    pub fn user_declarations(&mut self) -> Result<Excerpt<'s>, Problem> {
        let start = self.at;
        while !self.looking_at("%%") {
            if self.peek().is_none() {
                return Err(self.expected("`%%` after the user declarations"));
            }
            self.skip_ml()?;
        }
        let declarations = self.since(start);
        self.eat("%%");
        Ok(declarations)
    }

    /// Takes ML in parentheses, with the parentheses.
    pub fn code(&mut self, wanted: &str) -> Result<Excerpt<'s>, Problem> {
        self.skip_space()?;
        let start = self.at;
        if !self.eat("(") {
            return Err(self.expected(&format!("{wanted} in parentheses")));
        }
        let mut depth = 1_usize;
        while depth > 0 {
            match self.peek() {
                None => return Err(never_closed(start..start + 1, "parenthesis")),
                Some('(') if !self.looking_at("(*") => depth += 1,
                Some(')') => depth -= 1,
                Some(_) => {}
            }
            self.skip_ml()?;
        }
        Ok(self.since(start))
    }

    /// Skips a comment, a string or else one character.
    pub fn skip_ml(&mut self) -> Result<(), Problem> {
        if self.looking_at("(*") {
            self.skip_comment()
        } else if self.looking_at("\"") {
            self.skip_string()
        } else {
            self.advance();
            Ok(())
        }
    }

    fn skip_comment(&mut self) -> Result<(), Problem> {
        let start = self.at;
        self.eat("(*");
        let mut depth = 1_usize;
        while depth > 0 {
            if self.eat("(*") {
                depth += 1;
            } else if self.eat("*)") {
                depth -= 1;
            } else if self.advance().is_none() {
                return Err(never_closed(start..start + 2, "comment"));
            }
        }
        Ok(())
    }

    fn skip_string(&mut self) -> Result<(), Problem> {
        let start = self.at;
        self.eat("\"");
        loop {
            match self.advance() {
                Some('"') => return Ok(()),
                None | Some('\n') => return Err(never_closed(start..start + 1, "string")),
                Some('\\') => {
                    // Either the escaped character comes next, or the backslash that ends a gap.
                    self.skip_blanks();
                    self.eat("^");
                    self.advance();
                }
                Some(_) => {}
            }
        }
    }
}

pub fn never_closed(opening: Place, what: &str) -> Problem {
    Problem::malformed(opening, format!("this {what} is never closed"))
}
