//! The `#if` lines of a `.cm` file, which cut it into stretches that are kept or omitted.
//!
//! A condition may ask what the members before it declare, so the stretches are given one by one.

use miniml_syntax::Span;

use super::cm_expression::{Declared, holds};
use crate::error::{DriverError, Result};

/// One `#if` that has not yet met its `#endif`.
struct Conditional {
    span: Span,
    /// Whether the current branch is kept.
    active: bool,
    /// Whether no later branch may be.
    decided: bool,
}

pub(super) struct Stretches<'a> {
    rest: &'a str,
    /// The offset of `rest` among the sources.
    base: u32,
    open: Vec<Conditional>,
    /// Whether `#error` stops the description. It must not while conditions are only guessed.
    pub obeys_errors: bool,
}

impl<'a> Stretches<'a> {
    pub fn new(text: &'a str, base: u32) -> Self {
        Self { rest: text, base, open: Vec::new(), obeys_errors: true }
    }

    /// The next text that is kept, and its offset.
    pub fn next(&mut self, declared: Declared) -> Result<Option<(&'a str, u32)>> {
        while !self.rest.is_empty() {
            let base = self.base;
            let stretch = self.take(length_before_directive(self.rest));
            if stretch.is_empty() {
                let line = self.take(self.rest.find('\n').map_or(self.rest.len(), |at| at + 1));
                self.obey(line, base, declared)?;
            } else if self.is_active() {
                return Ok(Some((stretch, base)));
            }
        }
        self.open.pop().map_or(Ok(None), |last| Err(DriverError::Unclosed("`#if`").at(last.span)))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.base += length as u32;
        taken
    }

    fn is_active(&self) -> bool {
        self.open.last().is_none_or(|innermost| innermost.active)
    }

    fn obey(&mut self, line: &str, base: u32, declared: Declared) -> Result<()> {
        let Some((name, rest)) = directive(line) else { return Ok(()) };
        let offset = |rest: &str| base + (line.len() - rest.len()) as u32;
        let span = Span { start: offset(line.trim_start()), end: offset(rest) };
        let stops = self.obeys_errors && self.is_active();
        if name == "if" {
            self.open.push(Conditional { span, active: false, decided: !self.is_active() });
        }
        match (name, self.open.last_mut()) {
            ("error", _) if stops => return Err(DriverError::Stopped(rest.trim().into()).at(span)),
            ("error", _) => {}
            ("endif", Some(_)) => _ = self.open.pop(),
            (_, Some(innermost)) => {
                innermost.active =
                    !innermost.decided && (name == "else" || holds(rest, span.end, declared)?);
                innermost.decided |= innermost.active;
            }
            (_, None) => {
                let found = format!("`#{name}`");
                return Err(DriverError::Expected { expected: "`#if`", found }.at(span));
            }
        }
        Ok(())
    }
}

/// The name of the directive that `line` is, and what follows that.
fn directive(line: &str) -> Option<(&str, &str)> {
    let named = line.trim_start().strip_prefix('#')?.trim_start();
    let rest = named.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let name = &named[..named.len() - rest.len()];
    matches!(name, "if" | "elif" | "else" | "endif" | "error").then_some((name, rest))
}

/// How much of `text` comes before the first directive that is outside any comment.
fn length_before_directive(text: &str) -> usize {
    let mut comments = 0;
    let is_plain = |line: &&str| {
        let is_directive = comments == 0 && directive(line).is_some();
        comments = comments_after(line, comments);
        !is_directive
    };
    text.split_inclusive('\n').take_while(is_plain).map(str::len).sum()
}

/// How many comments are open at the end of `line`, if this many are at its start.
fn comments_after(line: &str, mut comments: usize) -> usize {
    let (mut rest, mut in_string) = (line.as_bytes(), false);
    loop {
        rest = match rest {
            [] => return comments,
            [b'\\', _, rest @ ..] if in_string => rest,
            [b'"', rest @ ..] if comments == 0 => {
                in_string = !in_string;
                rest
            }
            [b'(', b'*', rest @ ..] if !in_string => {
                comments += 1;
                rest
            }
            [b'*', b')', rest @ ..] if comments > 0 => {
                comments -= 1;
                rest
            }
            [_, rest @ ..] => rest,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::{Result, Stretches};

    fn kept(text: &str) -> Result<String> {
        let (mut stretches, mut kept) = (Stretches::new(text, 1), String::new());
        while let Some((stretch, _)) = stretches.next(&|_, name| name == "Own")? {
            kept.extend(stretch.split_whitespace());
        }
        Ok(kept)
    }

    #[test]
    fn one_branch_is_kept() {
        for (text, expected) in [
            ("a\n#if 0\nb\n#elif 1\nc\n#elif 1\nd\n#else\ne\n#endif\nf", "acf"),
            ("#if 0\n#if 1\na\n#else\nb\n#endif\n#error no\n#else\nc\n#endif", "c"),
            ("(* (* *)\n#error no\n*) a", "(*(**)#errorno*)a"),
            ("\"(*\"\n#if 0\n(*\n#endif\n*)\n#endif\na", "\"(*\"a"),
        ] {
            assert_eq!(kept(text).unwrap(), expected);
        }
    }

    #[test]
    fn conditions_have_the_usual_operators() {
        let holds = |condition| kept(&format!("#if {condition}\nyes\n#endif")).unwrap() == "yes";
        assert!(holds("defined(NEW_CM) && !defined(OPSYS_WIN32)"));
        assert!(holds("SMLNJ_VERSION>110 orelse (SMLNJ_MINOR_VERSION >= 20 andalso not UNSET)"));
        assert!(holds("defined(structure List) andalso defined(functor Own)"));
        assert!(!holds("SMLNJ_VERSION <> 110 || defined(functor List)"));
        assert!(holds("SMLNJ_VERSION*100+SMLNJ_MINOR_VERSION = 11099"));
        assert!(holds(
            "10 - 3 - 2 = 5 && ~7 div 2 = -4 && ~7 mod 2 = 1 && 2 * (1 + 2) % 4 = 6 / 3"
        ));
    }

    #[test]
    fn faults_are_refused() {
        let conditions = ["(1", "", "1 div 0", "1 +", "9223372036854775807 + 1"];
        let texts = conditions.map(|condition| format!("#if {condition}\n#endif\n"));
        for text in texts.iter().map(String::as_str).chain(["#if 1\n", "#endif\n", "#error stop\n"])
        {
            assert!(kept(text).is_err(), "{text}");
        }
    }
}
