//! Writes patterns and matches. A pattern brings its variables into scope.

use super::datatypes::Constructor;
use super::types::{Head, Type, label};
use super::{Generator, Style};

impl Generator<'_> {
    /// Writes a pattern that cannot fail, with its type.
    pub(super) fn parameter(&mut self, ty: &Type) {
        self.text("(");
        self.pattern(ty, 0);
        self.write(format_args!(" : {ty})"));
    }

    fn bind(&mut self, ty: &Type) {
        let binding = self.binding("x", ty.clone());
        self.write(&binding);
        self.scope.push(binding);
    }

    /// Writes an atomic pattern that tests for constructors and constants up to `depth` deep.
    fn pattern(&mut self, ty: &Type, depth: u32) {
        let is_product = matches!(ty.head, Head::Tuple | Head::Record);
        if !(is_product && (depth > 0 || self.chance(75))) && depth == 0 {
            return if self.chance(90) { self.bind(ty) } else { self.text("_") };
        }
        self.text("(");
        if self.chance(10) {
            self.bind(ty);
            self.text(" as ");
        }
        match (ty.head, &ty.parts[..]) {
            (Head::Tuple, parts) => {
                self.text("(");
                for (index, part) in parts.iter().enumerate() {
                    self.text(if index == 0 { "" } else { ", " });
                    self.inner_pattern(part, depth);
                }
                self.text(")");
            }
            (Head::Record, parts) => self.record_pattern(parts, depth),
            (Head::Named("list"), [element]) => self.list_pattern(element, depth - 1),
            (Head::Named("nat"), _) => {
                self.text("s ");
                self.inner_pattern(ty, depth - 1);
            }
            (Head::Named(name), _) if name != "real" && self.constant(name) => {}
            _ => match &self.constructors(ty)[..] {
                [] => self.bind(ty),
                constructors => {
                    let constructor = self.pick(constructors);
                    self.constructor_pattern(&constructor, depth - 1);
                }
            },
        }
        self.text(")");
    }

    fn inner_pattern(&mut self, ty: &Type, depth: u32) {
        let depth = if self.chance(55) { 0 } else { depth };
        self.pattern(ty, depth);
    }

    fn constructor_pattern(&mut self, constructor: &Constructor, depth: u32) {
        self.text(&constructor.name);
        if let Some(argument) = &constructor.argument {
            self.text(" ");
            self.inner_pattern(argument, depth);
        }
    }

    fn record_pattern(&mut self, fields: &[Type], depth: u32) {
        let mut positions: Vec<usize> = (0..fields.len()).collect();
        self.rng.shuffle(&mut positions);
        let named = if self.chance(70) { fields.len() } else { self.rng.usize(1..=fields.len()) };
        for (index, &position) in positions[..named].iter().enumerate() {
            self.write(format_args!(
                "{}{} = ",
                if index == 0 { "{" } else { ", " },
                label(position)
            ));
            self.inner_pattern(&fields[position], depth);
        }
        self.text(if named < fields.len() { ", ...}" } else { "}" });
    }

    fn list_pattern(&mut self, element: &Type, depth: u32) {
        let (length, is_open) =
            self.pick(&[(0, false), (1, false), (2, false), (1, true), (2, true)]);
        for _ in 0..length {
            self.inner_pattern(element, depth);
            self.text(" :: ");
        }
        if is_open {
            self.pattern(&Type::new(Head::Named("list"), [element.clone()]), 0);
        } else {
            self.text("[]");
        }
    }

    fn rule(&mut self, result: &Type, size: u32, pattern: impl FnOnce(&mut Self)) {
        self.scoped(|generator| {
            pattern(generator);
            generator.text(" => ");
            generator.expression(result, size);
        });
    }

    fn leading_rule(&mut self, result: &Type, size: u32, pattern: impl FnOnce(&mut Self)) {
        self.optional(|generator| {
            generator.rule(result, size, pattern);
            generator.text(" | ");
        });
    }

    /// Writes a match, which is seldom not exhaustive, and may end in a rule for each constructor.
    pub(super) fn rules(&mut self, subject: &Type, result: &Type, size: u32) {
        let mut constructors = self.constructors(subject);
        if subject.name() == "exn" || self.chance(30) {
            constructors.clear();
        }
        self.rng.shuffle(&mut constructors);
        let leading =
            if constructors.is_empty() { self.rng.usize(1..=4) } else { self.rng.usize(..2) };
        let share = size / (leading + constructors.len().max(1)) as u32;
        for _ in 0..leading {
            self.leading_rule(result, share, |generator| generator.pattern(subject, 3));
        }
        let last = constructors.pop();
        for constructor in &constructors {
            self.leading_rule(result, share, |g| g.constructor_pattern(constructor, 0));
        }
        let depth = u32::from(self.chance(4));
        self.rule(result, share, |generator| match &last {
            Some(constructor) => generator.constructor_pattern(constructor, depth),
            None => generator.pattern(subject, depth),
        });
    }

    /// Writes the match of a handler, which often lets exceptions pass.
    pub(super) fn handlers(&mut self, result: &Type, size: u32) {
        let (exn, leading) = (Type::named("exn"), self.rng.u32(..3));
        let share = size / (leading + 1);
        for _ in 0..leading {
            self.leading_rule(result, share, |generator| generator.pattern(&exn, 2));
        }
        let depth = u32::from(self.chance(40));
        self.rule(result, share, |generator| generator.pattern(&exn, depth));
    }

    /// Writes a `case` on many numbers, dense or sparse, of a subject at or beside one of them.
    pub(super) fn wide_match(&mut self, result: &Type) {
        let [integer, word] = self.numbers;
        let name = self.pick(&["int", "int", integer, word]);
        let (step, outliers) = (self.pick(&[1, 1, 2, 9, 1000]), self.pick(&[0, 0, 20, 100]));
        let first = if self.chance(30) { self.edge(name) - 4 } else { self.rng.i128(-6..3) };
        let key = |index: i128| {
            if self.chance(outliers) { self.edge(name) } else { first + index * step }
        };
        let mut keys: Vec<i128> = (0..12).map(key).collect();
        keys.truncate(self.rng.usize(2..=keys.len()));
        self.rng.shuffle(&mut keys);
        let subject = self.pick(&keys) + self.pick(&[0, 0, 0, 1, -1]);
        self.text("case hide ");
        self.integral(name, subject);
        self.text(" of ");
        for key in keys {
            self.leading_rule(result, 0, |generator| generator.integral(name, key));
        }
        self.rule(result, 0, |generator| generator.pattern(&Type::named(name), 0));
    }

    /// Writes a `case` whose rules test different few of many columns, so that its decision tree
    /// would be too large to build. The result is `result`, a number that tells which rule matched.
    pub(super) fn tangled_match(&mut self, result: &Type) {
        const ALPHABETS: [&[&str]; 3] =
            [&["true", "false"], &["0", "1", "2"], &["NONE", "SOME 0", "SOME 1"]];
        let width = self.rng.usize(6..=10);
        let columns: Vec<&[&str]> = (0..width).map(|_| self.pick(&ALPHABETS)).collect();
        let subject: Vec<&str> = columns.iter().map(|column| self.pick(column)).collect();
        self.write(format_args!("case hide ({}) of ", subject.join(", ")));
        let has_alternatives = self.grammar.style != Style::Standard && self.chance(30);
        for number in 0..self.rng.i128(8..=14) {
            let tested = [(); 3].map(|()| self.rng.usize(..width));
            let cell = |at| match (tested.contains(&at), has_alternatives) {
                (true, _) => self.pick(columns[at]).to_owned(),
                (false, true) => format!("({} | {})", columns[at][1], self.pick(columns[at])),
                (false, false) => "_".to_owned(),
            };
            let row: Vec<String> = (0..width).map(cell).collect();
            self.optional(|generator| {
                generator.write(format_args!("({}) => ", row.join(", ")));
                generator.integral(result.name(), number);
                generator.text(" | ");
            });
        }
        self.rule(result, 0, |generator| generator.text("_"));
    }
}
