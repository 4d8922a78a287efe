//! Turns the conflicts of a table into warnings that show the rules, the lookaheads and the choice.
//!
//! One cause shows up in many states and on many terminals, so conflicts between the same rules
//! share a warning.

use std::collections::{BTreeMap, BTreeSet};

use super::grammar::{Grammar, Symbol};
use super::states::{Item, State};
use super::table::{Action, Conflict, Table};
use crate::problem::{Problem, ProblemKind};

const MAX_WARNINGS: usize = 100;
const MAX_TERMINALS_SHOWN: usize = 8;
const MAX_SHIFTS_SHOWN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    ShiftOverReduce { rule: usize },
    ReduceOverReduce { loser: usize, winner: usize },
    AcceptOverOther,
}

pub fn warnings(grammar: &Grammar<'_>, states: &[State], table: &Table) -> Vec<Problem> {
    let mut groups = BTreeMap::<Cause, Vec<&Conflict>>::new();
    for conflict in &table.conflicts {
        let cause = match (conflict.winner, conflict.loser) {
            (Action::Shift(_), Action::Reduce(rule)) => Cause::ShiftOverReduce { rule },
            (Action::Reduce(winner), Action::Reduce(loser)) => {
                Cause::ReduceOverReduce { loser, winner }
            }
            _ => Cause::AcceptOverOther,
        };
        groups.entry(cause).or_default().push(conflict);
    }
    let shown = groups.iter().take(MAX_WARNINGS);
    let mut warnings: Vec<_> =
        shown.map(|(&cause, conflicts)| warning(grammar, states, cause, conflicts)).collect();
    if let Some(last) = warnings.get_mut(MAX_WARNINGS - 1).filter(|_| groups.len() > MAX_WARNINGS) {
        last.notes.push(format!("{} more conflicts are not shown", groups.len() - MAX_WARNINGS));
    }
    warnings
}

fn warning(grammar: &Grammar<'_>, states: &[State], cause: Cause, all: &[&Conflict]) -> Problem {
    let on = lookaheads(grammar, all);
    let place = |rule: usize| grammar.rules[rule].place.clone();
    let conflict = |place, message: String| Problem::new(ProblemKind::Conflict, place, message);
    let mut warning = match cause {
        Cause::ShiftOverReduce { rule } => {
            let shown = grammar.show(rule, None);
            conflict(place(rule), format!("shift/reduce conflict on {on} after `{shown}`"))
                .with_note("the parser shifts, and does not reduce by this rule")
                .with_note("to settle it, give a precedence to both the rule and the terminal")
        }
        Cause::ReduceOverReduce { loser, winner } => {
            let (lost, won) = (grammar.show(loser, None), grammar.show(winner, None));
            conflict(place(loser), format!("reduce/reduce conflict on {on} after `{lost}`"))
                .with_related(place(winner), format!("`{won}` could be reduced too"))
                .with_note(format!("the parser reduces by `{won}`, which is written first"))
        }
        Cause::AcceptOverOther => {
            let start = grammar.nonterminals[grammar.start].declared.name;
            let message = format!("the parse could end or go on at {on} after `{}`", start.text);
            conflict(start.place(), message).with_note("the parser ends the parse")
        }
    };
    for Item { rule, dot } in shifted_items(states, all).into_iter().take(MAX_SHIFTS_SHOWN) {
        let label = format!("`{}` could shift", grammar.show(rule, Some(dot)));
        warning = warning.with_related(place(rule), label);
    }
    warning
}

fn shifted_items(states: &[State], conflicts: &[&Conflict]) -> BTreeSet<Item> {
    let actions = conflicts.iter().flat_map(|conflict| [conflict.winner, conflict.loser]);
    let target = |action| if let Action::Shift(target) = action { Some(target) } else { None };
    let targets: BTreeSet<usize> = actions.filter_map(target).collect();
    let after = targets.iter().flat_map(|&it| states[it].kernel.iter().take(MAX_SHIFTS_SHOWN));
    after.map(|item| Item { rule: item.rule, dot: item.dot - 1 }).collect()
}

fn lookaheads(grammar: &Grammar<'_>, conflicts: &[&Conflict]) -> String {
    let terminals: BTreeSet<usize> = conflicts.iter().map(|conflict| conflict.terminal).collect();
    let quoted = |&terminal: &usize| format!("`{}`", grammar.name(Symbol::Terminal(terminal)));
    let mut names: Vec<String> = terminals.iter().take(MAX_TERMINALS_SHOWN).map(quoted).collect();
    if terminals.len() > names.len() {
        names.push(format!("{} more", terminals.len() - names.len()));
    }
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
