//! What inference has learnt about a user's text, as data that outlives it.
//!
//! Everything is found by its exact span. Types are as they were when recording ended, and share
//! their parts, so a walk should visit each [`TypeId`] once. The body of a functor has the types of
//! its declaration, whatever it is applied to.

mod record;

use std::ops::Index;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use miniml_syntax::Span;
use rustc_hash::FxHashMap;

pub(crate) use self::record::Recorder;

/// A type in a [`TypeTable`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(u32);
entity_impl!(TypeId, "type");

#[derive(Clone, Debug)]
pub struct TypeData {
    pub head: TypeHead,
    pub parts: Box<[TypeId]>,
}

/// What a type is, apart from its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeHead {
    /// A variable is equal only to itself. `binder` is the name whose type scheme quantifies it,
    /// unless the program leaves it open.
    Variable { equality: bool, binder: Option<Span> },
    /// A type constructor, by its long name. The parts are the arguments.
    Named(Rc<str>),
    /// The first part is its meaning, and the others are its arguments.
    Abbreviation(Rc<str>),
    /// With no parts, it is `unit`.
    Tuple,
    /// The labels of the parts.
    Record(Rc<[Rc<str>]>),
    /// The parts are the domain and the range.
    Arrow,
    /// An error has kept it from being known.
    Unknown,
}

#[derive(Debug, Default)]
pub struct TypeTable {
    types: PrimaryMap<TypeId, TypeData>,
    phrases: FxHashMap<Span, TypeId>,
    declarations: FxHashMap<Span, Span>,
    results: FxHashMap<Span, String>,
}

impl TypeTable {
    /// The type of the expression, the pattern or the bound name at `span`. A use of a polymorphic
    /// name has the instance that it is used at.
    pub fn type_at(&self, span: Span) -> Option<TypeId> {
        self.phrases.get(&span).copied()
    }

    /// Where the value, type, structure, signature or functor that is named at `span` is declared.
    /// Each part of a long name has its own span. What is built in has no declaration.
    pub fn declaration_of(&self, span: Span) -> Option<Span> {
        self.declarations.get(&span).copied()
    }

    /// The type that the program prints after the value of the top-level expression at `span`, if
    /// it prints that value.
    pub fn printed_result(&self, span: Span) -> Option<&str> {
        self.results.get(&span).map(String::as_str)
    }

    /// What a type means, if it is an abbreviation.
    pub fn expand(&self, mut ty: TypeId) -> TypeId {
        while let TypeHead::Abbreviation(_) = self[ty].head {
            ty = self[ty].parts[0];
        }
        ty
    }
}

impl Index<TypeId> for TypeTable {
    type Output = TypeData;

    fn index(&self, ty: TypeId) -> &TypeData {
        &self.types[ty]
    }
}
