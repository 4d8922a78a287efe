//! Compiles matches to decision trees.
//!
//! A rule is a row of tests still to make. The first test of the first row is made next, and the
//! rows are sorted by its outcome; a row that does not care is copied to every outcome. Each rule's
//! body is lowered once, as a join point. Copying can grow a tree exponentially, so it has a
//! budget: past that, the rows that do not care are tried only after the others have failed, which
//! may repeat a test but copies nothing.

mod alternatives;

use std::collections::VecDeque;

use miniml_core::{self as core, BuiltinException, Con, PatId, PatKind, VarId};
use miniml_syntax::{Span, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::data::Layout;
use crate::ir::*;

/// What happens when no rule matches.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    Raise(BuiltinException, Span),
    Reraise(Atom),
    /// Other rules are tried.
    Retry(BlockId),
}

/// A part of what is matched. Two parts may hold the same constant at different types, so each has
/// a number of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Part {
    number: u32,
    value: Atom,
}

#[derive(Clone, Default)]
struct Row {
    rule: usize,
    /// Patterns that can fail, each with the part that it is matched against.
    tests: VecDeque<(Part, PatId)>,
    bindings: Vec<(VarId, Atom)>,
}

/// What a pattern demands of the outermost form of its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Constant(Atom),
    /// A constant of a type that has big integers, which a `Case` would take for blocks.
    Unbounded(Atom),
    Constructor(Con),
    /// A vector of this length.
    Vector(u32),
    Exception {
        name: core::Exception,
        has_argument: bool,
    },
}

/// The rows for one outcome of a test, each with its pattern for the constructor's argument.
type Outcome = Vec<(Row, Option<PatId>)>;

/// The fields already read out of parts, so that all rows test the same ones.
type Parts = FxHashMap<(Part, u32), Part>;

struct Tree {
    /// For each rule that can be reached, its block and the variables that are its parameters.
    leaves: Vec<Option<(BlockId, Vec<VarId>)>>,
    copy_budget: usize,
}

