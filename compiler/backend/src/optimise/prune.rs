//! Removes dead code: whatever no effect depends on, be it a binding, a function or a parameter of
//! a join point. Then splits each group of functions into those that are really recursive, and
//! makes a tail call of every call whose result is only returned.

use cranelift_entity::{EntitySet, SecondaryMap};
use petgraph::graphmap::DiGraphMap;
use smallvec::SmallVec;

use crate::ir::*;

pub fn prune(program: &mut Program) {
    let live = Marker::run(program);
    program.reentrant = program.open_world;
    let (mut functions, mut pending) = (Vec::new(), vec![program.main]);
    while let Some(function) = pending.pop() {
        functions.push(function);
        sweep(program, function, &live);
        shorten_returns(program, function);
        program.reentrant |= program.captures_continuation(function);
        pending.extend(program.blocks_of(function).flat_map(Block::functions));
    }
    split_groups(program, functions);
}

#[derive(Clone, Copy, Default)]
enum Definition {
    #[default]
    Other,
    Let(BlockId, u32),
    Param(BlockId, u32),
}

struct Marker<'a> {
    program: &'a Program,
    definitions: SecondaryMap<Var, Definition>,
    jumps_to: SecondaryMap<BlockId, SmallVec<[BlockId; 2]>>,
    live: EntitySet<Var>,
    pending: Vec<Var>,
}

impl Marker<'_> {
    fn run(program: &Program) -> EntitySet<Var> {
        let (definitions, jumps_to, live, pending) = Default::default();
        let mut marker = Marker { program, definitions, jumps_to, live, pending };
        marker.enter(program.main);
        while let Some(var) = marker.pending.pop() {
            if !marker.live.contains(var) {
                marker.live.insert(var);
                marker.follow(var);
            }
        }
        marker.live
    }

    /// Notes where a live function's variables come from, and what its effects use.
    fn enter(&mut self, function: FuncId) {
        for &id in &self.program.functions[function].blocks {
            let block = &self.program.blocks[id];
            for (index, &param) in (0..).zip(&block.params) {
                self.definitions[param] = Definition::Param(id, index);
            }
            for (index, stmt) in (0..).zip(&block.stmts) {
                if let Stmt::Let(Let { var, op, args, .. }) = stmt {
                    self.definitions[*var] = Definition::Let(id, index);
                    self.pending.extend((!op.effect(args).can_drop()).then_some(*var));
                }
            }
            match block.exit.jump_target() {
                Some(target) => self.jumps_to[target].push(id),
                None => self.pending.extend(vars(&block.exit.args)),
            }
        }
    }

    fn follow(&mut self, var: Var) {
        let blocks = &self.program.blocks;
        match self.definitions[var] {
            Definition::Let(block, index) => {
                if let Stmt::Let(binding) = &blocks[block].stmts[index as usize] {
                    self.pending.extend(vars(&binding.args));
                }
            }
            Definition::Param(block, index) => {
                let passed = |&from: &BlockId| blocks[from].exit.args[index as usize].var();
                self.pending.extend(self.jumps_to[block].iter().filter_map(passed));
            }
            Definition::Other => {
                self.program.vars[var].function.into_iter().for_each(|f| self.enter(f))
            }
        }
    }
}

fn sweep(program: &mut Program, function: FuncId, live: &EntitySet<Var>) {
    let mut joins = Vec::new();
    for index in 0..program.functions[function].blocks.len() {
        let id = program.functions[function].blocks[index];
        program.blocks[id].stmts.retain_mut(|stmt| match stmt {
            Stmt::Let(binding) => live.contains(binding.var),
            Stmt::Functions(group) => {
                group.retain(|&member| live.contains(program.functions[member].var));
                !group.is_empty()
            }
        });
        if let Some(target) = program.blocks[id].exit.jump_target() {
            let mut args = std::mem::take(&mut program.blocks[id].exit.args);
            let mut params = program.blocks[target].params.iter();
            args.retain(|_| params.next().is_some_and(|&param| live.contains(param)));
            program.blocks[id].exit.args = args;
            joins.push(target);
        }
    }
    for join in joins {
        program.blocks[join].params.retain(|&mut param| live.contains(param));
    }
}

