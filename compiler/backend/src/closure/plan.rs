//! Decides where each variable lives and what each function carries. Changes no code.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use miniml_bytecode::{Global, GlobalId};

use crate::ir::*;
use crate::optimise::Census;

/// More free variables than this are passed to a function as one record.
const MAX_EXTRA_ARGUMENTS: usize = 6;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Place {
    #[default]
    Register,
    Static(Atom),
    Global(GlobalId),
}

/// How a function comes by its free variables.
#[derive(Clone, Default)]
pub struct Environment {
    /// What a direct call passes after the arguments.
    pub extra: Rc<[Var]>,
    pub carrier: Carrier,
    /// The variables of other functions that the body needs, in rising order.
    pub needs: Vec<Var>,
}

#[derive(Clone, Default)]
pub enum Carrier {
    /// They are the extra arguments.
    #[default]
    Arguments,
    /// The one extra argument is a record of these variables, shared by the function's group.
    Record(Rc<[Var]>),
    /// The one extra argument is the function's closure, which captures its needs.
    Closure,
}

pub struct Plan {
    pub census: Census,
    pub places: SecondaryMap<Var, Place>,
    pub environments: SecondaryMap<FuncId, Environment>,
    /// The variables that a loop has bound, and whose globals are written as each block starts.
    pub written_late: SecondaryMap<BlockId, Vec<Var>>,
    free: SecondaryMap<FuncId, Vec<Var>>,
}

/// What decides which variables of the main function become globals.
struct TopLevel {
    runs_once: Vec<bool>,
    /// For each lasting variable, the last block that comes before all functions that mention it.
    wanted_from: SecondaryMap<Var, Option<BlockId>>,
}

impl TopLevel {
    fn new(program: &Program, free: &SecondaryMap<FuncId, Vec<Var>>) -> Self {
        let (cfg, mut dominators) = (Cfg::new(program, program.main), Dominators::default());
        cfg.add_dominators(program, &mut dominators);
        let mut wanted_from: SecondaryMap<Var, Option<BlockId>> = SecondaryMap::new();
        for &block in &cfg.blocks {
            let mentioned = program.blocks[block].functions().flat_map(|nested| &free[nested]);
            for &var in mentioned.filter(|&&var| program.vars[var].lasting) {
                wanted_from[var] =
                    Some(dominators.common(wanted_from[var].unwrap_or(block), block));
            }
        }
        Self { runs_once: cfg.runs_once(program), wanted_from }
    }

    /// The block that is to write the global of a variable that `home` binds, if it is to have one.
    /// The result of a loop is bound at each turn, and so is written once the loop is over.
    fn writer(&self, program: &Program, var: Var, home: BlockId) -> Option<BlockId> {
        [home, self.wanted_from[var]?].into_iter().find(|&it| self.runs_once[program.position(it)])
    }
}

impl Plan {
    pub fn new(program: &mut Program) -> Self {
        let census = Census::take(program);
        let free = free_variables(program, &census);
        let (places, environments, written_late) = Default::default();
        let mut plan = Self { census, places, environments, written_late, free };
        for function in plan.census.functions.clone() {
            plan.function(program, function);
        }
        plan
    }

    /// Places what `function` binds. What is bound around it has been placed already.
    fn function(&mut self, program: &mut Program, function: FuncId) {
        let is_main = function == program.main;
        let top_level = is_main.then(|| TopLevel::new(program, &self.free));
        for block in program.functions[function].blocks.clone() {
            let consider = |this: &mut Self, program: &mut Program, var: Var| {
                if let Some(writer) =
                    top_level.as_ref().and_then(|it| it.writer(program, var, block))
                    && this.places[var] == Place::Register
                    && !this.is_lifted(program, var)
                {
                    this.places[var] = Place::Global(program.globals.push(Global::Private));
                    if writer != block {
                        this.written_late[writer].push(var);
                    }
                }
            };
            for param in program.blocks[block].params.clone() {
                consider(self, program, param);
            }
            for stmt in program.blocks[block].stmts.clone() {
                match stmt {
                    Stmt::Let(binding) => {
                        self.place_constant(program, &binding);
                        consider(self, program, binding.var);
                    }
                    Stmt::Functions(group) => {
                        self.group(program, &group);
                        group
                            .iter()
                            .for_each(|&f| consider(self, program, program.functions[f].var));
                    }
                }
            }
        }
    }

