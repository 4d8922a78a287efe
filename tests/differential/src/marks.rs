//! Source text in which the generator has marked the parts that it chose.
//!
//! A part is an opening mark, one byte for its construct, its text, and [`CLOSE`].

use std::ops::Range;

/// Opens an expression.
pub const EXPRESSION: char = '\u{1}';
/// Opens something that the grammar allows to be left out, such as a declaration or a rule.
pub const OPTIONAL: char = '\u{2}';
pub const CLOSE: char = '\u{3}';
pub const BYTES_PER_PART: usize = 3;
/// Stands for the construct of a part that is an example of none.
pub const NO_CONSTRUCT: char = ' ';

pub fn construct_mark(construct: usize) -> char {
    char::from(NO_CONSTRUCT as u8 + 1 + construct as u8)
}

/// A generated program.
#[derive(Clone, Debug)]
pub struct Marked {
    pub(crate) text: String,
    /// The program as the compiler sees it.
    pub source: String,
    /// In the order in which they open.
    pub(crate) parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub is_optional: bool,
    pub construct: Option<usize>,
    /// Where it is in the marked text, its marks included.
    pub in_text: Range<usize>,
    pub in_source: Range<usize>,
}

impl Marked {
    pub(crate) fn new(text: String) -> Self {
        let mut source = String::with_capacity(text.len());
        let (mut parts, mut open, mut copied) = (Vec::<Part>::new(), Vec::new(), 0);
        for (at, mark) in text.bytes().enumerate().filter(|&(_, byte)| byte <= CLOSE as u8) {
            source.push_str(&text[copied..at]);
            if mark == CLOSE as u8 {
                copied = at + 1;
                let part: &mut Part = &mut parts[open.pop().unwrap_or(0)];
                (part.in_text.end, part.in_source.end) = (copied, source.len());
            } else {
                copied = at + 2;
                open.push(parts.len());
                let construct = text.as_bytes()[at + 1].checked_sub(NO_CONSTRUCT as u8 + 1);
                parts.push(Part {
                    is_optional: mark == OPTIONAL as u8,
                    construct: construct.map(usize::from),
                    in_text: at..at,
                    in_source: source.len()..source.len(),
                });
            }
        }
        source.push_str(&text[copied..]);
        Self { text, source, parts }
    }
}
