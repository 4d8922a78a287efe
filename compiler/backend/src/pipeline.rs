//! The order of the passes, and the one place that checks or shows a program between them.

use std::ops::ControlFlow;

use crate::ir::Program;
use crate::ir::check::{Effects, Stage, check};
use crate::optimise::{self, Allowance, Census};
use crate::{BackendError, Options, closure, flow, hoist, peel, ranges, select, sink};

/// The passes after which a program can be shown, in their order.
pub const PASSES: &[&str] = &[
    "lower",
    "prune",
    "contify",
    "flatten",
    "specialise",
    "promote",
    "simplify",
    "references",
    "arrays",
    "results",
    "unbox",
    "flow",
    "optimise",
    "select",
    "peel",
    "close",
    "hoist",
    "ranges",
    "sink",
];

/// Each round exposes more to the next. Most programs stop changing before this.
const MAX_ROUNDS: usize = 8;
/// A larger program never stops changing somewhere, and is not worth going over for so little.
const MAX_SMALL_SIZE: usize = 20_000;
const MAX_ROUNDS_IF_LARGE: usize = 4;
/// A huge program gets still fewer rounds, so that together they go over no more code than this.
const MAX_WORK: usize = 3_000_000;

/// Says whether it changed the program.
type Pass = fn(&mut Program, &Census) -> bool;

/// The passes that change how values are passed, and leave the simplifier to profit by it.
/// Contifying comes first, as it brings callers and callees together for the others.
const RESHAPING: [(&str, Pass); 4] = [
    ("contify", optimise::contify),
    ("flatten", optimise::flatten),
    ("specialise", optimise::specialise),
    ("promote", optimise::promote),
];

/// The passes that give functions conventions of their own, which those above cannot work with.
const CONVENTIONS: [(&str, Pass); 2] = [("results", optimise::results), ("unbox", optimise::unbox)];

/// Just after one of [`PASSES`] has run.
#[derive(Clone, Copy, Debug)]
pub struct Point<'a> {
    pub pass: &'a str,
    /// Counts from 1. A pass of the optimiser runs once in each round.
    pub run: usize,
}

/// Why the pipeline stopped early.
pub enum Stop {
    /// It is at the point that was asked for.
    Reached,
    Failed(BackendError),
}

pub struct Pipeline<'a> {
    pub program: Program,
    options: &'a Options,
    stop_after: Option<Point<'a>>,
    stage: Stage,
}

impl<'a> Pipeline<'a> {
    /// Takes a program that has just been lowered.
    pub fn new(program: Program, options: &'a Options, stop_after: Option<Point<'a>>) -> Self {
        Self { program, options, stop_after, stage: Stage::Nested }
    }

    /// Takes the program to the point of code generation.
    pub fn run(&mut self) -> ControlFlow<Stop> {
        self.after("lower", None)?;
        self.apply("prune", optimise::prune)?;
        if self.options.optimise {
            self.optimise()?;
        }
        self.after("optimise", None)?;
        self.stage = Stage::Selected;
        self.apply("select", select::select)?;
        self.apply("prune", optimise::prune)?;
        if self.options.optimise {
            self.rewrite("peel", peel::peel)?;
        }
        self.stage = Stage::Flat;
        self.apply("close", closure::convert)?;
        if self.options.optimise {
            self.apply("hoist", hoist::hoist)?;
            self.rewrite("ranges", ranges::ranges)?;
            self.apply("sink", sink::sink)?;
        }
        ControlFlow::Continue(())
    }

    fn optimise(&mut self) -> ControlFlow<Stop> {
        let mut allowance = Allowance::for_program(&self.program);
        let mut size = self.program.size();
        for round in 0..(MAX_WORK / size).clamp(1, MAX_ROUNDS) {
            if round == MAX_ROUNDS_IF_LARGE {
                size = self.program.size();
                if size > MAX_SMALL_SIZE {
                    break;
                }
            }
            let (mut census, mut changed) = (Census::take(&self.program), false);
            for (name, pass) in RESHAPING {
                if self.apply(name, |program| pass(program, &census))? {
                    if name == "contify" {
                        self.apply("prune", optimise::prune)?;
                    }
                    (census, changed) = (Census::take(&self.program), true);
                }
            }
            if !(self.simplify(census, &mut allowance)? || changed) {
                break;
            }
        }
        let mut census = Census::take(&self.program);
        self.rewrite("references", |program| flow::references(program, &census))?;
        let mut changed = self.rewrite("arrays", |program| optimise::arrays(program, &census))?;
        for (name, pass) in CONVENTIONS {
            if changed {
                census = Census::take(&self.program);
            }
            changed = self.apply(name, |program| pass(program, &census))?;
        }
        // The parts of one value may themselves be worth taking apart.
        if size <= MAX_SMALL_SIZE {
            self.simplify(Census::take(&self.program), &mut allowance)?;
            let census = Census::take(&self.program);
            self.apply("unbox", |program| optimise::unbox(program, &census))?;
        }
        allowance.is_last = true;
        self.simplify(Census::take(&self.program), &mut allowance)?;
        self.apply("flow", flow::flow)
    }

    /// Runs a pass that replaces operations which have effects, so that they cannot be matched.
    fn rewrite<T>(
        &mut self,
        name: &'static str,
        pass: impl FnOnce(&mut Program) -> T,
    ) -> ControlFlow<Stop, T> {
        let result = pass(&mut self.program);
        self.after(name, None).map_continue(|()| result)
    }

    fn simplify(&mut self, census: Census, allowance: &mut Allowance) -> ControlFlow<Stop, bool> {
        let changed = self.rewrite("simplify", |it| optimise::simplify(it, census, allowance))?;
        self.apply("prune", optimise::prune).map_continue(|()| changed)
    }

    /// Runs a pass that changes the program in place.
    fn apply<T>(
        &mut self,
        name: &'static str,
        pass: impl FnOnce(&mut Program) -> T,
    ) -> ControlFlow<Stop, T> {
        let effects = self.options.check.then(|| Effects::of(&self.program));
        let result = pass(&mut self.program);
        self.after(name, effects).map_continue(|()| result)
    }

    fn after(&mut self, pass: &'static str, effects_before: Option<Effects>) -> ControlFlow<Stop> {
        match &mut self.stop_after {
            Some(point) if point.pass != pass => {}
            Some(Point { run: ..=1, .. }) => return ControlFlow::Break(Stop::Reached),
            Some(point) => point.run -= 1,
            None => {}
        }
        let kept = |()| effects_before.map_or(Ok(()), |effects| effects.check_kept(&self.program));
        if self.options.check
            && let Err(fault) = check(&self.program, self.stage).and_then(kept)
        {
            let fault = fault.to_string();
            return ControlFlow::Break(Stop::Failed(BackendError::Miscompiled { pass, fault }));
        }
        ControlFlow::Continue(())
    }
}
