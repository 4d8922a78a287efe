//! The bindings that surround the phrase being elaborated, as stacks that unwind with its scopes.

use std::iter;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Basis, Env, Member, Structure, Table, TypeStr, Value};
use crate::types::Type;

struct Entry<'a, T> {
    name: &'a str,
    item: T,
    /// The position of the entry that this one shadows.
    shadowed: Option<usize>,
    /// If it was private to a `local` that has ended, the position up to which all others were too.
    hidden_until: Option<usize>,
    /// It is a member of the structure being built, but its name means something else.
    is_behind: bool,
}

impl<T> Entry<'_, T> {
    fn is_visible(&self) -> bool {
        self.hidden_until.is_none()
    }
}

/// The bindings of one namespace. Binding, finding and unbinding a name take constant time.
pub struct Stack<'a, T> {
    entries: Vec<Entry<'a, T>>,
    innermost: FxHashMap<&'a str, usize>,
}

impl<T> Default for Stack<'_, T> {
    fn default() -> Self {
        Self { entries: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<'a, T> Stack<'a, T> {
    pub fn height(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.get_above(name, 0)
    }

    /// The binding of `name`, if it was made after the stack had this height.
    pub fn get_above(&self, name: &str, height: usize) -> Option<&T> {
        let &position = self.innermost.get(name)?;
        (position >= height).then(|| &self.entries[position].item)
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.entries.iter().filter(|entry| entry.is_visible()).map(|entry| entry.name)
    }

    pub fn bind(&mut self, name: &'a str, item: T) {
        let shadowed = self.innermost.insert(name, self.entries.len());
        self.entries.push(Entry { name, item, shadowed, hidden_until: None, is_behind: false });
    }

    /// Binds the members of a structure. `outer` finds a name that is not bound here.
    pub fn open<'o>(&mut self, members: &Table<'a, T>, outer: impl Fn(&str) -> Option<&'o T>)
    where
        T: Member + 'o,
    {
        for (&name, item) in members {
            let item = item.clone();
            if item.is_added() && item.yields_to(self.get(name).or_else(|| outer(name))) {
                let shadowed = self.innermost.get(name).copied();
                self.entries.push(Entry {
                    name,
                    item,
                    shadowed,
                    hidden_until: None,
                    is_behind: true,
                });
            } else {
                self.bind(name, item);
            }
        }
    }

    fn forget_above(&mut self, height: usize) {
        for entry in self.entries[height..].iter().rev() {
            match entry.shadowed {
                Some(position) => self.innermost.insert(entry.name, position),
                None => self.innermost.remove(entry.name),
            };
        }
    }

    pub fn unwind(&mut self, height: usize) {
        self.forget_above(height);
        self.entries.truncate(height);
    }

    fn take(&mut self, height: usize) -> Table<'a, T> {
        self.forget_above(height);
        let mut table = Table::default();
        for entry in self.entries.drain(height..).filter(|entry| entry.is_visible()) {
            if !(entry.is_behind && table.contains_key(entry.name)) {
                table.insert(entry.name, entry.item);
            }
        }
        table
    }

    fn hide_those_behind(&mut self) {
        for (position, entry) in self.entries.iter_mut().enumerate() {
            if entry.is_behind {
                entry.hidden_until.get_or_insert(position + 1);
            }
        }
    }

    /// Puts some entries out of sight, at a cost that depends neither on those above them nor on
    /// those that are hidden already.
    fn hide(&mut self, positions: Range<usize>) {
        let mut next = positions.start;
        while next < positions.end {
            let (position, name) = (next, self.entries[next].name);
            let earlier = self.entries[position].hidden_until.replace(positions.end);
            next = earlier.unwrap_or(position + 1);
            if earlier.is_none() && self.innermost.get(name) == Some(&position) {
                let mut chain = iter::successors(Some(position), |&at| self.entries[at].shadowed);
                match chain.find(|&at| self.entries[at].is_visible()) {
                    Some(visible) => self.innermost.insert(name, visible),
                    None => self.innermost.remove(name),
                };
            }
        }
    }
}

/// A point that a [`Scope`] can return to. The default is the empty scope.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    values: usize,
    types: usize,
    structures: usize,
    unknown_opens: usize,
}

#[derive(Default)]
pub struct Scope<'a> {
    pub values: Stack<'a, Value<'a>>,
    pub types: Stack<'a, TypeStr<'a>>,
    pub structures: Stack<'a, Structure<'a>>,
    /// Marks do not cover these: whatever binds one unbinds it.
    pub type_variables: Stack<'a, Type>,
    /// How many incomplete structures are open, any of which might have bound any name.
    unknown_opens: usize,
}

impl<'a> Scope<'a> {
    pub fn mark(&self) -> Mark {
        Mark {
            values: self.values.height(),
            types: self.types.height(),
            structures: self.structures.height(),
            unknown_opens: self.unknown_opens,
        }
    }

    pub fn is_incomplete(&self) -> bool {
        self.unknown_opens > 0
    }

    /// Drops the bindings made since `mark`.
    pub fn unwind(&mut self, mark: Mark) {
        self.values.unwind(mark.values);
        self.types.unwind(mark.types);
        self.structures.unwind(mark.structures);
        self.unknown_opens = mark.unknown_opens;
    }

    /// Hides the bindings made between two marks, and keeps those made since.
    pub fn hide(&mut self, from: Mark, to: Mark) {
        self.values.hide(from.values..to.values);
        self.types.hide(from.types..to.types);
        self.structures.hide(from.structures..to.structures);
    }

    /// Removes the bindings made since `mark`, and returns them.
    pub fn take(&mut self, mark: Mark) -> Env<'a> {
        let incomplete = self.unknown_opens > mark.unknown_opens;
        self.unknown_opens = mark.unknown_opens;
        Env {
            values: self.values.take(mark.values),
            types: self.types.take(mark.types),
            structures: self.structures.take(mark.structures),
            incomplete,
        }
    }

    /// Removes all the bindings, and returns those that are in effect.
    pub fn take_top_level(&mut self) -> Env<'a> {
        self.values.hide_those_behind();
        self.structures.hide_those_behind();
        self.take(Mark::default())
    }

    /// As a declaration does, over `basis`: what the library has added hides no older name.
    pub fn open_structure(&mut self, env: &Env<'a>, basis: &Basis<'a>) {
        self.values.open(&env.values, |name| basis.values.get(name));
        self.structures.open(&env.structures, |name| basis.structures.get(name));
        env.types.iter().for_each(|(name, ty)| self.types.bind(name, ty.clone()));
        self.unknown_opens += usize::from(env.incomplete);
    }

    /// Binds everything in `env`.
    pub fn open(&mut self, env: &Env<'a>) {
        env.values.iter().for_each(|(name, value)| self.values.bind(name, *value));
        env.types.iter().for_each(|(name, ty)| self.types.bind(name, ty.clone()));
        env.structures.iter().for_each(|(name, each)| self.structures.bind(name, each.clone()));
        self.unknown_opens += usize::from(env.incomplete);
    }
}
