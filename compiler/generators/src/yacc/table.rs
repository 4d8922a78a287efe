//! Chooses one action for each state and terminal, and records the conflicts that precedence does
//! not settle.
//!
//! The choices, and the default reductions, are those of ML-Yacc. They decide where an error is
//! found, and so how it is repaired.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::budget::{Budget, Exhausted};
use super::grammar::{Grammar, Symbol};
use super::lookahead::Lookaheads;
use super::spec::Associativity;
use super::states::{FINAL, State};

/// What a conflict costs in the [`Budget`], with its share of a warning.
const CONFLICT_COST: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Error,
}

#[derive(Default)]
pub struct Table {
    /// For each state.
    pub rows: Vec<Row>,
    /// For each state, a nonterminal and its target, in order.
    pub gotos: Vec<Vec<(usize, usize)>>,
    pub conflicts: Vec<Conflict>,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Row {
    /// In the order of their terminals. None is the default.
    pub actions: Vec<(usize, Action)>,
    pub default: Action,
}

pub struct Conflict {
    pub state: usize,
    pub terminal: usize,
    pub winner: Action,
    pub loser: Action,
}

pub fn build(
    grammar: &Grammar<'_>,
    states: &[State],
    lookaheads: &Lookaheads,
    budget: &mut Budget,
) -> Result<Table, Exhausted> {
    let mut table = Table::default();
    for (index, state) in states.iter().enumerate() {
        let mut choices = Choices { state: index, actions: BTreeMap::new(), conflicts: Vec::new() };
        for &rule in &state.reductions {
            let terminals = &lookaheads[&(index, rule)];
            let earlier_conflicts = choices.conflicts.len();
            for terminal in terminals.ones() {
                choices.offer_reduction(terminal, rule);
            }
            let conflicts = choices.conflicts.len() - earlier_conflicts;
            budget.spend(terminals.count_ones(..) + CONFLICT_COST * conflicts)?;
        }
        let mut gotos = Vec::new();
        for &(symbol, target) in &state.transitions {
            match symbol {
                Symbol::Terminal(terminal) => choices.offer_shift(grammar, terminal, target),
                Symbol::Nonterminal(nonterminal) => gotos.push((nonterminal, target)),
            }
        }
        if index == FINAL {
            for terminal in grammar.terminals_where(|terminal| terminal.ends_parse) {
                choices.impose(terminal, Action::Accept);
            }
        }
        table.rows.push(row(grammar, state, &choices.actions));
        table.gotos.push(gotos);
        table.conflicts.extend(choices.conflicts);
    }
    Ok(table)
}

/// The actions of one state. Reductions are offered first, in the order of their rules.
struct Choices {
    state: usize,
    actions: BTreeMap<usize, Action>,
    conflicts: Vec<Conflict>,
}

impl Choices {
    fn offer_reduction(&mut self, terminal: usize, rule: usize) {
        let offered = Action::Reduce(rule);
        let winner = *self.actions.entry(terminal).or_insert(offered);
        if winner != offered {
            self.conflicts.push(Conflict { state: self.state, terminal, winner, loser: offered });
        }
    }

    fn offer_shift(&mut self, grammar: &Grammar<'_>, terminal: usize, target: usize) {
        let shift = Action::Shift(target);
        if let Some(&Action::Reduce(rule)) = self.actions.get(&terminal)
            && let Some(of_rule) = grammar.rules[rule].precedence
            && let Some(of_terminal) = grammar.terminals[terminal].precedence
        {
            let action = match (of_terminal.level.cmp(&of_rule.level), of_terminal.associativity) {
                (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => shift,
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                    Action::Reduce(rule)
                }
                (Ordering::Equal, Associativity::Neither) => Action::Error,
            };
            self.actions.insert(terminal, action);
        } else {
            self.impose(terminal, shift);
        }
    }

    fn impose(&mut self, terminal: usize, winner: Action) {
        if let Some(loser) = self.actions.insert(terminal, winner).filter(|&it| it != Action::Error)
        {
            self.conflicts.push(Conflict { state: self.state, terminal, winner, loser });
        }
    }
}

fn row(grammar: &Grammar<'_>, state: &State, actions: &BTreeMap<usize, Action>) -> Row {
    let has = |action| actions.values().any(|&it| it == action);
    let default = match state.reductions[..] {
        // A default would hide the error that `%nonassoc` asks for.
        [rule] if grammar.has_defaults && has(Action::Reduce(rule)) && !has(Action::Error) => {
            Action::Reduce(rule)
        }
        _ => Action::Error,
    };
    let others = actions.iter().filter(|&(_, &action)| action != default);
    Row { actions: others.map(|(&terminal, &action)| (terminal, action)).collect(), default }
}
