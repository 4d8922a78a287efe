//! Liveness, by backward dataflow over basic blocks. Expects a function that obeys the local rules.
//!
//! A register is live as a value or as a bare real, according to the read that keeps it so. Every
//! path back from a read must meet a write of that kind, or reach the entry in an argument, and
//! pass no call that overwrites the register. So a live value is always a real value, and the
//! collector can trust the sets found here.

use std::collections::BinaryHeap;
use std::mem;

use super::Safepoint;
use super::blocks::Blocks;
use super::error::{Located, Violation};
use super::registers::{Kind, RegisterSet};
use crate::{Flow, Function, Instruction, Label, Leading, Mention, Module, Window};

/// The work that the analysis of one module has done, and may do.
pub(super) struct Budget {
    spent: u64,
    allowed: u64,
}

impl Budget {
    pub fn for_module(module: &Module) -> Self {
        let instructions: usize = module.functions.values().map(|it| it.code.len()).sum();
        Self { spent: 0, allowed: 20_000_000 + 100 * instructions as u64 }
    }
}

pub(super) fn check(function: &Function, budget: &mut Budget) -> Result<Vec<Safepoint>, Located> {
    analyse(function, budget, false)
}

/// What is live as each instruction starts, in a function that has passed [`check`].
pub(super) fn everywhere(function: &Function) -> Vec<RegisterSet> {
    let points = analyse(function, &mut Budget { spent: 0, allowed: u64::MAX }, true);
    points.into_iter().flatten().map(|point| point.before).collect()
}

fn analyse(
    function: &Function,
    budget: &mut Budget,
    everywhere: bool,
) -> Result<Vec<Safepoint>, Located> {
    let blocks = Blocks::new(function);
    let live_in = vec![RegisterSet::default(); blocks.count()];
    let mut analysis =
        Analysis { function, blocks: &blocks, live_in, budget, safepoints: None, everywhere };
    if !blocks.is_acyclic() {
        analysis.solve()?;
    }
    analysis.safepoints = Some(Vec::new());
    for block in (0..blocks.count()).rev() {
        analysis.live_in[block] = analysis.transfer(block)?;
    }
    check_entry(function, &analysis.live_in[0]).map_err(|violation| (None, violation))?;
    let mut safepoints = analysis.safepoints.unwrap_or_default();
    safepoints.reverse();
    Ok(safepoints)
}

fn check_entry(function: &Function, live: &RegisterSet) -> Result<(), Violation> {
    if u64::from(live.limit()) > function.arguments() {
        return Err(Violation::Unwritten(live.limit() - 1));
    }
    live.any_real().map_or(Ok(()), |register| Err(Violation::ValueAsReal(register)))
}

struct Analysis<'a> {
    function: &'a Function,
    blocks: &'a Blocks<'a>,
    live_in: Vec<RegisterSet>,
    budget: &'a mut Budget,
    /// From the last instruction back. Kept only on the final pass.
    safepoints: Option<Vec<Safepoint>>,
    /// Whether to treat every instruction as a safepoint.
    everywhere: bool,
}

