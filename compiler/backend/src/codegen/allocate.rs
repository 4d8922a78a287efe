//! Register allocation. There are as many registers as wanted, so the aim is few moves and small
//! frames.
//!
//! Blocks are visited in dominance order, and each variable keeps the register that it is given
//! where it is bound. It takes, if that is free, the register where it will next be wanted: a slot
//! of a call's window, an argument of a tail call, or the register of a join point's parameter.

use cranelift_entity::SecondaryMap;

use super::liveness::{Liveness, VarSet};
use super::taken::{Occupancy, Taken};
use crate::ir::*;

/// The variables of all functions, each allocated with its own.
#[derive(Default)]
pub struct Allocation {
    vars: SecondaryMap<Var, VarState>,
}

impl Allocation {
    pub fn of(&self, var: Var) -> u32 {
        self.vars[var].register.expect("a variable is bound before it is used")
    }
}

pub struct Frame {
    /// No variable has this register or a later one.
    pub size: u32,
    /// For each block that ends in a call, by position, the base of the call's window.
    pub bases: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Default)]
struct VarState {
    register: Option<u32>,
    wish: Wish,
    outlives_call: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Wish {
    #[default]
    None,
    Register(u32),
    SameAs(Var),
    /// The argument at `index` of the call that ends block `call`.
    Argument {
        call: usize,
        index: u32,
    },
}

/// How many join points and calls a wish is followed through.
const MAX_WISH_CHAIN: usize = 4;

/// A result that arrives this high and outlives a call moves down, or each window would be higher.
const MAX_KEPT_RESULT: u32 = 32;

pub fn allocate(
    program: &Program,
    function: FuncId,
    cfg: &Cfg,
    liveness: &Liveness,
    registers: &mut Allocation,
) -> Frame {
    let mut allocator = Allocator {
        program,
        cfg,
        liveness,
        ret: program.functions[function].ret,
        vars: &mut registers.vars,
        frame: Frame { size: 0, bases: vec![None; cfg.blocks.len()] },
        taken: Taken::default(),
        occupancy: Occupancy::default(),
        last_survivors: VarSet::default(),
        tail_slots: 0,
        loop_slots: vec![0; cfg.blocks.len()],
        position: 0,
    };
    (0..cfg.blocks.len()).for_each(|position| allocator.gather_wishes(position));
    (0..cfg.blocks.len()).for_each(|position| allocator.block(position));
    allocator.frame
}

struct Allocator<'a> {
    program: &'a Program,
    cfg: &'a Cfg,
    liveness: &'a Liveness,
    ret: BlockId,
    vars: &'a mut SecondaryMap<Var, VarState>,
    frame: Frame,
    taken: Taken,
    occupancy: Occupancy,
    /// A large set of variables that are known to outlive a call.
    last_survivors: VarSet,
    /// Temporaries stay out of the registers that tail calls and the enclosing loops will fill.
    tail_slots: u32,
    loop_slots: Vec<u32>,
    position: usize,
}

