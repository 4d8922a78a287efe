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
        let Block { stmts, exit, handler, .. } = &program.blocks[start.block];
        for (index, stmt) in (1..).zip(stmts) {
            if let Stmt::Let(Let { var, op, args, .. }) = stmt {
                self.kind(Atom::Var(*var), op.gives())?;
                let place = Place { index, ..start };
                for (index, &arg) in args.iter().enumerate() {
                    self.operand(arg, op.takes(index), place)?;
                }
            }
        }
        let end = Place { index: stmts.len() + 1, ..start };
        let callee = program.callee(exit);
        let receivers = match (&exit.kind, callee) {
            (ExitKind::Jump, _) => &program.blocks[exit.targets[0]].params,
            (ExitKind::Return, _) => program.results(start.function),
            (_, Some(callee)) => program.params(callee),
            _ => &[],
        };
        let skipped = usize::from(exit.kind == ExitKind::Call(Callee::Known));
        for (index, &arg) in exit.args.iter().enumerate() {
            let receiver = index.checked_sub(skipped).and_then(|index| receivers.get(index));
            let held = match (&exit.kind, receiver) {
                (ExitKind::If(test), _) => test.takes(),
                (_, Some(&receiver)) => program.vars[receiver].held,
                _ => Representation::Value,
            };
            self.operand(arg, held, end)?;
        }
        if let Some(callee) = callee {
            let received =
                program.blocks[exit.targets[0]].params.iter().zip(program.results(callee));
            for (&param, &result) in received {
                self.kind(Atom::Var(param), program.vars[result].held)?;
            }
        }
        // What a closure, a branch or an exception passes is always a value.
        let passes_values = exit.kind != ExitKind::Jump && callee.is_none();
        let targets = exit.targets.iter().filter(|_| passes_values).chain(handler);
        let mut received = targets.flat_map(|&target| &program.blocks[target].params);
        received.try_for_each(|&param| self.kind(Atom::Var(param), Representation::Value))
    }

    fn kind(&self, atom: Atom, held: Representation) -> Checked {
        Rule::Representations.require(self.program.held(atom) == held, || format!("{atom:?}"))
    }

    fn operand(&self, atom: Atom, held: Representation, place: Place) -> Checked {
        self.kind(atom, held)?;
        let Atom::Var(var) = atom else { return Ok(()) };
        let detail = || format!("{var} in {} of {}", place.block, place.function);
        let bound = self.bound_at[var];
        Rule::Dominance.require(bound.is_some_and(|bound| self.sees(place, bound)), detail)?;
        if bound.is_some_and(|bound| bound.function != place.function) {
            Rule::Representations.require(held == Representation::Value, detail)?;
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
