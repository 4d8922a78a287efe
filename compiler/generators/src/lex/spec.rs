//! Reads a `.lex` file, up to its first error. Every name in the result is resolved.

use indexmap::IndexSet;
use regex_syntax::hir::{Hir, HirKind};

use super::pattern::Patterns;
use crate::cursor::{Cursor, Excerpt};
use crate::problem::{Place, Problem};

pub struct Spec<'s> {
    pub declarations: Excerpt<'s>,
    pub options: Options<'s>,
    /// `INITIAL` is the first.
    pub start_states: IndexSet<&'s str>,
    pub rules: Vec<Rule<'s>>,
    /// The `%%` before the rules, which stands for them all.
    pub rules_mark: Place,
}

#[derive(Default)]
pub struct Options<'s> {
    pub heading: Option<Heading<'s>>,
    /// The pattern of `%arg`, in its parentheses.
    pub argument: Option<Excerpt<'s>>,
    pub counts_lines: bool,
    pub can_reject: bool,
    pub takes_position: bool,
}

#[derive(Clone, Copy)]
pub enum Heading<'s> {
    Structure(Excerpt<'s>),
    Header(Excerpt<'s>),
}

pub struct Rule<'s> {
    /// Indices of start states. A rule with none applies in all.
    pub start_states: Vec<usize>,
    pub needs_line_start: bool,
    pub pattern: Hir,
    pub action: Excerpt<'s>,
    /// Of all that is before the `=>`.
    pub place: Place,
}

impl Rule<'_> {
    /// Whether it matches a single character of a set, as `.` does.
    pub fn is_catch_all(&self) -> bool {
        matches!(self.pattern.kind(), HirKind::Class(_))
    }
}

pub fn parse<'s>(text: &'s str, warnings: &mut Vec<Problem>) -> Result<Spec<'s>, Problem> {
    let mut cursor = Cursor::new(text);
    let declarations = cursor.user_declarations()?;
    let mut reader = Reader {
        cursor,
        options: Options::default(),
        start_states: IndexSet::from(["INITIAL"]),
        patterns: Patterns::default(),
    };
    while !reader.cursor.accept("%%")? {
        reader.definition()?;
    }
    let rules_mark = reader.cursor.position() - 2..reader.cursor.position();
    let mut rules = Vec::new();
    reader.cursor.skip_space()?;
    while reader.cursor.peek().is_some() {
        rules.push(reader.rule()?);
        reader.cursor.skip_space()?;
    }
    let Reader { options, start_states, patterns, .. } = reader;
    warnings.extend(patterns.warnings);
    Ok(Spec { declarations, options, start_states, rules, rules_mark })
}

struct Reader<'s> {
    cursor: Cursor<'s>,
    options: Options<'s>,
    start_states: IndexSet<&'s str>,
    patterns: Patterns<'s>,
}

impl<'s> Reader<'s> {
    fn definition(&mut self) -> Result<(), Problem> {
        if let Some(directive) = self.cursor.directive() {
            self.directive(directive)?;
            // ML-Lex demands this after some directives and refuses it after others.
            self.cursor.accept(";")?;
            return Ok(());
        }
        let name = self.cursor.name("a definition or `%%`")?;
        self.cursor.require("=")?;
        self.patterns.define(name.text, &mut self.cursor)?;
        self.cursor.require(";")
    }

    fn directive(&mut self, directive: Excerpt<'s>) -> Result<(), Problem> {
        match directive.text {
            "%count" => self.options.counts_lines = true,
            "%reject" => self.options.can_reject = true,
            "%posarg" => self.options.takes_position = true,
            "%full" => self.patterns.is_full = true,
            "%s" | "%S" => {
                self.start_states.insert(self.cursor.name("the name of a start state")?.text);
                self.start_states.extend(self.cursor.names()?.iter().map(|name| name.text));
                self.cursor.require(";")?;
            }
            "%structure" => {
                let name = self.cursor.name("the name of the structure")?;
                self.set_heading(directive, Heading::Structure(name))?;
            }
            "%header" => {
                let header = self.cursor.code("the header")?.inside();
                self.set_heading(directive, Heading::Header(header))?;
            }
            "%arg" => {
                if let Some(first) = self.options.argument.replace(self.cursor.code("a pattern")?) {
                    return Err(Problem::malformed(directive.place(), "`%arg` is given twice")
                        .with_related(first.place(), "this is the first"));
                }
            }
            other => {
                let message = format!("ML-Lex has no directive `{other}`");
                return Err(Problem::malformed(directive.place(), message));
            }
        }
        Ok(())
    }

    fn set_heading(&mut self, directive: Excerpt<'s>, heading: Heading<'s>) -> Result<(), Problem> {
        match self.options.heading.replace(heading) {
            None => Ok(()),
            Some(Heading::Structure(first) | Heading::Header(first)) => {
                let message = "a lexer has only one `%structure` or `%header`";
                Err(Problem::malformed(directive.place(), message)
                    .with_related(first.place(), "this is the first"))
            }
        }
    }

    fn rule(&mut self) -> Result<Rule<'s>, Problem> {
        let start = self.cursor.position();
        let start_states = if self.cursor.eat("<") { self.start_state_list()? } else { Vec::new() };
        let needs_line_start = self.cursor.accept("^")?;
        let pattern = self.patterns.read(&mut self.cursor)?;
        let place = start..start + self.cursor.since(start).text.trim_end().len();
        self.cursor.require("=>")?;
        let action = self.cursor.code("an action")?;
        self.cursor.require(";")?;
        Ok(Rule { start_states, needs_line_start, pattern, action, place })
    }

    fn start_state_list(&mut self) -> Result<Vec<usize>, Problem> {
        let mut states = Vec::new();
        loop {
            let name = self.cursor.name("the name of a start state")?;
            states.push(self.start_states.get_index_of(name.text).ok_or_else(|| {
                Problem::malformed(name.place(), format!("there is no start state `{}`", name.text))
                    .with_note(format!("declare it before the rules, with `%s {};`", name.text))
            })?);
            if !self.cursor.accept(",")? {
                self.cursor.require(">")?;
                return Ok(states);
            }
        }
    }
}
