//! Simplifies calls: fits arguments to a known function's parameters, and decides what to inline.
//!
//! A function is inlined if it is no bigger than its call, or if it is small, or if it is of
//! moderate size and the call passes it a known function to apply. All but the first kind draw on
//! an allowance, so the program grows by at most a constant factor.

use miniml_syntax::with_stack;

use super::Simplifier;
use super::joins::Pending;
use crate::ir::*;
use crate::optimise::wrapper::is_wrapper;

// Sizes are roughly in instructions.
const TINY: u32 = 4;
const SMALL: u32 = 24;
const BONUS_FOR_KNOWN_DATA: u32 = 12;
const BONUS_FOR_KNOWN_FUNCTION: u32 = 200;
const SMALL_RECURSIVE: u32 = 32;
const MAX_DEPTH: u32 = 24;

/// What the rounds of simplification may spend between them.
pub struct Allowance {
    growth: u32,
    /// The last round also does what would hide something from the other passes: it inlines small
    /// recursive functions in themselves, and forgets that a widened integer is small.
    pub is_last: bool,
}

impl Allowance {
    pub fn for_program(program: &Program) -> Self {
        Self { growth: u32::try_from(4000 + program.size()).unwrap_or(u32::MAX), is_last: false }
    }
}

/// What a caller needs to know of a new function.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    /// It is complete, and not being copied just now.
    is_available: bool,
    is_recursive: bool,
    captures_continuation: bool,
    size: u32,
    /// While the function is being unrolled, what to inline in its place.
    first_copy: Option<FuncId>,
}

