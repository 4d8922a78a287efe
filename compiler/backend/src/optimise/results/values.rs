//! Finds how each variable is built and taken apart, which is evidence of its type.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Census, Plan};
use crate::ir::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// As built, this may also be a constructor of tag 0. As read, it is a record.
    Record(u32),
    /// As built, this may also be an unbounded integer.
    Number(Bare),
}

#[derive(Default)]
pub struct Values {
    built: SecondaryMap<Var, Option<Plan>>,
    /// How it is taken apart, here or after a jump.
    pub read: SecondaryMap<Var, Option<Shape>>,
    /// How many of its uses take it apart, or pass it to a parameter that is only taken apart.
    pub reads: SecondaryMap<Var, u32>,
    /// The variables that jumps pass to each parameter of a join point.
    passed: SecondaryMap<Var, SmallVec<[Var; 2]>>,
}

/// Where the result of one function comes from.
#[derive(Clone, Default)]
pub struct Sources {
    /// What it builds to return.
    pub built: Option<Plan>,
    /// Some result may be one that was there before.
    pub passes_on: bool,
    /// The function of each tail call, or `None` if that is unknown.
    pub tail_callees: SmallVec<[Option<FuncId>; 2]>,
}

impl Values {
    pub fn survey(program: &Program, census: &Census) -> Self {
        let mut this = Self::default();
        for &function in &census.functions {
            program.blocks_of(function).flat_map(Block::lets).for_each(|it| this.note_binding(it));
            for exit in program.blocks_of(function).rev().map(|block| &block.exit) {
                let params = exit.jump_target().map_or(&[][..], |it| &program.blocks[it].params);
                for (&param, &arg) in params.iter().zip(&exit.args) {
                    this.passed[param].extend(arg.var());
                    if let Some(shape) = this.read[param]
                        && this.reads[param] == census.uses[param]
                    {
                        this.note_read(arg, shape);
                    }
                }
            }
        }
        this
    }

    fn note_binding(&mut self, Let { var, op, args, .. }: &Let) {
        let built = |atom: &Atom| Some(self.built[atom.var()?]?.shape);
        match *op {
            Op::Block(0) => {
                let is_real = |field| built(field) == Some(Shape::Number(Bare::Real));
                let reals =
                    args.iter().rfold(0, |higher, field| higher << 1 | u32::from(is_real(field)));
                self.built[*var] = Some(Plan { shape: Shape::Record(args.len() as u32), reals });
            }
            Op::Field { width: width @ 1.., .. } => self.note_read(args[0], Shape::Record(width)),
            _ if let Some(bare) = Bare::boxed_by(*op) => {
                self.built[*var] = Some(Plan { shape: Shape::Number(bare), reals: 0 });
            }
            _ if let Some(bare) = Bare::unboxed_by(*op) => {
                self.note_read(args[0], Shape::Number(bare))
            }
            _ => {}
        }
    }

    fn note_read(&mut self, atom: Atom, shape: Shape) {
        if let Atom::Var(var) = atom {
            (self.read[var], self.reads[var]) = (Some(shape), self.reads[var] + 1);
        }
    }

    pub fn sources(&self, program: &Program, function: FuncId) -> Sources {
        let ret = program.functions[function].ret;
        let exits = program.blocks_of(function).map(|block| &block.exit);
        let tail_calls = exits.filter(|exit| exit.is_call() && exit.targets[0] == ret);
        let tail_callees = tail_calls.map(|exit| program.callee(exit)).collect();
        let mut sources = Sources { tail_callees, ..Sources::default() };
        let mut pending = self.passed[program.results(function)[0]].clone();
        let mut seen = FxHashSet::default();
        while let Some(var) = pending.pop() {
            if let Some(Plan { shape, reals }) = self.built[var] {
                // All of one function's results are of one type, so each adds to what is known.
                let reals = reals | sources.built.map_or(0, |other| other.reals);
                sources.built = Some(Plan { shape, reals });
            } else if self.passed[var].is_empty() {
                sources.passes_on = true;
            } else if seen.insert(var) {
                pending.extend(self.passed[var].iter().copied());
            }
        }
        sources
    }
}