    fn place_constant(&mut self, program: &mut Program, binding: &Let) {
        let Op::Block(tag) = binding.op else { return };
        let fields: Atoms = binding.args.iter().map(|&arg| self.as_static(arg)).collect();
        if let Some(constant) = program.constants.block(tag, &fields) {
            self.places[binding.var] = Place::Static(constant);
        }
    }

    /// The constant that `atom` stands for, or else `atom`.
    pub fn as_static(&self, atom: Atom) -> Atom {
        match atom.var().map(|var| self.places[var]) {
            Some(Place::Static(constant)) => constant,
            _ => atom,
        }
    }

    /// Whether `var` names a function that has no closure.
    fn is_lifted(&self, program: &Program, var: Var) -> bool {
        program.vars[var].function.is_some_and(|function| !self.census.escapes(program, function))
    }

    /// The variables that must be at hand to use those given.
    fn needs(&self, program: &Program, used: impl Iterator<Item = Var>) -> Vec<Var> {
        let mut needs = Vec::new();
        for var in used.filter(|&var| self.places[var] == Place::Register) {
            match program.vars[var].function.filter(|_| self.is_lifted(program, var)) {
                Some(lifted) => needs.extend(self.environments[lifted].extra.iter()),
                None => needs.push(var),
            }
        }
        needs.sort_unstable();
        needs.dedup();
        needs
    }

    fn group(&mut self, program: &mut Program, group: &[FuncId]) {
        let used_by = |members: &[FuncId]| {
            self.needs(
                program,
                members.iter().flat_map(|&member| self.free[member].iter().copied()),
            )
        };
        let mut names: Vec<Var> =
            group.iter().map(|&member| program.functions[member].var).collect();
        names.sort_unstable();
        if used_by(group).iter().all(|var| names.binary_search(var).is_ok()) {
            for &member in group {
                let closure = program.constants.add(Constant::Closure(member));
                self.places[program.functions[member].var] = Place::Static(closure);
            }
            return;
        }
        let (closures, lifted): (Vec<FuncId>, Vec<FuncId>) =
            group.iter().partition(|&&member| self.census.escapes(program, member));
        let shared: Rc<[Var]> = used_by(&lifted).into();
        let (extra, carrier) = match shared.len() {
            ..=MAX_EXTRA_ARGUMENTS => (shared, Carrier::Arguments),
            _ => ([program.var()].into(), Carrier::Record(shared)),
        };
        for member in lifted {
            self.environments[member].extra = extra.clone();
            self.environments[member].carrier = carrier.clone();
        }
        for member in closures {
            self.environments[member].extra = [program.functions[member].var].into();
            self.environments[member].carrier = Carrier::Closure;
        }
        for &member in group {
            let mut needs = self.needs(program, self.free[member].iter().copied());
            needs.retain(|var| !self.environments[member].extra.contains(var));
            self.environments[member].needs = needs;
        }
    }
}

/// The variables that each function, or one nested in it, uses and does not bind.
fn free_variables(program: &Program, census: &Census) -> SecondaryMap<FuncId, Vec<Var>> {
    let mut free: SecondaryMap<FuncId, Vec<Var>> = SecondaryMap::new();
    for &function in census.functions.iter().rev() {
        let nested = program.blocks_of(function).flat_map(Block::functions);
        let inherited = nested.flat_map(|nested| free[nested].iter().copied());
        let used = program.blocks_of(function).flat_map(Block::uses).chain(inherited);
        let mut outer: Vec<Var> = used.filter(|&var| census.owner[var] != function).collect();
        outer.sort_unstable();
        outer.dedup();
        free[function] = outer;
    }
    free
}