fn shorten_returns(program: &mut Program, function: FuncId) {
    let Function { ref blocks, ret, .. } = program.functions[function];
    if program.results(function).len() > 1 {
        return;
    }
    // For each block that does nothing but return: what it returns.
    let mut returns: Vec<Option<Atom>> = vec![None; blocks.len()];
    let mut changed = false;
    for (position, &id) in blocks.iter().enumerate().rev() {
        let block = &program.blocks[id];
        let after = |to: BlockId| (returns[program.position(to)], &program.blocks[to].params);
        if block.exit.is_call() && block.handler.is_none() && block.exit.targets[0] != ret {
            let (returned, result) = after(block.exit.targets[0]);
            if result.len() == 1 && returned == Some(Atom::Var(result[0])) {
                program.blocks[id].exit.targets[0] = ret;
                changed = true;
            }
        } else if id == ret {
            returns[position] = Some(block.exit.args[0]);
        } else if let Some(target) = block.exit.jump_target()
            && let (Some(returned), params) = after(target)
            && block.stmts.is_empty()
        {
            let param = params.iter().position(|&param| returned == Atom::Var(param));
            returns[position] = Some(param.map_or(returned, |index| block.exit.args[index]));
        }
    }
    if changed {
        program.order(function);
    }
}

/// `functions` are in the order of [`Program::all_functions`].
fn split_groups(program: &mut Program, functions: Vec<FuncId>) {
    let mentions = mentions_in_groups(program, &functions);
    for function in functions {
        for index in 0..program.functions[function].blocks.len() {
            let block = &mut program.blocks[program.functions[function].blocks[index]];
            let is_group = |stmt: &Stmt| matches!(stmt, Stmt::Functions(group) if group.len() > 1);
            if !block.stmts.iter().any(is_group) {
                continue;
            }
            for stmt in std::mem::take(&mut block.stmts) {
                match stmt {
                    Stmt::Functions(group) if group.len() > 1 => {
                        block.stmts.extend(components(&group, &mentions).map(Stmt::Functions));
                    }
                    _ => block.stmts.push(stmt),
                }
            }
        }
    }
}

/// For each member of a group, the members that it or a function inside it mentions.
fn mentions_in_groups(
    program: &Program,
    functions: &[FuncId],
) -> SecondaryMap<FuncId, Vec<FuncId>> {
    // A group is known by its first member.
    let mut group_of: SecondaryMap<FuncId, Option<FuncId>> = SecondaryMap::new();
    let mut parent: SecondaryMap<FuncId, Option<FuncId>> = SecondaryMap::new();
    // The member of each group that the walk is inside, if any.
    let mut inside: SecondaryMap<FuncId, Option<FuncId>> = SecondaryMap::new();
    let (mut mentions, mut path) = (SecondaryMap::<FuncId, Vec<FuncId>>::new(), Vec::new());
    for &function in functions {
        while let Some(left) = path.pop_if(|last| Some(*last) != parent[function]) {
            group_of[left].inspect(|&group| inside[group] = None);
        }
        path.push(function);
        group_of[function].inspect(|&group| inside[group] = Some(function));
        for block in program.blocks_of(function) {
            for stmt in &block.stmts {
                let Stmt::Functions(group) = stmt else { continue };
                for &member in group {
                    (parent[member], group_of[member]) = (Some(function), Some(group[0]));
                }
            }
            for mentioned in block.uses().filter_map(|var| program.vars[var].function) {
                if let Some(member) = group_of[mentioned].and_then(|group| inside[group]) {
                    mentions[member].push(mentioned);
                }
            }
        }
    }
    mentions
}

/// The strongly connected components of a group, each after those that it mentions.
fn components(
    group: &[FuncId],
    mentions: &SecondaryMap<FuncId, Vec<FuncId>>,
) -> impl Iterator<Item = Vec<FuncId>> {
    let mut graph = DiGraphMap::<FuncId, ()>::new();
    for &member in group {
        graph.add_node(member);
        graph.extend(mentions[member].iter().map(|&mentioned| (member, mentioned)));
    }
    petgraph::algo::kosaraju_scc(&graph).into_iter()
}
