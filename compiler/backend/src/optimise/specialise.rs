//! Lets a recursive higher-order function be specialised to its function argument.
//!
//! When every recursive call passes a function parameter on unchanged, the recursion moves to an
//! inner function in which that parameter is free. The outer function is then not recursive, and
//! inlining it gives each caller a copy of the recursion with its own argument known.

use super::Census;
use crate::ir::*;

pub fn specialise(program: &mut Program, census: &Census) -> bool {
    let mut changed = false;
    for &function in &census.functions {
        let inside = census.calls[function].iter().filter(|c| census.encloses(function, c.caller));
        let recursive_calls: Vec<BlockId> = inside.map(|call| call.block).collect();
        let is_fixed = |(index, &param): (usize, &Var)| {
            let passes =
                |&call: &BlockId| program.blocks[call].exit.args[index + 1] == Atom::Var(param);
            program.vars[param].applied && recursive_calls.iter().all(passes)
        };
        let fixed: Vec<bool> = program.params(function).iter().enumerate().map(is_fixed).collect();
        let called_from_outside = recursive_calls.len() < census.calls[function].len();
        if called_from_outside && !recursive_calls.is_empty() && fixed.contains(&true) {
            move_recursion_inward(program, function, &recursive_calls, &fixed);
            changed = true;
        }
    }
    changed
}

fn move_recursion_inward(program: &mut Program, outer: FuncId, calls: &[BlockId], fixed: &[bool]) {
    let inner = program.function(program.functions[outer].name.clone(), 0);
    let Function { var: inner_name, entry, ret, .. } = program.functions[inner];
    let Function { entry: body, ret: body_ret, .. } = program.functions[outer];
    (program.functions[inner].entry, program.functions[inner].ret) = (body, body_ret);
    (program.functions[outer].entry, program.functions[outer].ret) = (entry, ret);

    let mut passed = Atoms::new();
    for (param, &is_fixed) in
        std::mem::take(&mut program.blocks[body].params).into_iter().zip(fixed)
    {
        let outer_param = if is_fixed { param } else { program.var() };
        program.blocks[entry].params.push(outer_param);
        if !is_fixed {
            program.blocks[body].params.push(param);
            passed.push(Atom::Var(outer_param));
        }
    }
    program.blocks[entry].stmts.push(Stmt::Functions(vec![inner]));
    program.blocks[entry].exit = Exit::call(Callee::Known, Atom::Var(inner_name), &passed, ret);

    for &call in calls {
        let args = &mut program.blocks[call].exit.args;
        let varying =
            args[1..].iter().zip(fixed).filter(|(_, fixed)| !**fixed).map(|(&arg, _)| arg);
        *args = [Atom::Var(inner_name)].into_iter().chain(varying).collect();
    }
    program.order(inner);
    program.order(outer);
}
