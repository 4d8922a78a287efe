//! Reads the regular expressions of ML-Lex, into expressions over bytes.
//!
//! Named expressions are expanded. The depth of each result and the size of them all are bounded,
//! so whatever walks them may recurse.

mod characters;

use regex_syntax::hir::{Dot, Hir, Repetition};
use rustc_hash::FxHashMap;

use crate::cursor::{Cursor, is_name_part, never_closed};
use crate::problem::{Place, Problem, ProblemKind};

const MAX_DEPTH: usize = 100;
/// For the whole specification, in characters and sets, once repetitions and names are expanded.
const MAX_SIZE: usize = 200_000;

/// What reading an expression needs from those before it.
#[derive(Default)]
pub struct Patterns<'s> {
    /// Without `%full`, the characters above 127 cannot be told apart.
    pub is_full: bool,
    pub warnings: Vec<Problem>,
    named: FxHashMap<&'s str, Pattern>,
    total_size: usize,
}

#[derive(Clone)]
struct Pattern {
    hir: Hir,
    size: usize,
    depth: usize,
}

impl Pattern {
    fn joined(mut parts: Vec<Self>, join: fn(Vec<Hir>) -> Hir) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let size = parts.iter().map(|part| part.size).sum();
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        Self { hir: join(parts.into_iter().map(|part| part.hir).collect()), size, depth }
    }
}

impl<'s> Patterns<'s> {
    pub fn read(&mut self, cursor: &mut Cursor<'s>) -> Result<Hir, Problem> {
        Ok(self.alternatives(cursor, 0)?.hir)
    }

    pub fn define(&mut self, name: &'s str, cursor: &mut Cursor<'s>) -> Result<(), Problem> {
        let pattern = self.alternatives(cursor, 0)?;
        self.named.insert(name, pattern);
        Ok(())
    }

    /// `nesting` counts the calls of this that are under way.
    fn alternatives(
        &mut self,
        cursor: &mut Cursor<'s>,
        nesting: usize,
    ) -> Result<Pattern, Problem> {
        let start = cursor.position();
        let mut choices = vec![self.sequence(cursor, nesting)?];
        while cursor.eat("|") {
            choices.push(self.sequence(cursor, nesting)?);
        }
        let pattern = Pattern::joined(choices, alternation);
        check_depth(pattern.depth, cursor.since(start).place())?;
        Ok(pattern)
    }

    fn sequence(&mut self, cursor: &mut Cursor<'s>, nesting: usize) -> Result<Pattern, Problem> {
        let mut parts = Vec::new();
        let mut last_group = 0;
        cursor.skip_blanks();
        while !matches!(cursor.peek(), None | Some('|' | ')' | ';')) && !cursor.looking_at("=>") {
            let start = cursor.position();
            if cursor.looking_at("(") {
                last_group = parts.len();
            }
            let atom = if cursor.looking_at("\"") {
                self.quoted(cursor, &mut parts)?
            } else {
                self.atom(cursor, nesting)?
            };
            parts.push(self.repeated(cursor, start, atom)?);
        }
        if parts.is_empty() {
            return Err(cursor.expected("a regular expression"));
        }
        // ML-Lex reads `a(b)|c` as `a((b)|c)`, whatever its manual says.
        if last_group > 0 && cursor.eat("|") {
            let bar = cursor.position() - 1..cursor.position();
            check_depth(nesting + 1, bar.clone())?;
            let message = "this choice starts at the last group before it";
            self.warn(bar, message, "`a(b)|c` means `a((b)|c)`; for the other, write `(a(b))|c`");
            let first = Pattern::joined(parts.split_off(last_group), Hir::concat);
            let others = self.alternatives(cursor, nesting + 1)?;
            parts.push(Pattern::joined(vec![first, others], alternation));
        }
        Ok(Pattern::joined(parts, Hir::concat))
    }

    /// Reads the postfix operators of the atom at `start`, and the blanks after them.
    fn repeated(
        &mut self,
        cursor: &mut Cursor<'s>,
        start: usize,
        mut pattern: Pattern,
    ) -> Result<Pattern, Problem> {
        while let Some((min, max)) = repetition(cursor)? {
            let place = cursor.since(start).place();
            let copies = max.unwrap_or(min).max(1) as usize;
            self.grow(pattern.size.saturating_mul(copies - 1), place.clone())?;
            check_depth(pattern.depth + 1, place)?;
            let sub = Box::new(pattern.hir);
            let hir = Hir::repetition(Repetition { min, max, greedy: true, sub });
            pattern = Pattern { hir, size: pattern.size * copies, depth: pattern.depth + 1 };
        }
        Ok(pattern)
    }

