//! The facts at each label of a function, by forward dataflow over all of its paths.
//!
//! That includes the paths that are not compiled, since the interpreter may take one and then enter
//! native code.

use std::collections::BTreeSet;

use miniml_bytecode::{Flow, Label, Mention};
use miniml_runtime::tier::Listing;

use super::{Fact, Facts};

pub struct Analysis {
    /// Whether anything but the instruction before leads to each one.
    is_label: Vec<bool>,
    /// What holds on every way into a label that has been reached.
    facts: Vec<Option<Facts>>,
    changed: BTreeSet<usize>,
    /// The registers of which a label may hold facts.
    most_registers: usize,
}

impl Analysis {
    /// If a function needs more passes than this, nothing is assumed at its labels.
    const MOST_PASSES: usize = 24;
    /// So many facts are held for all the labels together.
    const MOST_FACTS: usize = 40_000;

    pub fn new(listing: &Listing) -> Self {
        let function = &listing.function;
        let mut is_label = vec![false; function.code.len()];
        let mut mark = |Label(index)| is_label[index as usize] = true;
        mark(Label(0));
        function.code.iter().for_each(|instruction| instruction.for_each_label(&mut mark));
        function.handlers.iter().for_each(|handler| mark(handler.target));

        let mut analysis = Self {
            facts: vec![None; is_label.len()],
            most_registers: Self::MOST_FACTS / is_label.iter().filter(|&&it| it).count(),
            is_label,
            changed: BTreeSet::new(),
        };
        analysis.flow(Facts::default(), 0, false, listing);
        let mut steps = 0;
        while let Some(label) = analysis.changed.pop_first() {
            steps += analysis.run_from(label, listing);
            if steps > Self::MOST_PASSES * function.code.len() {
                analysis.facts.fill(None);
                break;
            }
        }
        analysis
    }

    pub fn is_label(&self, index: usize) -> bool {
        self.is_label[index]
    }

    pub fn at_label(&self, index: usize) -> Facts {
        self.facts[index].clone().unwrap_or_default()
    }

    /// Follows the instructions up to the next label, and says how many steps that took.
    fn run_from(&mut self, label: usize, listing: &Listing) -> usize {
        let (mut facts, mut steps) = (self.at_label(label), 0);
        for (index, instruction) in listing.function.code.iter().enumerate().skip(label) {
            instruction.for_each_label(|Label(to)| {
                let mut taken = facts.clone();
                taken.branch(instruction, true, listing);
                self.flow(taken, to as usize, to as usize <= index, listing);
                steps += 1;
            });
            if instruction.effects().raises
                && let Some(handler) = listing.function.handler_at(Label(index as u32))
            {
                let (mut raised, to) = (facts.clone(), handler.target.0 as usize);
                raised.set(handler.packet, Fact::default());
                instruction.for_each_mention(|mention| {
                    if let Mention::Window(window) = mention {
                        raised.registers.retain(|it| it.0 < window.base);
                    }
                });
                self.flow(raised, to, to <= index, listing);
            }
            steps += 1;
            if instruction.flow() == Flow::Leaves {
                break;
            }
            facts.step(instruction, listing);
            if self.is_label[index + 1] {
                self.flow(facts, index + 1, false, listing);
                break;
            }
        }
        steps
    }

    /// Adds a way into a label.
    fn flow(&mut self, mut arriving: Facts, to: usize, is_backward: bool, listing: &Listing) {
        arriving.keep_live(&listing.live[to]);
        if let Some(earlier) = &self.facts[to] {
            let common = earlier.registers.iter().map(|&(register, before)| {
                let mut fact = before.or(arriving.of_register(register));
                if is_backward {
                    fact.range = fact.range.widened(before.range);
                }
                (register, fact)
            });
            let registers = common.filter(|it| it.1 != Fact::default()).collect();
            arriving = Facts { registers, may_call: earlier.may_call && arriving.may_call };
            if arriving == *earlier {
                return;
            }
        }
        arriving.keep_newest(self.most_registers);
        self.facts[to] = Some(arriving);
        self.changed.insert(to);
    }
}
