//! Checks that a program keeps the promises of the intermediate form. Tests run it after each pass.
//!
//! It checks that variables are bound once and in scope where used; that bare reals and values are
//! not confused; that the flow graph is reducible; that each edge passes as many values as its
//! target takes; that only jumps merge; and that calls of known functions fit them.

use cranelift_entity::SecondaryMap;

use super::*;

/// Which form of the IR a program should be in.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// Functions may use the variables of those around them.
    Nested,
    /// Every function is closed.
    Flat,
}

/// The place of a binding or a use: parameters are at index 0, and statement `i` at `i + 1`.
#[derive(Clone, Copy, Default)]
struct Place {
    function: FuncId,
    block: BlockId,
    index: usize,
}

struct Checker<'a> {
    program: &'a Program,
    stage: Stage,
    dominators: Dominators,
    bound_at: SecondaryMap<Var, Option<Place>>,
    defined_at: SecondaryMap<FuncId, Option<Place>>,
}

type Checked = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Gives the first fault found.
pub fn check(program: &Program, stage: Stage) -> Checked {
    let (dominators, bound_at, defined_at) = Default::default();
    let mut checker = Checker { program, stage, dominators, bound_at, defined_at };
    let functions = program.all_functions();
    functions.iter().try_for_each(|&function| checker.bind_all(function))?;
    functions.iter().try_for_each(|&function| checker.function(function))
}

impl Checker<'_> {
    fn bind_all(&mut self, function: FuncId) -> Checked {
        let program = self.program;
        for &block in &program.functions[function].blocks {
            let at = |index| Place { function, block, index };
            program.blocks[block].params.iter().try_for_each(|&param| self.bind(param, at(0)))?;
            for (index, stmt) in (1..).zip(&program.blocks[block].stmts) {
                match stmt {
                    Stmt::Let(binding) => self.bind(binding.var, at(index))?,
                    Stmt::Functions(group) => {
                        for &member in group {
                            self.bind(program.functions[member].var, at(index))?;
                            self.defined_at[member] = Some(at(index + 1));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, var: Var, place: Place) -> Checked {
        require(self.bound_at[var].replace(place).is_none(), || format!("{var} is bound twice"))
    }

    fn function(&mut self, function: FuncId) -> Checked {
        let program = self.program;
        for (position, block) in program.blocks_of(function).enumerate() {
            let listed =
                |b| program.functions[function].blocks.get(program.position(b)) == Some(&b);
            let ordered = block.position as usize == position && block.successors().all(listed);
            require(ordered, || format!("the order of {function} is stale"))?;
        }
        let cfg = Cfg::new(program, function);
        cfg.add_dominators(program, &mut self.dominators);
        let plain =
            cfg.predecessors(0).len() == 0 && program.blocks[cfg.blocks[0]].handler.is_none();
        require(plain, || format!("the entry of {function} has a predecessor or a handler"))?;
        for (position, &block) in cfg.blocks.iter().enumerate() {
            let dominated = |from: usize| self.dominators.dominates(block, cfg.blocks[from]);
            require(cfg.back_edges(position).all(dominated), || format!("{block} is irreducible"))?;
            self.operands(function, block)
                .and_then(|()| self.edges(function, &cfg, &program.blocks[block]))
                .map_err(|fault| format!("in {block} of {function}: {fault}"))?;
        }
        Ok(())
    }

    fn operands(&self, function: FuncId, id: BlockId) -> Checked {
        let block = &self.program.blocks[id];
        let at = |index| Place { function, block: id, index };
        for (index, stmt) in (1..).zip(&block.stmts) {
            if let Stmt::Let(Let { var, op, args, .. }) = stmt {
                let marked = self.program.vars[*var].real == op.gives_real();
                require(marked, || format!("{var} is of the wrong kind"))?;
                args.iter().try_for_each(|&arg| self.operand(arg, op.takes_reals(), at(index)))?;
            }
        }
        let exit = &block.exit;
        exit.args.iter().enumerate().try_for_each(|(index, &arg)| {
            let real = match exit.kind {
                ExitKind::If(test) => test.takes_reals(),
                ExitKind::Jump => (self.program.blocks[exit.targets[0]].params.get(index))
                    .is_some_and(|&param| self.program.vars[param].real),
                _ => false,
            };
            self.operand(arg, real, at(block.stmts.len() + 1))
        })
    }

    fn operand(&self, atom: Atom, real: bool, mut used: Place) -> Checked {
        let is_real =
            atom.var().map_or(matches!(atom, Atom::Real(_)), |v| self.program.vars[v].real);
        require(is_real == real, || format!("{atom:?} is of the wrong kind"))?;
        let Atom::Var(var) = atom else { return Ok(()) };
        let unbound = || format!("{var} is not in scope");
        let bound = self.bound_at[var].ok_or_else(unbound)?;
        while used.function != bound.function {
            require(self.stage == Stage::Nested && !real, unbound)?;
            used = self.defined_at[used.function].ok_or_else(unbound)?;
        }
        if used.block == bound.block {
            require(bound.index < used.index, unbound)
        } else {
            require(self.dominators.dominates(bound.block, used.block), unbound)
        }
    }

    fn edges(&self, function: FuncId, cfg: &Cfg, block: &Block) -> Checked {
        let program = self.program;
        let Exit { kind, args, targets, .. } = &block.exit;
        let ret = program.functions[function].ret;
        let takes = |target: BlockId| program.blocks[target].params.len();
        let fits = match kind {
            ExitKind::Open => false,
            ExitKind::Jump => takes(targets[0]) == args.len(),
            ExitKind::Return => cfg.blocks[block.position as usize] == ret,
            ExitKind::Call(callee) => takes(targets[0]) == 1 && self.call_fits(*callee, args),
            ExitKind::If(_) => targets.iter().all(|&target| takes(target) == 0),
            ExitKind::Case(keys) => (keys.len()..=keys.len() + 1).contains(&targets.len()),
            ExitKind::Catch => takes(targets[0]) <= 1 && takes(targets[1]) == 0,
            ExitKind::Raise | ExitKind::Reraise | ExitKind::Throw | ExitKind::Abandon => true,
        };
        require(fits, || format!("{kind:?} does not fit its operands or targets"))?;
        require(block.handler.is_none_or(|to| takes(to) == 1), || "a bad handler".into())?;
        let is_tail_call = block.exit.is_call() && targets[0] == ret && block.handler.is_none();
        let unshared =
            |&to: &BlockId| to != ret && cfg.predecessors(program.position(to)).len() == 1;
        let split = *kind == ExitKind::Jump || is_tail_call || targets.iter().all(unshared);
        require(split, || format!("{kind:?} shares a target"))
    }

    fn call_fits(&self, callee: Callee, args: &[Atom]) -> bool {
        let takes = |function| self.program.params(function).len();
        match callee {
            Callee::Known => {
                self.program.named_function(args[0]).map(takes) == Some(args.len() - 1)
            }
            Callee::Direct(function) => takes(function) == args.len(),
            Callee::Unknown | Callee::UnknownTupled => args.len() > 1,
        }
    }
}
