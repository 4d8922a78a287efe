//! Carries out a plan: builds closures, passes extra arguments, and reads and writes globals.
//!
//! A function reads all that it captured on entry, so that its closure is dead from then on.

use miniml_bytecode::GlobalId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Carrier, Place, Plan};
use crate::ir::*;

pub fn rewrite(program: &mut Program, plan: &Plan) {
    for &function in &plan.census.functions {
        for index in 0..program.functions[function].blocks.len() {
            call_directly(program, plan, program.functions[function].blocks[index]);
        }
    }
    for &function in &plan.census.functions {
        let (on_entry, in_block, in_loop, block) = Default::default();
        Rewriter { program, plan, function, on_entry, in_block, in_loop, block }.run();
    }
    // A function's old name is now an ordinary variable, and its definition binds nothing in use.
    for &function in &plan.census.functions {
        let has_closure = plan.census.escapes(program, function);
        program.functions[function].captures =
            has_closure.then(|| plan.environments[function].needs.len() as u32);
        let name = program.var();
        let old_name = std::mem::replace(&mut program.functions[function].var, name);
        program.vars[old_name].function = None;
    }
}

/// Makes a call of an application that gives the closure of a known function just its arguments.
fn call_directly(program: &mut Program, plan: &Plan, block: BlockId) {
    let Exit { kind, args, .. } = &program.blocks[block].exit;
    if let ExitKind::Call(callee @ (Callee::Unknown | Callee::UnknownTupled)) = *kind
        && let Some(function) = args[0].var().and_then(|var| program.vars[var].closure_of)
        // The function may since have been found dead.
        && plan.census.escapes(program, function)
        && program.functions[function].tupled == (callee == Callee::UnknownTupled)
        && program.params(function).len() == args.len() - 1
    {
        let exit = &mut program.blocks[block].exit;
        let closure = exit.args.remove(0);
        exit.args.extend(plan.environments[function].extra.first().and(Some(closure)));
        exit.kind = ExitKind::Call(Callee::Direct(function));
    }
}

struct Rewriter<'a> {
    program: &'a mut Program,
    plan: &'a Plan,
    function: FuncId,
    /// The function's own copies of the variables of others. In the main function, the variables
    /// whose globals are written late, which stand for themselves.
    on_entry: FxHashMap<Var, Var>,
    /// The globals that the current block has in registers.
    in_block: FxHashMap<Var, Var>,
    in_loop: bool,
    block: BlockId,
}

