//! A grammar whose names are resolved. Terminals, nonterminals and rules are each numbered from 0
//! in the order of the specification, here as in the generated parser.

use super::spec::{Associativity, Change, Declared};
use crate::cursor::Excerpt;
use crate::problem::Place;

pub struct Grammar<'s> {
    pub terminals: Vec<Terminal<'s>>,
    pub nonterminals: Vec<Nonterminal<'s>>,
    pub rules: Vec<Rule<'s>>,
    pub start: usize,
    pub changes: Vec<Change<usize>>,
    pub has_defaults: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

pub struct Terminal<'s> {
    pub declared: Declared<'s>,
    pub precedence: Option<Precedence>,
    pub ends_parse: bool,
    pub is_unshiftable: bool,
    pub is_keyword: bool,
    /// The code of its value when a repair inserts it.
    pub value: Option<Excerpt<'s>>,
}

#[derive(Clone, Copy)]
pub struct Precedence {
    /// A higher one binds tighter.
    pub level: usize,
    pub associativity: Associativity,
}

pub struct Nonterminal<'s> {
    pub declared: Declared<'s>,
    pub rules: Vec<usize>,
}

pub struct Rule<'s> {
    pub left: usize,
    pub right: Vec<Symbol>,
    pub precedence: Option<Precedence>,
    pub action: Excerpt<'s>,
    /// Of the right side, or of the action if that side is empty.
    pub place: Place,
}

impl Symbol {
    pub fn as_terminal(self) -> Option<usize> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    pub fn as_nonterminal(self) -> Option<usize> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

impl<'s> Grammar<'s> {
    pub fn declared(&self, symbol: Symbol) -> Declared<'s> {
        match symbol {
            Symbol::Terminal(index) => self.terminals[index].declared,
            Symbol::Nonterminal(index) => self.nonterminals[index].declared,
        }
    }

    pub fn name(&self, symbol: Symbol) -> &'s str {
        self.declared(symbol).name.text
    }

    pub fn terminals_where(&self, test: fn(&Terminal<'s>) -> bool) -> impl Iterator<Item = usize> {
        (0..self.terminals.len()).filter(move |&index| test(&self.terminals[index]))
    }

    /// A rule as `exp : exp . PLUS exp`, with the dot before the symbol of that index.
    pub fn show(&self, rule: usize, dot: Option<usize>) -> String {
        let rule = &self.rules[rule];
        let mut words = vec![self.name(Symbol::Nonterminal(rule.left)), ":"];
        words.extend(rule.right.iter().map(|&symbol| self.name(symbol)));
        if let Some(dot) = dot {
            words.insert(2 + dot, ".");
        }
        words.join(" ")
    }
}
