//! Warns of the rules and nonterminals that can play no part in a parse.

use super::grammar::{Grammar, Symbol};
use super::table::{Action, Table};
use crate::problem::{Problem, ProblemKind};

pub fn of_rules(grammar: &Grammar<'_>, table: &Table) -> Vec<Problem> {
    let mut warnings = without_rules(grammar);
    if grammar.terminals_where(|terminal| terminal.ends_parse).next().is_none() {
        let start = grammar.nonterminals[grammar.start].declared.name;
        let message = format!("no terminal may follow `{}`, so no parse can end", start.text);
        let warning = Problem::new(ProblemKind::Suspicious, start.place(), message);
        warnings.push(warning.with_note("list the terminals that end a parse with `%eop`"));
        return warnings;
    }
    for rule in never_reduced(grammar, table) {
        let message = format!("the rule `{}` is never reduced", grammar.show(rule, None));
        warnings.push(Problem::new(
            ProblemKind::Unused,
            grammar.rules[rule].place.clone(),
            message,
        ));
    }
    warnings
}

pub fn never_reduced(grammar: &Grammar<'_>, table: &Table) -> impl Iterator<Item = usize> {
    let mut is_reduced = vec![false; grammar.rules.len()];
    for row in &table.rows {
        for action in row.actions.iter().map(|&(_, action)| action).chain([row.default]) {
            if let Action::Reduce(rule) = action {
                is_reduced[rule] = true;
            }
        }
    }
    (0..is_reduced.len()).filter(move |&rule| !is_reduced[rule])
}

/// A nonterminal that is only declared does no harm, and is passed over.
fn without_rules(grammar: &Grammar<'_>) -> Vec<Problem> {
    let mut is_used = vec![false; grammar.nonterminals.len()];
    is_used[grammar.start] = true;
    for &symbol in grammar.rules.iter().flat_map(|rule| &rule.right) {
        if let Symbol::Nonterminal(index) = symbol {
            is_used[index] = true;
        }
    }
    let mut warnings = Vec::new();
    for (nonterminal, is_used) in grammar.nonterminals.iter().zip(is_used) {
        if is_used && nonterminal.rules.is_empty() {
            let name = nonterminal.declared.name;
            let message = format!("`{}` is used, but has no rules", name.text);
            warnings.push(Problem::new(ProblemKind::Suspicious, name.place(), message));
        }
    }
    warnings
}
