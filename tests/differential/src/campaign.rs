//! Tests the programs of a range of seeds, and keeps the report.

use std::fmt;
use std::ops::Range;

use crate::engines::{Disagreement, Rigour, Way, compare};
use crate::front::{Front, with_front};
use crate::generate::{Grammar, generate};
use crate::marks::Marked;
use crate::polyml::PolyMl;
use crate::report::Report;
use crate::shrink::shrink;

/// Which programs get the dearer checks: the back end's own after every pass, a stressed run at
/// `-O0`, and a count of the opcodes that run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Checks {
    /// No program: only what the ways print and how they end is compared
    None,
    /// One program in 16, and one in 100 for the opcodes
    Sample,
    All,
}

impl Checks {
    /// Whether this seed gets a check that a sample gives to one in `period`.
    fn include(self, seed: u64, period: u64) -> bool {
        self == Self::All || (self == Self::Sample && seed.is_multiple_of(period))
    }

    fn rigour(self, seed: u64) -> Rigour {
        if self.include(seed, 16) { Rigour::Thorough } else { Rigour::Usual }
    }
}

pub struct Tester {
    grammar: Grammar,
    checks: Checks,
    /// With this, each program also runs under Poly/ML.
    pub peer: Option<PolyMl>,
    pub report: Report,
}

/// A program on which the ways of running disagree.
#[derive(Debug)]
pub struct Finding {
    pub seed: u64,
    pub program: Marked,
    pub disagreement: Disagreement,
}

impl Tester {
    pub fn new(grammar: Grammar, checks: Checks) -> Self {
        Self { report: Report::new(&grammar), grammar, checks, peer: None }
    }

    /// Takes seeds from `seeds` until one fails or none is left. `starting` is told of each.
    pub fn run(
        &mut self,
        seeds: &mut Range<u64>,
        mut starting: impl FnMut(u64),
    ) -> Option<Finding> {
        let style = self.grammar.style;
        let programs_per_front_end = if style.is_large() { 50 } else { 400 };
        while !seeds.is_empty() {
            let mut batch = seeds.take(programs_per_front_end).inspect(|&seed| starting(seed));
            let finding = with_front(style, |front| batch.find_map(|seed| self.test(front, seed)));
            if finding.is_some() {
                return finding;
            }
        }
        None
    }

    fn test(&mut self, front: &mut Front, seed: u64) -> Option<Finding> {
        let program = generate(&self.grammar, seed);
        self.report.programs += 1;
        match compare(front, &program.source, self.checks.rigour(seed), self.peer.as_ref()) {
            Ok(agreement) => {
                self.report.add(&program, &agreement);
                if self.checks.include(seed, 100) {
                    self.report.add_opcodes(&agreement);
                }
                None
            }
            Err(disagreement) => {
                self.report.disagreements += 1;
                Some(Finding { seed, program, disagreement })
            }
        }
    }

    /// Tests one program, with the dearer checks unless they are off.
    pub fn disagreement(&self, source: &str) -> Option<Disagreement> {
        with_front(self.grammar.style, |front| {
            compare(front, source, self.checks.rigour(0), self.peer.as_ref()).err()
        })
    }

    /// A smaller program that fails in the same way of running. `trying` is told of each attempt.
    pub fn shrunk(&self, finding: Finding, mut trying: impl FnMut()) -> Finding {
        let Finding { seed, program, mut disagreement } = finding;
        let way = disagreement.way;
        // A smaller program would otherwise be given another of the native ways.
        let is_native = matches!(way, Way::Native | Way::NativeGcStress | Way::Erratic);
        let rigour = if is_native { Rigour::Thorough } else { self.checks.rigour(seed) };
        // Leaving parts out would soon give a type error of the shrinker's own making.
        if way == Way::TypeChecker {
            return Finding { seed, program, disagreement };
        }
        let program = with_front(self.grammar.style, |front| {
            shrink(program, |source| {
                trying();
                let found = compare(front, source, rigour, self.peer.as_ref());
                let found = found.err().filter(|found| found.way == way);
                found.map(|found| disagreement = found).is_some()
            })
        });
        Finding { seed, program, disagreement }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "(* seed {} *)\n{}\n{}", self.seed, self.program.source, self.disagreement)
    }
}
