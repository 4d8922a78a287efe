//! Types as text, in the user's own abbreviations.

use std::fmt::Write;

use miniml_syntax::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{GENERIC, Head, Label, Row, TyCon, Type, Types};

/// `a` to `z`, then `aa`, `ab` and so on.
pub(super) fn letters(index: usize) -> String {
    let last = char::from(b'a' + (index % 26) as u8);
    let mut text = if index < 26 { String::new() } else { letters(index / 26 - 1) };
    text.push(last);
    text
}

/// The name of the type variable that is printed after `index` others: `'a`, or `''a` if it must
/// admit equality.
pub fn variable_name(index: usize, equality: bool) -> String {
    format!("{}{}", if equality { "''" } else { "'" }, letters(index))
}

/// How tightly the place of a type binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Anywhere,
    Domain,
    Operand,
}

/// Prints the types of one message, so that a variable has one name in all of them.
pub struct Printer<'t, 'a> {
    types: &'t Types<'a>,
    /// The path of the structure that the reader is in, which names need not repeat.
    path: &'t str,
    /// The length past which the rest of a type is left out.
    limit: usize,
    variables: FxHashMap<Type, String>,
    /// The names of explicit variables, without their quotes.
    taken: FxHashSet<&'t str>,
    next_letter: usize,
    tycons: Vec<TyCon>,
    text: String,
}

impl<'t, 'a> Printer<'t, 'a> {
    /// For a diagnostic, where a long type is cut short.
    pub fn brief(types: &'t Types<'a>, path: &'t str) -> Self {
        Self { limit: 300, ..Self::full(types, path) }
    }

    /// For a result. There is still a limit, as the text can be exponential in the size of a type.
    pub fn full(types: &'t Types<'a>, path: &'t str) -> Self {
        Self {
            types,
            path,
            limit: 1 << 20,
            variables: FxHashMap::default(),
            taken: FxHashSet::default(),
            next_letter: 0,
            tycons: Vec::new(),
            text: String::new(),
        }
    }

    /// Keeps the names of the explicit variables in these types from being given to others.
    pub fn reserving(mut self, types: &[Type]) -> Self {
        let mut to_visit = types.to_vec();
        for _ in 0..self.limit {
            let Some(ty) = to_visit.pop().map(|ty| self.types.find(ty)) else { break };
            if let Some(name) = self.explicit_name(ty) {
                self.taken.insert(name.trim_start_matches('\''));
            }
            to_visit.extend(self.types.children(ty));
        }
        self
    }

    fn explicit_name(&self, ty: Type) -> Option<&'t str> {
        let node = &self.types.nodes[ty];
        match node.head {
            Head::Rigid { name, .. } if node.level != GENERIC => Some(&self.types.names[name]),
            _ => None,
        }
    }

    pub fn print(&mut self, ty: Type) -> String {
        self.write(ty, Place::Anywhere);
        std::mem::take(&mut self.text)
    }

    /// `name` applied to `arguments`, as in `('a, 'b) name`.
    pub fn print_applied(&mut self, arguments: &[Type], name: &str) -> String {
        self.write_applied(arguments, name);
        std::mem::take(&mut self.text)
    }

    /// Two different type constructors that have been printed under one name, the older first.
    pub fn namesakes(&self) -> Option<(TyCon, TyCon)> {
        let mut by_name = FxHashMap::default();
        self.tycons.iter().find_map(|&tycon| {
            let other = *by_name.entry(&self.types[tycon].name).or_insert(tycon);
            let older_first = self.types[other].level < self.types[tycon].level;
            (other != tycon).then_some(if older_first { (other, tycon) } else { (tycon, other) })
        })
    }

    fn write(&mut self, ty: Type, place: Place) {
        if self.text.len() > self.limit {
            return self.text.push_str("...");
        }
        let types = self.types;
        let ty = types.find(ty);
        let parts = types.own_parts(ty);
        with_stack(|| match types.nodes[ty].head {
            Head::Var { equality } | Head::Rigid { equality, .. } => self.variable(ty, equality),
            Head::Overloaded(class) => self.write(class.default_type(), place),
            Head::Con(tycon) => {
                self.tycons.push(tycon);
                self.write_applied(parts, &types[tycon].name);
            }

            Head::Alias(name) => self.write_applied(&parts[1..], &types.names[name]),
            Head::Arrow => self.bracketed(place > Place::Anywhere, |printer| {
                printer.write(parts[0], Place::Domain);
                printer.text.push_str(" -> ");
                printer.write(parts[1], Place::Anywhere);
            }),
            Head::Record(Row::Tuple(0)) => self.text.push_str("unit"),
            Head::Record(Row::Tuple(_)) => self.bracketed(place > Place::Domain, |printer| {
                printer.separated(parts, " * ", |printer, &ty| printer.write(ty, Place::Operand));
            }),
            Head::Record(row) => {
                self.fields(types.labels(row).iter().copied().zip(parts.iter().copied()), "}");
            }
            Head::Flexible(id) if types.known_fields(id).next().is_none() => self.text += "{...}",
            Head::Flexible(id) => self.fields(types.known_fields(id), ", ...}"),
            Head::Error => self.text.push('_'),
        });
    }

    fn variable(&mut self, ty: Type, equality: bool) {
        if let Some(name) = self.explicit_name(ty) {
            return self.text.push_str(name);
        }
        let name = self.variables.entry(ty).or_insert_with(|| {
            while self.taken.contains(letters(self.next_letter).as_str()) {
                self.next_letter += 1;
            }
            self.next_letter += 1;
            variable_name(self.next_letter - 1, equality)
        });
        self.text.push_str(name);
    }

    fn write_applied(&mut self, arguments: &[Type], name: &str) {
        match arguments {
            [] => {}
            &[argument] => self.write(argument, Place::Operand),
            _ => self.bracketed(true, |printer| {
                printer.separated(arguments, ", ", |printer, &ty| {
                    printer.write(ty, Place::Anywhere);
                });
            }),
        }
        if !arguments.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(name.strip_prefix(self.path).unwrap_or(name));
    }

    fn fields(&mut self, fields: impl Iterator<Item = (Label<'a>, Type)>, close: &str) {
        self.text.push('{');
        self.separated(fields, ", ", |printer, (label, ty)| {
            _ = write!(printer.text, "{label} : ");
            printer.write(ty, Place::Anywhere);
        });
        self.text.push_str(close);
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        write: impl Fn(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text.push_str(separator);
            }
            if self.text.len() > self.limit {
                return self.text.push_str("...");
            }
            write(self, item);
        }
    }

    fn bracketed(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        self.text.extend(needed.then_some('('));
        write(self);
        self.text.extend(needed.then_some(')'));
    }
}
