//! Finds the LALR(1) lookaheads of an LR(0) automaton, by the method of DeRemer and Pennello.
//!
//! The unknowns are the terminals that may follow each *goto*: a transition on a nonterminal. A
//! goto *reads* what is shifted after it, past nonterminals that may be empty. It *includes* the
//! followers of each goto whose rule it may end. A reduction *looks back* to the gotos that it may
//! lead to, and its lookaheads are their followers.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::budget::{Budget, Exhausted};
use super::grammar::{Grammar, Symbol};
use super::states::{FINAL, State};

/// The terminals on which a state, the first of the key, may reduce by a rule.
pub type Lookaheads = FxHashMap<(usize, usize), FixedBitSet>;

/// Each as its state and its nonterminal.
type Gotos = IndexSet<(usize, Symbol), FxBuildHasher>;

/// An edge says that one goto's set holds all of another's.
type Relation = DiGraph<(), ()>;

pub fn compute(
    grammar: &Grammar<'_>,
    states: &[State],
    budget: &mut Budget,
) -> Result<Lookaheads, Exhausted> {
    let mut gotos = Gotos::default();
    for (index, state) in states.iter().enumerate() {
        let symbols = state.transitions.iter().map(|&(symbol, _)| symbol);
        gotos.extend(symbols.filter(|it| it.as_nonterminal().is_some()).map(|it| (index, it)));
    }
    let set_cost = 2 + grammar.terminals.len() / 64;
    let analysis = Analysis { grammar, states, gotos, nullable: nullable(grammar), set_cost };
    let (mut followers, reads) = analysis.direct_reads(budget)?;
    propagate(&reads, &mut followers);
    let Ends { includes, lookbacks } = analysis.ends(budget)?;
    propagate(&includes, &mut followers);

    let mut lookaheads = Lookaheads::default();
    for (reduction, goto) in lookbacks {
        lookaheads.entry(reduction).or_default().union_with(&followers[goto]);
    }
    Ok(lookaheads)
}

struct Analysis<'a> {
    grammar: &'a Grammar<'a>,
    states: &'a [State],
    gotos: Gotos,
    nullable: Vec<bool>,
    /// Of making a set of terminals, or of adding one to another.
    set_cost: usize,
}

/// What is learnt by following each rule of each goto to its end.
struct Ends {
    includes: Relation,
    /// A state and a rule, and a goto.
    lookbacks: Vec<((usize, usize), usize)>,
}

impl Analysis<'_> {
    fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.as_nonterminal().is_some_and(|index| self.nullable[index])
    }

    fn target(&self, state: usize, symbol: Symbol) -> usize {
        self.states[state].target(symbol).expect("a state has a transition for each of its items")
    }

    fn empty_relation(&self) -> Relation {
        let mut relation = Relation::new();
        for _ in &self.gotos {
            relation.add_node(());
        }
        relation
    }

    fn relate(&self, relation: &mut Relation, from: (usize, Symbol), to: (usize, Symbol)) {
        let node = |goto| NodeIndex::new(self.gotos.get_index_of(&goto).expect("it is a goto"));
        relation.add_edge(node(from), node(to), ());
    }

    /// The terminals that are shifted straight after each goto, and the relation *reads*.
    fn direct_reads(&self, budget: &mut Budget) -> Result<(Vec<FixedBitSet>, Relation), Exhausted> {
        let (mut sets, mut reads) = (Vec::new(), self.empty_relation());
        for &(state, nonterminal) in &self.gotos {
            let target = self.target(state, nonterminal);
            budget.spend(self.set_cost + self.states[target].transitions.len())?;
            let mut set = FixedBitSet::with_capacity(self.grammar.terminals.len());
            if target == FINAL {
                set.extend(self.grammar.terminals_where(|terminal| terminal.ends_parse));
            }
            for &(symbol, _) in &self.states[target].transitions {
                set.extend(symbol.as_terminal());
                if self.is_nullable(symbol) {
                    budget.spend(self.set_cost)?;
                    self.relate(&mut reads, (state, nonterminal), (target, symbol));
                }
            }
            sets.push(set);
        }
        Ok((sets, reads))
    }

    fn ends(&self, budget: &mut Budget) -> Result<Ends, Exhausted> {
        let mut ends = Ends { includes: self.empty_relation(), lookbacks: Vec::new() };
        for (goto, &(origin, left)) in self.gotos.iter().enumerate() {
            let nonterminal = left.as_nonterminal().expect("a goto is on a nonterminal");
            for &rule in &self.grammar.nonterminals[nonterminal].rules {
                let right = &self.grammar.rules[rule].right;
                budget.spend(self.set_cost + right.len())?;
                let last_needed = right.iter().rposition(|&symbol| !self.is_nullable(symbol));
                let mut state = origin;
                for (index, &symbol) in right.iter().enumerate() {
                    if symbol.as_nonterminal().is_some() && index >= last_needed.unwrap_or(0) {
                        budget.spend(self.set_cost)?;
                        self.relate(&mut ends.includes, (state, symbol), (origin, left));
                    }
                    state = self.target(state, symbol);
                }
                ends.lookbacks.push(((state, rule), goto));
            }
        }
        Ok(ends)
    }
}

/// Adds to each set those of all the gotos that the relation reaches from it.
fn propagate(relation: &Relation, sets: &mut [FixedBitSet]) {
    // A component comes after those that it reaches. Unlike Tarjan's, this does not recurse.
    for component in kosaraju_scc(relation) {
        let mut union = FixedBitSet::new();
        for &node in &component {
            for source in relation.neighbors(node).chain([node]) {
                union.union_with(&sets[source.index()]);
            }
        }
        for node in component {
            sets[node.index()].clone_from(&union);
        }
    }
}

/// Whether each nonterminal derives the empty string, in time linear in the grammar.
fn nullable(grammar: &Grammar<'_>) -> Vec<bool> {
    let mut uses = vec![Vec::new(); grammar.nonterminals.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        for nonterminal in rule.right.iter().filter_map(|symbol| symbol.as_nonterminal()) {
            uses[nonterminal].push(index);
        }
    }
    let mut in_doubt: Vec<usize> = grammar.rules.iter().map(|rule| rule.right.len()).collect();
    let mut empty_rules: Vec<usize> = (0..in_doubt.len()).filter(|&it| in_doubt[it] == 0).collect();
    let mut nullable = vec![false; grammar.nonterminals.len()];
    while let Some(rule) = empty_rules.pop() {
        let left = grammar.rules[rule].left;
        nullable[left] = true;
        for user in std::mem::take(&mut uses[left]) {
            in_doubt[user] -= 1;
            if in_doubt[user] == 0 {
                empty_rules.push(user);
            }
        }
    }
    nullable
}
