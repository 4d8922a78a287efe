//! Writes out one form: its text, its fresh names, and something of the right type in each hole.

use std::rc::Rc;

use super::grammar::{Form, Hole, Piece};
use super::types::{Solution, Type};
use super::{Binding, Generator};

/// A guess at how many times a form with a loop evaluates its holes.
const TURNS: u32 = 3;

/// One use of a form.
struct Instance {
    /// The suffix that makes its names fresh.
    number: u32,
    solution: Solution,
    size_of_holes: u32,
    /// The generator's work when the form began.
    work_before: u32,
}

impl Generator<'_> {
    pub(super) fn instantiate(&mut self, form: &Form, mut solution: Solution, size: u32) {
        form.unknowns.iter().for_each(|&letter| self.settle(letter, &mut solution));
        let size_of_holes = size.saturating_sub(form.cost).div_ceil(form.holes.max(1));
        let work_before = self.work;
        let instance = Instance { number: self.fresh(), solution, size_of_holes, work_before };
        let favoured_outside = self.favourites.len();
        self.favour(&instance.solution);
        self.pieces(&form.pieces, &instance);
        self.favourites.truncate(favoured_outside);
        let turns = if form.has_loop { TURNS } else { 1 };
        let work = self.work.wrapping_sub(work_before).saturating_mul(turns);
        self.work = work_before.wrapping_add(work).wrapping_add(1);
    }

    fn pieces(&mut self, pieces: &[Piece], instance: &Instance) {
        let Instance { number, ref solution, size_of_holes, work_before } = *instance;
        let binding = |name, ty: &Type, work| Binding {
            path: Rc::default(),
            name,
            number,
            ty: ty.solved(solution),
            work,
        };
        for piece in pieces {
            match *piece {
                Piece::Text(text) => self.text(text),
                Piece::Name(name) => self.write(format_args!("{name}{number}")),
                Piece::Type(ref ty) => self.write(ty.solved(solution)),
                Piece::Structure(ref ty) => self.text(ty.solved(solution).structure()),
                Piece::Parameter(name, ref ty) => {
                    let binding = binding(name, ty, 0);
                    self.write(format_args!("({binding} : {})", binding.ty));
                    self.scope.push(binding);
                }
                Piece::Bind(name, ref ty) => {
                    self.scope.push(binding(name, ty, self.work.wrapping_sub(work_before)));
                }
                Piece::Hole(hole, ref ty) => {
                    let size = self.rng.u32(size_of_holes / 2..=size_of_holes * 3 / 2);
                    self.fill(hole, &ty.solved(solution), size);
                }
                Piece::Scope(ref inner) => self.scoped(|g| g.pieces(inner, instance)),
                Piece::Choice(ref choices) => {
                    let choice = &choices[self.rng.usize(..choices.len())];
                    self.pieces(choice, instance);
                }
            }
        }
    }

    fn fill(&mut self, hole: Hole, ty: &Type, size: u32) {
        match hole {
            Hole::Expression => self.expression(ty, size),
            Hole::Small => {
                let size = self.rng.u32(..=2);
                self.expression(ty, size);
            }
            Hole::Leaf => self.leaf(ty),
            Hole::Call => self.call(ty, size),
            Hole::Variable => self.variable_or_value(ty, size),
            Hole::Build => self.build(ty, size),
            Hole::Edge => self.number(ty.name(), true),
            Hole::Pattern => self.parameter(ty),
            Hole::Rules => self.rules(&ty.parts[0], &ty.parts[1], size),
            Hole::Handlers => self.handlers(ty, size),
            Hole::Wide => self.wide_match(ty),
            Hole::Tangle => self.tangled_match(ty),
            Hole::Throw => self.throw(ty, size),
            Hole::Count => {
                let count = self.pick(&["0", "1", "2", "3", "4", "(hide 2)", "(hide 3)", "5"]);
                self.text(count);
            }
            Hole::Show => self.printer(ty),
            Hole::Shown => self.show_any_use(size),
            Hole::Seen => self.show_recent_values(),
            Hole::Latest => self.show_use(&self.scope[self.scope.len() - 1].clone(), size),
            Hole::Values => (0..self.rng.u32(..=3)).for_each(|_| self.declaration("value", 2)),
            Hole::Routine => self.declaration("routine", size),
            Hole::Declarations => self.declarations(size),
            Hole::Items => self.items(size),
            Hole::Datatype => self.declare_datatype(),
        }
    }
}