impl Rewriter<'_> {
    fn run(&mut self) {
        let cfg = Cfg::new(self.program, self.function);
        let is_main = self.function == self.program.main;
        if is_main {
            let late = self.plan.written_late.values().flatten();
            self.on_entry.extend(late.map(|&var| (var, var)));
        }
        let calls =
            (0..cfg.blocks.len()).filter(|&at| self.program.blocks[cfg.blocks[at]].exit.is_call());
        let loops_with_calls: FxHashSet<usize> =
            calls.filter_map(|at| cfg.innermost_loop(at)).collect();
        let is_tight = |header: usize| is_main || !loops_with_calls.contains(&header);
        for (position, &block) in cfg.blocks.iter().enumerate() {
            let stmts = std::mem::take(&mut self.program.blocks[block].stmts);
            (self.block, self.in_loop) =
                (block, cfg.innermost_loop(position).is_some_and(is_tight));
            self.in_block = FxHashMap::default();
            for param in self.program.blocks[block].params.clone() {
                self.publish(param);
            }
            self.plan.written_late[block].iter().for_each(|&var| self.write_global(var));
            if position == 0 {
                self.receive_environment();
            }
            stmts.into_iter().for_each(|stmt| self.statement(stmt));
            self.exit();
        }
    }

    fn receive_environment(&mut self) {
        let environment = &self.plan.environments[self.function];
        for &outer in environment.extra.iter() {
            let param = self.program.var();
            self.program.blocks[self.block].params.push(param);
            self.on_entry.insert(outer, param);
        }
        for (index, outer) in (0..).zip(&environment.needs) {
            let read = match &environment.carrier {
                Carrier::Record(fields) => Op::Field {
                    index: fields.partition_point(|field| field < outer) as u32,
                    width: 0,
                },
                _ => Op::Capture(index),
            };
            let copy = self.emit(read, &[Atom::Var(self.on_entry[&environment.extra[0]])]);
            self.on_entry.insert(*outer, copy);
        }
    }

    fn statement(&mut self, stmt: Stmt) {
        match stmt {
            Stmt::Let(Let { var, .. }) if matches!(self.plan.places[var], Place::Static(_)) => {}
            Stmt::Let(binding) => {
                let args = self.operands(&binding.args);
                let var = binding.var;
                self.program.blocks[self.block].stmts.push(Stmt::Let(Let { args, ..binding }));
                self.publish(var);
            }
            Stmt::Functions(group) => {
                self.build_environments(&group);
                self.program.blocks[self.block].stmts.push(Stmt::Functions(group));
            }
        }
    }

    /// Builds the closures of a group and its shared record, then fills in the forward references.
    fn build_environments(&mut self, group: &[FuncId]) {
        let environments = &self.plan.environments;
        let closures =
            group.iter().filter(|&&f| matches!(environments[f].carrier, Carrier::Closure));
        let mut objects: Vec<(Var, Op, &[Var])> = closures
            .map(|&f| (environments[f].extra[0], Op::Closure(f), &environments[f].needs[..]))
            .collect();
        objects.extend(group.iter().find_map(|&f| match &environments[f].carrier {
            Carrier::Record(fields) => Some((environments[f].extra[0], Op::Block(0), &fields[..])),
            _ => None,
        }));
        let mut unbuilt: FxHashSet<Var> = objects.iter().map(|object| object.0).collect();
        let mut patches = Vec::new();
        for &(var, op, contents) in &objects {
            let mut args = Atoms::new();
            for (index, &content) in (0..).zip(contents) {
                if unbuilt.contains(&content) {
                    patches.push((Op::SetCapture(index), atoms(&[var, content])));
                    args.push(Atom::UNIT);
                } else {
                    args.push(self.operand(Atom::Var(content)));
                }
            }
            let binding = Let { var, op, args, site: SiteId::NONE };
            self.program.blocks[self.block].stmts.push(Stmt::Let(binding));
            self.publish(var);
            unbuilt.remove(&var);
        }
        for (op, args) in patches {
            self.emit(op, &args);
        }
    }

    fn exit(&mut self) {
        let mut exit = std::mem::take(&mut self.program.blocks[self.block].exit);
        if exit.kind == ExitKind::Call(Callee::Known)
            && let Some(callee) = self.program.named_function(exit.args.remove(0))
        {
            exit.kind = ExitKind::Call(Callee::Direct(callee));
            exit.args.extend(atoms(&self.plan.environments[callee].extra));
        }
        exit.args = self.operands(&exit.args);
        self.program.blocks[self.block].exit = exit;
    }

    /// Writes a variable that has just been bound to its global, if that is due now.
    fn publish(&mut self, var: Var) {
        if !self.on_entry.contains_key(&var) {
            self.write_global(var);
        }
    }

    fn write_global(&mut self, var: Var) {
        if let Place::Global(global) = self.plan.places[var] {
            self.emit(Op::SetGlobal(global), &[Atom::Var(var)]);
            self.in_block.insert(var, var);
        }
    }

    fn operands(&mut self, atoms: &[Atom]) -> Atoms {
        atoms.iter().map(|&atom| self.operand(atom)).collect()
    }

    fn operand(&mut self, atom: Atom) -> Atom {
        let Atom::Var(var) = atom else { return atom };
        if let Some(&copy) = self.on_entry.get(&var).or_else(|| self.in_block.get(&var)) {
            return Atom::Var(copy);
        }
        match self.plan.places[var] {
            Place::Register => atom,
            Place::Static(constant) => constant,
            Place::Global(global) => Atom::Var(self.read_global(var, global)),
        }
    }

    /// A tight loop has its globals in registers. Other code reads them where it needs them, since
    /// a loop that makes calls is often a recursive function that turns only once.
    fn read_global(&mut self, var: Var, global: GlobalId) -> Var {
        let (block, copies) = match self.in_loop {
            true if self.function == self.program.main => return var,
            true => (self.program.functions[self.function].entry, &mut self.on_entry),
            false => (self.block, &mut self.in_block),
        };
        let copy = self.program.append(block, Op::GetGlobal(global), &[], SiteId::NONE);
        copies.insert(var, copy);
        copy
    }

    fn emit(&mut self, op: Op, args: &[Atom]) -> Var {
        self.program.append(self.block, op, args, SiteId::NONE)
    }
}
