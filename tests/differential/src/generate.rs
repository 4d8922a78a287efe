//! Makes a well-typed program from a seed, by filling the holes of forms with other forms.
//!
//! Every expression that is made has the type asked for, whatever surrounds it: a literal, an empty
//! list or a `raise` is annotated. Recursion comes only from forms that bound it, so a program ends
//! unless it ties a knot through a reference or a continuation.

mod choose;
mod datatypes;
mod grammar;
mod helpers;
mod holes;
mod literals;
mod modules;
mod patterns;
mod printers;
mod types;
mod values;
mod variables;

use std::fmt::{Display, Write};
use std::ops::RangeInclusive;
use std::rc::Rc;

use fastrand::Rng;

use self::choose::Habits;
use self::datatypes::Datatype;
pub use self::grammar::{Grammar, GrammarError, Style};
use self::types::{Head, Type};
use crate::marks::{self, Marked};

/// How many bytes of source a large program has.
pub const LARGE_SIZES: RangeInclusive<usize> = 5_000..=50_000;

pub fn generate(grammar: &Grammar, seed: u64) -> Marked {
    let mut seeds = Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29));
    loop {
        let program = Generator::new(grammar, seeds.fork()).program();
        if !grammar.style.is_large() || LARGE_SIZES.contains(&program.source.len()) {
            return program;
        }
    }
}

/// A variable or an exception constructor. Its type has unknowns if it is polymorphic.
#[derive(Clone)]
struct Binding {
    /// The structures that it is in, as in `S1.S2.`.
    path: Rc<str>,
    name: &'static str,
    number: u32,
    ty: Type,
    /// A guess at how many forms a call of it evaluates.
    work: u32,
}

impl Binding {
    fn is_exception(&self) -> bool {
        self.name.starts_with('E')
    }

    fn is_named_as(&self, other: &Self) -> bool {
        (&self.path, self.name, self.number) == (&other.path, other.name, other.number)
    }
}

impl Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}{}{}", self.path, self.name, self.number)
    }
}

struct Generator<'g> {
    grammar: &'g Grammar,
    rng: Rng,
    /// The weight in this program of each form.
    weights: Vec<u32>,
    /// The types of numbers that this program has besides the usual ones.
    numbers: [&'static str; 2],
    habits: Habits,
    /// The types that this part of a large program uses most, the nearest last.
    favourites: Vec<Type>,
    scope: Vec<Binding>,
    datatypes: Vec<Datatype>,
    names_made: u32,
    parts_marked: usize,
    /// How many constructors are being applied around what is written now.
    constructors_open: u32,
    /// A guess at how many forms are evaluated by all that has been written. It wraps around.
    work: u32,
    out: String,
}

impl<'g> Generator<'g> {
    fn new(grammar: &'g Grammar, mut rng: Rng) -> Self {
        let habits = choose::habits(grammar.style, &mut rng);
        Self {
            weights: choose::weights(grammar, habits, &mut rng),
            numbers: choose::numbers(grammar.style, &mut rng),
            habits,
            grammar,
            rng,
            favourites: Vec::new(),
            scope: Vec::new(),
            datatypes: Vec::new(),
            names_made: 0,
            parts_marked: 0,
            constructors_open: 0,
            work: 0,
            out: String::new(),
        }
    }

    fn program(mut self) -> Marked {
        let style = self.grammar.style;
        match style {
            Style::Textbook => {
                self.declaration("top", 16);
                return Marked::new(self.out);
            }
            Style::Small => {
                // The time taken grows with the size, so most are tiny.
                let size = match self.rng.u32(..1000) {
                    0 => 300,
                    1..10 => 80,
                    10..70 => 24,
                    _ => 5,
                };
                self.items(self.grammar.scale.saturating_mul(size));
            }
            Style::Large | Style::Standard => {
                let (least, most) = (*LARGE_SIZES.start() as f64, *LARGE_SIZES.end() as f64);
                // Most are near the least size, since the time taken grows with the size.
                let bytes = least * (most / least).powf(self.rng.f64().powi(8));
                self.modules(bytes as usize);
            }
        }
        // These may end the program, or go round again, so they come last.
        if style == Style::Large && self.chance(30) {
            self.items(10);
        }
        let body = std::mem::take(&mut self.out);
        for helper in helpers::helpers_for(&body, style) {
            self.optional(|generator| generator.write(format_args!("{helper}\n")));
        }
        self.text(&body);
        if style == Style::Small && body.contains("note") {
            self.optional(|generator| generator.text(helpers::PRINT_NOTES));
        }
        Marked::new(self.out + "\n")
    }

