//! Finds a value that no rule of a match takes, and the rules that no value reaches (section 4.11).
//!
//! The rules form a matrix, which is split by the constructors in its first column until the first
//! row takes all that is left (that rule is useful) or no row remains (those values are missed).
//! The problem is NP-hard, so the search has fuel; when that runs out, nothing is reported.

mod witness;

use std::rc::Rc;

use indexmap::IndexMap;
use miniml_core::{BigInt, Con, Const, Exception, PatId, PatKind, Program};
use miniml_syntax::ast::Id;
use miniml_syntax::{Span, with_stack};
use rustc_hash::{FxBuildHasher, FxHashMap};

use witness::Witness;

/// The labels of the record patterns that are not tuples.
pub type RecordLabels = FxHashMap<PatId, Rc<[Rc<str>]>>;

#[derive(Clone, Copy)]
pub enum MatchKind<'a> {
    Case(Span),
    Fn(Span),
    Fun(Id<'a>),
    Val(Span),
    Handle,
}

pub struct Match<'a> {
    pub kind: MatchKind<'a>,
    /// Rule after rule, `width` patterns each.
    pub pats: Vec<PatId>,
    pub width: usize,
    /// Whether it is the unbracketed end of a rule of another match.
    pub nested: bool,
}

#[derive(Default)]
pub struct Verdict {
    /// A value that is not matched, in the notation of patterns.
    pub missing: Option<String>,
    pub redundant: Vec<usize>,
}

pub fn check(program: &Program, labels: &RecordLabels, rules: &Match) -> Verdict {
    let count = rules.pats.len() / rules.width;
    let fuel = 100_000 + 100 * rules.pats.len() as isize;
    let mut search =
        Search { program, labels, cells: Vec::new(), useful: vec![false; count], fuel };
    let row = |(rule, pats): (usize, &[PatId])| {
        pats.iter().rfold(Row { rule, first: None }, |row, &pat| search.push(row, Some(pat)))
    };
    let rows = rules.pats.chunks(rules.width).enumerate().map(row).collect();
    let missed = search.explore(rows, rules.width);
    if search.fuel < 0 {
        return Verdict::default();
    }
    let as_arguments = matches!(rules.kind, MatchKind::Fun(_));
    Verdict {
        missing: missed.map(|columns| witness::line(&columns, as_arguments)),
        redundant: (0..count).filter(|&rule| !search.useful[rule]).collect(),
    }
}

/// The patterns that a rule has yet to match, as a list that rows share.
#[derive(Clone, Copy)]
struct Row {
    rule: usize,
    first: Option<usize>,
}

#[derive(Clone, Copy)]
struct Cell {
    /// `None` matches anything.
    pat: Option<PatId>,
    next: Option<usize>,
    /// Whether this cell and all after it match anything.
    takes_all: bool,
}

