//! Types that a functor's body leaves undetermined, as `val r = ref []` does.
//!
//! The Definition elaborates a body once, so such a type is the same in every application. Here each
//! application elaborates the body anew, and may choose its own. Strict checking refuses that.

use std::mem;

use miniml_syntax::Span;
use miniml_syntax::ast::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Elaborator;
use crate::types::{Head, Type};

#[derive(Default)]
pub struct Undetermined<'a> {
    /// The type of each such variable where its functor is declared, by the place of its name.
    declared: FxHashMap<Span, Type>,
    /// Its type in each application that has yet to be checked, and the place of that.
    applied: Vec<(Id<'a>, Type, Span)>,
    /// What the first application made of each undetermined part of those types.
    chosen: FxHashMap<Type, Type>,
}

impl<'a> Elaborator<'a> {
    /// The value restriction has left the type of `id` open.
    pub(crate) fn note_undetermined(&mut self, id: Id<'a>, ty: Type) {
        if self.is_strict() && self.context.in_functor {
            match self.expanding {
                Some(application) => self.undetermined.applied.push((id, ty, application)),
                None => _ = self.undetermined.declared.insert(id.span, ty),
            }
        }
    }

    pub(crate) fn check_undetermined(&mut self) {
        for (id, ty, application) in mem::take(&mut self.undetermined.applied) {
            if let Some(&declared) = self.undetermined.declared.get(&id.span)
                && !self.agrees_with_earlier(declared, ty)
            {
                let name = "a functor whose undetermined type differs between its applications";
                self.extension(name, application);
            }
        }
    }

    fn agrees_with_earlier(&mut self, declared: Type, applied: Type) -> bool {
        let (mut pending, mut seen) = (vec![(declared, applied)], FxHashSet::default());
        while let Some((declared, applied)) = pending.pop() {
            let (declared, head) = (self.types.expand(declared), self.types.head(declared));
            let is_open = match head {
                Head::Con(tycon) => self.types.is_frozen(tycon),
                _ => matches!(head, Head::Var { .. }),
            };
            if is_open {
                let chosen = *self.undetermined.chosen.entry(declared).or_insert(applied);
                if self.types.unify(chosen, applied).is_err() {
                    return false;
                }
            } else if seen.insert(declared) && head == self.types.head(applied) {
                let parts = |ty| self.types.parts(ty).iter().copied();
                pending.extend(parts(declared).zip(parts(applied)));
            }
        }
        true
    }
}
