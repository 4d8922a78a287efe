//! Follows values through the whole program, to find which can meet, and acts on that.
//!
//! - An application that only one function can reach is marked, and becomes a direct call.
//! - A closure that nothing can apply is not made.
//! - A record that is built only to be a field of another block is merged into that block.
//!
//! It must be the last pass of the optimiser, since copying a function would make a mark untrue.

mod classes;
mod merge;
mod references;
mod survey;

use self::classes::Sole;
pub use self::references::references;
use self::survey::Flows;
use crate::ir::*;
use crate::optimise::prune;

pub fn flow(program: &mut Program) {
    let Some(mut flows) = Flows::survey(program) else { return };
    let blocks = flows.reached.iter().flat_map(|&function| &program.functions[function].blocks);
    let blocks: Vec<BlockId> = blocks.copied().collect();
    for &block in &blocks {
        mark_callee(program, block, &mut flows);
        drop_unapplied(program, block, &mut flows);
    }
    merge::merge_records(program, &blocks, &mut flows);
    // The functions that were not reached do not agree with the new layouts.
    prune(program);
}

fn mark_callee(program: &mut Program, block: BlockId, flows: &mut Flows) {
    let exit = &program.blocks[block].exit;
    if exit.kind == ExitKind::Call(Callee::Unknown)
        && let Some(closure) = exit.args[0].var()
        && let Some(Sole::One(function)) = flows.facts(closure).map(|facts| facts.function)
    {
        program.vars[closure].closure_of = Some(function);
    }
}

fn drop_unapplied(program: &mut Program, block: BlockId, flows: &mut Flows) {
    let Block { stmts, exit, .. } = &mut program.blocks[block];
    let callees = usize::from(exit.is_call());
    let operands = stmts.iter_mut().filter_map(Stmt::as_let_mut).flat_map(|it| &mut it.args);
    for operand in operands.chain(&mut exit.args[callees..]) {
        if let Some(name) = operand.var().filter(|&var| program.vars[var].function.is_some())
            && !flows.facts(name).is_some_and(|facts| facts.is_applied)
        {
            *operand = Atom::UNIT;
        }
    }
}
