//! Turns functions into join points, and calls into jumps.
//!
//! A function's tail calls of itself become a loop. A function whose every call has the same
//! continuation is moved into its caller; that covers any function that is called just once.
//! Nothing is copied.
//!
//! Moving a function makes its calls meet at its entry. They met at their continuation before, so
//! the graph stays reducible, provided that none of them got there through a loop's header.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::Census;
use super::census::{CallSite, Calls};
use crate::ir::*;

pub fn contify(program: &mut Program, census: &Census) -> bool {
    let functions = &census.functions;
    let mut contifier = Contifier { census: census.clone(), ..Contifier::default() };
    for header in functions.iter().flat_map(|&function| program.loop_headers(function)) {
        contifier.headers.insert(header);
    }
    let mut changed = false;
    for &function in &functions[1..] {
        changed |= contifier.make_loop(program, function);
        changed |= contifier.move_into_caller(program, function);
    }
    if changed {
        for &function in functions.iter().filter(|&&function| contifier.moved[function].is_none()) {
            program.order(function);
            contifier.drop_definitions(program, function);
        }
    }
    changed
}

/// Where a call goes on, normally and by an exception.
#[derive(Clone, Copy, PartialEq)]
struct Continuation {
    host: FuncId,
    then: BlockId,
    handler: Option<BlockId>,
}

#[derive(Default)]
struct Contifier {
    census: Census,
    /// The blocks at which loops start, those made here included.
    headers: EntitySet<BlockId>,
    moved: SecondaryMap<FuncId, Option<Continuation>>,
    /// The most times that a block of each function has been moved.
    moves: SecondaryMap<FuncId, u32>,
}

/// A chain of functions that each take in the last would otherwise cost quadratic time.
const MAX_MOVES: u32 = 32;

/// Longer chains of empty blocks are rare, and the simplifier shortens them.
const MAX_FORWARDS: usize = 8;

impl Contifier {
    fn make_loop(&mut self, program: &mut Program, function: FuncId) -> bool {
        let Function { entry: header, ret, var, .. } = program.functions[function];
        let own = Continuation { host: function, then: ret, handler: None };
        let (tail_calls, others): (Calls, Calls) = self.census.calls[function]
            .iter()
            .copied()
            .partition(|call| self.after(program, call) == own);
        if tail_calls.is_empty() {
            return false;
        }
        self.census.uses[var] -= tail_calls.len() as u32;
        self.census.calls[function] = others;
        tail_calls.iter().for_each(|call| jump_instead(program, call.block, header));
        self.headers.insert(header);
        let entry = program.edge_to(header, program.blocks[header].params.len());
        program.functions[function].entry = entry;
        program.functions[function].blocks.push(entry);
        true
    }

    fn move_into_caller(&mut self, program: &mut Program, function: FuncId) -> bool {
        let calls = &self.census.calls[function];
        let Some(first) = calls.first() else { return false };
        let after = self.after(program, first);
        let is_tail = after.then == program.functions[after.host].ret && after.handler.is_none();
        if self.census.escapes(program, function)
            || self.moves[function] == MAX_MOVES
            || self.census.encloses(function, after.host)
            || calls.iter().any(|call| self.after(program, call) != after)
            || (!is_tail && program.captures_continuation(function))
        {
            return false;
        }
        let Function { entry, ret, .. } = program.functions[function];
        let site = program.blocks[first.block].exit.site;
        calls.iter().for_each(|call| jump_instead(program, call.block, entry));
        let blocks = std::mem::take(&mut program.functions[function].blocks);
        blocks.iter().for_each(|&block| adopt(program, block, ret, after, site));
        program.functions[after.host].blocks.extend(blocks);
        program.blocks[ret].exit = Exit::jump(after.then, &atoms(&program.blocks[ret].params));
        self.moved[function] = Some(after);
        self.moves[after.host] = self.moves[after.host].max(self.moves[function] + 1);
        true
    }

    /// The continuation of a call, seen through blocks that only pass its result on. It stops short
    /// of a loop's header, where a call before the loop and a call inside it would look alike.
    fn after(&self, program: &Program, call: &CallSite) -> Continuation {
        let mut host = call.caller;
        while let Some(moved) = self.moved[host] {
            host = moved.host;
        }
        let Block { handler, ref exit, .. } = program.blocks[call.block];
        let mut then = exit.targets[0];
        for _ in 0..MAX_FORWARDS {
            let Block { params, stmts, exit, .. } = &program.blocks[then];
            let only_forwards = stmts.is_empty()
                && exit.args[..] == [Atom::Var(params[0])]
                && self.census.uses[params[0]] <= 1;
            match exit.jump_target() {
                Some(next) if only_forwards && !self.headers.contains(next) => then = next,
                _ => break,
            }
        }
        Continuation { host, then, handler }
    }

    fn drop_definitions(&self, program: &mut Program, function: FuncId) {
        for &block in &program.functions[function].blocks {
            for stmt in &mut program.blocks[block].stmts {
                if let Stmt::Functions(group) = stmt {
                    group.retain(|&member| self.moved[member].is_none());
                }
            }
        }
    }
}

fn jump_instead(program: &mut Program, call: BlockId, target: BlockId) {
    let exit = &mut program.blocks[call].exit;
    *exit = Exit::jump(target, &exit.args[1..]);
}

/// Makes a block of a function with return block `ret` a block of the caller.
fn adopt(program: &mut Program, id: BlockId, ret: BlockId, after: Continuation, call: SiteId) {
    let exit = &program.blocks[id].exit;
    if exit.is_call() && exit.targets[0] == ret {
        program.blocks[id].exit.targets[0] = program.edge_to(after.then, 1);
    }
    let block = &mut program.blocks[id];
    block.handler = block.handler.or(after.handler);
    let lets = block.stmts.iter_mut().filter_map(Stmt::as_let_mut).map(|binding| &mut binding.site);
    for site in lets.chain([&mut block.exit.site]).filter(|site| **site != SiteId::NONE) {
        *site = program.sites.inline(*site, call);
    }
}
