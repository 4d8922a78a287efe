//! Builds the deterministic automaton of a lexer's rules, within limits.
//!
//! `regex-automata` does the subset construction. It has no start states, so each rule is made to
//! begin with a selector: bytes that spell a start state, and whether a line starts here. A start
//! state is then wherever its selector leads, and all of them share one automaton.

use indexmap::IndexSet;
use regex_automata::dfa::dense::{self, DFA};
use regex_automata::dfa::{Automaton as _, StartKind};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Dot, Hir};
use rustc_hash::FxHashMap;

use super::spec::{Rule, Spec};
use crate::problem::Problem;

const MAX_START_STATES: usize = 4096;
const MAX_RULES: usize = 10_000;
/// Of each of the structures that the construction builds.
const MAX_BYTES: usize = 16 << 20;
/// The construction reads each of its subsets once for each class of bytes, and this much in all.
const MAX_BYTES_READ: usize = 256 << 20;

/// The state that matches nothing, and that has no way out.
pub const DEAD: usize = 0;

pub struct Automaton {
    /// The class of each byte. No state tells two bytes of a class apart.
    pub classes: Vec<usize>,
    pub states: Vec<State>,
    /// For each start state, where matching starts: within a line, and at the start of one.
    pub starts: Vec<[usize; 2]>,
}

pub struct State {
    /// For each class.
    pub next: Vec<usize>,
    /// Those that match here, in order. Without `%reject` only the first matters, and is kept.
    pub rules: Vec<usize>,
}

type Dfa = DFA<Vec<u32>>;

pub fn build(spec: &Spec<'_>) -> Result<Automaton, Problem> {
    let too_many = |limit: usize, things: &str| {
        let message = format!("this lexer has more than {limit} {things}");
        Err(Problem::too_large(spec.rules_mark.clone(), message))
    };
    if spec.start_states.len() > MAX_START_STATES {
        return too_many(MAX_START_STATES, "start states");
    }
    if spec.rules.len() > MAX_RULES {
        return too_many(MAX_RULES, "rules");
    }
    let (dfa, root) = determinize(spec).ok_or_else(|| {
        Problem::too_large(spec.rules_mark.clone(), "the automaton of these rules is too large")
            .with_note("a count after a repetition, as in `.*a.{30}`, needs very many states")
    })?;
    Ok(extract(spec, &dfa, root))
}

fn selector(start_state: usize) -> [u8; 2] {
    (start_state as u16).to_be_bytes()
}

fn with_selector(rule: &Rule<'_>) -> Hir {
    let any = || Hir::dot(Dot::AnyByte);
    let start_state = match rule.start_states.as_slice() {
        [] => Hir::concat(vec![any(), any()]),
        states => Hir::alternation(states.iter().map(|&it| Hir::literal(selector(it))).collect()),
    };
    let line_start = if rule.needs_line_start { Hir::literal([1]) } else { any() };
    Hir::concat(vec![start_state, line_start, rule.pattern.clone()])
}

/// The automaton and its first state, unless it passes a limit.
fn determinize(spec: &Spec<'_>) -> Option<(Dfa, StateID)> {
    let patterns: Vec<Hir> = spec.rules.iter().map(with_selector).collect();
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MAX_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&patterns).ok()?;
    let subset_bytes = MAX_BYTES.min(MAX_BYTES_READ / nfa.byte_classes().alphabet_len());
    let config = dense::Config::new()
        .match_kind(MatchKind::All)
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_BYTES))
        .determinize_size_limit(Some(subset_bytes));
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
    let root = dfa.universal_start_state(Anchored::Yes)?;
    Some((dfa, root))
}

fn extract(spec: &Spec<'_>, dfa: &Dfa, root: StateID) -> Automaton {
    let representatives = dfa.byte_classes().representatives(0..=u8::MAX);
    let bytes: Vec<u8> = representatives.filter_map(|unit| unit.as_u8()).collect();
    let mut numbering = Numbering {
        dfa,
        bytes: &bytes,
        kept_rules: if spec.options.can_reject { usize::MAX } else { 1 },
        rows: IndexSet::from([(vec![StateID::ZERO; bytes.len()], Vec::new())]),
        known: FxHashMap::default(),
    };
    let select = |start_state| {
        let selected = selector(start_state).iter().fold(root, |at, &it| dfa.next_state(at, it));
        [0, 1].map(|line_start| numbering.number(dfa.next_state(selected, line_start)))
    };
    let starts = (0..spec.start_states.len()).map(select).collect();
    let mut states = Vec::new();
    while let Some((targets, rules)) = numbering.rows.get_index(states.len()).cloned() {
        let next = targets.into_iter().map(|target| numbering.number(target)).collect();
        states.push(State { next, rules });
    }
    let classes = (0..=u8::MAX).map(|byte| usize::from(dfa.byte_classes().get(byte))).collect();
    merge_classes(Automaton { classes, states, starts })
}

/// Numbers the states that are reached. `regex-automata` reports a match one byte late, so its
/// states also record what matched before; those that differ only in that get one number.
struct Numbering<'d> {
    dfa: &'d Dfa,
    /// One of each class.
    bytes: &'d [u8],
    kept_rules: usize,
    /// The successors and the rules of each numbered state.
    rows: IndexSet<(Vec<StateID>, Vec<usize>)>,
    known: FxHashMap<StateID, usize>,
}

impl Numbering<'_> {
    fn number(&mut self, state: StateID) -> usize {
        let dfa = self.dfa;
        *self.known.entry(state).or_insert_with(|| {
            let targets = self.bytes.iter().map(|&byte| dfa.next_state(state, byte)).collect();
            let end = dfa.next_eoi_state(state);
            let count = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
            let mut rules: Vec<_> =
                (0..count).map(|index| dfa.match_pattern(end, index).as_usize()).collect();
            rules.sort_unstable();
            rules.truncate(self.kept_rules);
            self.rows.insert_full((targets, rules)).0
        })
    }
}

/// The classes of `regex-automata` are ranges, many of which every state treats alike.
fn merge_classes(mut automaton: Automaton) -> Automaton {
    let mut columns = IndexSet::new();
    for class in &mut automaton.classes {
        let column: Vec<usize> = automaton.states.iter().map(|state| state.next[*class]).collect();
        *class = columns.insert_full(column).0;
    }
    for (index, state) in automaton.states.iter_mut().enumerate() {
        state.next = columns.iter().map(|column| column[index]).collect();
    }
    automaton
}
