//! Applies a realisation throughout the environment of a signature.
//!
//! What the realisation leaves alone is not copied. Substructures that it makes alike become one
//! object, so `sharing` makes a signature smaller.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use miniml_syntax::with_stack;
use rustc_hash::{FxHashMap, FxHasher};

use super::{Env, Structure, Table, TypeStr, Value};
use crate::types::{Realisation, Type, Types};

impl<'a> Env<'a> {
    pub fn realise(self: &Rc<Self>, types: &mut Types<'a>, by: &mut Realisation) -> Rc<Self> {
        Copier { types, by, copies: FxHashMap::default(), made: FxHashMap::default() }.copy(self)
    }

    /// Whether both have the same specifications, with the very same types and substructures.
    pub fn is_like(&self, other: &Self, types: &Types) -> bool {
        let same = |one: Type, other: Type| types.find(one) == types.find(other);
        let same_value = |one: &Value, other: &Value| {
            (one.span, one.status, one.is_added) == (other.span, other.status, other.is_added)
                && same(one.scheme, other.scheme)
        };
        let same_type = |one: &TypeStr, other: &TypeStr| {
            let mut constructors = one.constructors.iter().zip(&*other.constructors);
            (one.span, one.constructors.len()) == (other.span, other.constructors.len())
                && one.function.parameters == other.function.parameters
                && same(one.function.body, other.function.body)
                && constructors.all(|((_, one), (_, other))| same_value(one, other))
        };
        let same_structure = |one: &Structure<'a>, other: &Structure<'a>| {
            (one.span, one.is_added) == (other.span, other.is_added)
                && Rc::ptr_eq(&one.env, &other.env)
        };
        self.incomplete == other.incomplete
            && all_pairs(&self.types, &other.types, same_type)
            && all_pairs(&self.structures, &other.structures, same_structure)
            && all_pairs(&self.values, &other.values, same_value)
    }
}

fn all_pairs<T>(one: &Table<T>, other: &Table<T>, same: impl Fn(&T, &T) -> bool) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a.0 == b.0 && same(a.1, b.1))
}

impl<'a> TypeStr<'a> {
    /// Applies a realisation, and uses the nodes of `model` where it can.
    pub fn realise(&mut self, types: &mut Types, by: &mut Realisation, model: Option<&Self>) {
        let body = model.map_or(Type::ERROR, |model| model.function.body);
        self.function.body = types.realise_like(self.function.body, by, body);
        if self.constructors.is_empty() {
            return;
        }
        for (index, (_, value)) in Rc::make_mut(&mut self.constructors).iter_mut().enumerate() {
            let model = model.and_then(|model| model.constructors.get(index));
            value.realise(types, by, model.map(|(_, value)| value));
        }
    }
}

impl Value<'_> {
    /// As [`TypeStr::realise`].
    pub fn realise(&mut self, types: &mut Types, by: &mut Realisation, model: Option<&Self>) {
        let model = model.map_or(Type::ERROR, |model| model.scheme);
        self.scheme = types.realise_like(self.scheme, by, model);
    }
}

struct Copier<'c, 'a> {
    types: &'c mut Types<'a>,
    by: &'c mut Realisation,
    /// By the address of the original.
    copies: FxHashMap<*const Env<'a>, Rc<Env<'a>>>,
    /// The same results, by their [outlines](Self::outline).
    made: FxHashMap<u64, Rc<Env<'a>>>,
}

impl<'a> Copier<'_, 'a> {
    fn copy(&mut self, original: &Rc<Env<'a>>) -> Rc<Env<'a>> {
        if let Some(copy) = self.copies.get(&Rc::as_ptr(original)) {
            return copy.clone();
        }
        self.types.spend(8 + 2 * original.len());
        if self.types.exhausted() {
            return Env::unknown();
        }
        let mut env = Env::clone(original);
        for structure in env.structures.values_mut() {
            structure.env = with_stack(|| self.copy(&structure.env));
        }
        let outline = self.outline(&env);
        let twin = self.made.get(&outline).cloned();
        let model = twin.as_ref().unwrap_or(original);
        for (ty, model) in env.types.values_mut().zip(models(&model.types)) {
            ty.realise(self.types, self.by, model);
        }
        for (value, model) in env.values.values_mut().zip(models(&model.values)) {
            value.realise(self.types, self.by, model);
        }
        let copy = if env.is_like(model, self.types) { model.clone() } else { Rc::new(env) };
        self.made.insert(outline, copy.clone());
        self.copies.insert(Rc::as_ptr(original), copy.clone());
        copy
    }

    /// A hash of where `env` was specified, of its substructures, and of the type constructors that
    /// its types will be. It finds the one earlier result that is likely to be the same.
    fn outline(&self, env: &Env<'a>) -> u64 {
        let mut hasher = FxHasher::default();
        env.values.last().map(|(_, value)| value.span).hash(&mut hasher);
        env.structures.values().for_each(|each| Rc::as_ptr(&each.env).hash(&mut hasher));
        for TypeStr { function, span, .. } in env.types.values() {
            let realised = self.types.as_tycon(function).and_then(|tycon| self.by.get(tycon));
            (span, self.types.as_tycon(realised.unwrap_or(function))).hash(&mut hasher);
        }
        hasher.finish()
    }
}

fn models<'t, T>(table: &'t Table<T>) -> impl Iterator<Item = Option<&'t T>> {
    table.values().map(Some).chain(std::iter::repeat(None))
}