impl Lowering<'_> {
    pub(super) fn match_rules(
        &mut self,
        subjects: &[Atom],
        rules: &[core::Rule],
        failure: Failure,
        target: BlockId,
    ) {
        let patterns: Vec<&[PatId]> = rules.iter().map(|rule| &rule.pats[..]).collect();
        for (rule, block) in self.match_patterns(subjects, &patterns, failure) {
            self.enter(block);
            self.deliver(rules[rule].body, target);
        }
    }

    /// Binds the variables of `val pat = value`.
    pub(super) fn bind_pattern(&mut self, pat: PatId, value: Atom) {
        let failure = Failure::Raise(BuiltinException::Bind, self.source.pats[pat].span);
        for (_, block) in self.match_patterns(&[value], &[&[pat]], failure) {
            self.enter(block);
        }
    }

    /// Binds the variables of each rule that can be reached, and gives its number and its block.
    fn match_patterns(
        &mut self,
        subjects: &[Atom],
        rules: &[&[PatId]],
        failure: Failure,
    ) -> Vec<(usize, BlockId)> {
        let subjects: Vec<Part> = subjects.iter().map(|&subject| self.part(subject)).collect();
        let (mut rows, mut parts) = (VecDeque::new(), Parts::default());
        for (rule, pats) in rules.iter().enumerate() {
            let mut row = Row { rule, ..Row::default() };
            for (&subject, &pat) in subjects.iter().zip(*pats).rev() {
                self.expand(&mut row, subject, pat, &mut parts);
            }
            if rule == 0 && row.tests.is_empty() {
                row.bindings.into_iter().for_each(|(var, value)| self.bind(var, value));
                return vec![(0, self.at.block)];
            }
            rows.push_back(row);
        }
        let mut tree = Tree { leaves: vec![None; rules.len()], copy_budget: 64 + 16 * rules.len() };
        self.decide(&mut tree, rows, failure);
        let reached = tree.leaves.into_iter().enumerate().filter_map(|(n, leaf)| Some((n, leaf?)));
        reached
            .map(|(rule, (block, vars))| {
                let values = atoms(&self.program.blocks[block].params);
                vars.into_iter().zip(values).for_each(|(var, value)| self.bind(var, value));
                (rule, block)
            })
            .collect()
    }

    fn part(&mut self, value: Atom) -> Part {
        self.parts_numbered += 1;
        Part { number: self.parts_numbered, value }
    }

    /// Puts at the front of `row` the tests that `pat` makes, taking apart whatever cannot fail.
    fn expand(&mut self, row: &mut Row, whole: Part, pat: PatId, parts: &mut Parts) {
        let mut pending = vec![(whole, pat)];
        while let Some((part, pat)) = pending.pop() {
            match &self.source.pats[pat].kind {
                PatKind::Any => {}
                PatKind::Var(var) => row.bindings.push((*var, part.value)),
                PatKind::As(var, inner) => {
                    row.bindings.push((*var, part.value));
                    pending.push((part, *inner));
                }
                PatKind::Record { fields, width } => {
                    for &(index, inner) in fields {
                        let field = parts.entry((part, index)).or_insert_with(|| {
                            let value = self.field(part.value, index, *width);
                            self.part(value)
                        });
                        pending.push((*field, inner));
                    }
                }
                PatKind::Ref(inner) => {
                    let contents = parts.entry((part, 0)).or_insert_with(|| {
                        let value = self.emit(Op::RefGet, &[part.value]);
                        self.part(value)
                    });
                    pending.push((*contents, *inner));
                }
                PatKind::Construct(con, argument) if self.siblings(*con) == 1 => {
                    pending.extend(argument.map(|inner| (part, inner)));
                }
                _ => row.tests.push_front((part, pat)),
            }
        }
    }

    /// How many constructors the datatype of `con` has.
    fn siblings(&self, con: Con) -> usize {
        self.source.datatypes[con.datatype].constructors.len()
    }

    fn decide(&mut self, tree: &mut Tree, mut rows: VecDeque<Row>, mut failure: Failure) {
        let mut retries = Vec::new();
        loop {
            match rows.front().map(|row| row.tests.front().copied()) {
                None => self.fail(failure),
                Some(None) => self.succeed(tree, std::mem::take(&mut rows[0])),
                Some(Some((subject, _))) if self.spread(tree, &mut rows, subject) => continue,
                Some(Some((subject, pat))) if self.is_or(pat) => {
                    let (retry, row) = (self.block(0), rows.pop_front().unwrap_or_default());
                    let row = with_stack(|| self.match_alone(row, subject, pat, retry));
                    retries.push((retry, std::mem::replace(&mut rows, [row].into()), failure));
                    failure = Failure::Retry(retry);
                    continue;
                }
                Some(Some((subject, _))) => {
                    let affordable = self.affordable_rows(tree, &rows, subject);
                    if affordable < rows.len() {
                        let (retry, first) = (self.block(0), rows.drain(..affordable).collect());
                        retries.push((retry, std::mem::replace(&mut rows, first), failure));
                        failure = Failure::Retry(retry);
                    }
                    with_stack(|| self.split(tree, rows, subject, failure));
                }
            }
            let Some((retry, rest, outer)) = retries.pop() else { return };
            self.enter(retry);
            (rows, failure) = (rest, outer);
        }
    }

    fn fail(&mut self, failure: Failure) {
        match failure {
            Failure::Raise(exception, span) => {
                let packet = self.packet(core::Exception::Builtin(exception), None);
                self.raise(packet, span);
            }
            Failure::Reraise(packet) => self.close(Exit::new(ExitKind::Reraise, &[packet], &[])),
            Failure::Retry(block) => self.close(Exit::jump(block, &[])),
        }
    }

    fn succeed(&mut self, tree: &mut Tree, mut row: Row) {
        row.bindings.sort_by_key(|&(var, _)| var);
        let (vars, values): (Vec<VarId>, Atoms) = row.bindings.into_iter().unzip();
        let (leaf, _) = tree.leaves[row.rule].get_or_insert_with(|| (self.block(vars.len()), vars));
        self.close(Exit::jump(*leaf, &values));
    }

    /// How many rows, from the first, to sort by `subject`: all, if the budget covers the copies.
    fn affordable_rows(&mut self, tree: &mut Tree, rows: &VecDeque<Row>, subject: Part) -> usize {
        let (mut heads, mut indifferent, mut first_indifferent) = (FxHashSet::default(), 0, None);
        for (index, row) in rows.iter().enumerate() {
            match self.test_of(row, subject) {
                Some(at) => drop(heads.insert(self.head(row.tests[at].1).0)),
                None => {
                    indifferent += 1;
                    first_indifferent.get_or_insert(index);
                }
            }
            if heads.len() * indifferent > tree.copy_budget {
                return first_indifferent.unwrap_or(rows.len());
            }
        }
        tree.copy_budget -= heads.len() * indifferent;
        rows.len()
    }

    /// Where `row` tests the outermost form of `subject`. Alternatives wait for their turn.
    fn test_of(&self, row: &Row, subject: Part) -> Option<usize> {
        row.tests.iter().position(|&(part, pat)| part == subject && !self.is_or(pat))
    }

    fn head(&mut self, pat: PatId) -> (Head, Option<PatId>) {
        match &self.source.pats[pat].kind {
            PatKind::Const(big @ core::Const::Big(_)) => {
                (Head::Unbounded(self.constant(big)), None)
            }
            PatKind::Const(constant) => (Head::Constant(self.constant(constant)), None),
            PatKind::Construct(con, argument) => (Head::Constructor(*con), *argument),
            PatKind::Packet(name, argument) => {
                (Head::Exception { name: *name, has_argument: argument.is_some() }, *argument)
            }
            &PatKind::Vector(elements)
                if let PatKind::Record { width, .. } = self.source.pats[elements].kind =>
            {
                (Head::Vector(width), Some(elements))
            }
            _ => unreachable!("`expand` leaves only patterns that can fail"),
        }
    }

    /// Tests `subject`, and goes on with the rows that each outcome leaves.
    fn split(&mut self, tree: &mut Tree, rows: VecDeque<Row>, subject: Part, failure: Failure) {
        let (mut heads, mut positions) = (Vec::new(), FxHashMap::default());
        let (mut outcomes, mut others) = (Vec::<Outcome>::new(), Outcome::new());
        for mut row in rows {
            let test = self.test_of(&row, subject);
            let Some((_, pat)) = test.and_then(|index| row.tests.remove(index)) else {
                outcomes.iter_mut().for_each(|outcome| outcome.push((row.clone(), None)));
                others.push((row, None));
                continue;
            };
            let (head, argument) = self.head(pat);
            let position = *positions.entry(head).or_insert_with(|| {
                heads.push(head);
                outcomes.push(others.clone());
                heads.len() - 1
            });
            outcomes[position].push((row, argument));
        }
        outcomes.push(others);
        let blocks = self.branch(subject.value, &heads);
        for (position, (block, outcome)) in blocks.into_iter().zip(outcomes).enumerate() {
            let argument = match (&self.enter(block)[..], heads.get(position)) {
                (_, Some(&Head::Vector(length))) => self.elements(subject.value, length),
                (&[only], _) => only,
                (fields, _) => self.record(fields),
            };
            let (argument, mut parts) = (self.part(argument), Parts::default());
            let rows = outcome.into_iter().map(|(mut row, pat)| {
                pat.inspect(|&pat| self.expand(&mut row, argument, pat, &mut parts));
                row
            });
            let rows = rows.collect();
            self.decide(tree, rows, failure);
        }
    }

    /// A record of all the elements of a vector, which has this `length`.
    fn elements(&mut self, vector: Atom, length: u32) -> Atom {
        let element = |index: u32| self.emit(Op::ArraySub, &[vector, Atom::Int(index.into())]);
        let elements: Atoms = (0..length).map(element).collect();
        self.record(&elements)
    }

    /// Ends the block with a branch, and gives a block for each head, then one for anything else
    /// if there can be anything else.
    fn branch(&mut self, subject: Atom, heads: &[Head]) -> Vec<BlockId> {
        let Some(mut arms) = heads.iter().map(|&head| self.arm(head)).collect::<Option<Vec<_>>>()
        else {
            return self.test_in_turn(subject, heads);
        };
        let is_vector = matches!(heads[0], Head::Vector(_));
        let subject = if is_vector { self.emit(Op::ArrayLength, &[subject]) } else { subject };
        let mut has_default = true;
        if let Head::Constructor(con) = heads[0] {
            let missing = self.siblings(con) - heads.len();
            has_default = missing > 1;
            if missing == 1 {
                // Naming the last constructor too lets the cheaper of the tests be chosen.
                let named: FxHashSet<&Head> = heads.iter().collect();
                let mut all = (0..).map(|tag| Head::Constructor(Con { tag, ..con }));
                arms.extend(all.find(|head| !named.contains(head)).and_then(|last| self.arm(last)));
            }
        }
        let mut targets: Vec<BlockId> =
            arms.iter().map(|&(_, fields)| self.block(fields)).collect();
        if has_default {
            targets.push(self.block(0));
        }
        let keys = arms.into_iter().map(|(key, _)| key).collect();
        self.close(Exit::new(ExitKind::Case(keys), &[subject], &targets));
        targets
    }

    /// The key of a head that a `Case` can test for, and how many fields come with it.
    fn arm(&self, head: Head) -> Option<(Key, usize)> {
        match head {
            Head::Constant(Atom::Int(n)) => Some((Key::Int(n), 0)),
            Head::Vector(length) => Some((Key::Int(length.into()), 0)),
            Head::Constructor(con) => Some(match self.layout(con) {
                Layout::Block(fields) => (Key::Tag(con.tag), fields as usize),
                _ => (Key::Int(con.tag.into()), 0),
            }),
            _ => None,
        }
    }

    fn test_in_turn(&mut self, subject: Atom, heads: &[Head]) -> Vec<BlockId> {
        let mut targets = Vec::new();
        for &head in heads {
            let [yes, no] = match head {
                Head::Exception { name, has_argument } => {
                    let name = self.exception_name(name);
                    let outcomes = [self.block(has_argument.into()), self.block(0)];
                    self.close(Exit::new(ExitKind::Catch, &[subject, name], &outcomes));
                    outcomes
                }
                Head::Constant(constant) => match self.program.constants.get(constant) {
                    Some(Constant::String(_)) => self.test(Test::StringEqual, &[subject, constant]),
                    _ => self.test(Test::Equal, &[subject, constant]),
                },
                Head::Unbounded(constant) => self.test(Test::Equal, &[subject, constant]),
                Head::Constructor(_) | Head::Vector(_) => unreachable!("it has a key"),
            };
            targets.push(yes);
            self.enter(no);
        }
        targets.push(self.at.block);
        targets
    }
}