    fn atom(&mut self, cursor: &mut Cursor<'s>, nesting: usize) -> Result<Pattern, Problem> {
        let start = cursor.position();
        let here = start..start + 1;
        let hir = match cursor.peek() {
            Some('(') => return self.group(cursor, nesting + 1),
            Some('{') => return self.reference(cursor),
            Some('[') => characters::set(cursor, self.is_full, &mut self.warnings)?,
            Some('.') => {
                cursor.advance();
                Hir::dot(Dot::AnyByteExceptLF)
            }
            Some(sign @ ('/' | '$')) => {
                return Err(Problem::malformed(here, "ML-Lex has no lookahead")
                    .with_note(format!("to match this character, write `\\{sign}`")));
            }
            Some(sign @ ('?' | '*' | '+' | '^' | '=' | '<')) => {
                return Err(Problem::malformed(here, format!("`{sign}` has no meaning here"))
                    .with_note(format!("to match this character, write `\\{sign}`")));
            }
            _ => characters::single(cursor, self.is_full)?,
        };
        self.leaf(hir, cursor.since(start).place())
    }

    fn group(&mut self, cursor: &mut Cursor<'s>, nesting: usize) -> Result<Pattern, Problem> {
        let opening = cursor.position()..cursor.position() + 1;
        check_depth(nesting, opening.clone())?;
        cursor.advance();
        let pattern = self.alternatives(cursor, nesting)?;
        if cursor.eat(")") { Ok(pattern) } else { Err(never_closed(opening, "parenthesis")) }
    }

    fn reference(&mut self, cursor: &mut Cursor<'s>) -> Result<Pattern, Problem> {
        cursor.advance();
        if !cursor.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
            return Err(cursor.expected("the name of an expression"));
        }
        let name = cursor.take_while(is_name_part);
        cursor.require("}")?;
        let pattern = self.named.get(name.text).cloned().ok_or_else(|| {
            let message = format!("no expression named `{}` is defined before this", name.text);
            Problem::malformed(name.place(), message)
        })?;
        self.grow(pattern.size, name.place())?;
        Ok(pattern)
    }

    /// Returns the last character of a string, which is all that ML-Lex repeats, and adds the
    /// others to `sequence`.
    fn quoted(
        &mut self,
        cursor: &mut Cursor<'s>,
        sequence: &mut Vec<Pattern>,
    ) -> Result<Pattern, Problem> {
        let start = cursor.position();
        cursor.advance();
        let mut parts = Vec::new();
        while !cursor.eat("\"") {
            if cursor.peek().is_none() {
                return Err(never_closed(start..start + 1, "string"));
            }
            parts.push(self.leaf(characters::single(cursor, self.is_full)?, start..start + 1)?);
        }
        let place = cursor.since(start).place();
        let Some(last) = parts.pop() else { return self.leaf(Hir::empty(), place) };
        if !parts.is_empty() && repetition(&mut cursor.clone())?.is_some() {
            let message = "the operator after this string applies only to its last character";
            self.warn(place, message, "to apply it to the whole, put the string in parentheses");
        }
        sequence.extend(parts);
        Ok(last)
    }

    fn warn(&mut self, place: Place, message: &str, note: &str) {
        self.warnings.push(Problem::new(ProblemKind::Suspicious, place, message).with_note(note));
    }

    fn leaf(&mut self, hir: Hir, place: Place) -> Result<Pattern, Problem> {
        self.grow(1, place)?;
        Ok(Pattern { hir, size: 1, depth: 0 })
    }

    fn grow(&mut self, size: usize, place: Place) -> Result<(), Problem> {
        self.total_size = self.total_size.saturating_add(size);
        if self.total_size > MAX_SIZE {
            let message = format!("the regular expressions expand to over {MAX_SIZE} characters");
            return Err(Problem::too_large(place, message));
        }
        Ok(())
    }
}

/// Unlike `Hir::alternation` alone, never factors out common prefixes, which recurses without a
/// bound on the depth.
fn alternation(mut choices: Vec<Hir>) -> Hir {
    choices.push(Hir::fail());
    Hir::alternation(choices)
}

fn check_depth(depth: usize, place: Place) -> Result<(), Problem> {
    if depth > MAX_DEPTH {
        let message = format!("this regular expression is nested more than {MAX_DEPTH} deep");
        return Err(Problem::too_large(place, message));
    }
    Ok(())
}

/// Skips blanks, and reads the least and the most counts of a postfix operator if one is there.
fn repetition(cursor: &mut Cursor<'_>) -> Result<Option<(u32, Option<u32>)>, Problem> {
    cursor.skip_blanks();
    for (sign, counts) in [("*", (0, None)), ("+", (1, None)), ("?", (0, Some(1)))] {
        if cursor.eat(sign) {
            return Ok(Some(counts));
        }
    }
    if !matches!(cursor.rest().as_bytes(), [b'{', b'0'..=b'9', ..]) {
        return Ok(None);
    }
    let start = cursor.position();
    cursor.advance();
    let min = count(cursor)?;
    let max = if cursor.eat(",") { count(cursor)? } else { min };
    cursor.require("}")?;
    if max < min {
        let message = "the first count of this repetition is above the second";
        return Err(Problem::malformed(cursor.since(start).place(), message));
    }
    Ok(Some((min, Some(max))))
}

fn count(cursor: &mut Cursor<'_>) -> Result<u32, Problem> {
    match cursor.take_while(|c| c.is_ascii_digit()).text {
        "" => Err(cursor.expected("a count")),
        // A count that does not fit passes the limit on size, as this one does.
        digits => Ok(digits.parse().unwrap_or(u32::MAX)),
    }
}
