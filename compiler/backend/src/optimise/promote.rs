//! Keeps a reference that never leaves its function in variables instead of the heap.
//!
//! Its contents become a parameter of each join point where they are still wanted. A reference
//! stays as it is if a handler reads it, or if it lives across a call that may return twice: a
//! second return would restore a variable, but must not restore a reference.
//!
//! A reference that is only ever read, by whichever functions, is replaced by its contents.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Census;
use crate::ir::*;

pub fn promote(program: &mut Program, census: &Census) -> bool {
    let mut changed = false;
    for &function in &census.functions {
        let cells = local_cells(program, function, &census.uses);
        if cells.is_empty() {
            continue;
        }
        let cfg = Cfg::new(program, function);
        let mut carried = vec![Vec::new(); cfg.blocks.len()];
        let mut promoted = FxHashSet::default();
        let limit = MAX_LIVE_BLOCKS.min((MAX_WORK / cells.len()).max(MIN_LIVE_BLOCKS));
        for cell in cells {
            if let Some(blocks) = live_range(program, &cfg, &cell, limit) {
                promoted.insert(cell.var);
                blocks.into_iter().for_each(|block| carried[block].push(cell.var));
            }
        }
        if !promoted.is_empty() {
            rewrite(program, &cfg, &promoted, &carried);
            changed = true;
        }
    }
    changed | replace_unwritten(program, census)
}

fn replace_unwritten(program: &mut Program, census: &Census) -> bool {
    let blocks =
        || census.functions.iter().flat_map(|&function| &program.functions[function].blocks);
    let mut reads: SecondaryMap<Var, u32> = SecondaryMap::new();
    let mut made = Vec::new();
    for binding in blocks().flat_map(|&block| program.blocks[block].lets()) {
        match (binding.op, &binding.args[..]) {
            (Op::RefNew, _) => made.push(binding.var),
            (Op::RefGet, &[Atom::Var(cell)]) => reads[cell] += 1,
            _ => {}
        }
    }
    let unwritten: FxHashSet<Var> =
        made.into_iter().filter(|&cell| reads[cell] == census.uses[cell]).collect();
    for &block in blocks().take_while(|_| !unwritten.is_empty()) {
        for binding in program.blocks[block].stmts.iter_mut().filter_map(Stmt::as_let_mut) {
            let cell = match binding.op {
                Op::RefNew => Some(binding.var),
                Op::RefGet => binding.args[0].var(),
                _ => None,
            };
            if cell.is_some_and(|cell| unwritten.contains(&cell)) {
                binding.op = Op::Copy;
            }
        }
    }
    !unwritten.is_empty()
}

/// Bounds the work on one reference, which a long main function could make quadratic.
const MAX_LIVE_BLOCKS: usize = 2000;
/// The references of a function share this bound, but each may have [`MIN_LIVE_BLOCKS`].
const MAX_WORK: usize = 200_000;
const MIN_LIVE_BLOCKS: usize = 64;

struct Cell {
    var: Var,
    made_in: usize,
    /// The block of each read and write.
    accessed_in: Vec<usize>,
}

/// The references that `function` makes, and that nothing but it reads, writes or sees.
fn local_cells(program: &Program, function: FuncId, uses: &SecondaryMap<Var, u32>) -> Vec<Cell> {
    let (mut cells, mut indices) = (Vec::new(), FxHashMap::default());
    for (position, block) in program.blocks_of(function).enumerate() {
        for &Let { var, op, ref args, .. } in block.lets() {
            if op == Op::RefNew {
                indices.insert(Atom::Var(var), cells.len());
                cells.push(Cell { var, made_in: position, accessed_in: Vec::new() });
            } else if matches!(op, Op::RefGet | Op::RefSet)
                && let Some(&index) = indices.get(&args[0])
            {
                cells[index].accessed_in.push(position);
            }
        }
    }
    cells.retain(|cell| cell.accessed_in.len() == uses[cell.var] as usize);
    cells
}

/// The blocks that the reference is live into, if it can be promoted and they are within `limit`.
fn live_range(program: &Program, cfg: &Cfg, cell: &Cell, limit: usize) -> Option<FxHashSet<usize>> {
    let (mut live, mut pending) = (FxHashSet::default(), cell.accessed_in.clone());
    while let Some(position) = pending.pop() {
        if position == cell.made_in || !live.insert(position) {
            continue;
        }
        for from in cfg.predecessors(position) {
            let source = &program.blocks[cfg.blocks[from]];
            if source.handler == Some(cfg.blocks[position])
                || (program.reentrant && source.exit.is_call())
                || live.len() > limit
            {
                return None;
            }
            pending.push(from);
        }
    }
    Some(live)
}

/// `carried` lists the promoted references that are live into each block.
fn rewrite(program: &mut Program, cfg: &Cfg, promoted: &FxHashSet<Var>, carried: &[Vec<Var>]) {
    let is_join = |position: usize| cfg.predecessors(position).len() > 1;
    let mut contents_after: Vec<FxHashMap<Var, Atom>> = Vec::new();
    for (position, &id) in cfg.blocks.iter().enumerate() {
        let mut contents = FxHashMap::default();
        for &cell in &carried[position] {
            let value = match cfg.predecessors(position).next() {
                Some(only) if !is_join(position) => contents_after[only][&cell],
                _ => {
                    let param = program.var();
                    program.blocks[id].params.push(param);
                    Atom::Var(param)
                }
            };
            contents.insert(cell, value);
        }
        let block = &mut program.blocks[id];
        block.stmts.retain_mut(|stmt| {
            stmt.as_let_mut().is_none_or(|b| access(b, promoted, &mut contents))
        });
        if let Some(target) = block.exit.jump_target().map(|target| program.position(target))
            && is_join(target)
        {
            program.blocks[id].exit.args.extend(carried[target].iter().map(|cell| contents[cell]));
        }
        contents_after.push(contents);
    }
}

/// Carries out an operation on a promoted reference, and says whether the binding is still needed.
fn access(
    binding: &mut Let,
    promoted: &FxHashSet<Var>,
    contents: &mut FxHashMap<Var, Atom>,
) -> bool {
    match (binding.op, &binding.args[..]) {
        (Op::RefNew, &[value]) if promoted.contains(&binding.var) => {
            contents.insert(binding.var, value);
            false
        }
        (Op::RefSet, &[Atom::Var(cell), value]) if promoted.contains(&cell) => {
            contents.insert(cell, value);
            false
        }
        (Op::RefGet, &[Atom::Var(cell)]) if promoted.contains(&cell) => {
            (binding.op, binding.args[0]) = (Op::Copy, contents[&cell]);
            true
        }
        _ => true,
    }
}
