//! Makes arrays of one element of the references that hold reals, since the machine keeps the reals of
//! an array bare.
//!
//! Only the instructions for arrays can read such a one, so all the references that may meet are
//! changed together. The pass for arrays then removes the boxing.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

use super::survey::Flows;
use crate::ir::*;
use crate::optimise::Census;

pub fn references(program: &mut Program, census: &Census) -> bool {
    let mut unboxed = EntitySet::new();
    for unboxing in lets(program, &census.functions).filter(|binding| binding.op == Op::Unbox) {
        vars(&unboxing.args).for_each(|real| _ = unboxed.insert(real));
    }
    let is_read = |binding: &&Let| binding.op == Op::RefGet;
    if !lets(program, &census.functions).filter(is_read).any(|read| unboxed.contains(read.var)) {
        return false;
    }
    let Some(mut flows) = Flows::survey(program) else { return false };
    let reached = std::mem::take(&mut flows.reached);

    // A class may mix types, and an array costs more to make. So most of its reads must be of reals.
    let mut balances = FxHashMap::<_, isize>::default();
    for read in lets(program, &reached).filter(is_read) {
        let is_free = |cell: &Var| flows.facts(*cell).is_some_and(|facts| !facts.is_exposed);
        if let Some(class) = read.args[0].var().filter(is_free).and_then(|cell| flows.class(cell)) {
            *balances.entry(class).or_default() += if unboxed.contains(read.var) { 1 } else { -1 };
        }
    }

    let mut changed = false;
    let blocks: Vec<BlockId> =
        reached.iter().flat_map(|&it| program.functions[it].blocks.clone()).collect();
    for block in blocks {
        for binding in program.blocks[block].stmts.iter_mut().filter_map(Stmt::as_let_mut) {
            let (cell, op, position, number) = match binding.op {
                Op::RefNew => (Some(binding.var), Op::ArrayNew, 0, 1),
                Op::RefGet => (binding.args[0].var(), Op::ArraySub, 1, 0),
                Op::RefSet => (binding.args[0].var(), Op::ArrayUpdate, 1, 0),
                _ => continue,
            };
            if cell.and_then(|cell| balances.get(&flows.class(cell)?)).is_some_and(|&it| it > 0) {
                binding.args.insert(position, Atom::Int(number));
                (binding.op, changed) = (op, true);
            }
        }
    }
    changed
}

fn lets<'a>(program: &'a Program, functions: &'a [FuncId]) -> impl Iterator<Item = &'a Let> {
    functions.iter().flat_map(|&function| program.blocks_of(function)).flat_map(Block::lets)
}
