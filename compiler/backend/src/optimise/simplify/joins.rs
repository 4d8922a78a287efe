//! Builds the new flow graph.
//!
//! A jump is not emitted when it is met. The new block is left open and noted as an arrival at the
//! old target; a target with one arrival is then simply continued in that block.

use super::Simplifier;
use crate::ir::*;

#[derive(Clone, Default)]
pub(super) struct Pending {
    pub is_header: bool,
    arrivals: Vec<(BlockId, Atoms)>,
    /// The new block, if it exists already, and which of the old parameters it kept.
    built: Option<(BlockId, Vec<bool>)>,
    /// For the return block of a function being inlined, the old block that takes its result.
    redirect: Option<BlockId>,
    /// For a handler, the new block that catches for it, and that block's dominator so far.
    landing: Option<(BlockId, BlockId)>,
}

impl Pending {
    pub fn built(block: BlockId, kept: Vec<bool>) -> Self {
        Self { built: Some((block, kept)), ..Self::default() }
    }

    pub fn redirected(to: BlockId) -> Self {
        Self { redirect: Some(to), ..Self::default() }
    }
}

/// How many empty blocks one jump may skip in one round.
const MAX_SKIPS: usize = 16;

impl Simplifier<'_> {
    /// The old block that `target` stands for.
    pub(super) fn resolve(&self, target: BlockId) -> BlockId {
        self.pending[target].redirect.unwrap_or(target)
    }

    /// Whether a jump to the old block `target` returns from the new function.
    pub(super) fn returns(&self, target: BlockId) -> bool {
        let built = self.pending[self.resolve(target)].built.as_ref();
        built.is_some_and(|(block, _)| *block == self.program.functions[self.function].ret)
    }

    /// Ends the current block with a jump to an old one, or to wherever that is sure to lead.
    pub(super) fn goto(&mut self, target: BlockId, args: &[Atom]) {
        let (mut target, mut args) = (self.resolve(target), Atoms::from(args));
        for _ in 0..MAX_SKIPS {
            let Some((next, passed)) = self.skip(target, &args) else { break };
            (target, args) = (self.resolve(next), passed);
        }
        self.arrive(target, &args);
    }

    /// Where an old block leads when given `args`, if nothing else needs it or its parameters.
    fn skip(&mut self, target: BlockId, args: &[Atom]) -> Option<(BlockId, Atoms)> {
        let Block { params, stmts, exit, .. } = &self.program.blocks[target];
        let uses: u32 = params.iter().map(|&param| self.uses[param]).sum();
        if !stmts.is_empty() || self.pending[target].is_header || uses as usize > exit.args.len() {
            return None;
        }
        let param_index = |atom: Atom| params.iter().position(|&param| atom == Atom::Var(param));
        let uses_here = exit.args.iter().filter(|&&atom| param_index(atom).is_some()).count();
        if uses as usize > uses_here || params.iter().any(|&param| self.program.vars[param].lasting)
        {
            return None;
        }
        let mut operands = self.substitute(&exit.args);
        for (operand, &old) in operands.iter_mut().zip(&exit.args) {
            param_index(old).inspect(|&index| *operand = args[index]);
        }
        if let Some(next) = exit.jump_target() {
            return Some((next, operands));
        }
        let decided = self.decide(&exit.kind, &operands, &exit.targets)?;
        self.changed = true;
        Some(decided)
    }

    pub(super) fn arrive(&mut self, target: BlockId, args: &[Atom]) {
        match &self.pending[target].built {
            Some((block, kept)) => self.close(Exit::jump(*block, &select(args, kept))),
            None => self.pending[target].arrivals.push((self.block, args.into())),
        }
    }

    /// Starts the copy of an old block, unless nothing reaches it.
    pub(super) fn enter(&mut self, cfg: &Cfg, position: usize) -> bool {
        let old = cfg.blocks[position];
        let mut arrivals = std::mem::take(&mut self.pending[old].arrivals);
        if let Some((landing, dominator)) = self.pending[old].landing {
            self.dominators.add(landing, dominator);
            arrivals.push((landing, atoms(&self.program.blocks[landing].params)));
        }
        let values = match &arrivals[..] {
            [] => return false,
            [(block, args)] if !cfg.is_header(position) => {
                self.move_to(*block);
                args.clone()
            }
            _ => self.join(cfg, position, &arrivals),
        };
        for (index, value) in values.into_iter().enumerate() {
            self.bind(self.program.blocks[old].params[index], value);
        }
        true
    }

    /// Builds the block where `arrivals` meet, and gives what stands for each old parameter.
    fn join(&mut self, cfg: &Cfg, position: usize, arrivals: &[(BlockId, Atoms)]) -> Atoms {
        let old = cfg.blocks[position];
        let join = self.program.block(0);
        let (mut values, mut kept) = (Atoms::new(), Vec::new());
        for (index, param) in self.program.blocks[old].params.clone().into_iter().enumerate() {
            let passed_back = |from: usize| self.program.blocks[cfg.blocks[from]].exit.args[index];
            let first = arrivals[0].1[index];
            let varies = arrivals.iter().any(|(_, args)| args[index] != first)
                || cfg.back_edges(position).any(|from| passed_back(from) != Atom::Var(param));
            kept.push(varies);
            values.push(if varies { Atom::Var(self.fresh(param)) } else { first });
        }
        self.program.blocks[join].params = vars(&select(&values, &kept)).collect();
        let mut dominator = arrivals[0].0;
        for (from, args) in arrivals {
            dominator = self.dominators.common(dominator, *from);
            self.block = *from;
            self.close(Exit::jump(join, &select(args, &kept)));
        }
        self.dominators.add(join, dominator);
        self.pending[old].built = Some((join, kept));
        self.move_to(join);
        values
    }

    pub(super) fn move_to(&mut self, block: BlockId) {
        if block != self.block {
            self.cells.clear();
        }
        self.block = block;
    }

    pub(super) fn close(&mut self, exit: Exit) {
        self.count_uses(&exit.args);
        if exit.kind != ExitKind::Jump {
            self.emitted += 1 + exit.targets.len() as u32 / 2;
        }
        self.program.blocks[self.block].exit = exit;
    }

    /// A new block that only the current one leads to.
    pub(super) fn successor(&mut self, params: usize) -> BlockId {
        let block = self.program.block(params);
        for &param in &self.program.blocks[block].params {
            self.defined[param].0 = self.function;
        }
        self.dominators.add(block, self.block);
        block
    }

    /// Sees that what the current block raises next goes to the current handler.
    pub(super) fn protect(&mut self) {
        let handler = self.context.handler.map(|old| (old, self.pending[old].landing));
        let wanted = handler.map(|(_, landing)| landing.map(|(block, _)| block));
        if wanted == self.program.blocks[self.block].handler.map(Some) {
            return;
        }
        let (before, guarded) = (self.block, self.successor(0));
        self.close(Exit::jump(guarded, &[]));
        self.block = guarded;
        let Some((old, landing)) = handler else { return };
        let (landing, dominator) = landing.unwrap_or_else(|| (self.program.block(1), before));
        self.defined[self.program.blocks[landing].params[0]].0 = self.function;
        self.pending[old].landing = Some((landing, self.dominators.common(dominator, before)));
        self.program.blocks[guarded].handler = Some(landing);
    }
}

fn select(atoms: &[Atom], kept: &[bool]) -> Atoms {
    atoms.iter().zip(kept).filter(|(_, kept)| **kept).map(|(&atom, _)| atom).collect()
}
