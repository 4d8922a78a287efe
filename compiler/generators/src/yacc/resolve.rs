//! Resolves the names of a specification, and reports all that are undeclared or misused.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Nonterminal, Precedence, Rule, Symbol, Terminal};
use super::spec::{Change, Clause, Declared, Spec};
use crate::cursor::Excerpt;
use crate::problem::{Problem, ProblemKind};

/// Messages and generated code repeat a name many times.
const MAX_NAME_LENGTH: usize = 256;

pub fn resolve<'s>(
    spec: &Spec<'s>,
    warnings: &mut Vec<Problem>,
) -> Result<Grammar<'s>, Vec<Problem>> {
    let mut resolver = Resolver { symbols: FxHashMap::default(), errors: Vec::new(), warnings };
    resolver.declare(&spec.terminals, Symbol::Terminal);
    resolver.declare(&spec.nonterminals, Symbol::Nonterminal);
    let terminals = resolver.terminals(spec);
    let changes = spec.changes.iter().filter_map(|it| resolver.change(it, &terminals)).collect();
    let rules: Vec<_> =
        spec.clauses.iter().filter_map(|it| resolver.rule(it, &terminals)).collect();
    let start = resolver.nonterminal(spec.start.unwrap_or(spec.clauses[0].left));

    let mut errors = resolver.errors;
    errors.sort_by_key(|error| error.place.start);
    // Each clause of a rule reports its left side.
    errors.dedup();
    let Some(start) = start.filter(|_| errors.is_empty()) else { return Err(errors) };
    let without_rules = |&declared| Nonterminal { declared, rules: Vec::new() };
    let mut nonterminals: Vec<_> = spec.nonterminals.iter().map(without_rules).collect();
    for (index, rule) in rules.iter().enumerate() {
        nonterminals[rule.left].rules.push(index);
    }
    let has_defaults = !spec.has_no_defaults;
    Ok(Grammar { terminals, nonterminals, rules, start, changes, has_defaults })
}

struct Resolver<'s, 'w> {
    /// With the name in the declaration of each.
    symbols: FxHashMap<&'s str, (Symbol, Excerpt<'s>)>,
    errors: Vec<Problem>,
    warnings: &'w mut Vec<Problem>,
}

impl<'s> Resolver<'s, '_> {
    fn declare(&mut self, declarations: &[Declared<'s>], symbol: fn(usize) -> Symbol) {
        for (index, &Declared { name, .. }) in declarations.iter().enumerate() {
            if name.text.len() > MAX_NAME_LENGTH {
                let message = format!("this name is longer than {MAX_NAME_LENGTH} characters");
                self.errors.push(Problem::too_large(name.place(), message));
            }
            match self.symbols.entry(name.text) {
                Entry::Vacant(entry) => {
                    entry.insert((symbol(index), name));
                }
                Entry::Occupied(first) => self.errors.push(
                    Problem::malformed(name.place(), format!("`{}` is declared twice", name.text))
                        .with_related(first.get().1.place(), "it is also declared here"),
                ),
            }
        }
    }

    fn symbol(&mut self, name: Excerpt<'s>) -> Option<Symbol> {
        let found = self.symbols.get(name.text).map(|&(symbol, _)| symbol);
        if found.is_none() {
            let message = format!("`{}` is declared by neither `%term` nor `%nonterm`", name.text);
            self.errors.push(Problem::malformed(name.place(), message));
        }
        found
    }

    fn terminal(&mut self, name: Excerpt<'s>) -> Option<usize> {
        self.symbol(name)?.as_terminal().or_else(|| self.wrong_kind(name, "terminal"))
    }

    fn nonterminal(&mut self, name: Excerpt<'s>) -> Option<usize> {
        self.symbol(name)?.as_nonterminal().or_else(|| self.wrong_kind(name, "nonterminal"))
    }

    fn wrong_kind(&mut self, name: Excerpt<'s>, wanted: &str) -> Option<usize> {
        let error = Problem::malformed(name.place(), format!("`{}` is not a {wanted}", name.text));
        let declaration = self.symbols[name.text].1.place();
        self.errors.push(error.with_related(declaration, "it is declared here"));
        None
    }

    fn each_terminal(&mut self, names: &[Excerpt<'s>]) -> Vec<usize> {
        names.iter().filter_map(|&name| self.terminal(name)).collect()
    }

    fn warn(&mut self, name: Excerpt<'s>, complaint: &str) {
        let message = format!("`{}` {complaint}", name.text);
        self.warnings.push(Problem::new(ProblemKind::Suspicious, name.place(), message));
    }

    fn terminals(&mut self, spec: &Spec<'s>) -> Vec<Terminal<'s>> {
        let plain = |&declared| Terminal {
            declared,
            precedence: None,
            ends_parse: false,
            is_unshiftable: false,
            is_keyword: false,
            value: None,
        };
        let mut terminals: Vec<_> = spec.terminals.iter().map(plain).collect();
        for index in self.each_terminal(&spec.end_of_parse) {
            terminals[index].ends_parse = true;
        }
        for index in self.each_terminal(&spec.no_shift) {
            terminals[index].is_unshiftable = true;
        }
        for index in self.each_terminal(&spec.keywords) {
            terminals[index].is_keyword = true;
        }
        for (level, &(associativity, ref names)) in spec.precedences.iter().enumerate() {
            for &name in names {
                let Some(index) = self.terminal(name) else { continue };
                if terminals[index].precedence.is_some() {
                    self.warn(name, "already has a precedence, so this one is ignored");
                }
                terminals[index].precedence.get_or_insert(Precedence { level, associativity });
            }
        }
        for &(name, code) in &spec.values {
            let Some(index) = self.terminal(name) else { continue };
            let terminal = &mut terminals[index];
            if terminal.declared.value_type.is_none() {
                let message = format!("`{}` carries no value", name.text);
                self.errors.push(Problem::malformed(name.place(), message));
            } else if terminal.value.is_some() {
                self.warn(name, "already has a `%value`, so this one is ignored");
            }
            terminal.value.get_or_insert(code);
        }
        terminals
    }

    fn change(
        &mut self,
        change: &Change<Excerpt<'s>>,
        terminals: &[Terminal<'s>],
    ) -> Option<Change<usize>> {
        let old = self.each_terminal(&change.old);
        let mut new = Vec::new();
        for &name in &change.new {
            let Some(index) = self.terminal(name) else { continue };
            if terminals[index].declared.value_type.is_some() && terminals[index].value.is_none() {
                self.warn(name, "has no `%value`, so no repair can insert it");
            } else {
                new.push(index);
            }
        }
        (new.len() == change.new.len()).then_some(Change { old, new })
    }

    fn rule(&mut self, clause: &Clause<'s>, terminals: &[Terminal<'s>]) -> Option<Rule<'s>> {
        let mut right = Vec::new();
        for &name in &clause.right {
            let Some(symbol) = self.symbol(name) else { continue };
            if symbol.as_terminal().is_some_and(|index| terminals[index].is_unshiftable) {
                self.warn(name, "is in a rule, though `%noshift` lists it");
            }
            right.push(symbol);
        }
        let deciding_terminal = match clause.precedence {
            Some(name) => self.terminal(name),
            None => right.iter().rev().find_map(|symbol| symbol.as_terminal()),
        };
        let precedence = deciding_terminal.and_then(|index| terminals[index].precedence);
        let place = match clause.right.first().zip(clause.right.last()) {
            Some((first, last)) => first.start..last.place().end,
            None => clause.action.place(),
        };
        let left = self.nonterminal(clause.left)?;
        Some(Rule { left, right, precedence, action: clause.action, place })
    }
}
