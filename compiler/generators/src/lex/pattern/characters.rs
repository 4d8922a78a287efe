//! Reads the characters, escapes and bracketed sets of a regular expression.
//!
//! A lexer reads bytes, so a character outside ASCII stands for those of its UTF-8: in turn, or
//! in a set for any one of them.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir};

use crate::cursor::{Cursor, is_blank, never_closed};
use crate::problem::{Problem, ProblemKind};

enum Character {
    Byte(u8),
    /// `\h`: every byte above 127.
    High,
    Unicode(char),
}

impl Character {
    fn ranges(&self) -> Vec<ClassBytesRange> {
        let only = |byte| ClassBytesRange::new(byte, byte);
        match *self {
            Self::Byte(byte) => vec![only(byte)],
            Self::High => vec![ClassBytesRange::new(128, 255)],
            Self::Unicode(c) => c.to_string().bytes().map(only).collect(),
        }
    }
}

pub fn single(cursor: &mut Cursor<'_>, is_full: bool) -> Result<Hir, Problem> {
    Ok(match character(cursor, is_full)? {
        Character::Unicode(c) => Hir::literal(c.to_string().into_bytes()),
        other => Hir::class(Class::Bytes(ClassBytes::new(other.ranges()))),
    })
}

/// Reads from a `[` to its `]`. As in ML-Lex, blanks are skipped, and a first `]` is a member.
pub fn set(
    cursor: &mut Cursor<'_>,
    is_full: bool,
    warnings: &mut Vec<Problem>,
) -> Result<Hir, Problem> {
    let start = cursor.position();
    cursor.advance();
    cursor.skip_blanks();
    let is_complement = cursor.eat("^");
    cursor.skip_blanks();
    let mut ranges = Vec::new();
    while ranges.is_empty() || !cursor.eat("]") {
        if cursor.peek().is_none() {
            return Err(never_closed(start..start + 1, "bracket"));
        }
        ranges.extend(member(cursor, is_full)?);
    }
    let written = cursor.since(start);
    let has_space = ranges.iter().any(|range| (range.start()..=range.end()).contains(&b' '));
    if written.text.contains(' ') && !has_space {
        let message = "a space in a set is ignored";
        let warning = Problem::new(ProblemKind::Suspicious, written.place(), message);
        warnings.push(warning.with_note("to make it a member, write `\\ ` or `\\032`"));
    }
    let mut class = ClassBytes::new(ranges);
    if is_complement {
        class.negate();
    }
    Ok(Hir::class(Class::Bytes(class)))
}

/// Reads a character or a range, and the blanks after it.
fn member(cursor: &mut Cursor<'_>, is_full: bool) -> Result<Vec<ClassBytesRange>, Problem> {
    let start = cursor.position();
    let first = character(cursor, is_full)?;
    cursor.skip_blanks();
    let after_dash = cursor.rest().strip_prefix('-').map(|rest| rest.trim_start_matches(is_blank));
    if after_dash.is_none_or(|rest| rest.starts_with(']')) {
        return Ok(first.ranges());
    }
    cursor.advance();
    cursor.skip_blanks();
    let last = character(cursor, is_full)?;
    let place = cursor.since(start).place();
    cursor.skip_blanks();
    let (low, high) = match (first, last) {
        (Character::Byte(low), Character::Byte(high)) => (low, high),
        (Character::Byte(low), Character::High) => (low, u8::MAX),
        _ => return Err(Problem::malformed(place, "each end of a range must be a single byte")),
    };
    if high < low {
        return Err(Problem::malformed(place, "this range ends before it starts"));
    }
    Ok(vec![ClassBytesRange::new(low, high)])
}

fn character(cursor: &mut Cursor<'_>, is_full: bool) -> Result<Character, Problem> {
    let start = cursor.position();
    let is_escaped = cursor.eat("\\");
    Ok(match cursor.advance().ok_or_else(|| cursor.expected("a character"))? {
        'b' if is_escaped => Character::Byte(8),
        'n' if is_escaped => Character::Byte(b'\n'),
        'r' if is_escaped => Character::Byte(b'\r'),
        't' if is_escaped => Character::Byte(b'\t'),
        'h' if is_escaped => Character::High,
        '0'..='9' if is_escaped => return decimal_escape(cursor, start, is_full),
        c if c.is_ascii() => Character::Byte(c as u8),
        c => Character::Unicode(c),
    })
}

/// The backslash at `start` and the first digit have been read.
fn decimal_escape(
    cursor: &mut Cursor<'_>,
    start: usize,
    is_full: bool,
) -> Result<Character, Problem> {
    for _ in 0..2 {
        if !cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
            let place = cursor.since(start).place();
            return Err(Problem::malformed(place, "a decimal escape has three digits"));
        }
        cursor.advance();
    }
    let escape = cursor.since(start);
    match escape.text[1..].parse::<u8>() {
        Ok(byte) if is_full || byte < 128 => Ok(Character::Byte(byte)),
        // The alphabet of a seven-bit lexer has one more letter, for all that is not ASCII.
        Ok(128) => Ok(Character::High),
        Ok(_) => Err(Problem::malformed(escape.place(), "this character is not ASCII")
            .with_note("put `%full` before it, for a lexer of all 256 characters")),
        Err(_) => Err(Problem::malformed(escape.place(), "no character has a code above 255")),
    }
}
