//! The values of special constants (section 2.2 of the Definition).

use crate::Span;
use crate::ast::Number;
use crate::error::{Fault, Result};

/// Reads the text of an integer or a word, which has no `_`.
pub(crate) fn number(text: &str) -> Number<'_> {
    let unsigned = text.trim_start_matches('~');
    let (radix, digits) = match unsigned.split_once('x') {
        Some((_, digits)) => (16, digits),
        None if unsigned.contains('b') => (2, unsigned[1..].trim_start_matches(['b', 'w'])),
        None => (10, unsigned.trim_start_matches("0w")),
    };
    Number { negative: unsigned.len() < text.len(), radix, digits }
}

/// Reads the text of a real token; `None` if it is too large for a double.
pub(crate) fn real(text: &str) -> Option<(f64, f32)> {
    let text = text.replace('~', "-");
    // To make the single from the double would round twice.
    text.parse().ok().filter(|value: &f64| value.is_finite()).zip(text.parse().ok())
}

/// The bytes that a whole string constant, with its quotes, stands for.
pub fn unescape(quoted: &str) -> Option<Vec<u8>> {
    let (rest, mut bytes) = (quoted.strip_prefix('"')?, Vec::new());
    (scan_string(rest, 1, |byte| bytes.push(byte)).ok()? == rest.len()).then_some(bytes)
}

/// Gives `emit` the bytes of the string whose opening quote comes just before `text`, which is at
/// offset `start`. Returns the length of the rest of the literal, its closing quote included.
pub(crate) fn scan_string(text: &str, start: u32, mut emit: impl FnMut(u8)) -> Result<usize> {
    let span = |from: usize, to: usize| Span {
        start: start + from as u32,
        end: start + text.ceil_char_boundary(to) as u32,
    };
    let unclosed = || Fault::UnclosedString.at(Span { start: start - 1, end: start });
    let mut at = 0;
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => return Ok(at + 1),
            None | Some(b'\n') => return Err(unclosed().help(unclosed_help(&text[..at]))),
            Some(b'\\') => {
                let (length, escape) = escape(&text[at + 1..]);
                let whole = span(at, at + 1 + length);
                match escape {
                    Escape::Code(code) => {
                        emit(u8::try_from(code).map_err(|_| Fault::EscapeRange(code).at(whole))?);
                    }
                    Escape::Gap => {}
                    Escape::Unfinished => return Err(unclosed().at_end_of_input()),
                    Escape::Invalid(help) => return Err(Fault::Escape.at(whole).help(help)),
                }
                at += 1 + length;
            }
            Some(&byte) if byte.is_ascii_control() && byte != b'\t' => {
                let help = format!("write it as the escape `\\{byte:03}`");
                return Err(Fault::Character(byte.into()).at(span(at, at + 1)).help(help));
            }
            Some(&byte) => {
                emit(byte);
                at += 1;
            }
        }
    }
}

fn unclosed_help(line: &str) -> &'static str {
    if line.contains(['“', '”']) {
        "a curly quote does not close a string: write a straight `\"`"
    } else {
        "to continue a string, end this line with `\\` and start the next with `\\`"
    }
}

enum Escape {
    Code(u32),
    /// Blanks between two backslashes, which stand for nothing.
    Gap,
    Unfinished,
    Invalid(&'static str),
}

/// Reads what follows a backslash, and says how many bytes that took.
fn escape(text: &str) -> (usize, Escape) {
    let code = |range: std::ops::Range<usize>, radix, help| {
        let digits = text.get(range.clone()).filter(|s| s.chars().all(|c| c.is_digit(radix)));
        match digits.and_then(|digits| u32::from_str_radix(digits, radix).ok()) {
            Some(code) => (range.end, Escape::Code(code)),
            None => (1, Escape::Invalid(help)),
        }
    };
    let Some(first) = text.chars().next() else { return (0, Escape::Unfinished) };
    match first {
        'a' => (1, Escape::Code(7)),
        'b' => (1, Escape::Code(8)),
        't' => (1, Escape::Code(9)),
        'n' => (1, Escape::Code(10)),
        'v' => (1, Escape::Code(11)),
        'f' => (1, Escape::Code(12)),
        'r' => (1, Escape::Code(13)),
        '"' | '\\' => (1, Escape::Code(first.into())),
        '^' => match text.as_bytes().get(1) {
            Some(&byte @ b'@'..=b'_') => (2, Escape::Code(u32::from(byte - b'@'))),
            _ => (1, Escape::Invalid("`\\^` takes a character from `@` to `_`, as in `\\^A`")),
        },
        '0'..='9' => code(0..3, 10, "a decimal escape has three digits, as in `\\009`"),
        'u' => code(1..5, 16, "`\\u` takes four hexadecimal digits, as in `\\u00e9`"),
        _ if first.is_whitespace() => gap(text),
        _ => (1, Escape::Invalid("write `\\\\` for a backslash")),
    }
}

fn gap(text: &str) -> (usize, Escape) {
    let rest = text.trim_start();
    match rest.bytes().next() {
        Some(b'\\') => (text.len() - rest.len() + 1, Escape::Gap),
        Some(_) => (0, Escape::Invalid("blanks after `\\` must end with another `\\`")),
        None => (0, Escape::Unfinished),
    }
}
