//! Tests for the base case of a tree recursion before each recursive call, and so saves that call.
//!
//! At least half of the calls in a walk of a tree are for its leaves. A function that calls itself
//! only once on each path is left alone: it would test twice at each step to save a single call.
//!
//! Expects selected branches, and functions that are not yet closed.

use crate::ir::*;

/// How many empty blocks are followed, to the test and from there to the return.
const MAX_JUMPS: usize = 4;

/// A function's first test, and what it returns at once on one outcome, in terms of its parameters.
struct BaseCase {
    test: Test,
    operands: Atoms,
    /// The index of the arm that returns.
    arm: usize,
    results: Atoms,
}

pub fn peel(program: &mut Program) {
    for function in program.all_functions() {
        let Some(base) = base_case(program, function) else { continue };
        let calls = branching_calls(program, function);
        if !calls.is_empty() {
            calls.iter().for_each(|&call| test_first(program, function, call, &base));
            program.order(function);
        }
    }
}

/// `atoms`, with each of `params` replaced by its argument.
fn substituted(atoms: &[Atom], params: &[Var], args: &[Atom]) -> Atoms {
    let position = |atom: Atom| params.iter().position(|&param| atom == Atom::Var(param));
    atoms.iter().map(|&atom| position(atom).map_or(atom, |index| args[index])).collect()
}

/// The parameters that have been passed on a way from the entry, and their arguments.
#[derive(Clone, Default)]
struct Path {
    params: Vec<Var>,
    args: Vec<Atom>,
}

impl Path {
    /// Follows jumps to another kind of exit, if nothing is computed on the way.
    fn follow<'a>(
        &mut self,
        program: &'a Program,
        mut block: BlockId,
    ) -> Option<(&'a Exit, Atoms)> {
        for _ in 0..MAX_JUMPS {
            let Block { stmts, exit, .. } = &program.blocks[block];
            let args =
                stmts.is_empty().then(|| substituted(&exit.args, &self.params, &self.args))?;
            let Some(target) = exit.jump_target() else { return Some((exit, args)) };
            if program.position(target) <= program.position(block) {
                return None;
            }
            self.params.extend(&program.blocks[target].params);
            self.args.extend(args);
            block = target;
        }
        None
    }
}

fn base_case(program: &Program, function: FuncId) -> Option<BaseCase> {
    let mut path = Path::default();
    let (exit, operands) = path.follow(program, program.functions[function].entry)?;
    let ExitKind::If(test) = exit.kind else { return None };
    let (arm, results) = exit.targets.iter().enumerate().find_map(|(arm, &target)| {
        let (last, results) = path.clone().follow(program, target)?;
        (last.kind == ExitKind::Return).then_some((arm, results))
    })?;
    (test != Test::Equal).then_some(BaseCase { test, operands, arm, results })
}

/// The blocks in which a function calls itself, if one path can pass two such calls.
fn branching_calls(program: &Program, function: FuncId) -> Vec<BlockId> {
    let Function { ref blocks, ret, .. } = program.functions[function];
    let (mut calls, mut is_branching) = (Vec::new(), false);
    let mut follows_call = vec![false; blocks.len()];
    for (position, block) in program.blocks_of(function).enumerate() {
        let is_call = program.callee(&block.exit) == Some(function) && block.exit.targets[0] != ret;
        if is_call {
            calls.push(blocks[position]);
        }
        if is_call || follows_call[position] {
            for next in block.successors().map(|next| program.position(next)) {
                // A tail call has become a jump back to the start.
                is_branching |= next <= position || (is_call && follows_call[position]);
                follows_call[next] = true;
            }
        }
    }
    if is_branching { calls } else { Vec::new() }
}

fn test_first(program: &mut Program, function: FuncId, block: BlockId, base: &BaseCase) {
    let mut call = std::mem::take(&mut program.blocks[block].exit);
    let for_call = |atoms: &[Atom]| substituted(atoms, program.params(function), &call.args[1..]);
    let (operands, results) = (for_call(&base.operands), for_call(&base.results));
    let (then, [returning, calling, called]) = (call.targets[0], [0; 3].map(|_| program.block(0)));
    let received = program.params_like(then);
    program.blocks[returning].exit = Exit::jump(then, &results);
    program.blocks[called].exit = Exit::jump(then, &atoms(&received));
    program.blocks[called].params = received;
    call.targets[0] = called;
    program.blocks[calling].exit = call;
    program.blocks[calling].handler = program.blocks[block].handler;
    let arms = if base.arm == 0 { [returning, calling] } else { [calling, returning] };
    program.blocks[block].exit = Exit::new(ExitKind::If(base.test), &operands, &arms);
}
