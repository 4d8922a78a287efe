//! Bases: the top-level environments that files are elaborated in, and that they produce.

use std::rc::Rc;

use archery::RcK;
use miniml_core::{Exception, VarId};
use rpds::HashTrieMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Env, FunctorId, Meaning, Member, Signature, Structure, TypeStr, Value};

/// The kinds of names that a basis binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Structure,
    Signature,
    Functor,
}

impl Namespace {
    pub const ALL: [Self; 5] =
        [Self::Value, Self::Type, Self::Structure, Self::Signature, Self::Functor];
}

type Map<'a, T> = HashTrieMap<&'a str, T, RcK, FxBuildHasher>;

/// Top-level bindings. They have a meaning only to the elaborator that made them.
///
/// A basis is persistent: a clone takes constant time, and shares its contents.
#[derive(Clone, Default)]
pub struct Basis<'a> {
    pub(crate) values: Map<'a, Value<'a>>,
    pub(crate) types: Map<'a, TypeStr<'a>>,
    pub(crate) structures: Map<'a, Structure<'a>>,
    pub(crate) signatures: Map<'a, Signature<'a>>,
    pub(crate) functors: Map<'a, FunctorId>,
}

/// Evaluates `$body` with `$map` naming the field of a basis that holds `$namespace`.
macro_rules! in_namespace {
    ($namespace:expr, $($map:ident = [$($basis:tt)*]),* => $body:expr) => {
        match $namespace {
            Namespace::Value => { $(let $map = $($basis)*.values;)* $body }
            Namespace::Type => { $(let $map = $($basis)*.types;)* $body }
            Namespace::Structure => { $(let $map = $($basis)*.structures;)* $body }
            Namespace::Signature => { $(let $map = $($basis)*.signatures;)* $body }
            Namespace::Functor => { $(let $map = $($basis)*.functors;)* $body }
        }
    };
}

fn insert_all<'a: 'm, 'm, T: Clone + 'm>(
    map: &mut Map<'a, T>,
    bindings: impl IntoIterator<Item = (&'m &'a str, &'m T)>,
) {
    bindings.into_iter().for_each(|(name, item)| map.insert_mut(name, item.clone()));
}

fn extend_map<'a, T: Clone>(map: &mut Map<'a, T>, other: &Map<'a, T>) {
    if map.is_empty() { *map = other.clone() } else { insert_all(map, other) }
}

fn extend_members<'a, T: Member>(map: &mut Map<'a, T>, other: &Map<'a, T>) {
    if map.is_empty() {
        return *map = other.clone();
    }
    for (name, item) in other {
        if !(item.is_added() && item.yields_to(map.get(name))) {
            map.insert_mut(name, item.clone());
        }
    }
}

impl<'a> Basis<'a> {
    /// Adds the bindings of `other`, which shadow those here unless the library has added them.
    /// The cost is the size of `other`.
    pub fn extend(&mut self, other: &Self) {
        extend_members(&mut self.values, &other.values);
        extend_map(&mut self.types, &other.types);
        extend_members(&mut self.structures, &other.structures);
        extend_map(&mut self.signatures, &other.signatures);
        extend_map(&mut self.functors, &other.functors);
    }

    pub(crate) fn open(&mut self, env: &Env<'a>) {
        insert_all(&mut self.values, &env.values);
        insert_all(&mut self.types, &env.types);
        insert_all(&mut self.structures, &env.structures);
    }

    /// Binds `as_name` to what `name` is in `from`. Returns false if it is unbound there.
    pub fn import(
        &mut self,
        from: &Self,
        namespace: Namespace,
        name: &str,
        as_name: &'a str,
    ) -> bool {
        in_namespace!(namespace, target = [&mut self], source = [&from] => {
            source.get(name).cloned().map(|item| target.insert_mut(as_name, item)).is_some()
        })
    }

    pub fn contains(&self, namespace: Namespace, name: &str) -> bool {
        in_namespace!(namespace, map = [&self] => map.contains_key(name))
    }

    pub fn remove(&mut self, namespace: Namespace, name: &str) {
        in_namespace!(namespace, map = [&mut self] => map.remove_mut(name));
    }

    /// The bindings here whose names `other` does not bind.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        for namespace in Namespace::ALL {
            let names = self.names(namespace).into_iter();
            let taken = names.filter(|name| other.contains(namespace, name));
            taken.for_each(|name| rest.remove(namespace, name));
        }
        rest
    }

    pub fn is_empty(&self) -> bool {
        let is_empty = |namespace| in_namespace!(namespace, map = [&self] => map.is_empty());
        Namespace::ALL.into_iter().all(is_empty)
    }

    pub fn has_values_or_types(&self) -> bool {
        !self.values.is_empty() || !self.types.is_empty()
    }

    /// How many values and structures are bound.
    pub fn size(&self) -> usize {
        self.values.size() + self.structures.size()
    }

    /// The names that are bound in a namespace, sorted.
    pub fn names(&self, namespace: Namespace) -> Vec<&'a str> {
        let mut names: Vec<_> = in_namespace!(namespace, map = [&self] => {
            map.keys().copied().collect()
        });
        names.sort_unstable();
        names
    }

    /// The names of the values, types and structures in the structure at `path`, sorted.
    pub fn members(&self, path: &[&str]) -> Vec<&'a str> {
        let structure = path.split_first().and_then(|(&first, rest)| {
            let outermost = self.structures.get(first)?;
            rest.iter().try_fold(outermost, |outer, &name| outer.env.structures.get(name))
        });
        let Some(Structure { env, .. }) = structure else { return Vec::new() };
        let names = env.values.keys().chain(env.types.keys()).chain(env.structures.keys());
        let mut names: Vec<_> = names.copied().collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The Core variables that the values here stand for, those in structures included, sorted.
    pub fn variables(&self) -> Vec<VarId> {
        let mut variables: Vec<_> = self.values.values().filter_map(variable).collect();
        let mut to_visit: Vec<_> = self.structures.values().collect();
        let mut visited = FxHashSet::default();
        while let Some(Structure { env, .. }) = to_visit.pop() {
            if visited.insert(Rc::as_ptr(env)) {
                variables.extend(env.values.values().filter_map(variable));
                to_visit.extend(env.structures.values());
            }
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}

fn variable(value: &Value) -> Option<VarId> {
    match value.meaning {
        Meaning::Var(var) | Meaning::Exception { exception: Exception::Declared(var), .. } => {
            Some(var)
        }
        _ => None,
    }
}
