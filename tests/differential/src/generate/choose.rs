//! The random choices of forms and types.
//!
//! Each program does without half of the constructs or more, and favours a few others, so that rare
//! combinations are common in some programs (swarm testing).

use fastrand::Rng;

use super::Generator;
use super::grammar::{Form, Grammar, Style};
use super::types::{Head, INTEGERS, LONGS, Solution, Type, UNBOUNDED, WORDS, bits_of, lookup};

/// The types of numbers that Poly/ML lacks.
const UNCOMMON_NUMBERS: [&str; 4] = ["Int8.int", "Int16.int", "Int64.int", "Word16.word"];
const FAVOUR: u32 = 5;
/// How many bindings count as recent.
const RECENT: usize = 8;
/// How much larger than the size asked for a form may be.
const SLACK: u32 = 2;

/// How the writer of one program likes to work.
#[derive(Clone, Copy)]
pub(super) struct Habits {
    /// How many of the constructs the program has, in percent.
    breadth: u32,
    /// How many types a part of the program favours. With few, its functions fit one another.
    pub favourites: usize,
    /// How deep those types may be.
    pub type_depth: u32,
    /// The chance, in percent, that a call is of one of the functions that were declared last.
    pub calls_nearby: u32,
    /// The chance, in percent, that an argument is itself a call.
    pub nests_calls: u32,
}

pub(super) fn habits(style: Style, rng: &mut Rng) -> Habits {
    if !style.is_large() {
        return Habits {
            breadth: 50,
            favourites: 0,
            type_depth: 2,
            calls_nearby: 0,
            nests_calls: 0,
        };
    }
    let mut one_of = |choices: [u32; 3]| choices[rng.usize(..choices.len())];
    Habits {
        breadth: one_of([10, 25, 50]),
        favourites: one_of([1, 2, 4]) as usize,
        type_depth: one_of([0, 1, 2]),
        calls_nearby: one_of([20, 70, 100]),
        nests_calls: one_of([10, 50, 80]),
    }
}

pub(super) fn weights(grammar: &Grammar, habits: Habits, rng: &mut Rng) -> Vec<u32> {
    let factor = |construct: usize| {
        let is_kept = construct < grammar.essential || rng.u32(..100) < habits.breadth;
        u32::from(is_kept) * if rng.u32(..5) == 0 { FAVOUR } else { 1 }
    };
    let factors: Vec<u32> = (0..grammar.constructs.len()).map(factor).collect();
    grammar.forms.iter().map(|form| form.weight * factors[form.construct]).collect()
}

/// A type of integers and a type of words.
pub(super) fn numbers(style: Style, rng: &mut Rng) -> [&'static str; 2] {
    loop {
        let integer = INTEGERS.get(rng.usize(..=INTEGERS.len())).map_or(UNBOUNDED, |size| size.0);
        let numbers = [integer, WORDS[rng.usize(..WORDS.len() + 2) % WORDS.len()].0];
        if style != Style::Standard || !numbers.iter().any(|it| UNCOMMON_NUMBERS.contains(it)) {
            return numbers;
        }
    }
}

fn can_be_tested(ty: &Type) -> bool {
    match ty.head {
        Head::Tuple | Head::Record | Head::Named("ref") => ty.parts.iter().any(can_be_tested),
        Head::Named(name) => !matches!(name, "real" | "array" | "vector" | "cont"),
        head => matches!(head, Head::Data(_)),
    }
}

impl<'g> Generator<'g> {
    pub(super) fn choose_form(&mut self, ty: &Type, size: u32) -> Option<(&'g Form, Solution)> {
        // A large program would spend its bytes on the longest forms, with nothing in their holes.
        let slack = if self.grammar.style.is_large() { SLACK / 2 } else { SLACK };
        match ty.name() {
            "top" | "run" | "fork" | "value" => self.choose_among(ty, u32::MAX, false),
            "dec" | "routine" => self.choose_among(ty, size + 2 * SLACK, false),
            _ if size == 0 => None,
            "path" => self.choose_among(ty, size + slack, false),
            // The forms that have every type would crowd out those of this one.
            _ => (self.chance(30).then(|| self.choose_among(ty, size + slack, false)).flatten())
                .or_else(|| self.choose_among(ty, size + slack, true)),
        }
    }

    fn choose_among(&mut self, ty: &Type, cost: u32, any: bool) -> Option<(&'g Form, Solution)> {
        let (mut candidates, mut total, mut solution) = (Vec::new(), 0, Solution::new());
        for (form, &weight) in self.grammar.forms.iter().zip(&self.weights) {
            if weight == 0 || form.cost > cost {
                continue;
            }
            let fits = match form.result.head {
                Head::Unknown(b'a') => any,
                Head::Unknown(letter) => self.may_stand_for(letter, ty),
                _ => {
                    solution.clear();
                    form.result.solve(ty, &mut solution)
                        && solution.iter().all(|(letter, ty)| self.may_stand_for(*letter, ty))
                }
            };
            if fits {
                total += weight;
                candidates.push((total, form));
            }
        }
        let drawn = self.rng.u32(..total.max(1));
        let &(_, form) = candidates.iter().find(|candidate| drawn < candidate.0)?;
        solution.clear();
        form.result.solve(ty, &mut solution);
        Some((form, solution))
    }

    fn may_stand_for(&self, letter: u8, ty: &Type) -> bool {
        let is_in = |sizes: &[(&str, u32)]| bits_of(sizes, ty.name()).is_some();
        match letter {
            b'i' => is_in(&INTEGERS),
            b'w' => is_in(&WORDS),
            b'n' => is_in(&INTEGERS) || is_in(&WORDS) || ty.name() == UNBOUNDED,
            b'l' => LONGS.contains(&ty.name()),
            b'r' => LONGS.contains(&ty.name()) || ty.name() == "real",
            b'q' => self.admits_equality(ty),
            _ => true,
        }
    }

