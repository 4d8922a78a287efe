//! Passes the parts of a value in place of the value: the fields of a record, or a bare real.
//!
//! It applies to a parameter, of a join point or a function, that is taken apart after its callers
//! have just built it. The callers read the parts and the callee builds the whole again; the
//! simplifier then cancels both. Parameters that a function never uses go too.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_bytecode::MAX_TUPLED;

use super::Census;
use crate::ir::*;

pub fn flatten(program: &mut Program, census: &Census) -> bool {
    let mut flattener = Flattener::new(program, census);
    let mut changed = false;
    for &function in &census.functions {
        changed |= flattener.joins(program, function);
        changed |= flattener.function(program, function);
    }
    changed
}

/// What is passed for a parameter.
#[derive(Clone, Copy, Default, PartialEq)]
enum Passing {
    #[default]
    Whole,
    Nothing,
    Fields(u32),
    BareReal,
}

/// The widest tuple that a function takes in registers even when no caller is seen to build it.
const MAX_SPECULATIVE_WIDTH: u32 = 6;
const MAX_PARAMETERS: usize = 32;

struct Flattener<'a> {
    census: &'a Census,
    /// How each variable is taken apart, and by how many of its uses.
    opened: SecondaryMap<Var, (Passing, u32)>,
    /// The variables that may hold a record or a real that their own function has just built.
    built: EntitySet<Var>,
    /// The block that defines each function.
    defined_in: SecondaryMap<FuncId, BlockId>,
}

impl<'a> Flattener<'a> {
    fn new(program: &Program, census: &'a Census) -> Self {
        let (opened, built, defined_in) = Default::default();
        let mut this = Self { census, opened, built, defined_in };
        for &function in &census.functions {
            for &block in &program.functions[function].blocks {
                this.survey(program, block);
            }
        }
        this
    }

    fn survey(&mut self, program: &Program, id: BlockId) {
        let block = &program.blocks[id];
        block.functions().for_each(|function| self.defined_in[function] = id);
        for Let { var, op, args, .. } in block.lets() {
            match *op {
                Op::Block(_) | Op::Box => drop(self.built.insert(*var)),
                Op::Field { width: width @ 1.., .. } => self.open(args[0], Passing::Fields(width)),
                Op::Unbox => self.open(args[0], Passing::BareReal),
                _ => {}
            }
        }
        if let Some(target) = block.exit.jump_target() {
            for (&param, &arg) in program.blocks[target].params.iter().zip(&block.exit.args) {
                if self.is_built(arg) {
                    self.built.insert(param);
                }
            }
        }
    }

    fn open(&mut self, atom: Atom, how: Passing) {
        if let Atom::Var(var) = atom {
            self.opened[var] = (how, self.opened[var].1 + 1);
        }
    }

    fn is_built(&self, atom: Atom) -> bool {
        atom.var().map_or(matches!(atom, Atom::Const(_)), |var| self.built.contains(var))
    }

    /// Later joins go first, since flattening one takes apart the parameters of those before it.
    fn joins(&mut self, program: &mut Program, function: FuncId) -> bool {
        let cfg = Cfg::new(program, function);
        let mut changed = false;
        for (position, &join) in cfg.blocks.iter().enumerate().rev() {
            let jumps = || cfg.predecessors(position).map(|from| cfg.blocks[from]);
            let is_join = jumps().len() > 1
                && join != program.functions[function].ret
                && jumps().all(|from| program.blocks[from].exit.jump_target() == Some(join));
            let choose = |&param: &Var| match self.opened[param].0 {
                Passing::Fields(width) if width > MAX_TUPLED => Passing::Whole,
                how if self.built.contains(param) => how,
                _ => Passing::Whole,
            };
            let plan: Vec<Passing> = program.blocks[join].params.iter().map(choose).collect();
            if is_join && plan.iter().any(|&how| how != Passing::Whole) {
                jumps().for_each(|from| self.pass_parts(program, from, 0, &plan));
                receive_parts(program, join, &plan);
                changed = true;
            }
        }
        changed
    }