/// What a refutable pattern tests for. A constructor goes by its name, because a functor's
/// parameter may specify one datatype twice.
#[derive(PartialEq, Eq, Hash)]
enum Test<'p> {
    Constructor(&'p str),
    Exception(Exception),
    Small(i64),
    Big(&'p BigInt),
    String(&'p [u8]),
    Ref,
    /// A vector of this length.
    Length(usize),
}

/// One witness for each column, the first column last.
type Missed = Option<Vec<Witness>>;

struct Search<'p> {
    program: &'p Program,
    labels: &'p RecordLabels,
    cells: Vec<Cell>,
    useful: Vec<bool>,
    fuel: isize,
}

impl<'p> Search<'p> {
    fn kind(&self, pat: PatId) -> &'p PatKind {
        &self.program.pats[pat].kind
    }

    fn takes_all(&self, row: Row) -> bool {
        row.first.is_none_or(|cell| self.cells[cell].takes_all)
    }

    /// `pat` without its variables. `None` matches anything.
    fn unbound(&self, mut pat: Option<PatId>) -> Option<PatId> {
        while let Some(id) = pat {
            match self.kind(id) {
                PatKind::Any | PatKind::Var(_) => pat = None,
                PatKind::As(_, inner) => pat = Some(*inner),
                _ => break,
            }
        }
        pat
    }

    fn push(&mut self, row: Row, pat: Option<PatId>) -> Row {
        let pat = self.unbound(pat);
        self.fuel -= 1;
        let takes_all = pat.is_none() && self.takes_all(row);
        self.cells.push(Cell { pat, next: row.first, takes_all });
        Row { first: Some(self.cells.len() - 1), ..row }
    }

    fn pop(&self, row: Row) -> (Option<PatId>, Row) {
        let cell = row.first.map(|cell| self.cells[cell]);
        (cell.and_then(|cell| cell.pat), Row { first: cell.and_then(|cell| cell.next), ..row })
    }

    /// Each row's first pattern, and its rest. An or-pattern gives a row for each alternative.
    fn first_column(&mut self, rows: Vec<Row>) -> Vec<(Option<PatId>, Row)> {
        let (mut split, mut pending) = (Vec::with_capacity(rows.len()), Vec::new());
        for row in rows {
            let (mut next, rest) = self.pop(row);
            loop {
                if let Some(PatKind::Or(alternatives)) = next.map(|pat| self.kind(pat)) {
                    self.fuel -= alternatives.len() as isize;
                    pending.extend(alternatives.iter().rev());
                } else {
                    split.push((next, rest));
                }
                let Some(alternative) = pending.pop() else { break };
                next = self.unbound(Some(alternative));
            }
        }
        split
    }

    fn explore(&mut self, mut rows: Vec<Row>, columns: usize) -> Missed {
        self.fuel -= 1 + rows.len() as isize;
        if self.fuel < 0 {
            return None;
        }
        match rows.iter().position(|&row| self.takes_all(row)) {
            Some(0) => {
                self.useful[rows[0].rule] = true;
                return None;
            }
            Some(last) => rows.truncate(last + 1),
            None if rows.is_empty() => {
                self.fuel -= columns as isize / 8;
                return Some(vec![Witness::ANY; columns]);
            }
            None => {}
        }
        let split = self.first_column(rows);
        with_stack(|| match split.iter().find_map(|&(pat, _)| pat) {
            Some(pat) if let &PatKind::Record { width, .. } = self.kind(pat) => {
                self.explore_fields(&split, columns - 1, width, pat)
            }
            _ => self.explore_tests(&split, columns - 1),
        })
    }

    fn fields(&self, pat: Option<PatId>) -> &'p [(u32, PatId)] {
        match pat.map(|pat| self.kind(pat)) {
            Some(PatKind::Record { fields, .. }) => fields,
            _ => &[],
        }
    }

    /// Replaces a column of records by one for each field that some rule names.
    fn explore_fields(
        &mut self,
        split: &[(Option<PatId>, Row)],
        rest: usize,
        width: u32,
        model: PatId,
    ) -> Missed {
        let mut named: Vec<_> =
            split.iter().flat_map(|&(pat, _)| self.fields(pat)).map(|f| f.0).collect();
        named.sort_unstable();
        named.dedup();
        let mut rows = Vec::with_capacity(split.len());
        for &(pat, row) in split {
            if self.fuel < 0 {
                return None;
            }
            let mut fields = self.fields(pat).iter().rev().peekable();
            rows.push(named.iter().rfold(row, |row, &index| {
                self.push(row, fields.next_if(|field| field.0 == index).map(|field| field.1))
            }));
        }
        let mut missed = self.explore(rows, rest + named.len())?;
        let fields = named.into_iter().zip(missed.drain(rest..).rev()).collect();
        missed.push(Witness::record(fields, width, self.labels.get(&model)));
        Some(missed)
    }

    fn test(&self, pat: PatId) -> Option<(Test<'p>, Option<PatId>)> {
        Some(match self.kind(pat) {
            &PatKind::Construct(con, argument) => {
                (Test::Constructor(&self.program.constructor(con).name), argument)
            }
            &PatKind::Packet(exception, argument) => (Test::Exception(exception), argument),
            &PatKind::Ref(content) => (Test::Ref, Some(content)),
            &PatKind::Vector(elements) => {
                (Test::Length(self.fields(Some(elements)).len()), Some(elements))
            }
            &PatKind::Const(Const::Int(n) | Const::Word(n)) => (Test::Small(n), None),
            &PatKind::Const(Const::Char(char)) => (Test::Small(char.into()), None),
            PatKind::Const(Const::Big(n)) => (Test::Big(n), None),
            PatKind::Const(Const::String(bytes)) => (Test::String(bytes), None),
            _ => return None,
        })
    }

    /// Explores the values that pass each test in the first column, and those that pass none.
    fn explore_tests(&mut self, split: &[(Option<PatId>, Row)], rest: usize) -> Missed {
        let mut groups = IndexMap::<Test, (PatId, Vec<Row>), FxBuildHasher>::default();
        let mut defaults = Vec::new();
        for &(pat, row) in split {
            match pat.and_then(|pat| Some((pat, self.test(pat)?))) {
                Some((pat, (test, argument))) => {
                    let row = self.push(row, argument);
                    groups.entry(test).or_insert((pat, Vec::new())).1.push(row);
                }
                None => defaults.push(row),
            }
        }
        let model = groups.first().map(|(_, &(pat, _))| pat);
        let untested = model.map_or(Some(Witness::ANY), |model| self.untested(model, &groups));
        let mut first_missed = untested.and_then(|witness| {
            let mut missed = self.explore(defaults.clone(), rest)?;
            missed.push(witness);
            Some(missed)
        });
        let defaults: Vec<_> = defaults.into_iter().map(|row| self.push(row, None)).collect();
        for (pat, mut rows) in groups.into_values() {
            if self.fuel < 0 {
                return None;
            }
            rows.extend(&defaults);
            rows.sort_by_key(|row| row.rule);
            if let (Some(mut missed), None) = (self.explore(rows, rest + 1), &first_missed) {
                let argument = missed.pop()?;
                missed.push(Witness::like(self.program, pat, argument));
                first_missed = Some(missed);
            }
        }
        first_missed
    }

    /// A value of the same type as `model` that passes none of the tests, if there is one.
    fn untested<T>(
        &self,
        model: PatId,
        tests: &IndexMap<Test<'p>, T, FxBuildHasher>,
    ) -> Option<Witness> {
        let is_free = |n: &i64| !tests.contains_key(&Test::Small(*n));
        match *self.kind(model) {
            PatKind::Construct(Con { datatype, .. }, _) => {
                let mut all = self.program.datatypes[datatype].constructors.iter();
                let other = all.find(|each| !tests.contains_key(&Test::Constructor(&each.name)))?;
                Some(Witness::constructed(&other.name, (other.fields > 0).then_some(Witness::ANY)))
            }
            PatKind::Ref(_) => None,
            PatKind::Vector(_) => {
                let length = (0..).find(|&length| !tests.contains_key(&Test::Length(length)))?;
                Some(Witness::vector(length, Witness::ANY))
            }
            PatKind::Const(Const::Int(_)) => {
                Some(Witness::constant(&Const::Int((0..).find(is_free)?)))
            }
            PatKind::Const(Const::Word(_)) => {
                Some(Witness::constant(&Const::Word((0..).find(is_free)?)))
            }
            PatKind::Const(Const::Char(_)) => {
                let code = (i64::from(b'a')..256).chain(0..i64::from(b'a')).find(is_free)?;
                Some(Witness::constant(&Const::Char(code as u8)))
            }
            PatKind::Const(Const::String(_)) => {
                let is_free = |text: &Vec<u8>| tests.keys().all(|test| *test != Test::String(text));
                let other = (0..4).map(|length| b"a".repeat(length)).find(is_free);
                Some(
                    other.map_or(Witness::ANY, |text| {
                        Witness::constant(&Const::String(text.into()))
                    }),
                )
            }
            _ => Some(Witness::ANY),
        }
    }
}
