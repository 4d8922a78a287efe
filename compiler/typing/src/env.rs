//! Environments: what identifiers stand for, to the type checker and in Core.

mod basis;
mod builtin;
mod copy;
mod scope;

use std::rc::Rc;

use cranelift_entity::entity_impl;
use indexmap::IndexMap;
use miniml_core::{Arith, Comparison, Con, Exception, Prim, VarId};
use miniml_syntax::{Span, with_stack};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::types::{TyCon, Type, TypeFn};

pub use basis::{Basis, Namespace};
pub use builtin::Builtins;
pub use scope::{Mark, Scope};

/// An operator whose primitive depends on the type at which it is used.
#[derive(Clone, Copy)]
pub enum Operator {
    Arith(Arith),
    Compare(Comparison),
    Equal,
    NotEqual,
}

/// What a value identifier becomes in Core. It survives aliasing and signature matching, so that
/// `List.length` or `Array.sub` costs no more than what it was defined to be.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Var(VarId),
    /// A variable of `let name` or `fix`, each use of which evaluates an expression.
    Delayed(VarId),
    Constructor(Con),
    Exception {
        exception: Exception,
        has_argument: bool,
    },
    Prim(Prim),
    Host {
        name: &'a str,
        arity: usize,
    },
    Operator(Operator),
    /// Prints by this type, or else by the type at the place of use.
    Show(Option<Type>),
    /// A specification, or a name whose error has been reported: code that uses it never runs.
    Absent,
}

/// The Definition's identifier status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Variable,
    Constructor,
    Exception,
    /// `z` and `s`: constructors that any binder may shadow.
    Numeral,
}

#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub scheme: Type,
    pub meaning: Meaning<'a>,
    pub status: Status,
    pub span: Span,
    /// The library has gained it since a release, so it must hide no name of a program's.
    pub is_added: bool,
}

impl<'a> Value<'a> {
    /// Stands in for a value that could not be found.
    pub const UNKNOWN: Self =
        Self::variable(Type::ERROR, Meaning::Absent, Span { start: 0, end: 0 });

    pub const fn variable(scheme: Type, meaning: Meaning<'a>, span: Span) -> Self {
        Self::new(scheme, meaning, Status::Variable, span)
    }

    pub const fn new(scheme: Type, meaning: Meaning<'a>, status: Status, span: Span) -> Self {
        Self { scheme, meaning, status, span, is_added: false }
    }

    /// Whether a pattern takes the identifier for a constructor.
    pub fn is_constructor(&self) -> bool {
        matches!(self.status, Status::Constructor | Status::Exception)
    }
}

/// The Definition's type structure: what a type identifier stands for.
#[derive(Clone)]
pub struct TypeStr<'a> {
    pub function: TypeFn,
    pub constructors: Rc<[(&'a str, Value<'a>)]>,
    pub span: Span,
}

impl TypeStr<'_> {
    pub fn plain(function: TypeFn, span: Span) -> Self {
        Self { function, constructors: Rc::default(), span }
    }
}

#[derive(Clone)]
pub struct Structure<'a> {
    pub env: Rc<Env<'a>>,
    pub span: Span,
    /// As for a [`Value`].
    pub is_added: bool,
}

impl<'a> Structure<'a> {
    pub fn new(env: Rc<Env<'a>>, span: Span) -> Self {
        Self { env, span, is_added: false }
    }
}

/// What an `open` can bind.
pub trait Member: Clone {
    fn is_added(&self) -> bool;

    /// Whether it leaves its name to what has that name already.
    fn yields_to(&self, earlier: Option<&Self>) -> bool {
        self.is_added() && earlier.is_some_and(|earlier| !earlier.is_added())
    }
}

impl Member for Value<'_> {
    fn is_added(&self) -> bool {
        self.is_added
    }
}

impl Member for Structure<'_> {
    fn is_added(&self) -> bool {
        self.is_added
    }
}

/// The specified environment, and the type constructors in it that a structure may choose.
#[derive(Clone)]
pub struct Signature<'a> {
    pub flexible: Rc<[TyCon]>,
    pub env: Rc<Env<'a>>,
    pub span: Span,
}

/// A functor, in the table of its elaborator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FunctorId(u32);
entity_impl!(FunctorId, "functor");

pub type Table<'a, T> = IndexMap<&'a str, T, FxBuildHasher>;

/// The contents of a structure or a signature, in the order of their declaration.
///
/// Substructures that are alike are one object, so an environment is a graph that may be far
/// smaller than the tree it stands for. Every walk visits an object only once.
#[derive(Clone, Default)]
pub struct Env<'a> {
    pub values: Table<'a, Value<'a>>,
    pub types: Table<'a, TypeStr<'a>>,
    pub structures: Table<'a, Structure<'a>>,
    /// An error has kept some of the contents from being known, so a name that is missing is not
    /// another error.
    pub incomplete: bool,
}

impl<'a> Env<'a> {
    pub fn unknown() -> Rc<Self> {
        let mut env = Self::default();
        env.incomplete = true;
        Rc::new(env)
    }

    pub fn len(&self) -> usize {
        self.values.len() + self.types.len() + self.structures.len()
    }

    /// Removes the bindings, and keeps whether any were unknown.
    pub fn clear(&mut self) {
        self.values.clear();
        self.types.clear();
        self.structures.clear();
    }

    /// Adds a type together with its constructors.
    pub fn insert_type(&mut self, name: &'a str, ty: TypeStr<'a>) {
        self.values.extend(ty.constructors.iter().copied());
        self.types.insert(name, ty);
    }

    /// Calls `visit` on every type, with its long name, those of substructures last. A structure
    /// that is here under several names is visited only under the first.
    pub fn for_each_type(&self, visit: &mut impl FnMut(&[&'a str], &TypeStr<'a>)) {
        self.for_each_type_under(&mut Vec::new(), &mut FxHashSet::default(), visit);
    }

    fn for_each_type_under(
        &self,
        path: &mut Vec<&'a str>,
        visited: &mut FxHashSet<*const Self>,
        visit: &mut impl FnMut(&[&'a str], &TypeStr<'a>),
    ) {
        for (name, ty) in &self.types {
            path.push(name);
            visit(path, ty);
            path.pop();
        }
        for (name, Structure { env, .. }) in &self.structures {
            if visited.insert(Rc::as_ptr(env)) {
                path.push(name);
                with_stack(|| env.for_each_type_under(path, visited, visit));
                path.pop();
            }
        }
    }
}

impl Drop for Env<'_> {
    fn drop(&mut self) {
        if !self.structures.is_empty() {
            with_stack(|| self.structures.clear());
        }
    }
}
