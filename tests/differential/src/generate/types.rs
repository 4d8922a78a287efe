//! The types of generated programs, and the matching of a type that has unknowns against one that
//! has none.

use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub head: Head,
    pub parts: Rc<[Type]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// A type of the library, spelt as in a program.
    Named(&'static str),
    /// With no parts, it is `unit`.
    Tuple,
    /// The labels are `a`, `b`, and so on.
    Record,
    Arrow,
    /// The datatype that the program declared at this position.
    Data(usize),
    /// A type variable of a polymorphic function, seen from inside the function.
    Variable(u32),
    /// A type of a functor's parameter, seen from inside the functor.
    Abstract(u32),
    /// An unknown, spelt as this letter.
    Unknown(u8),
}

/// What each unknown stands for.
pub type Solution = Vec<(u8, Type)>;

/// The types of numbers, each with its size in bits.
pub const INTEGERS: [(&str, u32); 5] =
    [("int", 63), ("Int8.int", 8), ("Int16.int", 16), ("Int32.int", 32), ("Int64.int", 64)];
pub const WORDS: [(&str, u32); 5] = [
    ("word", 63),
    ("Word8.word", 8),
    ("Word16.word", 16),
    ("Word32.word", 32),
    ("Word64.word", 64),
];
pub const LONGS: [&str; 2] = ["Int64.int", "Word64.word"];
pub const UNBOUNDED: &str = "IntInf.int";

pub fn bits_of(sizes: &[(&str, u32)], name: &str) -> Option<u32> {
    sizes.iter().find(|size| size.0 == name).map(|size| size.1)
}

pub fn label(position: usize) -> char {
    char::from(b'a' + position as u8)
}

impl Type {
    pub fn new(head: Head, parts: impl IntoIterator<Item = Type>) -> Self {
        Self { head, parts: parts.into_iter().collect() }
    }

    pub fn leaf(head: Head) -> Self {
        Self { head, parts: Rc::default() }
    }

    pub fn named(name: &'static str) -> Self {
        Self::leaf(Head::Named(name))
    }

    /// Its name, if it is a type of the library.
    pub fn name(&self) -> &'static str {
        if let Head::Named(name) = self.head { name } else { "" }
    }

    /// The library's structure for a type that has one.
    pub fn structure(&self) -> &'static str {
        match self.name() {
            "int" => "Int",
            "word" => "Word",
            "bool" => "Bool",
            "char" => "Char",
            name => name.split('.').next().unwrap_or(name),
        }
    }

    pub fn size(&self) -> u32 {
        1 + self.parts.iter().map(Self::size).sum::<u32>()
    }

    pub fn contains(&self, is_wanted: &impl Fn(Head) -> bool) -> bool {
        is_wanted(self.head) || self.parts.iter().any(|part| part.contains(is_wanted))
    }

    pub fn has_unknowns(&self) -> bool {
        self.contains(&|head| matches!(head, Head::Unknown(_)))
    }

    pub fn for_each_unknown(&self, visit: &mut impl FnMut(u8)) {
        if let Head::Unknown(letter) = self.head {
            visit(letter);
        }
        self.parts.iter().for_each(|part| part.for_each_unknown(visit));
    }

    /// Leaves the unknowns that `solution` lacks.
    pub fn solved(&self, solution: &Solution) -> Self {
        match self.head {
            Head::Unknown(letter) => lookup(solution, letter).unwrap_or(self).clone(),
            _ if !self.has_unknowns() => self.clone(),
            head => Self::new(head, self.parts.iter().map(|part| part.solved(solution))),
        }
    }

    /// With `new` for each `old`, which has no parts.
    pub fn replaced(&self, old: Head, new: &Self) -> Self {
        if self.head == old {
            return new.clone();
        }
        Self::new(self.head, self.parts.iter().map(|part| part.replaced(old, new)))
    }

    /// Extends `solution` so that this type becomes `target`, if that can be done.
    pub fn solve(&self, target: &Self, solution: &mut Solution) -> bool {
        let Head::Unknown(letter) = self.head else {
            return self.head == target.head
                && self.parts.len() == target.parts.len()
                && self.parts.iter().zip(&*target.parts).all(|(a, b)| a.solve(b, solution));
        };
        if let Some(known) = lookup(solution, letter) {
            return known == target;
        }
        solution.push((letter, target.clone()));
        true
    }
}

pub fn lookup(solution: &Solution, letter: u8) -> Option<&Type> {
    solution.iter().find(|entry| entry.0 == letter).map(|entry| &entry.1)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.head, &self.parts[..]) {
            (Head::Named(name), []) => f.write_str(name),
            (Head::Named(name), [argument, ..]) => write!(f, "{argument} {name}"),
            (Head::Data(index), []) => write!(f, "data{index}"),
            (Head::Data(index), [argument, ..]) => write!(f, "{argument} data{index}"),
            (Head::Tuple, []) => f.write_str("unit"),
            (Head::Tuple | Head::Arrow, parts) => {
                let separator = if self.head == Head::Tuple { " * " } else { " -> " };
                for (index, part) in parts.iter().enumerate() {
                    write!(f, "{}{part}", if index == 0 { "(" } else { separator })?;
                }
                f.write_str(")")
            }
            (Head::Record, parts) => {
                for (index, part) in parts.iter().enumerate() {
                    write!(f, "{}{} : {part}", if index == 0 { "{" } else { ", " }, label(index))?;
                }
                f.write_str("}")
            }
            (Head::Variable(number), _) => write!(f, "'v{number}"),
            (Head::Abstract(number), _) => write!(f, "t{number}"),
            (Head::Unknown(letter), _) => write!(f, "'{}", char::from(letter)),
        }
    }
}
