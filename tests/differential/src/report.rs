//! What a run has covered: how its programs ended, and the constructs and opcodes that they reached.

use std::fmt;

use miniml_bytecode::INSTRUCTIONS;

use crate::engines::{Agreement, Ending};
use crate::generate::Grammar;
use crate::marks::Marked;
use crate::probe::executed_opcodes;

/// The opcodes that the compiler has no more use for. Older files test them.
const ONLY_IN_FORMAT_1: [&str; 3] = ["Word64Add", "Word64Sub", "Word64Mul"];

/// How many programs have something, and in how many it is evaluated.
#[derive(Clone, Debug)]
struct Coverage {
    name: &'static str,
    present: u64,
    reached: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub programs: u64,
    pub ended_normally: u64,
    pub raised: u64,
    /// These were not compared, since the reference did not finish them.
    pub out_of_fuel: u64,
    pub out_of_heap: u64,
    pub agreed_with_peer: u64,
    pub disagreements: u64,
    /// The programs whose opcodes were counted.
    probed: u64,
    source_bytes: u64,
    largest_source: u64,
    steps: u64,
    /// The uses of forms that were written, and those in which something was evaluated.
    pub forms_written: u64,
    pub forms_reached: u64,
    constructs: Vec<Coverage>,
    opcodes: Vec<Coverage>,
}

impl Report {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let unseen = |name| Coverage { name, present: 0, reached: 0 };
        Self {
            constructs: grammar.constructs.iter().copied().map(unseen).collect(),
            opcodes: INSTRUCTIONS.iter().map(|row| unseen(row.name)).collect(),
            ..Self::default()
        }
    }

    pub(crate) fn add(&mut self, program: &Marked, agreement: &Agreement) {
        *match agreement.ending {
            Ending::Exit(_) => &mut self.ended_normally,
            Ending::Uncaught(_) => &mut self.raised,
            Ending::OutOfFuel => &mut self.out_of_fuel,
            Ending::HeapLimit => &mut self.out_of_heap,
        } += 1;
        self.agreed_with_peer += u64::from(agreement.peer_agrees);
        self.source_bytes += program.source.len() as u64;
        self.largest_source = self.largest_source.max(program.source.len() as u64);
        self.steps += agreement.evaluation.steps;

        let mut seen = vec![(false, false); self.constructs.len()];
        for part in &program.parts {
            if let Some(construct) = part.construct {
                let is_reached =
                    agreement.evaluation.is_redex[part.in_source.clone()].contains(&true);
                seen[construct] = (true, seen[construct].1 || is_reached);
                self.forms_written += 1;
                self.forms_reached += u64::from(is_reached);
            }
        }
        count(&mut self.constructs, seen);
    }

    pub(crate) fn add_opcodes(&mut self, agreement: &Agreement) {
        let mut seen = [(false, false); 256];
        for module in &agreement.modules {
            let code = module.module().functions.values().flat_map(|function| &function.code);
            code.for_each(|each| seen[usize::from(each.description().opcode)].0 = true);
            executed_opcodes(module).into_iter().for_each(|each| seen[usize::from(each)].1 = true);
        }
        count(&mut self.opcodes, INSTRUCTIONS.iter().map(|row| seen[usize::from(row.opcode)]));
        self.probed += 1;
    }

    /// The constructs and opcodes that no program evaluated.
    pub fn unreached(&self) -> Vec<&'static str> {
        let all = self.constructs.iter().chain(&self.opcodes);
        let unreached = all.filter(|coverage| coverage.reached == 0).map(|coverage| coverage.name);
        unreached.filter(|name| !ONLY_IN_FORMAT_1.contains(name)).collect()
    }
}

fn count(all: &mut [Coverage], seen: impl IntoIterator<Item = (bool, bool)>) {
    for (coverage, (is_present, is_reached)) in all.iter_mut().zip(seen) {
        coverage.present += u64::from(is_present);
        coverage.reached += u64::from(is_reached);
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let constructs = format!("construct, in {} programs", self.programs);
        let opcodes = format!("opcode, in a sample of {}", self.probed);
        for (title, all) in [(constructs, &self.constructs), (opcodes, &self.opcodes)] {
            writeln!(f, "{title:40}{:>10}{:>10}", "present", "reached")?;
            for Coverage { name, present, reached } in all {
                writeln!(f, "  {name:38}{present:10}{reached:10}")?;
            }
        }
        let mean = |total: u64| total / self.programs.max(1);
        let totals = [
            ("programs", self.programs),
            ("  ended normally", self.ended_normally),
            ("  ended in an exception", self.raised),
            ("  out of fuel, and not compared", self.out_of_fuel),
            ("  out of heap, and not compared", self.out_of_heap),
            ("  agreed with Poly/ML too", self.agreed_with_peer),
            ("  disagreements", self.disagreements),
            ("mean bytes of source", mean(self.source_bytes)),
            ("most bytes of source", self.largest_source),
            ("mean forms written", mean(self.forms_written)),
            ("mean forms in which a step is taken", mean(self.forms_reached)),
            ("mean steps of the reference", mean(self.steps)),
        ];
        totals.iter().try_for_each(|(label, number)| writeln!(f, "{label:40}{number:10}"))
    }
}
