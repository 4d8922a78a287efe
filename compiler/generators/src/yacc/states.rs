//! Builds the LR(0) automaton of a grammar.
//!
//! No rule is added for the whole input. Instead the start symbol always leads from [`INITIAL`] to
//! [`FINAL`], a state that is shared with no other path, where the parser may accept.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::budget::{Budget, Exhausted};
use super::grammar::{Grammar, Symbol};

pub const INITIAL: usize = 0;
pub const FINAL: usize = 1;

/// What a state costs in the [`Budget`], beside its items.
const STATE_COST: usize = 100;

/// A rule, of which the symbols before `dot` have been seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: usize,
    pub dot: usize,
}

pub struct State {
    /// The items that lead here, in order; for the initial state, those of the start symbol.
    pub kernel: Vec<Item>,
    /// In the order of their symbols.
    pub transitions: Vec<(Symbol, usize)>,
    /// The rules that are complete here, in order.
    pub reductions: Vec<usize>,
}

impl State {
    pub fn target(&self, symbol: Symbol) -> Option<usize> {
        let index = self.transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok()?;
        Some(self.transitions[index].1)
    }
}

pub fn build(grammar: &Grammar<'_>, budget: &mut Budget) -> Result<Vec<State>, Exhausted> {
    let start = Symbol::Nonterminal(grammar.start);
    let first: Vec<Item> = first_items(grammar, grammar.start).collect();
    let after_start = successors(grammar, &closure(grammar, &first)).remove(&start);
    // The flag keeps the final state apart from any other with the same items.
    let mut kernels = IndexSet::<_, FxBuildHasher>::default();
    kernels.extend([(first, false), (after_start.unwrap_or_default(), true)]);

    let mut states = Vec::new();
    while let Some((kernel, _)) = kernels.get_index(states.len()).cloned() {
        let items = closure(grammar, &kernel);
        budget.spend(STATE_COST + 4 * items.len())?;
        let mut targets = successors(grammar, &items);
        let is_initial = states.len() == INITIAL;
        if is_initial {
            targets.entry(start).or_default();
        }
        let mut number =
            |symbol, items| kernels.insert_full((items, is_initial && symbol == start));
        let transitions =
            targets.into_iter().map(|(on, items)| (on, number(on, items).0)).collect();
        let complete = items.iter().filter(|item| item.dot == grammar.rules[item.rule].right.len());
        let reductions = complete.map(|item| item.rule).collect();
        states.push(State { kernel, transitions, reductions });
    }
    Ok(states)
}

fn first_items(grammar: &Grammar<'_>, nonterminal: usize) -> impl Iterator<Item = Item> {
    grammar.nonterminals[nonterminal].rules.iter().map(|&rule| Item { rule, dot: 0 })
}

/// The items of a kernel and all that they predict, in order.
fn closure(grammar: &Grammar<'_>, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut predicted = FxHashSet::default();
    let mut done = 0;
    while let Some(item) = items.get(done) {
        if let Some(&Symbol::Nonterminal(next)) = grammar.rules[item.rule].right.get(item.dot)
            && predicted.insert(next)
        {
            items.extend(first_items(grammar, next));
        }
        done += 1;
    }
    items.sort_unstable();
    items.dedup();
    items
}

/// The kernel that each symbol leads to.
fn successors(grammar: &Grammar<'_>, items: &[Item]) -> BTreeMap<Symbol, Vec<Item>> {
    let mut kernels = BTreeMap::<_, Vec<_>>::new();
    for &Item { rule, dot } in items {
        if let Some(&symbol) = grammar.rules[rule].right.get(dot) {
            kernels.entry(symbol).or_default().push(Item { rule, dot: dot + 1 });
        }
    }
    kernels
}
