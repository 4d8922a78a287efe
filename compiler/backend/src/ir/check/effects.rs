//! Checks what the optimiser assumes of effects, and that a pass has left them where they were.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_bytecode::Global;
use rustc_hash::FxHashSet;

use super::{Checked, Rule};
use crate::ir::*;

pub(super) fn check(program: &Program, functions: &[FuncId]) -> Checked {
    let runs_once = Cfg::new(program, program.main).runs_once(program);
    let mut written = FxHashSet::default();
    for &function in functions {
        let is_declared = program.reentrant || !program.captures_continuation(function);
        Rule::Reentrancy.require(is_declared, || function.to_string())?;
        for (position, block) in program.blocks_of(function).enumerate() {
            let mut made_here = FxHashSet::default();
            for Let { var, op, args, .. } in block.lets() {
                let is_once = match *op {
                    Op::SetGlobal(global) if program.globals[global] == Global::Private => {
                        function == program.main && runs_once[position] && written.insert(global)
                    }
                    Op::Closure(_) => made_here.insert(Atom::Var(*var)),
                    Op::SetCapture(_) => made_here.contains(&args[0]),
                    _ => true,
                };
                Rule::WrittenOnce.require(is_once, || format!("{var} = {op:?}"))?;
            }
        }
    }
    Ok(())
}

/// The operations of each block whose place matters, as they were before a pass.
pub struct Effects {
    blocks: SecondaryMap<BlockId, Placed>,
}

#[derive(Clone, Default)]
struct Placed {
    bindings: Vec<Let>,
    handler: Option<BlockId>,
}

impl Effects {
    pub fn of(program: &Program) -> Self {
        let mut blocks = SecondaryMap::new();
        for function in program.all_functions() {
            for &id in &program.functions[function].blocks {
                let block = &program.blocks[id];
                let bindings = placed(block).cloned().collect();
                blocks[id] = Placed { bindings, handler: block.handler };
            }
        }
        Self { blocks }
    }

    /// Checks `program` after the pass. What can be dropped may have gone, and so may the writes
    /// of a reference that has itself gone. A block without a handler may have got one, by moving
    /// into a caller.
    pub fn check_kept(&self, program: &Program) -> Checked {
        let functions = program.all_functions();
        let ids = || functions.iter().flat_map(|&function| &program.functions[function].blocks);
        let mut bound = EntitySet::new();
        for block in ids().map(|&id| &program.blocks[id]) {
            let results = block.lets().map(|binding| &binding.var);
            block.params.iter().chain(results).for_each(|&var| _ = bound.insert(var));
        }
        let may_go = |Let { op, args, .. }: &Let| match (op, args.first()) {
            (Op::RefSet, Some(&Atom::Var(cell))) => !bound.contains(cell),
            _ => op.effect(args).can_drop(),
        };
        for &id in ids() {
            let (before, block) = (&self.blocks[id], &program.blocks[id]);
            let mut now = placed(block).peekable();
            let all_stay = (before.bindings.iter())
                .all(|old| now.next_if(|new| new.var == old.var).is_some() || may_go(old));
            let is_guarded = before.handler.is_none() || before.handler == block.handler;
            let is_kept = all_stay && now.next().is_none() && is_guarded;
            Rule::EffectsStay.require(is_kept, || id.to_string())?;
        }
        Ok(())
    }
}

/// Leaves out immutable allocations, and what [`Rule::WrittenOnce`] covers.
fn placed(block: &Block) -> impl Iterator<Item = &Let> {
    use Op::*;
    block.lets().filter(|Let { op, args, .. }| {
        op.effect(args) != Effect::Pure
            && !matches!(op, Block(_) | Box | BoxWord64 | BoxInt64 | Closure(_))
            && !matches!(op, GetGlobal(_) | SetGlobal(_) | SetCapture(_))
    })
}
