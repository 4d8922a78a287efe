//! Uses what is in scope: applies it, selects from it and reads it until it has the type wanted.

use super::types::{Head, Solution, Type, label};
use super::{Binding, Generator};
use crate::marks::{EXPRESSION, NO_CONSTRUCT};

/// Which part of its type each step takes: a function's result, a field, a reference's contents.
type Path = Vec<usize>;

/// Whether a use of a name calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    Never,
    Maybe,
    Always,
}

/// A use is chosen among this many, so that a large scope is not searched to its end.
const CANDIDATES: usize = 5;
const NEARBY_CANDIDATES: usize = 2;
/// How far back in the scope a trace looks for values to print.
const SEEN: usize = 5;
/// Only a run calls a function that does more. Calls of calls would take exponential time.
const MAX_WORK: u32 = 600;
/// A polymorphic function is used at no larger type. `twice twice twice` doubles it at each use.
const MAX_INSTANCE: u32 = 40;

impl Generator<'_> {
    pub(super) fn variable_or_value(&mut self, ty: &Type, size: u32) {
        if !self.variable(ty, if size == 0 { Calls::Never } else { Calls::Maybe }, size) {
            self.build(ty, size);
        }
    }

    /// Writes a call that gives `ty`, if any function in scope does.
    pub(super) fn call(&mut self, ty: &Type, size: u32) {
        self.marked([EXPRESSION, NO_CONSTRUCT], |generator| {
            if !generator.variable(ty, Calls::Always, size) {
                generator.variable_or_value(ty, size);
            }
        });
    }

    /// Writes nothing, and fails, if nothing in scope leads to `ty`.
    pub(super) fn variable(&mut self, ty: &Type, calls: Calls, size: u32) -> bool {
        let count = self.scope.len();
        let is_nearby = calls == Calls::Always && self.chance(self.habits.calls_nearby);
        let wanted = if is_nearby { NEARBY_CANDIDATES } else { CANDIDATES };
        let start = if !is_nearby && self.chance(15) { self.rng.usize(..=count) } else { count };
        let is_large = ty.size() > MAX_INSTANCE;
        let mut found = Vec::new();
        for index in (0..start).rev().chain((start..count).rev()) {
            let binding = &self.scope[index];
            let is_slow = binding.ty.head == Head::Arrow && binding.work > MAX_WORK;
            if !(is_slow || is_large && binding.ty.has_unknowns()) {
                let mut note = |path: &Path, solution| found.push((index, path.clone(), solution));
                paths(&binding.ty, ty, calls, &mut Path::new(), &mut note);
            }
            if found.len() >= wanted {
                break;
            }
        }
        if found.is_empty() {
            return false;
        }
        let recent = self.rng.usize(..found.len()).min(self.rng.usize(..found.len()));
        let (index, path, solution) = found.swap_remove(recent);
        let binding = self.scope[index].clone();
        let instance = self.instance_of(&binding, solution);
        self.follow(&binding, &instance, &path, size);
        true
    }

    /// Writes the text of a use of anything in scope.
    pub(super) fn show_any_use(&mut self, size: u32) {
        if self.scope.is_empty() {
            let ty = self.any_type(2);
            return self.shown(&ty, |generator| generator.expression(&ty, size));
        }
        let index = self.recent_binding();
        self.show_use(&self.scope[index].clone(), size);
    }

    /// Writes a text that tells the place, and the values of some of the latest variables. That
    /// also keeps them alive up to here.
    pub(super) fn show_recent_values(&mut self) {
        self.write(format_args!("(\"{} \"", self.source_length()));
        let recent = self.scope.iter().rev().filter(|it| it.ty.head != Head::Arrow).take(SEEN);
        for value in recent.cloned().collect::<Vec<_>>() {
            if self.chance(40) {
                self.optional(|generator| {
                    generator.text(" ^ ");
                    generator.show_use(&value, 0);
                });
            }
        }
        self.text(")");
    }

    /// Writes the text of a variable, applying a function until its result can be printed.
    pub(super) fn show_use(&mut self, binding: &Binding, size: u32) {
        let instance = self.instance_of(binding, Solution::new());
        let (mut path, mut ty) = (Path::new(), &instance);
        while ty.head == Head::Arrow {
            path.push(1);
            ty = &ty.parts[1];
        }
        self.shown(ty, |generator| generator.follow(binding, &instance, &path, size));
    }

    fn shown(&mut self, ty: &Type, write_value: impl FnOnce(&mut Self)) {
        self.text("(");
        self.printer(ty);
        self.text(" ");
        write_value(self);
        self.text(")");
    }

    fn instance_of(&mut self, binding: &Binding, mut solution: Solution) -> Type {
        binding.ty.for_each_unknown(&mut |letter| self.settle(letter, &mut solution));
        binding.ty.solved(&solution)
    }

    fn follow(&mut self, binding: &Binding, instance: &Type, path: &[usize], size: u32) {
        let steps: Vec<(&Type, usize)> = path
            .iter()
            .scan(instance, |ty, &part| Some((std::mem::replace(ty, &ty.parts[part]), part)))
            .collect();
        for &(ty, part) in steps.iter().rev() {
            match ty.head {
                Head::Arrow => self.text("("),
                Head::Tuple => self.write(format_args!("(#{} ", part + 1)),
                Head::Record => self.write(format_args!("(#{} ", label(part))),
                _ => self.text("(! "),
            }
        }
        if binding.ty.has_unknowns() {
            self.write(format_args!("({binding} : {instance})"));
        } else {
            self.write(binding);
        }
        if binding.ty.head == Head::Arrow {
            self.work = self.work.wrapping_add(binding.work);
        }
        let share = size.saturating_sub(1).div_ceil(path.len().max(1) as u32);
        for (ty, _) in steps {
            if ty.head == Head::Arrow {
                self.text(" ");
                self.argument_of_call(&ty.parts[0], share);
            }
            self.text(")");
        }
    }

    fn argument_of_call(&mut self, ty: &Type, size: u32) {
        // A call in an argument is smaller than its caller, so that the nesting ends.
        if size > 0 && self.chance(self.habits.nests_calls) {
            self.call(ty, size - 1);
        } else {
            self.expression(ty, size);
        }
    }

    /// Throws to a continuation in scope, or else just gives a value.
    pub(super) fn throw(&mut self, ty: &Type, size: u32) {
        let is_continuation = |binding: &&Binding| binding.ty.name() == "cont";
        let continuations: Vec<_> = self.scope.iter().filter(is_continuation).cloned().collect();
        if continuations.is_empty() {
            return self.variable_or_value(ty, size);
        }
        let continuation = self.pick(&continuations);
        self.write(format_args!("(throw {continuation} "));
        self.expression(&continuation.ty.parts[0], size);
        self.write(format_args!(" : {ty})"));
    }
}

/// Finds each way from a value of type `from` to one of type `to`.
fn paths(
    from: &Type,
    to: &Type,
    calls: Calls,
    path: &mut Path,
    found: &mut impl FnMut(&Path, Solution),
) {
    let mut solution = Solution::new();
    if calls != Calls::Always && from.solve(to, &mut solution) {
        return found(path, solution);
    }
    let (parts, calls) = match from.head {
        Head::Arrow if calls != Calls::Never => (1..2, Calls::Maybe),
        Head::Tuple | Head::Record | Head::Named("ref") => (0..from.parts.len(), calls),
        _ => (0..0, calls),
    };
    for part in parts {
        path.push(part);
        paths(&from.parts[part], to, calls, path, found);
        path.pop();
    }
}
