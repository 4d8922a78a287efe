//! Classes of values that may meet in one variable, as in Steensgaard's analysis of pointers.
//!
//! When two classes are joined, so are their parts. That takes nearly linear time, and gives all the
//! code that can see one block the same view of it.

use std::mem::{replace, swap, take};

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use crate::ir::FuncId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(u32);

/// A way from the values of one class to those of another.
#[derive(Clone, Copy)]
pub enum Part {
    Argument,
    Result,
    /// What a reference, an array or a vector holds, or a continuation takes.
    Contents,
    Field(u32),
}

impl Part {
    fn index(self) -> usize {
        match self {
            Self::Argument => 0,
            Self::Result => 1,
            Self::Contents => 2,
            Self::Field(index) => 3 + index as usize,
        }
    }
}

/// Whether all that have been seen of something are the same.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Sole<T> {
    #[default]
    None,
    One(T),
    Many,
}

impl<T: Copy + PartialEq> Sole<T> {
    pub fn add(&mut self, other: Self) {
        if *self == Self::None {
            *self = other;
        } else if other != Self::None && other != *self {
            *self = Self::Many;
        }
    }
}

#[derive(Default)]
pub struct Facts {
    /// The tag and the number of fields of its blocks. It is `Many` too if the machine makes or
    /// reads any of them.
    pub layout: Sole<(u32, usize)>,
    /// The function of its closures. It is `Many` too if any is a partial application.
    pub function: Sole<FuncId>,
    pub is_applied: bool,
    /// Something other than compiled code may make or read its values, and all that they hold.
    pub is_exposed: bool,
    /// Its functions, until it is applied.
    pub waiting: Vec<FuncId>,
    parts: SmallVec<[Option<Class>; 5]>,
}

pub struct Classes {
    sets: UnionFind<u32>,
    /// Only those of each set's representative are kept up.
    facts: Vec<Facts>,
    /// The functions that have been found to be called, and that the survey has yet to take.
    pub called: Vec<FuncId>,
}

impl Classes {
    pub fn new() -> Self {
        Self { sets: UnionFind::new_empty(), facts: Vec::new(), called: Vec::new() }
    }

    pub fn fresh(&mut self) -> Class {
        self.facts.push(Facts::default());
        Class(self.sets.new_set())
    }

    pub fn representative(&mut self, Class(class): Class) -> Class {
        Class(self.sets.find_mut(class))
    }

    pub fn facts(&mut self, class: Class) -> &mut Facts {
        let Class(index) = self.representative(class);
        &mut self.facts[index as usize]
    }

    pub fn part(&mut self, whole: Class, part: Part) -> Class {
        if let Some(&Some(known)) = self.facts(whole).parts.get(part.index()) {
            return known;
        }
        let new = self.fresh();
        if self.facts(whole).is_exposed && part.index() >= Part::Contents.index() {
            self.expose(new);
        }
        let parts = &mut self.facts(whole).parts;
        parts.resize(parts.len().max(part.index() + 1), None);
        *parts[part.index()].insert(new)
    }

    pub fn apply(&mut self, class: Class) {
        let facts = self.facts(class);
        facts.is_applied = true;
        let waiting = take(&mut facts.waiting);
        self.called.extend(waiting);
    }

    pub fn join(&mut self, a: Class, b: Class) {
        let mut pending: SmallVec<[(Class, Class); 8]> = SmallVec::from_slice(&[(a, b)]);
        while let Some((a, b)) = pending.pop() {
            if self.representative(a) == self.representative(b) {
                continue;
            }
            if self.facts(a).is_exposed || self.facts(b).is_exposed {
                self.expose(a);
                self.expose(b);
            }
            let (mut kept, mut other) = (take(self.facts(a)), take(self.facts(b)));
            self.sets.union(a.0, b.0);
            // The shorter of two lists goes into the longer, so that no item is moved often.
            if kept.parts.len() < other.parts.len() {
                swap(&mut kept.parts, &mut other.parts);
            }
            if kept.waiting.len() < other.waiting.len() {
                swap(&mut kept.waiting, &mut other.waiting);
            }
            for (part, other) in kept.parts.iter_mut().zip(other.parts) {
                pending.extend(part.zip(other));
                *part = part.or(other);
            }
            kept.waiting.extend(other.waiting);
            kept.layout.add(other.layout);
            kept.function.add(other.function);
            let is_applied = kept.is_applied || other.is_applied;
            *self.facts(a) = kept;
            if is_applied {
                self.apply(a);
            }
        }
    }

    /// Exposes a class and whatever its values hold. Their closures must then exist, and so count
    /// as applied.
    pub fn expose(&mut self, class: Class) {
        let mut pending: SmallVec<[Class; 8]> = SmallVec::from_slice(&[class]);
        while let Some(class) = pending.pop() {
            let facts = self.facts(class);
            if !replace(&mut facts.is_exposed, true) {
                pending.extend(facts.parts.iter().skip(Part::Contents.index()).flatten().copied());
                self.apply(class);
            }
        }
    }
}