    /// The length of what has been written, without its marks.
    fn source_length(&self) -> usize {
        self.out.len() - marks::BYTES_PER_PART * self.parts_marked
    }

    fn text(&mut self, text: &str) {
        self.out.push_str(text);
    }

    fn write(&mut self, item: impl Display) {
        write!(self.out, "{item}").expect("a string accepts any text");
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn fresh(&mut self) -> u32 {
        self.names_made += 1;
        self.names_made
    }

    fn binding(&mut self, name: &'static str, ty: Type) -> Binding {
        Binding { path: Rc::default(), name, number: self.fresh(), ty, work: 0 }
    }

    fn marked(&mut self, marks: [char; 2], make: impl FnOnce(&mut Self)) {
        self.out.extend(marks);
        make(self);
        self.out.push(marks::CLOSE);
        self.parts_marked += 1;
    }

    fn optional(&mut self, make: impl FnOnce(&mut Self)) {
        self.marked([marks::OPTIONAL, marks::NO_CONSTRUCT], make);
    }

    fn scoped(&mut self, make: impl FnOnce(&mut Self)) {
        let outer = self.scope.len();
        make(self);
        self.scope.truncate(outer);
    }

    /// Writes an atomic expression of type `ty`, made of about `size` forms.
    fn expression(&mut self, ty: &Type, size: u32) {
        let Some((form, solution)) = self.choose_form(ty, size) else {
            if ty.name() != "path" {
                return self.leaf(ty);
            }
            let size = self.rng.u32(2..=3);
            return self.call(&ty.parts[0], size);
        };
        self.marked([marks::EXPRESSION, marks::construct_mark(form.construct)], |generator| {
            generator.text("(");
            generator.scoped(|generator| generator.instantiate(form, solution, size));
            generator.text(")");
        });
    }

    /// Writes a form whose result is `kind`, and leaves what it declares in scope.
    fn declaration(&mut self, kind: &'static str, size: u32) {
        let Some((form, solution)) = self.choose_form(&Type::named(kind), size) else { return };
        self.marked([marks::OPTIONAL, marks::construct_mark(form.construct)], |generator| {
            generator.text("\n");
            generator.instantiate(form, solution, size);
        });
    }

    fn declarations(&mut self, size: u32) {
        let count = self.rng.u32(1..=3).min(size.max(1));
        (0..count).for_each(|_| self.declaration("dec", size / count));
        self.text("\n");
    }

    /// Writes top-level declarations, each followed by uses of what it declares.
    fn items(&mut self, mut size: u32) {
        while size > 0 {
            let share = self.rng.u32(3..=size.clamp(7, 20));
            size = size.saturating_sub(share.max(5));
            let declared = self.scope.len();
            let kind = if self.chance(55) { "top" } else { "dec" };
            self.declaration(kind, share);
            self.text(";");
            for index in (declared..self.scope.len()).rev().take(3) {
                let is_used_twice = self.scope[index].ty.head == Head::Arrow && self.chance(40);
                for _ in 0..1 + u32::from(is_used_twice) {
                    self.optional(|generator| generator.print_use(index));
                }
            }
        }
    }

    fn print_use(&mut self, index: usize) {
        let binding = self.scope[index].clone();
        self.text("\n");
        let size = self.rng.u32(..3);
        self.show_use(&binding, size);
        let is_guarded = binding.ty.head == Head::Arrow && self.chance(90);
        self.text(if is_guarded { " handle e => exnMessage e;" } else { ";" });
    }
}