    pub(super) fn admits_equality(&self, ty: &Type) -> bool {
        match ty.head {
            Head::Named("ref" | "array") => true,
            Head::Named("real" | "exn" | "cont") => false,
            Head::Arrow | Head::Variable(_) | Head::Abstract(_) => false,
            Head::Data(index) if !self.datatypes[index].admits_equality => false,
            _ => ty.parts.iter().all(|part| self.admits_equality(part)),
        }
    }

    /// Chooses a type for an unknown, unless it has one.
    pub(super) fn settle(&mut self, letter: u8, solution: &mut Solution) {
        if lookup(solution, letter).is_some() {
            return;
        }
        let [integer, word] = self.numbers;
        let is_standard = self.grammar.style == Style::Standard;
        let ty = match letter {
            b'i' if integer == UNBOUNDED => Type::named("int"),
            b'i' => Type::named(self.pick(&["int", integer])),
            b'w' => Type::named(word),
            b'n' => Type::named(self.pick(&["int", integer, word])),
            b'l' if is_standard => Type::named("Word64.word"),
            b'l' => Type::named(self.pick(&LONGS)),
            b'r' if is_standard => Type::named(self.pick(&["real", "Word64.word"])),
            b'r' => Type::named(self.pick(&["real", "real", LONGS[0], LONGS[1]])),
            b'o' => Type::named(self.pick(&["int", integer, word, "real", "char", "string"])),
            b't' => Type::leaf(Head::Abstract(self.fresh())),
            b'u' | b'v' => Type::leaf(Head::Variable(self.fresh())),
            b'e' if !self.datatypes.is_empty() => self.any_datatype(),
            b'e' | b'm' => self.any_type_that(|_, ty| can_be_tested(ty)),
            b'q' => self.any_type_that(Self::admits_equality),
            _ => self.any_type(2),
        };
        solution.push((letter, ty));
    }

    /// Makes what is declared inside a form likely to take and give the form's own types.
    pub(super) fn favour(&mut self, solution: &Solution) {
        for (letter, ty) in solution {
            let is_ordinary = (b'a'..=b'd').contains(letter);
            if is_ordinary && self.grammar.style.is_large() && self.favourites.last() != Some(ty) {
                self.favourites.push(ty.clone());
            }
        }
    }

    fn any_type_that(&mut self, is_wanted: fn(&Self, &Type) -> bool) -> Type {
        loop {
            let ty = self.any_type(2);
            if is_wanted(self, &ty) {
                return ty;
            }
        }
    }

    /// Often a type that something in scope has or gives, so that variables are used.
    pub(super) fn any_type(&mut self, depth: u32) -> Type {
        if !self.favourites.is_empty() && self.chance(75) {
            let reach = self.favourites.len().min(self.habits.favourites + 1);
            return self.favourites[self.favourites.len() - 1 - self.rng.usize(..reach)].clone();
        }
        if !self.scope.is_empty() && self.chance(40) {
            let index = self.recent_binding();
            let mut ty = self.scope[index].ty.clone();
            while !ty.parts.is_empty() && (ty.name() == "cont" || self.chance(45)) {
                ty = self.pick(&ty.parts);
            }
            if !ty.has_unknowns() && ty.size() <= 3 + 2 * depth {
                return ty;
            }
        }
        if !self.datatypes.is_empty() && self.chance(25) {
            return self.any_datatype();
        }
        if depth == 0 || self.chance(if depth == 1 { 85 } else { 62 }) {
            return self.any_scalar();
        }
        let (head, parts) = self.any_head();
        Type::new(head, (0..parts).map(|_| self.any_type(if parts > 4 { 0 } else { depth - 1 })))
    }

    pub(super) fn any_scalar(&mut self) -> Type {
        let ([integer, word], style) = (self.numbers, self.grammar.style);
        Type::named(match self.rng.u32(..24) {
            0..12 if style == Style::Textbook => "nat",
            0..9 => "int",
            9..12 => "real",
            12..15 => "bool",
            15 => return Type::leaf(Head::Tuple),
            _ if style == Style::Textbook => "int",
            16..18 => "string",
            18..20 => integer,
            20..22 => word,
            _ if style == Style::Standard => self.pick(&["char", "exn"]),
            _ => self.pick(&["char", "exn", "nat"]),
        })
    }

    /// A type constructor, and how many parts it takes.
    fn any_head(&mut self) -> (Head, usize) {
        match self.rng.u32(..if self.grammar.style == Style::Textbook { 21 } else { 40 }) {
            0..8 => (Head::Arrow, 2),
            8..15 => (Head::Tuple, 2),
            15..21 => (Head::Named("list"), 1),
            21..24 => (Head::Tuple, 3),
            24..28 => (Head::Named("option"), 1),
            28..32 => (Head::Named("ref"), 1),
            32..35 => (Head::Record, self.rng.usize(1..=4)),
            35..37 => (Head::Named("array"), 1),
            37 => (Head::Named("vector"), 1),
            _ => (Head::Tuple, self.pick(&[4, 4, 4, 5, 5, 6, 7, 9, 16, 17])),
        }
    }

    /// A position in the scope, which must not be empty, and most likely near its end.
    pub(super) fn recent_binding(&mut self) -> usize {
        let count = self.scope.len();
        let reach = if self.chance(80) { count.min(RECENT) } else { count };
        count - 1 - self.rng.usize(..reach).min(self.rng.usize(..reach))
    }
}
