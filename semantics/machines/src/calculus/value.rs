//! The values of the machines that have environments: data, and each machine's own closures.

use miniml_syntax::with_stack;

use super::{Con, List, Measure, Name, Operand, Shared, Term, total};
use crate::notation::Notation;

/// What a machine pairs with an environment.
pub trait Closure: Measure + Sized + 'static {
    fn show(&self, notation: &mut Notation) -> String;

    fn is_continuation(&self) -> bool {
        false
    }
}

/// Cloning shares it.
pub struct Value<C>(Shared<(Contents<C>, u64)>);

enum Contents<C> {
    Data(Con, Vec<Value<C>>),
    Closure(C),
}

impl<C: Closure> Value<C> {
    pub fn closure(closure: C) -> Self {
        let size = closure.size();
        Self(Shared::new((Contents::Closure(closure), size)))
    }

    /// The value of a term that is made of constructors alone.
    pub fn constant(term: &Term) -> Option<Self> {
        let (con, parts) = term.as_data().filter(|_| term.is_constant())?;
        let parts = with_stack(|| parts.iter().map(Self::constant).collect::<Option<_>>())?;
        Some(Self::data(con.clone(), parts))
    }

    pub fn as_closure(&self) -> Option<&C> {
        let Contents::Closure(closure) = &self.0.0 else { return None };
        Some(closure)
    }

    pub fn identity(&self) -> usize {
        self.0.identity()
    }
}

impl<C: Closure> Operand for Value<C> {
    fn data(con: Con, parts: Vec<Self>) -> Self {
        let size = total([1, parts.size()]);
        Self(Shared::new((Contents::Data(con, parts), size)))
    }

    fn as_data(&self) -> Option<(&Con, &[Self])> {
        let Contents::Data(con, parts) = &self.0.0 else { return None };
        Some((con, parts))
    }

    fn is_continuation(&self) -> bool {
        self.as_closure().is_some_and(C::is_continuation)
    }
}

impl<C> Measure for Value<C> {
    fn size(&self) -> u64 {
        self.0.1
    }
}

impl<C> Clone for Value<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// A function from variables to `T`, the latest binding first.
pub type Env<T> = List<(Name, T)>;

impl Measure for Name {
    fn size(&self) -> u64 {
        1
    }
}

impl<T: Measure + Clone> Env<T> {
    pub fn get(&self, name: &Name) -> Option<&T> {
        self.iter().find(|(bound, _)| bound == name).map(|(_, meaning)| meaning)
    }

    /// `E[X ← meaning]`, which forgets what `X` meant before.
    pub fn bind(&self, name: &Name, meaning: T) -> Self {
        let shadowed = self.iter().position(|(bound, _)| bound == name);
        let others = match shadowed.and_then(|position| self.pop_many(position + 1)) {
            Some((newer, older)) => older.push_all(newer.into_iter().skip(1).rev()),
            None => self.clone(),
        };
        if &**name == "_" { others } else { others.push((name.clone(), meaning)) }
    }

    pub fn bind_all(&self, names: &[Name], meanings: impl IntoIterator<Item = T>) -> Self {
        names.iter().zip(meanings).fold(self.clone(), |env, (name, one)| env.bind(name, one))
    }
}
