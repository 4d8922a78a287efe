//! Checks the lookaheads of random grammars against the definition of LALR(1): the canonical LR(1)
//! automaton, with the states of equal cores merged.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::budget::Budget;
use super::grammar::{Grammar, Symbol};
use super::states::{self, INITIAL, State};
use super::{lookahead, resolve, spec};

const TERMINALS: [&str; 3] = ["A", "B", "C"];
const NONTERMINALS: [&str; 4] = ["s", "t", "u", "v"];
const END: usize = TERMINALS.len();

/// A rule, a dot and a lookahead.
type Items = BTreeSet<(usize, usize, usize)>;

/// Each nonterminal has a rule of terminals alone, so each derives some string.
fn random_grammar(rng: &mut Rng) -> String {
    let mut text = "%% %name G %pos int %term A|B|C|END %nonterm s|t|u|v %eop END %%\n".to_owned();
    let symbols = [&TERMINALS[..], &NONTERMINALS[..]].concat();
    for left in NONTERMINALS {
        for index in 0..rng.usize(1..4) {
            let (pool, limit) = if index == 0 { (&TERMINALS[..], 3) } else { (&symbols[..], 5) };
            let right: Vec<_> =
                (0..rng.usize(..limit)).map(|_| *rng.choice(pool).unwrap()).collect();
            text += &format!("{left} : {} ()\n", right.join(" "));
        }
    }
    text
}

struct Canonical<'a> {
    grammar: &'a Grammar<'a>,
    /// What each nonterminal may start with. `None` is the empty string.
    firsts: Vec<BTreeSet<Option<usize>>>,
}

impl<'a> Canonical<'a> {
    fn new(grammar: &'a Grammar<'a>) -> Self {
        let mut this = Self { grammar, firsts: vec![BTreeSet::new(); NONTERMINALS.len()] };
        loop {
            let before = this.firsts.clone();
            for rule in &grammar.rules {
                let first = this.first(&rule.right);
                this.firsts[rule.left].extend(first);
            }
            if this.firsts == before {
                return this;
            }
        }
    }

    fn first(&self, symbols: &[Symbol]) -> BTreeSet<Option<usize>> {
        match symbols {
            [] => [None].into(),
            [Symbol::Terminal(terminal), ..] => [Some(*terminal)].into(),
            [Symbol::Nonterminal(nonterminal), rest @ ..] => {
                let mut first = self.firsts[*nonterminal].clone();
                if first.remove(&None) {
                    first.extend(self.first(rest));
                }
                first
            }
        }
    }

    fn predict(&self, nonterminal: usize, lookahead: usize) -> Items {
        let rules = &self.grammar.nonterminals[nonterminal].rules;
        rules.iter().map(|&rule| (rule, 0, lookahead)).collect()
    }

    fn close(&self, kernel: Items) -> Items {
        let mut pending = Vec::from_iter(kernel);
        let mut items = Items::new();
        while let Some(item @ (rule, dot, lookahead)) = pending.pop() {
            if items.insert(item)
                && let [Symbol::Nonterminal(next), rest @ ..] =
                    &self.grammar.rules[rule].right[dot..]
            {
                for follower in self.first(rest) {
                    pending.extend(self.predict(*next, follower.unwrap_or(lookahead)));
                }
            }
        }
        items
    }

    /// Each state of the LR(0) automaton, rule and terminal for which an LR(1) state reduces.
    fn reductions(&self, states: &[State]) -> BTreeSet<(usize, usize, usize)> {
        let mut pending = vec![(INITIAL, self.close(self.predict(self.grammar.start, END)))];
        let (mut seen, mut reductions) = (BTreeSet::new(), BTreeSet::new());
        while let Some((state, items)) = pending.pop() {
            if !seen.insert((state, items.clone())) {
                continue;
            }
            let next = |rule: usize, dot: usize| self.grammar.rules[rule].right.get(dot).copied();
            let complete = items.iter().filter(|&&(rule, dot, _)| next(rule, dot).is_none());
            reductions.extend(complete.map(|&(rule, _, lookahead)| (state, rule, lookahead)));
            let symbols: BTreeSet<_> = items.iter().filter_map(|it| next(it.0, it.1)).collect();
            for symbol in symbols {
                let moved = items.iter().filter(|it| next(it.0, it.1) == Some(symbol));
                let kernel: Items = moved.map(|&(rule, dot, it)| (rule, dot + 1, it)).collect();
                let target = states[state].target(symbol).unwrap();
                let core: BTreeSet<_> = kernel.iter().map(|&(rule, dot, _)| (rule, dot)).collect();
                assert!(states[target].kernel.iter().map(|item| (item.rule, item.dot)).eq(core));
                pending.push((target, self.close(kernel)));
            }
        }
        reductions
    }
}

#[test]
fn lookaheads_are_those_of_merged_lr1_states() {
    for seed in 0..400 {
        let text = random_grammar(&mut Rng::with_seed(seed));
        let spec = spec::parse(&text, &mut Vec::new()).unwrap();
        let grammar = resolve::resolve(&spec, &mut Vec::new()).unwrap();
        let budget = &mut Budget::default();
        let states = states::build(&grammar, budget).unwrap();
        let mut found = BTreeSet::new();
        for ((state, rule), terminals) in lookahead::compute(&grammar, &states, budget).unwrap() {
            found.extend(terminals.ones().map(|terminal| (state, rule, terminal)));
        }
        assert_eq!(found, Canonical::new(&grammar).reductions(&states), "{text}");
    }
}
