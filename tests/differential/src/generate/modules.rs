//! Writes a large program as people do: datatypes, structures and functors, each followed by runs
//! of what it declares. Every run is guarded, so an exception does not hide the rest.

use super::types::{Head, Type};
use super::{Binding, Generator};

impl Generator<'_> {
    /// Goes on until the source has `bytes` bytes.
    pub(super) fn modules(&mut self, bytes: usize) {
        while self.source_length() < bytes {
            if self.chance(35) {
                self.optional(|generator| {
                    generator.text("\n");
                    generator.declare_datatype();
                });
            }
            if self.favourites.is_empty() || self.chance(50) {
                self.favourites.clear();
                self.favourites = (0..self.habits.favourites)
                    .map(|_| self.any_type(self.habits.type_depth))
                    .collect();
            }
            let declared = self.scope.len();
            match self.rng.u32(..10) {
                0..4 => self.members(),
                4..8 => self.optional(Self::structure),
                _ => self.functor(),
            }
            self.runs(declared);
        }
    }

    fn members(&mut self) {
        for _ in 0..self.rng.u32(1..=3) {
            let size = self.rng.u32(4..=30);
            self.declaration("dec", size);
        }
    }

    /// Runs most of the functions from position `first` of the scope on, and prints some values.
    fn runs(&mut self, first: usize) {
        for index in first..self.scope.len() {
            let binding = self.scope[index].clone();
            let is_function = binding.ty.head == Head::Arrow && !binding.is_exception();
            if self.chance(if is_function { 85 } else { 25 }) {
                let size = self.rng.u32(2..=6);
                self.scoped(|generator| {
                    generator.scope.push(binding);
                    generator.declaration("run", size);
                });
            }
        }
        self.text(";");
    }

    fn structure(&mut self) {
        let (name, outer) = (format!("S{}", self.fresh()), self.scope.len());
        self.write(format_args!("\nstructure {name} = struct"));
        self.members();
        if self.chance(15) {
            self.optional(Self::structure);
        }
        self.text("\nend");
        let mut members = self.scope.split_off(outer);
        if self.chance(60) {
            // What stays private is called only from inside, so all of its callers are known.
            let last = members.pop().filter(|member| member.path.is_empty());
            members.retain(|member| member.path.is_empty() && self.chance(40));
            members.extend(last);
            let ascription = self.pick(&[" : ", " :> "]);
            self.text(ascription);
            self.signature("", &members);
        }
        self.export(&name, members);
    }

    fn signature(&mut self, types: &str, members: &[Binding]) {
        self.write(format_args!("sig{types}"));
        for member in members {
            self.optional(|generator| match (member.is_exception(), &member.ty.parts[..]) {
                (true, []) => generator.write(format_args!("\n  exception {member}")),
                (true, [of, ..]) => generator.write(format_args!("\n  exception {member} of {of}")),
                (false, _) => generator.write(format_args!("\n  val {member} : {}", member.ty)),
            });
        }
        self.text("\nend");
    }

    /// Brings the members of a structure into scope, by their long names or by `open`.
    fn export(&mut self, structure: &str, mut members: Vec<Binding>) {
        if self.chance(15) {
            self.write(format_args!("\nopen {structure}"));
            let is_hidden = |old: &Binding| members.iter().any(|new| new.is_named_as(old));
            self.scope.retain(|old| !is_hidden(old));
        } else {
            for member in &mut members {
                member.path = format!("{structure}.{}", member.path).into();
            }
        }
        self.scope.extend(members);
    }

    /// Declares a functor of one type and some operations on it, and applies it a few times.
    fn functor(&mut self) {
        let (number, outer) = (self.fresh(), self.scope.len());
        let parameter = Type::leaf(Head::Abstract(number));
        let mut operations = vec![self.binding("zero", parameter.clone())];
        self.favourites.push(parameter.clone());
        for _ in 0..self.rng.u32(1..=2) {
            let parts = [parameter.clone(), self.any_type(1)];
            let domain =
                if self.chance(50) { parts[0].clone() } else { Type::new(Head::Tuple, parts) };
            let ty = Type::new(Head::Arrow, [domain, self.any_type(1)]);
            operations.push(self.binding("op", ty));
        }
        self.optional(|generator| {
            generator.write(format_args!("\nfunctor F{number} (Arg : "));
            generator.signature(&format!(" type {parameter}"), &operations);
            generator.text(") = struct open Arg");
            generator.scope.extend(operations.iter().cloned());
            generator.members();
            generator.text("\nend");
        });
        self.favourites.pop();
        let members = self.scope.split_off(outer).split_off(operations.len());
        for _ in 0..self.rng.u32(1..=2) {
            self.optional(|generator| generator.application(number, &operations, &members));
        }
    }

    fn application(&mut self, functor: u32, operations: &[Binding], members: &[Binding]) {
        let (name, argument) = (format!("S{}", self.fresh()), self.any_type(2));
        let actual = |binding: &Binding| Binding {
            ty: binding.ty.replaced(Head::Abstract(functor), &argument),
            ..binding.clone()
        };
        self.write(format_args!("\nstructure {name} = F{functor} (struct"));
        self.write(format_args!("\n  type t{functor} = {argument}"));
        for operation in operations.iter().map(actual) {
            self.write(format_args!("\n  val {operation} = "));
            // Making a function runs none of it, so only a function is more than a leaf.
            let is_function = operation.ty.head == Head::Arrow;
            self.build(&operation.ty, if is_function { 4 } else { 0 });
        }
        self.text("\nend)");
        self.export(&name, members.iter().map(actual).collect());
    }
}
