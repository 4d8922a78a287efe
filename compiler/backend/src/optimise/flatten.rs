//! Passes the parts of a value in place of the value: the fields of a record, or a bare number.
//!
//! It applies to a parameter, of a join point or a function, that is taken apart after its callers
//! have just built it. The callers read the parts and the callee builds the whole again; the
//! simplifier then cancels both. Parameters that a function never uses go too.

use cranelift_entity::{EntitySet, SecondaryMap};
use miniml_bytecode::MAX_TUPLED;

use super::Census;
use super::wrapper::{is_wrapper, wrap};
use crate::ir::*;

/// Passes bare numbers only to join points.
pub fn flatten(program: &mut Program, census: &Census) -> bool {
    flatten_with(program, census, false)
}

/// Passes them to functions too. `contify` and `specialise` must not run after this.
pub fn unbox(program: &mut Program, census: &Census) -> bool {
    flatten_with(program, census, true)
}

fn flatten_with(program: &mut Program, census: &Census, unboxes_calls: bool) -> bool {
    let mut flattener = Flattener::new(program, census);
    let mut changed = false;
    for &function in &census.functions {
        changed |= flattener.joins(program, function);
        changed |= flattener.function(program, function, unboxes_calls);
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
    Bare(Bare),
}

/// The widest tuple that a function takes in registers even when no caller is seen to build it.
const MAX_SPECULATIVE_WIDTH: u32 = 6;
const MAX_PARAMETERS: usize = 32;

struct Flattener<'a> {
    census: &'a Census,
    /// How each variable is taken apart, and by how many of its uses.
    opened: SecondaryMap<Var, (Passing, u32)>,
    /// The variables that may hold a record or a boxed number that their own function has just built.
    built: EntitySet<Var>,
}

impl<'a> Flattener<'a> {
    fn new(program: &Program, census: &'a Census) -> Self {
        let (opened, built) = Default::default();
        let mut this = Self { census, opened, built };
        for &function in &census.functions {
            for &block in &program.functions[function].blocks {
                this.survey(program, block);
            }
        }
        this
    }

    fn survey(&mut self, program: &Program, id: BlockId) {
        let block = &program.blocks[id];
        for Let { var, op, args, .. } in block.lets() {
            match *op {
                Op::Block(_) | Op::Box | Op::BoxWord64 | Op::BoxInt64 => {
                    _ = self.built.insert(*var)
                }
                Op::Field { width: width @ 1.., .. } => self.open(args[0], Passing::Fields(width)),
                op if let Some(bare) = Bare::unboxed_by(op) => {
                    self.open(args[0], Passing::Bare(bare))
                }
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

    fn function(&mut self, program: &mut Program, function: FuncId, unboxes: bool) -> bool {
        let escapes = self.census.escapes(program, function);
        let calls = &self.census.calls[function];
        let params = program.params(function);
        // The machine itself spreads one tuple over the parameters of a closure.
        let spreads = escapes
            && matches!(*params, [only] if matches!(self.opened[only].0, Passing::Fields(_)));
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
                (how @ Passing::Bare(_), _) if unboxes && is_built => how,
                _ => Passing::Whole,
            }
        };
        let plan: Vec<Passing> = params.iter().enumerate().map(choose).collect();
        let width: usize = plan.iter().map(|how| how.reads().len().max(1)).sum();
        if width > MAX_PARAMETERS || plan.iter().all(|&how| how == Passing::Whole) {
            return false;
        }
        let wrapper_call = (escapes && !spreads).then(|| wrap(program, function, self.census));
        for block in calls.iter().chain(&wrapper_call).map(|call| call.block) {
            self.pass_parts(program, block, 1, &plan);
            program.blocks[block].exit.args[0] = Atom::Var(program.functions[function].var);
        }
        receive_parts(program, program.functions[function].entry, &plan);
        program.functions[function].tupled = spreads;
        true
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
                Passing::Fields(_) | Passing::Bare(_) => self.open(whole, how),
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
            Self::Bare(bare) => vec![bare.unboxing()],
        }
    }
}

/// Gives `block` the parts as parameters, and builds each whole from them.
fn receive_parts(program: &mut Program, block: BlockId, plan: &[Passing]) {
    let (mut params, mut rebuilt) = (Vec::new(), Vec::new());
    for (var, &how) in std::mem::take(&mut program.blocks[block].params).into_iter().zip(plan) {
        let new_part = |op: Op| VarData::holding(op.gives());
        let parts: Vec<Var> =
            how.reads().into_iter().map(|op| program.vars.push(new_part(op))).collect();
        let rebuild = |op| Stmt::Let(Let { var, op, args: atoms(&parts), site: SiteId::NONE });
        match how {
            Passing::Whole => params.push(var),
            Passing::Nothing => {}
            Passing::Fields(_) => rebuilt.push(rebuild(Op::Block(0))),
            Passing::Bare(bare) => rebuilt.push(rebuild(bare.boxing())),
        }
        params.extend(parts);
    }
    program.blocks[block].params = params.into();
    program.blocks[block].stmts.splice(..0, rebuilt);
}
