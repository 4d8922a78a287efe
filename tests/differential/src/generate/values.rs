//! Writes the expression that makes a value of a type: a constant, a record, a function.

use super::types::{Head, Type, label};
use super::variables::Calls;
use super::{Generator, Style};
use crate::marks::{EXPRESSION, NO_CONSTRUCT};

const MAX_NESTED_CONSTRUCTORS: u32 = 6;

impl Generator<'_> {
    /// Writes an expression that is as small as the type allows.
    pub(super) fn leaf(&mut self, ty: &Type) {
        self.marked([EXPRESSION, NO_CONSTRUCT], |generator| {
            if generator.chance(80) && generator.variable(ty, Calls::Never, 0) {
                return;
            }
            if generator.grammar.style.is_large() && generator.chance(50) && generator.rolled(ty) {
                return;
            }
            // Without this, the optimiser would work out most programs and leave nothing to run.
            let is_hidden = generator.grammar.style != Style::Textbook && generator.chance(10);
            generator.text(if is_hidden { "(hide " } else { "" });
            generator.build(ty, 0);
            generator.text(if is_hidden { ")" } else { "" });
        });
    }

    /// Writes a value that changes from one evaluation to the next, or fails if the type has none.
    fn rolled(&mut self, ty: &Type) -> bool {
        let text = match ty.name() {
            "int" => "(roll 7 - 1)",
            "bool" => "(roll 2 = 0)",
            "real" => "(real (roll 9) / 4.0)",
            "string" => "(Int.toString (roll 20))",
            _ => return false,
        };
        self.text(text);
        true
    }

    pub(super) fn build(&mut self, ty: &Type, size: u32) {
        let size = size.saturating_sub(1);
        match (ty.head, &ty.parts[..]) {
            (Head::Tuple, parts) => {
                self.text("(");
                self.separated(parts.iter(), size);
                self.text(")");
            }
            (Head::Record, parts) => self.record(parts, size),
            (Head::Arrow, [domain, range]) => self.scoped(|generator| {
                generator.text("(fn ");
                generator.parameter(domain);
                generator.text(" => ");
                generator.expression(range, size);
                generator.text(")");
            }),
            (Head::Named("list"), [element]) => self.list(element, size),
            (Head::Named(name @ ("array" | "vector")), [element]) => {
                self.text(if name == "array" { "(Array.fromList " } else { "(vector " });
                self.list(element, size);
                self.text(")");
            }
            (Head::Named("nat"), _) => {
                let number = self.pick(&["z", "(s z)", "(s (s z))", "(s (s (s z)))"]);
                self.text(number);
            }
            (Head::Named(name), _) if self.constant(name) => {}
            _ => self.construct(ty, size),
        }
    }

    fn separated<'t>(&mut self, types: impl ExactSizeIterator<Item = &'t Type>, size: u32) {
        let share = size.div_ceil(types.len().max(1) as u32);
        for (index, ty) in types.enumerate() {
            self.text(if index == 0 { "" } else { ", " });
            self.expression(ty, share);
        }
    }

    /// The fields come in any order, which is the order of their evaluation.
    fn record(&mut self, fields: &[Type], size: u32) {
        let mut positions: Vec<usize> = (0..fields.len()).collect();
        self.rng.shuffle(&mut positions);
        for (index, position) in positions.into_iter().enumerate() {
            self.write(format_args!(
                "{}{} = ",
                if index == 0 { "{" } else { ", " },
                label(position)
            ));
            self.expression(&fields[position], size.div_ceil(fields.len() as u32));
        }
        self.text("}");
    }

    fn list(&mut self, element: &Type, size: u32) {
        let longest = if element.parts.is_empty() { 4 } else { 2 };
        let length = if self.chance(10) { 0 } else { self.rng.usize(1..=longest) };
        if length == 0 {
            return self.write(format_args!("([] : {element} list)"));
        }
        self.text("[");
        self.separated(std::iter::repeat_n(element, length), size);
        self.text("]");
    }

    fn construct(&mut self, ty: &Type, size: u32) {
        let mut constructors = self.constructors(ty);
        // An exception may carry an exception, and a datatype itself: such recursion must die out.
        let is_deep = self.constructors_open >= MAX_NESTED_CONSTRUCTORS;
        if is_deep || (size == 0 && self.chance(85)) {
            let may_recur = |argument: &Type| match ty.head {
                Head::Named("exn") if is_deep => true,
                Head::Named("exn") | Head::Data(_) => argument.contains(&|head| head == ty.head),
                _ => false,
            };
            constructors.retain(|it| !it.argument.as_ref().is_some_and(may_recur));
        }
        if constructors.is_empty() {
            if !self.variable(ty, Calls::Never, 0) {
                self.write(format_args!("((raise Domain) : {ty})"));
            }
            return;
        }
        let constructor = self.pick(&constructors);
        self.text("(");
        self.text(&constructor.name);
        if let Some(argument) = &constructor.argument {
            self.text(" ");
            self.constructors_open += 1;
            self.expression(argument, size);
            self.constructors_open -= 1;
        }
        if !ty.parts.is_empty() && ty.name() != "ref" {
            self.write(format_args!(" : {ty}"));
        }
        self.text(")");
    }
}