impl Simplifier<'_> {
    pub(super) fn summarise(&mut self, function: FuncId, size: u32, is_recursive: bool) {
        let captures_continuation = self.program.captures_continuation(function);
        let size = if is_wrapper(self.program, function) { 0 } else { size };
        self.summaries[function] = Summary {
            is_available: true,
            is_recursive,
            captures_continuation,
            size,
            first_copy: None,
        };
    }

    /// Ends the current block as the call `exit` would, which has new operands and an old target.
    pub(super) fn call(&mut self, mut exit: Exit) {
        let Some(callee) = self.program.named_function(exit.args[0]) else {
            vars(&exit.args[..1]).for_each(|var| self.program.vars[var].applied = true);
            return self.emit_call(exit);
        };
        if exit.kind == ExitKind::Call(Callee::Unknown) {
            self.changed = true;
            let (given, arity) = (exit.args.len() - 1, self.program.arity(callee));
            if given < arity {
                return self.apply_partly(callee, &exit);
            } else if given > arity {
                return self.apply_in_two_steps(arity, &exit);
            } else if self.program.functions[callee].tupled {
                let (tuple, width) =
                    (exit.args.remove(1), self.program.params(callee).len() as u32);
                for index in 0..width {
                    let read = Op::Field { index, width };
                    exit.args.push(self.evaluate(read, Atoms::from_slice(&[tuple]), SiteId::NONE));
                }
            }
            exit.kind = ExitKind::Call(Callee::Known);
        }
        let body = self.summaries[callee].first_copy.unwrap_or(callee);
        if self.is_worth_inlining(body, &exit) {
            return self.inline(body, &exit.args[1..], &exit);
        }
        for (index, &arg) in exit.args[1..].iter().enumerate() {
            let applied = self.program.vars[self.program.params(callee)[index]].applied;
            arg.var().inspect(|&var| self.program.vars[var].applied |= applied);
        }
        self.emit_call(exit);
    }

    fn is_tail(&self, call: &Exit) -> bool {
        self.context.handler.is_none() && self.returns(call.targets[0])
    }

    fn emit_call(&mut self, mut exit: Exit) {
        self.protect();
        if self.is_tail(&exit) {
            exit.targets[0] = self.program.functions[self.function].ret;
            return self.close(exit);
        }
        let then = self.successor(0);
        self.program.blocks[then].params = self.program.params_like(exit.targets[0]);
        self.program.blocks[then].params.iter().for_each(|&it| self.defined[it].0 = self.function);
        let old_target = std::mem::replace(&mut exit.targets[0], then);
        self.close(exit);
        self.move_to(then);
        self.goto(old_target, &atoms(&self.program.blocks[then].params));
    }

    /// `f a`, with `f` of two parameters, is `fn b => f a b`.
    fn apply_partly(&mut self, callee: FuncId, exit: &Exit) {
        let missing = self.program.arity(callee) - (exit.args.len() - 1);
        let partial = self.program.function(self.program.functions[callee].name.clone(), missing);
        let Function { var, entry, ret, .. } = self.program.functions[partial];
        let args = [&exit.args[1..], &atoms(self.program.params(partial))].concat();
        self.program.blocks[entry].exit = Exit::call(Callee::Known, exit.args[0], &args, ret);
        self.program.order(partial);
        self.copy_group(&[partial]);
        self.goto(exit.targets[0], &self.substitute(&[Atom::Var(var)]));
    }

    /// `f a b`, with `f` of one parameter, is `let val g = f a in g b end`.
    fn apply_in_two_steps(&mut self, arity: usize, exit: &Exit) {
        let steps = self.program.function(self.program.functions[self.function].name.clone(), 0);
        let Function { entry, ret, .. } = self.program.functions[steps];
        let second = self.program.block(1);
        let result = self.program.blocks[second].params[0];
        self.uses[result] = 1;
        let (now, later) = exit.args[1..].split_at(arity);
        for (block, function, args, then) in
            [(entry, exit.args[0], now, second), (second, Atom::Var(result), later, ret)]
        {
            self.program.blocks[block].exit =
                Exit::call(Callee::Unknown, function, args, then).at(exit.site);
        }
        self.program.order(steps);
        self.inline(steps, &[], &exit.clone().at(SiteId::NONE));
    }

    fn is_worth_inlining(&mut self, callee: FuncId, call: &Exit) -> bool {
        let Summary { is_available, is_recursive, captures_continuation, size, .. } =
            self.summaries[callee];
        if !is_available
            || is_recursive
            || self.context.inlining_depth >= MAX_DEPTH
            || (captures_continuation && !self.is_tail(call))
        {
            return false;
        }
        let bonuses =
            self.program.params(callee).iter().zip(&call.args[1..]).map(|(&param, &arg)| {
                let VarData { applied, inspected, .. } = self.program.vars[param];
                match self.program.named_function(arg) {
                    Some(_) if applied => BONUS_FOR_KNOWN_FUNCTION,
                    _ if inspected && !self.context.is_cold && self.form(arg).is_some() => {
                        BONUS_FOR_KNOWN_DATA
                    }
                    _ => 0,
                }
            });
        let base = match self.context.is_cold {
            _ if self.summaries[self.function].first_copy == Some(callee) => SMALL_RECURSIVE,
            true => TINY,
            false => SMALL,
        };
        // Even tiny functions can multiply one another, but never without nesting.
        let cost =
            if self.context.inlining_depth < 2 { size.saturating_sub(TINY) } else { size + 1 };
        let affordable = size <= base + bonuses.sum::<u32>() && cost <= self.allowance.growth;
        if affordable {
            self.allowance.growth -= cost;
        }
        affordable
    }

    fn inline(&mut self, callee: FuncId, args: &[Atom], call: &Exit) {
        self.changed = true;
        let around = self.context;
        self.context.call = call.site;
        self.context.inlining_depth += 1;
        self.pending[self.program.functions[callee].ret] =
            Pending::redirected(self.resolve(call.targets[0]));
        self.summaries[callee].is_available = false;
        with_stack(|| self.copy_body(callee, args));
        self.summaries[callee].is_available = true;
        self.context = around;
    }

    /// Copies a small recursive function a second time, with the first copy inlined at its calls of
    /// itself. That halves the calls, and saves the one that only finds the base case.
    pub(super) fn unroll(&mut self, old: FuncId, new: FuncId) {
        let summary = self.summaries[new];
        let is_small = summary.is_recursive && summary.size <= SMALL_RECURSIVE;
        let is_leaf = || self.program.blocks_of(new).flat_map(Block::functions).next().is_none();
        if !(self.allowance.is_last && is_small && is_leaf()) {
            return;
        }
        let first = self.program.function_like(new);
        let Function { entry, ret, .. } = self.program.functions[first];
        self.program.functions[first] = self.program.functions[new].clone();
        (self.program.functions[new].entry, self.program.functions[new].ret) = (entry, ret);
        self.summaries[first] = Summary { is_recursive: false, ..summary };
        self.summaries[new].first_copy = Some(first);
        self.copy_function(old, new);
    }
}
