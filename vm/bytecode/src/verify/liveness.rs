//! Liveness, by backward dataflow over basic blocks. Expects a function that obeys the local rules.
//!
//! A register is live in the representation of the read that keeps it so. Every path back from
//! a read must meet a write in that representation, or reach the entry in such an argument, and
//! pass no call that overwrites the register. So a live value is always a real value, and the
//! collector can trust the sets found here.

use std::collections::BinaryHeap;
use std::mem;

use super::Safepoint;
use super::blocks::Blocks;
use super::error::{Located, Violation};
use super::registers::RegisterSet;
use crate::{
    Flow, Function, FunctionId, Instruction, Label, Leading, Mention, Module, Representation,
    Window,
};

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

/// The parts of a [`Layout`](super::Layout) that liveness gives.
#[derive(Default)]
pub(super) struct Findings {
    pub safepoints: Vec<Safepoint>,
    pub is_fleeting: Vec<bool>,
}

pub(super) fn check(
    module: &Module,
    id: FunctionId,
    budget: &mut Budget,
) -> Result<Findings, Located> {
    analyse(module, id, &module.functions[id], budget, false)
}

/// What is live as each instruction starts, in a function that has passed [`check`].
pub(crate) fn everywhere(module: &Module, id: FunctionId, function: &Function) -> Vec<RegisterSet> {
    let found = analyse(module, id, function, &mut Budget { spent: 0, allowed: u64::MAX }, true);
    found.into_iter().flat_map(|it| it.safepoints).map(|point| point.before).collect()
}

fn analyse(
    module: &Module,
    id: FunctionId,
    function: &Function,
    budget: &mut Budget,
    everywhere: bool,
) -> Result<Findings, Located> {
    let blocks = Blocks::new(function);
    let live_in = vec![RegisterSet::default(); blocks.count()];
    let mut analysis = Analysis {
        module,
        id,
        function,
        blocks: &blocks,
        live_in,
        budget,
        findings: None,
        everywhere,
    };
    if !blocks.is_acyclic() {
        analysis.solve()?;
    }
    analysis.findings =
        Some(Findings { safepoints: Vec::new(), is_fleeting: vec![false; function.code.len()] });
    for block in (0..blocks.count()).rev() {
        analysis.live_in[block] = analysis.transfer(block)?;
    }
    check_entry(module, id, function, &analysis.live_in[0])
        .map_err(|violation| (None, violation))?;
    let mut findings = analysis.findings.unwrap_or_default();
    findings.safepoints.reverse();
    Ok(findings)
}

fn check_entry(
    module: &Module,
    id: FunctionId,
    function: &Function,
    live: &RegisterSet,
) -> Result<(), Violation> {
    if u64::from(live.limit()) > function.arguments() {
        return Err(Violation::Unwritten(live.limit() - 1));
    }
    let mut result = Ok(());
    for read in Representation::ALL {
        live.for_each(read, |register| {
            let held = module.parameter(id, register);
            if held != read {
                result = Err(Violation::Misread { register, held, read });
            }
        });
    }
    result
}

struct Analysis<'a> {
    module: &'a Module,
    id: FunctionId,
    function: &'a Function,
    blocks: &'a Blocks<'a>,
    live_in: Vec<RegisterSet>,
    budget: &'a mut Budget,
    /// Kept only on the final pass, which meets the safepoints from the last back.
    findings: Option<Findings>,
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
            write(&mut on_raise, handler.packet, Representation::Value)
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
        if let (Some(findings), Some(before)) = (&mut self.findings, (at.0 as usize).checked_sub(1))
            && !effects.may_collect()
        {
            self.function.code[before].for_each_mention(|mention| {
                if let Mention::Writes(register, held) = mention {
                    findings.is_fleeting[before] = !live.contains(register, held);
                }
            });
        }
        self.inputs(instruction, live);
        if let Some(Findings { safepoints, .. }) = &mut self.findings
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
            Mention::Writes(register, held) => written = Some((register, held)),
            Mention::Window(found) => window = Some(found),
            Mention::Label(to) => {
                live.include(&self.live_in[self.blocks.at(to)], &mut self.budget.spent);
            }
            _ => {}
        });
        if let Instruction::CallMany { function, window } = *instruction {
            let mut results = (window.base + 1..).zip(self.module.results(function));
            results.try_for_each(|(register, &held)| write(live, register, held))?;
        }
        written.map_or(Ok(()), |(register, held)| write(live, register, held)).and(Ok(window))
    }

    fn inputs(&mut self, instruction: &Instruction, live: &mut RegisterSet) {
        // The function comes before its arguments.
        let mut listed = match instruction {
            Instruction::ReturnMany { .. } => self.module.results(self.id),
            _ => &[],
        };
        instruction.for_each_mention(|mention| {
            let (registers, otherwise) = match mention {
                Mention::Function(id) if let Some(it) = self.module.signatures.get(&id) => {
                    return listed = &it.parameters;
                }
                Mention::Reads(register, held) => (register..register + 1, held),
                Mention::Window(Window { base, count }) => {
                    (base + 1..base + 1 + count, Representation::Value)
                }
                Mention::Leading(Leading(count)) => (0..count, Representation::Value),
                _ => return,
            };
            // A high register lies deep in its set.
            let depth = 1 + (registers.end / u64::BITS + 1).ilog2();
            self.budget.spent += registers.len() as u64 * u64::from(depth);
            for (index, register) in registers.enumerate() {
                live.set(register, listed.get(index).copied().unwrap_or(otherwise), true);
            }
        });
    }
}

fn write(live: &mut RegisterSet, register: u32, held: Representation) -> Result<(), Violation> {
    let is_misread = |&read: &Representation| read != held && live.contains(register, read);
    if let Some(read) = Representation::ALL.into_iter().find(is_misread) {
        return Err(Violation::Misread { register, held, read });
    }
    live.set(register, held, false);
    Ok(())
}
