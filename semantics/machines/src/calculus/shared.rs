//! The immutable, shared data that states are made of. It may be of any depth, and knows its size.

use std::ops::Deref;
use std::rc::Rc;

use miniml_syntax::with_stack;

/// The number of symbols that it takes to write something out. What is shared counts each time.
pub trait Measure {
    fn size(&self) -> u64;
}

/// A sum of sizes, which stops at the greatest.
pub fn total(sizes: impl IntoIterator<Item = u64>) -> u64 {
    sizes.into_iter().fold(0, u64::saturating_add)
}

impl<T: Measure> Measure for [T] {
    fn size(&self) -> u64 {
        total(self.iter().map(T::size))
    }
}

impl<A: Measure, B: Measure> Measure for (A, B) {
    fn size(&self) -> u64 {
        total([self.0.size(), self.1.size()])
    }
}

/// An `Rc`, a long chain of which can be dropped without overflowing the host stack.
pub struct Shared<T>(Option<Rc<T>>);

impl<T> Shared<T> {
    pub fn new(contents: T) -> Self {
        Self(Some(Rc::new(contents)))
    }

    /// A number that nothing else alive has, and that is not 0.
    pub fn identity(&self) -> usize {
        std::ptr::from_ref::<T>(self).addr()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect("only `drop` takes the contents")
    }
}

impl<T> Drop for Shared<T> {
    fn drop(&mut self) {
        if let Some(last) = self.0.take().filter(|contents| Rc::strong_count(contents) == 1) {
            with_stack(|| drop(last));
        }
    }
}

/// A stack, top first.
pub struct List<T>(Option<Shared<Link<T>>>);

struct Link<T> {
    top: T,
    rest: List<T>,
    length: usize,
    size: u64,
}

impl<T> List<T> {
    pub fn pop(&self) -> Option<(&T, &Self)> {
        self.0.as_ref().map(|link| (&link.top, &link.rest))
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.pop(), |(_, rest)| rest.pop()).map(|(top, _)| top)
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// A number that no other live list has.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::identity)
    }
}

impl<T: Measure> List<T> {
    pub fn push(&self, top: T) -> Self {
        let size = total([top.size(), self.size()]);
        Self(Some(Shared::new(Link { top, rest: self.clone(), length: self.len() + 1, size })))
    }

    /// This list with `items` on top of it, the first of them uppermost.
    pub fn push_all(
        &self,
        items: impl IntoIterator<Item = T, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        items.into_iter().rfold(self.clone(), |rest, item| rest.push(item))
    }
}

impl<T: Clone> List<T> {
    /// The top `count` items in the order in which they were pushed, and what is under them.
    pub fn pop_many(&self, count: usize) -> Option<(Vec<T>, &Self)> {
        let (mut items, mut rest) = (Vec::with_capacity(count), self);
        for _ in 0..count {
            let (top, under) = rest.pop()?;
            items.push(top.clone());
            rest = under;
        }
        items.reverse();
        Some((items, rest))
    }
}

impl<T> Measure for List<T> {
    fn size(&self) -> u64 {
        self.0.as_ref().map_or(0, |link| link.size)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(None)
    }
}