    fn function(&mut self, program: &mut Program, function: FuncId) -> bool {
        let escapes = self.census.escapes(program, function);
        let calls = &self.census.calls[function];
        let params = program.params(function);
        // The machine itself spreads one tuple over the parameters of a closure.
        let spreads = escapes && params.len() == 1;
        if (calls.is_empty() && !spreads) || (escapes && is_wrapper(program, function) && !spreads)
        {
            return false;
        }
        let choose = |(index, &param): (usize, &Var)| {
            let arg =
                |call: &super::census::CallSite| program.blocks[call.block].exit.args[index + 1];
            let is_built = calls.iter().any(|call| self.is_built(arg(call)));
            match self.opened[param] {
                _ if self.census.uses[param] == 0 && !escapes => Passing::Nothing,
                (Passing::Fields(width @ 2..=MAX_TUPLED), reads)
                    if reads == self.census.uses[param]
                        && (is_built || (spreads && width <= MAX_SPECULATIVE_WIDTH)) =>
                {
                    Passing::Fields(width)
                }
                _ => Passing::Whole,
            }
        };
        let plan: Vec<Passing> = params.iter().enumerate().map(choose).collect();
        let width: usize = plan.iter().map(|how| how.reads().len().max(1)).sum();
        if width > MAX_PARAMETERS || plan.iter().all(|&how| how == Passing::Whole) {
            return false;
        }
        let wrapper_call = (escapes && !spreads).then(|| self.wrap(program, function));
        for block in calls.iter().map(|call| call.block).chain(wrapper_call) {
            self.pass_parts(program, block, 1, &plan);
            program.blocks[block].exit.args[0] = Atom::Var(program.functions[function].var);
        }
        receive_parts(program, program.functions[function].entry, &plan);
        program.functions[function].tupled = spreads;
        true
    }

    /// Hands the name of `worker` to a new function that calls it, and gives the calling block.
    fn wrap(&mut self, program: &mut Program, worker: FuncId) -> BlockId {
        let Function { ref name, var: outer_name, tupled, .. } = program.functions[worker];
        let wrapper = program.function(name.clone(), program.params(worker).len());
        let Function { var: inner_name, entry, ret, .. } = program.functions[wrapper];
        for (function, var) in [(wrapper, outer_name), (worker, inner_name)] {
            program.functions[function].var = var;
            program.vars[var].function = Some(function);
        }
        program.vars[inner_name].lasting = program.vars[outer_name].lasting;
        program.functions[wrapper].tupled = tupled;
        let args = atoms(program.params(wrapper));
        program.blocks[entry].exit = Exit::call(Callee::Known, Atom::Var(inner_name), &args, ret);
        program.order(wrapper);
        // Later functions go first, and their definitions are near the end of the block.
        for stmt in program.blocks[self.defined_in[worker]].stmts.iter_mut().rev() {
            if let Stmt::Functions(group) = stmt
                && group.contains(&worker)
            {
                group.push(wrapper);
                break;
            }
        }
        entry
    }

    /// Rewrites the arguments, from `first` on, with which `block` exits.
    fn pass_parts(
        &mut self,
        program: &mut Program,
        block: BlockId,
        first: usize,
        plan: &[Passing],
    ) {
        let wholes: Atoms = program.blocks[block].exit.args.drain(first..).collect();
        for (whole, &how) in wholes.into_iter().zip(plan) {
            let reads = how.reads().into_iter();
            let mut parts: Atoms = reads
                .map(|op| Atom::Var(program.append(block, op, &[whole], SiteId::NONE)))
                .collect();
            match how {
                Passing::Whole => parts.push(whole),
                Passing::Nothing => {}
                Passing::Fields(_) | Passing::BareReal => self.open(whole, how),
            }
            program.blocks[block].exit.args.extend(parts);
        }
    }
}

impl Passing {
    /// The operations that give the parts.
    fn reads(self) -> Vec<Op> {
        match self {
            Self::Whole | Self::Nothing => Vec::new(),
            Self::Fields(width) => (0..width).map(|index| Op::Field { index, width }).collect(),
            Self::BareReal => vec![Op::Unbox],
        }
    }
}

/// Gives `block` the parts as parameters, and builds each whole from them.
fn receive_parts(program: &mut Program, block: BlockId, plan: &[Passing]) {
    let (mut params, mut rebuilt) = (Vec::new(), Vec::new());
    for (var, &how) in std::mem::take(&mut program.blocks[block].params).into_iter().zip(plan) {
        let new_part = |op: Op| VarData { real: op.gives_real(), ..VarData::default() };
        let parts: Vec<Var> =
            how.reads().into_iter().map(|op| program.vars.push(new_part(op))).collect();
        let rebuild = |op| Stmt::Let(Let { var, op, args: atoms(&parts), site: SiteId::NONE });
        match how {
            Passing::Whole => params.push(var),
            Passing::Nothing => {}
            Passing::Fields(_) => rebuilt.push(rebuild(Op::Block(0))),
            Passing::BareReal => rebuilt.push(rebuild(Op::Box)),
        }
        params.extend(parts);
    }
    program.blocks[block].params = params.into();
    program.blocks[block].stmts.splice(..0, rebuilt);
}

/// Whether a function only reads fields and passes them on to another.
pub(super) fn is_wrapper(program: &Program, function: FuncId) -> bool {
    let Function { entry, ret, .. } = program.functions[function];
    let Block { stmts, exit, .. } = &program.blocks[entry];
    exit.kind == ExitKind::Call(Callee::Known)
        && exit.targets[0] == ret
        && stmts.len() <= MAX_PARAMETERS
        && stmts.iter().all(|stmt| matches!(stmt, Stmt::Let(Let { op: Op::Field { .. }, .. })))
}
