//! Wrappers: what a function's closures call, once its known calls have a convention of their own.

use super::Census;
use super::census::CallSite;
use crate::ir::*;

/// A function with more statements than this does real work.
const MAX_STATEMENTS: usize = 32;

/// Hands the name of `worker` to a new function that calls it, and gives that call.
pub fn wrap(program: &mut Program, worker: FuncId, census: &Census) -> CallSite {
    let wrapper = program.function_like(worker);
    let outer_name = program.functions[worker].var;
    let Function { var: inner_name, entry, ret, .. } = program.functions[wrapper];
    for (function, var) in [(wrapper, outer_name), (worker, inner_name)] {
        program.functions[function].var = var;
        program.vars[var].function = Some(function);
    }
    program.vars[inner_name].lasting = program.vars[outer_name].lasting;
    let args = atoms(program.params(wrapper));
    program.blocks[entry].exit = Exit::call(Callee::Known, Atom::Var(inner_name), &args, ret);
    program.order(wrapper);
    // Later functions go first, and their definitions are near the end of the block.
    for stmt in program.blocks[census.defined_in[worker]].stmts.iter_mut().rev() {
        if let Stmt::Functions(group) = stmt
            && group.contains(&worker)
        {
            group.push(wrapper);
            break;
        }
    }
    CallSite { caller: wrapper, block: entry }
}

/// Whether a function only takes its arguments apart and passes them on to another.
pub fn is_wrapper(program: &Program, function: FuncId) -> bool {
    let Function { entry, ret, .. } = program.functions[function];
    let Block { stmts, exit, .. } = &program.blocks[entry];
    let takes_apart = |op| matches!(op, Op::Field { .. }) || Bare::unboxed_by(op).is_some();
    exit.kind == ExitKind::Call(Callee::Known)
        && exit.targets[0] == ret
        && stmts.len() <= MAX_STATEMENTS
        && stmts.iter().all(|stmt| matches!(stmt, Stmt::Let(binding) if takes_apart(binding.op)))
}
