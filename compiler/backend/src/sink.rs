//! Moves a binding without effects down to the branch that uses it, or drops it if none does.
//!
//! Expects closed functions. Nothing moves into a loop. An allocation may move past calls, but a
//! read may not, since that would keep the whole block alive during them.

use cranelift_entity::SecondaryMap;

use crate::ir::*;

/// A binding whose uses are further off than this many calls or loops stays where it is.
const MAX_CLIMB: usize = 32;
/// Nor does one move further than this many blocks, as its operands would be live in them all.
const MAX_DISTANCE: usize = 256;

pub fn sink(program: &mut Program) {
    let (mut dominators, mut used_in) = Default::default();
    for function in program.all_functions() {
        let cfg = Cfg::new(program, function);
        cfg.add_dominators(program, &mut dominators);
        let stretches = stretches(program, &cfg);
        Sinker { cfg, stretches, dominators: &dominators, used_in: &mut used_in }.run(program);
    }
}

/// For each block, the first of the blocks that lead to it with no call or merge between.
fn stretches(program: &Program, cfg: &Cfg) -> Vec<usize> {
    let mut starts = Vec::new();
    for (position, &block) in cfg.blocks.iter().enumerate() {
        let continues = |&from: &usize| {
            let source = &program.blocks[cfg.blocks[from]];
            cfg.predecessors(position).len() == 1
                && !source.exit.is_call()
                && source.handler != Some(block)
        };
        starts
            .push(cfg.predecessors(position).find(continues).map_or(position, |from| starts[from]));
    }
    starts
}

/// Moves the step of a counter after the block's other uses of the counter, so that the two values
/// can share a register.
fn step_last(stmts: &mut [Stmt]) {
    let step = |(index, stmt): (usize, &Stmt)| match stmt {
        Stmt::Let(Let { var, op: Op::SafeAdd, .. }) => Some((index, Atom::Var(*var))),
        _ => None,
    };
    if let Some((index, stepped)) = stmts.iter().enumerate().find_map(step) {
        let uses = |stmt: &Stmt| matches!(stmt, Stmt::Let(it) if it.args.contains(&stepped));
        let count = stmts[index..].iter().take_while(|stmt| !uses(stmt)).count();
        stmts[index..index + count].rotate_left(1);
    }
}

struct Sinker<'a> {
    cfg: Cfg,
    stretches: Vec<usize>,
    dominators: &'a Dominators,
    /// The nearest block that dominates all uses of a variable seen so far.
    used_in: &'a mut SecondaryMap<Var, Option<BlockId>>,
}

impl Sinker<'_> {
    fn run(&mut self, program: &mut Program) {
        // The statements of each block, last first.
        let mut placed: Vec<Vec<Stmt>> = vec![Vec::new(); self.cfg.blocks.len()];
        for home in (0..self.cfg.blocks.len()).rev() {
            let block = self.cfg.blocks[home];
            self.note_uses(&program.blocks[block].exit.args, home);
            for stmt in std::mem::take(&mut program.blocks[block].stmts).into_iter().rev() {
                let mut destination = home;
                if let Stmt::Let(binding) = &stmt {
                    match self.used_in[binding.var] {
                        Some(user) => destination = self.destination(program, binding, home, user),
                        None if binding.op.effect(&binding.args).can_drop() => continue,
                        None => {}
                    }
                    self.note_uses(&binding.args, destination);
                }
                placed[destination].push(stmt);
            }
        }
        for (&block, mut stmts) in self.cfg.blocks.iter().zip(placed) {
            stmts.reverse();
            step_last(&mut stmts);
            program.blocks[block].stmts = stmts;
        }
    }

    fn note_uses(&mut self, atoms: &[Atom], position: usize) {
        let here = self.cfg.blocks[position];
        for var in vars(atoms) {
            let others = self.used_in[var].unwrap_or(here);
            self.used_in[var] = Some(self.dominators.common(others, here));
        }
    }

    fn destination(&self, program: &Program, binding: &Let, home: usize, user: BlockId) -> usize {
        let moves_freely = matches!(binding.op, Op::Block(_) | Op::Closure(_) | Op::GetGlobal(_))
            || Bare::boxed_by(binding.op).is_some();
        if !moves_freely && binding.op.effect(&binding.args) != Effect::Pure {
            return home;
        }
        let mut place = program.position(user);
        if place > home + MAX_DISTANCE {
            return home;
        }
        for _ in 0..MAX_CLIMB {
            let barrier = if moves_freely {
                self.cfg.innermost_loop(place).filter(|&header| !self.cfg.loop_holds(header, home))
            } else {
                Some(self.stretches[place]).filter(|&start| start != self.stretches[home])
            };
            let Some(barrier) = barrier else { return place };
            place = program.position(self.dominators.parent(self.cfg.blocks[barrier]));
        }
        home
    }
}
