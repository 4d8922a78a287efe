//! The simplifier: copies the program, block by block, and improves it on the way.
//!
//! It folds constants, reuses earlier results, takes apart values that it saw built, decides tests
//! that it knows the outcome of, merges blocks, and inlines. Blocks are visited in reverse
//! postorder, so a join point is built only when all that jumps to it, loops aside, is known.
//!
//! The old and the new program share their tables. A function that is already copied can therefore
//! be inlined by copying it again, and its free variables, being new, stand for themselves.

mod arithmetic;
mod branch;
mod convert;
mod inline;
mod joins;
mod value;

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use miniml_syntax::with_stack;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::inline::Allowance;
use self::inline::Summary;
use self::joins::Pending;
use self::value::Known;
use super::Census;
use crate::ir::*;

pub fn simplify(program: &mut Program, census: Census, allowance: &mut Allowance) -> bool {
    let old =
        (program.functions.generation(), program.blocks.generation(), program.vars.generation());
    let old_main = program.main;
    let mut simplifier = Simplifier::new(program, allowance, census.uses);
    let main = simplifier.declare(old_main);
    simplifier.program.main = main;
    simplifier.copy_function(old_main, main);
    let changed = simplifier.changed;
    program.functions.retire(old.0);
    program.blocks.retire(old.1);
    program.vars.retire(old.2);
    changed
}

struct Simplifier<'a> {
    program: &'a mut Program,
    allowance: &'a mut Allowance,
    /// What each variable of the code being copied stands for.
    substitution: SecondaryMap<Var, Option<Atom>>,
    /// At least the number of uses of each variable of a function that is complete.
    uses: SecondaryMap<Var, u32>,
    /// For each new variable, its function and what its definition says of it.
    defined: SecondaryMap<Var, (FuncId, Known)>,
    /// What holds in the new blocks that a block dominates.
    facts: FxHashMap<Question, SmallVec<[(BlockId, Answer); 1]>>,
    dominators: Dominators,
    /// The state of each block of the code being copied.
    pending: SecondaryMap<BlockId, Pending>,
    summaries: SecondaryMap<FuncId, Summary>,
    /// The new function and block that code is being added to.
    function: FuncId,
    block: BlockId,
    /// The references whose contents the current block has just read or written.
    cells: Vec<(Atom, Atom)>,
    context: Context,
    /// The size of all that has been emitted.
    emitted: u32,
    changed: bool,
}

/// What surrounds the block being copied.
#[derive(Clone, Copy, Default)]
struct Context {
    /// An old block.
    handler: Option<BlockId>,
    /// The call being inlined.
    call: SiteId,
    inlining_depth: u32,
    /// It is in the main function and outside any loop, so its speed does not matter.
    is_cold: bool,
    runs_once: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Question {
    Result(Op, Atoms),
    Outcome(Test, Atoms),
    Form(Var),
}

#[derive(Clone)]
enum Answer {
    Is(Atom),
    Block(u32, Rc<[Atom]>),
}

/// Only the latest facts on a question are likely to hold where it is asked again.
const FACTS_SEARCHED: usize = 4;

impl<'a> Simplifier<'a> {
    fn new(
        program: &'a mut Program,
        allowance: &'a mut Allowance,
        uses: SecondaryMap<Var, u32>,
    ) -> Self {
        Self {
            program,
            allowance,
            uses,
            substitution: SecondaryMap::new(),
            defined: SecondaryMap::new(),
            facts: FxHashMap::default(),
            dominators: Dominators::default(),
            pending: SecondaryMap::new(),
            summaries: SecondaryMap::new(),
            function: FuncId::default(),
            block: BlockId::default(),
            cells: Vec::new(),
            context: Context::default(),
            emitted: 0,
            changed: false,
        }
    }

    /// Makes the new function for an old one, with no body yet.
    fn declare(&mut self, old: FuncId) -> FuncId {
        let (var, new) = (self.program.functions[old].var, self.program.function_like(old));
        let name = self.program.functions[new].var;
        self.defined[name] = (self.function, Known::Nothing);
        self.substitution[var] = Some(Atom::Var(name));
        new
    }

