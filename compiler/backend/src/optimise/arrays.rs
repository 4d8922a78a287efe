//! Reads and writes the elements of arrays of reals as bare reals.
//!
//! An array is of reals if any element that is read from it is unboxed, or any that is written to it
//! has been boxed. Each access then boxes or unboxes for itself, which the simplifier cancels.

use cranelift_entity::EntitySet;

use super::Census;
use crate::ir::*;

pub fn arrays(program: &mut Program, census: &Census) -> bool {
    let of_reals = arrays_of_reals(program, census);
    let is_access = |stmt: &Stmt| {
        matches!(stmt, Stmt::Let(Let { op: Op::ArraySub | Op::ArrayUpdate, args, .. })
            if args[0].var().is_some_and(|array| of_reals.contains(array)))
    };
    let mut changed = false;
    for &function in &census.functions {
        for index in 0..program.functions[function].blocks.len() {
            let block = program.functions[function].blocks[index];
            if !program.blocks[block].stmts.iter().any(is_access) {
                continue;
            }
            changed = true;
            for stmt in std::mem::take(&mut program.blocks[block].stmts) {
                let stmt = match (is_access(&stmt), stmt) {
                    (true, Stmt::Let(access)) => Stmt::Let(on_reals(program, block, access)),
                    (_, other) => other,
                };
                program.blocks[block].stmts.push(stmt);
            }
        }
    }
    changed
}

fn arrays_of_reals(program: &Program, census: &Census) -> EntitySet<Var> {
    let lets =
        || census.functions.iter().flat_map(|&it| program.blocks_of(it)).flat_map(Block::lets);
    let (mut reals, mut arrays) = (EntitySet::new(), EntitySet::new());
    let mut accesses = Vec::new();
    for Let { var, op, args, .. } in lets() {
        match op {
            Op::Box => _ = reals.insert(*var),
            Op::Unbox => vars(args).for_each(|real| _ = reals.insert(real)),
            Op::ArraySub => accesses.push((args[0], Atom::Var(*var))),
            Op::ArrayUpdate => accesses.push((args[0], args[2])),
            _ => {}
        }
    }
    for (array, element) in accesses {
        let is_constant = matches!(program.constants.get(element), Some(Constant::Real(_)));
        if is_constant || element.var().is_some_and(|var| reals.contains(var)) {
            vars(&[array]).for_each(|array| _ = arrays.insert(array));
        }
    }
    arrays
}

/// Appends the first half of an access to `block`, and gives the second.
fn on_reals(program: &mut Program, block: BlockId, mut access: Let) -> Let {
    if access.op == Op::ArraySub {
        let real = program.append(block, Op::RealArraySub, &access.args, access.site);
        return Let { op: Op::Box, args: atoms(&[real]), site: SiteId::NONE, ..access };
    }
    access.args[2] = Atom::Var(program.append(block, Op::Unbox, &access.args[2..], SiteId::NONE));
    Let { op: Op::RealArrayUpdate, ..access }
}
