//! Checks the shape of each flow graph, and gives its dominators. Expects exits that fit.

use cranelift_entity::EntitySet;

use super::{Checked, Rule};
use crate::ir::*;

pub fn check(program: &Program, functions: &[FuncId], dominators: &mut Dominators) -> Checked {
    let mut owned = EntitySet::new();
    for &function in functions {
        order(program, function, &mut owned)?;
        let cfg = Cfg::new(program, function);
        let is_plain =
            cfg.predecessors(0).len() == 0 && program.blocks[cfg.blocks[0]].handler.is_none();
        Rule::PlainEntry.require(is_plain, || function.to_string())?;
        cfg.add_dominators(program, dominators);
        for position in 0..cfg.blocks.len() {
            returning(program, function, cfg.blocks[position])?;
            ways_in(program, function, &cfg, position, dominators)?;
        }
    }
    Ok(())
}

fn order(program: &Program, function: FuncId, owned: &mut EntitySet<BlockId>) -> Checked {
    let Function { blocks, entry, .. } = &program.functions[function];
    let is_listed = |block| blocks.get(program.position(block)) == Some(&block);
    let mut is_reached: Vec<bool> = blocks.iter().map(|block| block == entry).collect();
    Rule::Order.require(blocks.first() == Some(entry), || format!("the entry of {function}"))?;
    for (position, &id) in blocks.iter().enumerate() {
        let block = &program.blocks[id];
        let is_in_order = block.position as usize == position
            && is_reached[position]
            && block.successors().all(is_listed)
            && !owned.contains(id);
        Rule::Order.require(is_in_order, || format!("{id} of {function}"))?;
        owned.insert(id);
        block.successors().for_each(|next| is_reached[program.position(next)] = true);
    }
    Ok(())
}

fn returning(program: &Program, function: FuncId, id: BlockId) -> Checked {
    let ret = program.functions[function].ret;
    let Block { params, stmts, exit, handler, .. } = &program.blocks[id];
    let is_plain = match exit.kind {
        ExitKind::Return => {
            id == ret && stmts.is_empty() && handler.is_none() && exit.args == atoms(params)
        }
        _ if id == ret => false,
        ExitKind::Jump => true,
        ExitKind::Call(_) => exit.targets[0] != ret || handler.is_none(),
        _ => !exit.targets.contains(&ret),
    };
    Rule::PlainReturn.require(is_plain && *handler != Some(ret), || format!("{id} of {function}"))
}

fn ways_in(
    program: &Program,
    function: FuncId,
    cfg: &Cfg,
    position: usize,
    dominators: &Dominators,
) -> Checked {
    let id = cfg.blocks[position];
    let place = || format!("{id} of {function}");
    let source = |from: usize| &program.blocks[cfg.blocks[from]];
    let jumps = |from| source(from).exit.jump_target() == Some(id);
    let raises = |from| source(from).handler == Some(id);
    let only_jumps = |from| jumps(from) && !raises(from);
    let only_raises = |from| !source(from).exit.targets.contains(&id);

    let is_dominated = |from: usize| dominators.dominates(id, cfg.blocks[from]);
    Rule::Reducible.require(cfg.back_edges(position).all(is_dominated), place)?;
    Rule::JumpClosesLoop.require(cfg.back_edges(position).all(only_jumps), place)?;
    let may_merge = id == program.functions[function].ret
        || cfg.predecessors(position).all(only_jumps)
        || cfg.predecessors(position).all(only_raises);
    Rule::OnlyJumpsMerge.require(may_merge || cfg.predecessors(position).len() == 1, place)
}
