//! What other systems add to the core language: vectors, or-patterns, binary constants, and a
//! `withtype` binding that names an earlier one. Standard ML gives none of these another meaning.

use miniml_core::{self as core, ExprKind, PatId, Prim};
use miniml_syntax::Span;
use miniml_syntax::ast::{Exp, Id, Pat, Ty, TyKind, TypeBind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Typed;
use super::pat::{Binders, Variable};
use crate::Elaborator;
use crate::env::Meaning;
use crate::report::{Reason, TypeError};
use crate::types::{TyCon, Type};

impl<'a> Elaborator<'a> {
    /// Reports the form that is called `name`, if the file must be Standard ML.
    pub(crate) fn extension(&mut self, name: &'static str, span: Span) {
        if self.is_strict() {
            self.report(TypeError::Extension(name).at(span, ""));
        }
    }

    pub(super) fn vector_exp(&mut self, elements: &'a [Exp<'a>], span: Span) -> Typed {
        let list = self.list_exp(elements, span);
        let element = self.types.parts(list.ty)[0];
        let expr = self.emit(ExprKind::Prim(Prim::VectorFromList, vec![list.expr]), span);
        Typed { expr, ty: self.types.con(TyCon::VECTOR, &[element]), ..list }
    }

    pub(super) fn if_bound(
        &mut self,
        name: Id<'a>,
        apart: &'a Exp<'a>,
        joined: &'a Exp<'a>,
    ) -> Typed {
        if self.visible_value(name.name).is_some() {
            return self.exp(apart);
        }
        self.extension("a binary constant", Span { start: name.span.start - 1, ..name.span });
        self.exp(joined)
    }

    pub(super) fn vector_pat(
        &mut self,
        elements: &'a [Pat<'a>],
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> core::PatKind {
        let vector = |this: &mut Self, element: &[Type]| this.types.con(TyCon::VECTOR, element);
        let element = self.parts_of_pat(1, span, ty, binders, vector)[0];
        let fields =
            (0..).zip(elements.iter().map(|pat| self.pat(pat, element, binders))).collect();
        let record = core::PatKind::Record { fields, width: elements.len() as u32 };
        core::PatKind::Vector(self.emit_pat(record, span))
    }

    /// The first alternative binds the variables. The others must bind the same, at the same types.
    pub(super) fn or_pat(
        &mut self,
        alternatives: &'a [Pat<'a>],
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> core::PatKind {
        let outer = binders.variables.len();
        let mut pats: Vec<PatId> = vec![self.pat(&alternatives[0], ty, binders)];
        let first = binders.variables[outer..].to_vec();
        for variable in &first {
            if let Meaning::Var(var) = variable.meaning {
                binders.repeated.insert(variable.id.name, var);
            }
        }
        let reason = Reason::EarlierPattern(alternatives[0].span);
        let reason = std::mem::replace(&mut binders.reason, reason);
        for alternative in &alternatives[1..] {
            pats.push(self.pat(alternative, ty, binders));
            let own: Vec<_> = binders.variables.drain(outer + first.len()..).collect();
            self.check_alternative((&first, alternatives[0].span), (&own, alternative.span));
        }
        binders.reason = reason;
        core::PatKind::Or(pats)
    }

    /// Each of the two is the variables of an alternative, and its place.
    fn check_alternative(
        &mut self,
        first: (&[Variable<'a>], Span),
        other: (&[Variable<'a>], Span),
    ) {
        let mut unmatched: FxHashMap<_, _> = first.0.iter().map(|it| (it.id.name, it)).collect();
        let lack = |id: Id, place| {
            let error = TypeError::Alternatives(id.name.into()).at(id.span, "bound here");
            error.secondary(place, "but not here")
        };
        for (position, &Variable { id, ty, .. }) in other.0.iter().enumerate() {
            if let Some(model) = unmatched.remove(id.name) {
                self.note_use(id.span, model.id.span);
                self.expect(id.span, ty, model.ty, Reason::EarlierPattern(model.id.span));
            } else if let Some(earlier) =
                other.0[..position].iter().find(|it| it.id.name == id.name)
            {
                return self.report_duplicate(id, earlier.id.span);
            } else {
                return self.report(lack(id, first.1));
            }
        }
        if let Some(missed) = first.0.iter().find(|it| unmatched.contains_key(it.id.name)) {
            self.report(lack(missed.id, other.1));
        }
    }

    /// In Standard ML these bindings do not see one another. Here each sees those before it, but
    /// only under the names that have no other meaning.
    pub(super) fn withtype_binds(&mut self, binds: &'a [TypeBind<'a>]) {
        let (mut abbreviations, mut early) = (Vec::new(), FxHashSet::default());
        for bind in binds {
            if self.is_strict()
                && let Some(span) = mention(&bind.ty, &early)
            {
                self.extension("a `withtype` binding that names an earlier one", span);
            }
            let ty = self.abbreviation(bind.params, bind.name, &bind.ty);
            if self.visible_arity(&bind.name.into()).is_none() {
                early.insert(bind.name.name);
                self.bind_type(bind.name, ty.clone());
            }
            abbreviations.push(ty);
        }
        binds.iter().zip(abbreviations).for_each(|(bind, ty)| self.bind_type(bind.name, ty));
    }
}

/// Where `ty` has one of `names`.
fn mention(ty: &Ty, names: &FxHashSet<&str>) -> Option<Span> {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        match ty.kind {
            TyKind::Con(_, id) if id.path.is_empty() && names.contains(id.last.name) => {
                return Some(id.span());
            }
            TyKind::Con(parts, _) | TyKind::Tuple(parts) => pending.extend(parts),
            TyKind::Record(fields) => pending.extend(fields.iter().map(|field| &field.value)),
            TyKind::Arrow(domain, range) => pending.extend([domain, range]),
            TyKind::Var(_) => {}
        }
    }
    None
}
