//! The words of a `.cm` file: `Group` or `Library`, its exports, `is`, and its members.

use miniml_syntax::ast::Id;

use super::words::Words;
use crate::error::{DriverError, Result};

/// `text` is at offset `base`, and has no `#if`.
pub(super) fn words(text: &str, base: u32) -> Result<Words<'_>> {
    Words::new(text, base, &['(', ')', ':'])
}

/// Takes all that comes before the exports.
pub(super) fn opening(words: &mut Words<'_>) -> Result<()> {
    // Privileges may come before the keyword.
    while !eat_keyword(words, "group") && !eat_keyword(words, "library") {
        match words.peek().name {
            "(" => skip_brackets(words)?,
            _ if words.at_name() => _ = words.advance(),
            _ => return Err(words.expected("`Group` or `Library`")),
        }
    }
    // The owner of a group, or the version of a library.
    let exports = ["structure", "signature", "functor", "source", "group", "library", "("];
    if exports.contains(&words.second()) { Ok(()) } else { skip_brackets(words) }
}

/// The files that the rest of `words` lists.
pub(super) fn members<'a>(mut words: Words<'a>) -> Result<Vec<Id<'a>>> {
    let mut members = Vec::new();
    while !words.at_end() {
        if matches!(words.peek().name, "(" | ")" | ":") {
            return Err(words.expected("a file"));
        }
        members.push(words.advance());
        // The class and the options of a member: its extension says enough.
        if words.eat(":") {
            words.advance();
        }
        skip_brackets(&mut words)?;
    }
    Ok(members)
}

pub(super) fn eat_keyword(words: &mut Words<'_>, keyword: &str) -> bool {
    let word = words.peek().name;
    word.eq_ignore_ascii_case(keyword) && words.eat(word)
}

fn skip_brackets(words: &mut Words<'_>) -> Result<()> {
    let opener = words.peek().span;
    let mut depth = usize::from(words.eat("("));
    while depth > 0 {
        match words.advance().name {
            "" => return Err(DriverError::Unclosed("bracket").at(opener)),
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}