impl Analysis<'_> {
    /// Sweeps backward over the blocks whose successors have changed, until none has.
    fn solve(&mut self) -> Result<(), Located> {
        let mut sweep: BinaryHeap<usize> = (0..self.blocks.count()).collect();
        let mut next_sweep = BinaryHeap::new();
        let mut is_queued = vec![true; self.blocks.count()];
        while let Some(block) = sweep.pop() {
            is_queued[block] = false;
            let live = self.transfer(block)?;
            let before = self.live_in[block].clone();
            self.live_in[block].include(&live, &mut self.budget.spent);
            if !self.live_in[block].is_same(&before) {
                for from in self.blocks.predecessors(block) {
                    self.budget.spent += 1;
                    if !mem::replace(&mut is_queued[from], true) {
                        if from < block { sweep.push(from) } else { next_sweep.push(from) }
                    }
                }
            }
            if sweep.is_empty() {
                mem::swap(&mut sweep, &mut next_sweep);
            }
        }
        Ok(())
    }

    /// What is live at the start of `block`. Sets only grow, so a violation seen early is real.
    fn transfer(&mut self, block: usize) -> Result<RegisterSet, Located> {
        let range = self.blocks.range(block);
        let mut live = match self.function.code[range.end - 1].flow() {
            Flow::Leaves => RegisterSet::default(),
            Flow::Next | Flow::Calls => self.live_in[block + 1].clone(),
        };
        let mut on_raise = RegisterSet::default();
        if let Some(handler) = self.blocks.handler(block) {
            on_raise = self.live_in[self.blocks.at(handler.target)].clone();
            write(&mut on_raise, handler.packet, Kind::Value)
                .map_err(|violation| (Some(handler.target), violation))?;
        }
        for index in range.rev() {
            let at = Label(index as u32);
            self.step(at, &mut live, &on_raise).map_err(|violation| (Some(at), violation))?;
        }
        Ok(live)
    }

    /// Takes `live` from after the instruction to before it.
    fn step(
        &mut self,
        at: Label,
        live: &mut RegisterSet,
        on_raise: &RegisterSet,
    ) -> Result<(), Violation> {
        let instruction = &self.function.code[at.0 as usize];
        let effects = instruction.effects();
        let window = self.outputs(instruction, live)?;
        if effects.raises {
            live.include(on_raise, &mut self.budget.spent);
        }
        let during = match window {
            Some(window) if live.limit() > window.base => {
                return Err(Violation::Clobbered(live.limit() - 1));
            }
            Some(_) => live.clone(),
            None => RegisterSet::default(),
        };
        self.inputs(instruction, live);
        if let Some(safepoints) = &mut self.safepoints
            && (effects.may_collect() || self.everywhere)
        {
            safepoints.push(Safepoint { at, before: live.clone(), during });
        }
        self.budget.spent += 1;
        if self.budget.spent > self.budget.allowed { Err(Violation::TooIntricate) } else { Ok(()) }
    }

    /// Accounts for what the instruction writes and where it jumps, and finds its window.
    fn outputs(
        &mut self,
        instruction: &Instruction,
        live: &mut RegisterSet,
    ) -> Result<Option<Window>, Violation> {
        let (mut written, mut window) = (None, None);
        instruction.for_each_mention(|mention| match mention {
            Mention::Writes(register) => written = Some((register, Kind::Value)),
            Mention::WritesReal(register) => written = Some((register, Kind::Real)),
            Mention::Window(found) => window = Some(found),
            Mention::Label(to) => {
                live.include(&self.live_in[self.blocks.at(to)], &mut self.budget.spent);
            }
            _ => {}
        });
        written.map_or(Ok(()), |(register, kind)| write(live, register, kind)).and(Ok(window))
    }

    fn inputs(&mut self, instruction: &Instruction, live: &mut RegisterSet) {
        instruction.for_each_mention(|mention| {
            let (registers, kind) = match mention {
                Mention::Reads(register) => (register..register + 1, Kind::Value),
                Mention::ReadsReal(register) => (register..register + 1, Kind::Real),
                Mention::Window(Window { base, count }) => {
                    (base + 1..base + 1 + count, Kind::Value)
                }
                Mention::Leading(Leading(count)) => (0..count, Kind::Value),
                _ => return,
            };
            // A high register lies deep in its set.
            let depth = 1 + (registers.end / u64::BITS + 1).ilog2();
            self.budget.spent += registers.len() as u64 * u64::from(depth);
            registers.for_each(|register| live.set(register, kind, true));
        });
    }
}

fn write(live: &mut RegisterSet, register: u32, kind: Kind) -> Result<(), Violation> {
    match kind {
        Kind::Value if live.contains(register, Kind::Real) => Err(Violation::ValueAsReal(register)),
        Kind::Real if live.contains(register, Kind::Value) => Err(Violation::RealAsValue(register)),
        _ => {
            live.set(register, kind, false);
            Ok(())
        }
    }
}
