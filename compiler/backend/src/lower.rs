//! Lowering: a unit of Core to the intermediate form.
//!
//! Expects well-typed Core. Names every intermediate result in the order of evaluation, compiles
//! matches, and chooses how data is held, as `miniml_bytecode::Module` describes. A call in tail
//! position in the source is a tail call in the result.

mod data;
mod equality;
mod expr;
mod function;
mod matching;
mod prim;

use std::rc::Rc;

use miniml_bytecode::{Global, GlobalId};
use miniml_core as core;
use miniml_syntax::Span;
use rustc_hash::FxHashMap;

use crate::ir::*;

pub fn lower(source: &core::Program, unit: &core::Unit) -> Program {
    let mut program = Program::default();
    let main = program.function("top level".into(), 0);
    program.main = main;
    program.open_world = !unit.imports.is_empty() || !unit.exports.is_empty();
    let Function { entry, ret, .. } = program.functions[main];
    let mut lowering = Lowering {
        source,
        program,
        at: Position { function: main, block: entry, handler: None },
        bindings: FxHashMap::default(),
        records: FxHashMap::default(),
        hosts: FxHashMap::default(),
        parts_numbered: 0,
        depth: 0,
    };
    for &(var, slot) in &unit.imports {
        let global = lowering.program.globals.push(Global::Shared(slot));
        lowering.bindings.insert(var, Binding::Import(global));
    }
    unit.decls.iter().for_each(|decl| lowering.declare(decl));
    for &(var, slot) in &unit.exports {
        let global = lowering.program.globals.push(Global::Shared(slot));
        let value = lowering.variable(var);
        lowering.emit(Op::SetGlobal(global), &[value]);
    }
    lowering.close(Exit::jump(ret, &[Atom::UNIT]));
    lowering.program.order(main);
    lowering.program
}

/// What a variable of Core stands for.
#[derive(Clone, Copy)]
enum Binding {
    Local(Atom),
    TopLevel(Atom),
    Import(GlobalId),
    /// An expression that is evaluated at each use, by calling this function.
    Delayed(Var),
}

/// Where code is being added.
#[derive(Clone, Copy)]
struct Position {
    function: FuncId,
    block: BlockId,
    handler: Option<BlockId>,
}

struct Lowering<'a> {
    source: &'a core::Program,
    program: Program,
    at: Position,
    bindings: FxHashMap<core::VarId, Binding>,
    /// The fields of the records built so far, so that matching one reads nothing back.
    records: FxHashMap<Var, Atoms>,
    hosts: FxHashMap<Rc<str>, (HostName, core::Nature)>,
    parts_numbered: u32,
    /// How many expressions are around the one being lowered; 0 at the top level.
    depth: usize,
}

impl Lowering<'_> {
    fn declare(&mut self, decl: &core::Decl) {
        match decl {
            core::Decl::Val(pat, expr) => {
                let source = self.source;
                let value = match (&source.pats[*pat].kind, &source.exprs[*expr].kind) {
                    (core::PatKind::Var(var), core::ExprKind::Fn(..)) => {
                        self.lambda(source.vars[*var].name.clone(), *expr)
                    }
                    _ => self.value(*expr),
                };
                self.bind_pattern(*pat, value);
            }
            core::Decl::Rec(group) => self.recursive(group),
            core::Decl::Exception(var, shape) => {
                let constants = &mut self.program.constants;
                let spelling = constants.string(self.source.vars[*var].name.as_bytes());
                let shape = shape.as_ref().map_or(Atom::UNIT, |s| constants.string(&s.encode()));
                let name = self.emit(Op::NewException, &[spelling, shape]);
                self.bind(*var, name);
            }
        }
    }

    fn bind(&mut self, var: core::VarId, value: Atom) {
        let binding =
            if self.depth == 0 { Binding::TopLevel(value) } else { Binding::Local(value) };
        self.bindings.insert(var, binding);
    }

    fn variable(&mut self, var: core::VarId) -> Atom {
        match self.bindings[&var] {
            Binding::Local(value) => value,
            Binding::TopLevel(value) => {
                if let Some(var) = value.var() {
                    self.program.vars[var].lasting |= self.at.function != self.program.main;
                }
                value
            }
            Binding::Import(global) => self.emit(Op::GetGlobal(global), &[]),
            Binding::Delayed(thunk) => {
                self.call(Atom::Var(thunk), &[Atom::UNIT], self.source.vars[var].span)
            }
        }
    }

    fn site(&mut self, span: Span) -> SiteId {
        let function = self.program.functions[self.at.function].name.clone();
        self.program.sites.add(span, function)
    }

    /// Emits an operation that cannot raise.
    fn emit(&mut self, op: Op, args: &[Atom]) -> Atom {
        self.emit_at(op, args, Span::default())
    }

    fn emit_at(&mut self, op: Op, args: &[Atom], span: Span) -> Atom {
        let site = if op.effect(args).can_raise() { self.site(span) } else { SiteId::NONE };
        let result = self.program.append(self.at.block, op, args, site);
        if op.has_result() { Atom::Var(result) } else { Atom::UNIT }
    }

    /// A new block under the current handler.
    fn block(&mut self, params: usize) -> BlockId {
        let block = self.program.block(params);
        self.program.blocks[block].handler = self.at.handler;
        block
    }

    /// Goes on in `block`, and gives its parameters.
    fn enter(&mut self, block: BlockId) -> Atoms {
        self.at.block = block;
        atoms(&self.program.blocks[block].params)
    }

    fn close(&mut self, exit: Exit) {
        self.program.blocks[self.at.block].exit = exit;
    }

    /// Ends the block with a test, and gives the blocks for its success and its failure.
    fn test(&mut self, test: Test, args: &[Atom]) -> [BlockId; 2] {
        let targets = [self.block(0), self.block(0)];
        self.close(Exit::new(ExitKind::If(test), args, &targets));
        targets
    }

    /// Makes an empty `block` jump to `target`.
    fn forward(&mut self, block: BlockId, target: BlockId, args: &[Atom]) {
        self.program.blocks[block].exit = Exit::jump(target, args);
    }
}