impl<'a> Allocator<'a> {
    fn block_at(&self, position: usize) -> &'a Block {
        &self.program.blocks[self.cfg.blocks[position]]
    }

    fn gather_wishes(&mut self, position: usize) {
        let block = self.block_at(position);
        let Some(&target) = block.exit.targets.first() else { return };
        let live_out = self.liveness.live_out(self.program, block);
        let passed =
            if block.exit.is_call() { block.exit.call_arguments() } else { &block.exit.args };
        let closes_loop = self.program.position(target) <= position;
        for (index, arg) in (0..).zip(passed) {
            let wish = match block.exit.kind {
                ExitKind::Call(_) if target == self.ret => {
                    self.tail_slots = self.tail_slots.max(index + 1);
                    Wish::Register(index)
                }
                ExitKind::Call(_) => Wish::Argument { call: position, index },
                ExitKind::Jump if target != self.ret => {
                    Wish::SameAs(self.program.blocks[target].params[index as usize])
                }
                ExitKind::Jump
                    if !self.program.is_one_value(&self.program.blocks[target].params) =>
                {
                    self.tail_slots = self.tail_slots.max(index + 1);
                    Wish::Register(index)
                }
                _ => return,
            };
            if let Some(var) = arg.var().filter(|&var| !live_out.contains(var))
                && (self.vars[var].wish == Wish::None || closes_loop)
            {
                self.vars[var].wish = wish;
            }
        }
        if block.exit.is_call() {
            let new = live_out.without(&self.last_survivors);
            new.iter().for_each(|var| self.vars[var].outlives_call = true);
            if live_out.is_large() {
                self.last_survivors = live_out;
            }
        }
    }

    fn block(&mut self, position: usize) {
        let block = self.block_at(position);
        let live_out = self.liveness.live_out(self.program, block);
        self.position = position;
        self.loop_slots[position] =
            self.cfg.enclosing_loop(position).map_or(0, |h| self.loop_slots[h]);
        self.taken = self.registers_of(self.liveness.live_in(position)).0;
        self.parameters(block);

        let (live_on_entry, mut deaths) = deaths(block, live_out.clone());
        block.params.iter().filter(|&&p| !live_on_entry.contains(p)).for_each(|&p| self.release(p));
        for (index, binding) in block.lets().enumerate() {
            while let Some((_, operand)) =
                deaths.pop_if(|death| death.0 == index && death.1 != binding.var)
            {
                self.release(operand);
            }
            if binding.op.has_result() {
                let wished = self.wished(binding.var, 0);
                self.assign(binding.var, wished);
            }
            if deaths.pop_if(|death| *death == (index, binding.var)).is_some() {
                self.release(binding.var);
            }
        }
        if block.exit.is_call() && block.exit.targets[0] != self.ret {
            let planned = self.frame.bases[position].unwrap_or(0);
            self.frame.bases[position] = Some(self.registers_of(&live_out).0.limit().max(planned));
        }
    }

    fn parameters(&mut self, block: &Block) {
        let mut left_over = Vec::new();
        // Several results arrive in the window of their call.
        let call =
            self.cfg.predecessors(self.position).next().and_then(|from| self.frame.bases[from]);
        let arrival =
            call.filter(|_| !self.program.is_one_value(&block.params)).map(|base| base + 1);
        for (index, &param) in block.params.iter().enumerate() {
            let passed = self.cfg.forward_edges(self.position).filter_map(|from| {
                let exit = &self.block_at(from).exit;
                let is_jump = exit.jump_target() == Some(self.cfg.blocks[self.position]);
                self.vars[is_jump.then(|| exit.args[index])?.var()?].register
            });
            let passed = passed.filter(|&register| self.taken.is_free(register)).min();
            let choices = match self.position {
                0 => [Some(index as u32), None],
                header if self.cfg.is_header(header) => [passed, None],
                _ if let Some(first) = arrival => {
                    let stays = first < MAX_KEPT_RESULT || !self.vars[param].outlives_call;
                    [stays.then_some(first + index as u32), self.wished(param, 0)]
                }
                _ => [self.wished(param, 0), passed],
            };
            match choices.into_iter().flatten().find(|&register| self.taken.is_free(register)) {
                Some(register) => self.assign(param, Some(register)),
                None => left_over.push(param),
            }
        }
        left_over.into_iter().for_each(|param| self.assign(param, None));
        if self.cfg.is_header(self.position) {
            let used = block.params.iter().filter_map(|&param| self.vars[param].register);
            self.loop_slots[self.position] =
                used.fold(self.loop_slots[self.position], |top, r| top.max(r + 1));
        }
    }

    fn wished(&mut self, mut var: Var, depth: usize) -> Option<u32> {
        for depth in depth..MAX_WISH_CHAIN {
            match self.vars[var].wish {
                Wish::None => return None,
                Wish::Register(register) => return Some(register),
                Wish::Argument { call, index } => {
                    return Some(self.plan_window(call, depth) + 1 + index);
                }
                Wish::SameAs(param) if self.vars[param].register.is_none() => var = param,
                Wish::SameAs(param) => return self.vars[param].register,
            }
        }
        None
    }

    /// Chooses the base of a call's window early, so that its arguments can be computed in place.
    fn plan_window(&mut self, call: usize, depth: usize) -> u32 {
        if let Some(base) = self.frame.bases[call] {
            return base;
        }
        let block = self.block_at(call);
        let survivors = self.liveness.live_out(self.program, block);
        let (occupied, unbound) = self.registers_of(&survivors);
        let mut base = occupied.limit().max(self.loop_slots[self.position]);
        // Leave room below for the survivors still to be bound, and for the windows they go in.
        let mut wished_top = 0;
        for var in unbound {
            match self.wished(var, depth + 1) {
                Some(register) => wished_top = wished_top.max(register + 1),
                None => base += 1,
            }
        }
        base = base.max(wished_top);
        let is_unbound = |var: Var| self.vars[var].register.is_none();
        let args = (1..).zip(block.exit.call_arguments());
        let slots: Vec<u32> =
            args.filter(|arg| arg.1.var().is_some_and(is_unbound)).map(|arg| arg.0).collect();
        while slots.iter().any(|slot| !self.taken.is_free(base + slot)) {
            base += 1;
        }
        self.frame.bases[call] = Some(base);
        base
    }

    /// The registers of variables that are live together, and those still to be bound.
    fn registers_of(&mut self, live: &VarSet) -> (Taken, Vec<Var>) {
        self.occupancy.of(live, |var| self.vars[var].register)
    }

    fn assign(&mut self, var: Var, wished: Option<u32>) {
        let VarState { wish, outlives_call, .. } = self.vars[var];
        let register =
            wished.filter(|&register| self.taken.is_free(register)).unwrap_or_else(|| {
                let tail_slots = if outlives_call { 0 } else { self.tail_slots };
                self.taken.first_free(self.loop_slots[self.position].max(tail_slots))
            });
        self.taken.take(register);
        self.vars[var].register = Some(register);
        self.frame.size = self.frame.size.max(register + 1);
        // The other values that meet in the same parameter now know where to go.
        if let Wish::SameAs(param) = wish
            && self.vars[param].wish == Wish::None
        {
            self.vars[param].wish = Wish::Register(register);
        }
    }

    fn release(&mut self, var: Var) {
        self.vars[var].register.into_iter().for_each(|register| self.taken.release(register));
    }
}

/// What is live after a block's parameters, and the binding at which each variable dies: last first,
/// and at one binding the result, if unused, before the operands.
fn deaths(block: &Block, mut live: VarSet) -> (VarSet, Vec<(usize, Var)>) {
    let mut deaths = Vec::new();
    vars(&block.exit.args).for_each(|var| _ = live.insert(var));
    for (index, binding) in (0..block.lets().count()).rev().zip(block.lets().rev()) {
        if !live.remove(binding.var) {
            deaths.push((index, binding.var));
        }
        deaths.extend(vars(&binding.args).filter(|&var| live.insert(var)).map(|var| (index, var)));
    }
    (live, deaths)
}