    fn copy_group(&mut self, group: &[FuncId]) {
        let mut pairs: Vec<_> = group.iter().map(|&old| (old, self.declare(old))).collect();
        let members = pairs.iter().map(|&(_, new)| new).collect();
        self.program.blocks[self.block].stmts.push(Stmt::Functions(members));
        self.emitted += 1;
        // Small members first, so that they can be inlined in the others.
        pairs.sort_by_key(|&(old, _)| self.program.functions[old].blocks.len());
        for &(old, new) in &pairs {
            with_stack(|| self.copy_function(old, new));
            self.unroll(old, new);
        }
        for (old, new) in pairs {
            self.bind(self.program.functions[old].var, Atom::Var(self.program.functions[new].var));
        }
    }

    fn copy_function(&mut self, old: FuncId, new: FuncId) {
        let Function { entry, ret, var, .. } = self.program.functions[new];
        let outside = (self.function, self.block, self.context, std::mem::take(&mut self.cells));
        let before = (self.emitted, self.uses[var]);
        (self.function, self.block) = (new, entry);
        self.context =
            Context { inlining_depth: self.context.inlining_depth, ..Context::default() };
        self.dominators.add_root(entry);
        let params = atoms(self.program.params(new));
        vars(&params).for_each(|param| self.defined[param] = (new, Known::Nothing));
        let results = vec![true; self.program.results(new).len()];
        self.pending[self.program.functions[old].ret] = Pending::built(ret, results);
        self.copy_body(old, &params);
        self.program.order(new);
        self.summarise(new, self.emitted - before.0, self.uses[var] > before.1);
        (self.function, self.block, self.context, self.cells) = outside;
    }

    /// Copies the blocks of `old` from the current block on, with `args` for its parameters.
    fn copy_body(&mut self, old: FuncId, args: &[Atom]) {
        let cfg = Cfg::new(self.program, old);
        let Function { entry, ret, .. } = self.program.functions[old];
        for (position, &block) in cfg.blocks.iter().enumerate() {
            self.pending[block].is_header = cfg.is_header(position);
        }
        let around = self.context;
        let is_main = self.function == self.program.main && around.inlining_depth == 0;
        let once = is_main.then(|| cfg.runs_once(self.program));
        self.arrive(entry, args);
        for (position, &block) in cfg.blocks.iter().enumerate() {
            self.context = Context {
                handler: self.program.blocks[block].handler.or(around.handler),
                is_cold: (is_main || around.is_cold) && cfg.innermost_loop(position).is_none(),
                runs_once: once.as_ref().is_some_and(|once| once[position]),
                ..around
            };
            if block != ret && self.enter(&cfg, position) {
                self.copy_block(block);
            }
        }
        self.context = around;
        for block in cfg.blocks.into_iter().chain([ret]) {
            self.pending[block] = Pending::default();
        }
    }

    fn copy_block(&mut self, block: BlockId) {
        for index in 0..self.program.blocks[block].stmts.len() {
            match self.program.blocks[block].stmts[index].clone() {
                Stmt::Let(Let { var, op, args, site }) => {
                    let value = self.evaluate(op, self.substitute(&args), site);
                    self.bind(var, value);
                }
                Stmt::Functions(group) => self.copy_group(&group),
            }
        }
        let mut exit = self.program.blocks[block].exit.clone();
        exit.args = self.substitute(&exit.args);
        exit.site = self.site(exit.site);
        self.leave(exit);
    }

    fn substitute(&self, atoms: &[Atom]) -> Atoms {
        let new = |&atom: &Atom| atom.var().and_then(|var| self.substitution[var]).unwrap_or(atom);
        atoms.iter().map(new).collect()
    }

    fn bind(&mut self, old: Var, value: Atom) {
        self.substitution[old] = Some(value);
        if self.program.vars[old].lasting {
            self.make_lasting(value);
        }
    }

    /// A new variable of the current function, of the same kind as `old`.
    fn fresh(&mut self, old: Var) -> Var {
        let var = self.program.vars.push(VarData::holding(self.program.vars[old].held));
        self.defined[var] = (self.function, Known::Nothing);
        var
    }

    fn site(&mut self, site: SiteId) -> SiteId {
        if site == SiteId::NONE { site } else { self.program.sites.inline(site, self.context.call) }
    }

    fn count_uses(&mut self, atoms: &[Atom]) {
        vars(atoms).for_each(|var| self.uses[var] += 1);
    }

    fn learn(&mut self, question: Question, answer: Answer) {
        self.facts.entry(question).or_default().push((self.block, answer));
    }

    fn recall(&self, question: &Question) -> Option<&Answer> {
        let mut latest = self.facts.get(question)?.iter().rev().take(FACTS_SEARCHED);
        latest.find(|(from, _)| self.dominators.dominates(*from, self.block)).map(|fact| &fact.1)
    }
}
