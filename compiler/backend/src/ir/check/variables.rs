//! Checks that each variable is bound once, and used only in its scope and as its kind allows.
//! Expects sound flow graphs.

use cranelift_entity::SecondaryMap;

use super::{Checked, Rule, Stage};
use crate::ir::*;

/// The place of a binding or a use: parameters are at index 0, and statement `i` at `i + 1`.
#[derive(Clone, Copy, Default)]
struct Place {
    function: FuncId,
    block: BlockId,
    index: usize,
}

struct Scopes<'a> {
    program: &'a Program,
    stage: Stage,
    dominators: &'a Dominators,
    bound_at: SecondaryMap<Var, Option<Place>>,
    /// Where each function's body stands in the function around it: just after its group.
    defined_at: SecondaryMap<FuncId, Option<Place>>,
}

pub fn check(
    program: &Program,
    functions: &[FuncId],
    dominators: &Dominators,
    stage: Stage,
) -> Checked {
    let (bound_at, defined_at) = Default::default();
    let mut scopes = Scopes { program, stage, dominators, bound_at, defined_at };
    let starts = || {
        functions.iter().flat_map(|&function| {
            let blocks = program.functions[function].blocks.iter();
            blocks.map(move |&block| Place { function, block, index: 0 })
        })
    };
    starts().try_for_each(|start| scopes.bindings(start))?;
    starts().try_for_each(|start| scopes.uses(start))
}

impl Scopes<'_> {
    fn bindings(&mut self, start: Place) -> Checked {
        let program = self.program;
        let block = &program.blocks[start.block];
        block.params.iter().try_for_each(|&param| self.bind(param, start, None))?;
        for (index, stmt) in (1..).zip(&block.stmts) {
            let place = Place { index, ..start };
            match stmt {
                Stmt::Let(binding) => self.bind(binding.var, place, None)?,
                Stmt::Functions(group) => {
                    for &member in group {
                        let named = (self.stage < Stage::Flat).then_some(member);
                        self.bind(program.functions[member].var, place, named)?;
                        self.defined_at[member] = Some(Place { index: index + 1, ..start });
                    }
                }
            }
        }
        Ok(())
    }

    fn bind(&mut self, var: Var, place: Place, named: Option<FuncId>) -> Checked {
        let is_new = self.bound_at[var].replace(place).is_none();
        Rule::SingleDefinition.require(is_new, || var.to_string())?;
        Rule::FunctionNames.require(self.program.vars[var].function == named, || var.to_string())
    }

    fn uses(&self, start: Place) -> Checked {
        let program = self.program;
        let Block { params, stmts, exit, handler, .. } = &program.blocks[start.block];
        for (index, stmt) in (1..).zip(stmts) {
            if let Stmt::Let(Let { var, op, args, .. }) = stmt {
                self.kind(Atom::Var(*var), op.gives_real())?;
                let place = Place { index, ..start };
                args.iter().try_for_each(|&arg| self.operand(arg, op.takes_reals(), place))?;
            }
        }
        let end = Place { index: stmts.len() + 1, ..start };
        for (index, &arg) in exit.args.iter().enumerate() {
            let is_real = match exit.kind {
                ExitKind::If(test) => test.takes_reals(),
                ExitKind::Jump => program.vars[program.blocks[exit.targets[0]].params[index]].real,
                _ => false,
            };
            self.operand(arg, is_real, end)?;
        }
        // What a call, a branch or an exception passes is always a value.
        let is_entry = start.block == program.functions[start.function].entry;
        let targets = exit.targets.iter().filter(|_| exit.kind != ExitKind::Jump).chain(handler);
        let received = targets.flat_map(|&target| &program.blocks[target].params);
        let mut values = received.chain(params.iter().filter(|_| is_entry));
        values.try_for_each(|&param| self.kind(Atom::Var(param), false))
    }

    fn kind(&self, atom: Atom, should_be_real: bool) -> Checked {
        let is_real = match atom {
            Atom::Var(var) => self.program.vars[var].real,
            _ => matches!(atom, Atom::Real(_)),
        };
        Rule::BareReals.require(is_real == should_be_real, || format!("{atom:?}"))
    }

    fn operand(&self, atom: Atom, is_real: bool, place: Place) -> Checked {
        self.kind(atom, is_real)?;
        let Atom::Var(var) = atom else { return Ok(()) };
        let detail = || format!("{var} in {} of {}", place.block, place.function);
        let bound = self.bound_at[var];
        Rule::Dominance.require(bound.is_some_and(|bound| self.sees(place, bound)), detail)?;
        if bound.is_some_and(|bound| bound.function != place.function) {
            Rule::BareReals.require(!is_real, detail)?;
            Rule::Stage.require(self.stage < Stage::Flat, detail)?;
        }
        Ok(())
    }

    fn sees(&self, used: Place, bound: Place) -> bool {
        let mut outward = std::iter::successors(Some(used), |at| self.defined_at[at.function]);
        outward.find(|at| at.function == bound.function).is_some_and(|at| {
            if at.block == bound.block {
                bound.index < at.index
            } else {
                self.dominators.dominates(bound.block, at.block)
            }
        })
    }
}
