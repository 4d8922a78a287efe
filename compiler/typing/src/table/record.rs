//! Notes what inference learns, and makes a [`TypeTable`] of the notes.
//!
//! A note is a span and a node of the type graph, which later unification may still fill in. While
//! nobody has asked for a table, taking a note is one test and nothing is kept.

use cranelift_entity::PrimaryMap;
use miniml_syntax::{Origin, Span, with_stack};
use rustc_hash::FxHashMap;

use super::{TypeData, TypeHead, TypeId, TypeTable};
use crate::Elaborator;
use crate::types::{EqualityRule, Head, Type, Types};

#[derive(Default)]
pub struct Recorder {
    phrases: Vec<(Span, Type)>,
    /// The name at which each quantified variable became so.
    binders: FxHashMap<Type, Span>,
    declarations: FxHashMap<Span, Span>,
    results: FxHashMap<Span, String>,
}

impl Elaborator<'_> {
    /// Keeps what is learnt about the user's text from now on.
    pub fn start_recording(&mut self) {
        self.recorder = Some(Box::default());
    }

    /// All that has been kept since [`Self::start_recording`]. Nothing more is.
    pub fn finish_recording(&mut self) -> TypeTable {
        let Recorder { phrases, binders, declarations, results } =
            *self.recorder.take().unwrap_or_default();
        let (copies, table) = (FxHashMap::default(), PrimaryMap::new());
        let mut export = Export { types: &self.types, binders, copies, table };
        let phrases = phrases.into_iter().map(|(span, ty)| (span, export.copy(ty))).collect();
        TypeTable { types: export.table, phrases, declarations, results }
    }

    /// Whether the phrase in hand is to be noted: it must be the user's, and met for the first time.
    #[inline]
    pub(crate) fn is_recording(&self) -> bool {
        self.recorder.is_some() && self.context.origin == Origin::User && self.expanding.is_none()
    }

    /// Out of line, so that inference is no larger for the notes that it seldom takes.
    #[cold]
    #[inline(never)]
    fn record(&mut self, note: impl FnOnce(&mut Recorder, &mut Types)) {
        if let Some(recorder) = &mut self.recorder {
            note(recorder, &mut self.types);
        }
    }

    #[inline]
    pub(crate) fn note_type(&mut self, phrase: Span, ty: Type) {
        if self.is_recording() {
            self.record(move |recorder, _| recorder.phrases.push((phrase, ty)));
        }
    }

    #[inline]
    pub(crate) fn note_use(&mut self, name: Span, declaration: Span) {
        if self.is_recording() && declaration != Span::default() {
            self.record(move |recorder, _| _ = recorder.declarations.insert(name, declaration));
        }
    }

    /// `scheme` has just been generalised, so the variables of enclosing declarations are not yet.
    #[inline]
    pub(crate) fn note_scheme(&mut self, binder: Span, scheme: Type) {
        if self.is_recording() {
            self.record(move |recorder, types| {
                for variable in types.quantified_variables(scheme) {
                    recorder.binders.entry(variable).or_insert(binder);
                }
            });
        }
    }

    pub(crate) fn note_result(&mut self, exp: Span, printed_type: &str) {
        if let Some(recorder) = &mut self.recorder {
            recorder.results.insert(exp, printed_type.to_owned());
        }
    }
}

/// Copies types out of the graph, each node once.
struct Export<'t, 'a> {
    types: &'t Types<'a>,
    binders: FxHashMap<Type, Span>,
    copies: FxHashMap<Type, TypeId>,
    table: PrimaryMap<TypeId, TypeData>,
}

impl Export<'_, '_> {
    fn copy(&mut self, ty: Type) -> TypeId {
        let types = self.types;
        let ty = types.find(ty);
        if let Some(&copy) = self.copies.get(&ty) {
            return copy;
        }
        let head = match types.own_head(ty) {
            Head::Var { equality } | Head::Rigid { equality, .. } => {
                TypeHead::Variable { equality, binder: self.binders.get(&ty).copied() }
            }
            Head::Overloaded(class) => return self.copy(class.default_type()),
            Head::Con(tycon) if types.is_frozen(tycon) => {
                let equality = types[tycon].equality != EqualityRule::Never;
                TypeHead::Variable { equality, binder: None }
            }
            Head::Con(tycon) => TypeHead::Named(types[tycon].name.clone()),
            Head::Alias(name) => TypeHead::Abbreviation(types.spelling(name).clone()),
            Head::Record(row) => types.spellings(row).map_or(TypeHead::Tuple, TypeHead::Record),
            Head::Arrow => TypeHead::Arrow,
            Head::Flexible(_) | Head::Error => TypeHead::Unknown,
        };
        let parts = with_stack(|| types.own_parts(ty).iter().map(|&it| self.copy(it)).collect());
        let copy = self.table.push(TypeData { head, parts });
        self.copies.insert(ty, copy);
        copy
    }
}
