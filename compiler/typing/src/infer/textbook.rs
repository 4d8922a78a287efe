//! The notation of the textbooks: `lam`, `fix`, `let name`, `letcc`, `min`, and `z` and `s`.

use miniml_core::{ExprKind, Prim, VarId};
use miniml_syntax::ast::{Binder, Exp, ExpKind, Id, LongId, Pat, PatKind};
use miniml_syntax::{Dialect, Span};

use super::Typed;
use crate::Elaborator;
use crate::env::{Meaning, Value};
use crate::report::Reason;
use crate::types::{TyCon, Type};

impl<'a> Elaborator<'a> {
    /// A binder's variable, and the type that it is annotated with or else a new one.
    fn binder(&mut self, binder: &Binder<'a>) -> (VarId, Type) {
        let ty = binder.ty.map(|ty| self.ty(ty)).unwrap_or_else(|| self.types.fresh());
        (self.new_var(binder.var.name, binder.var.span), ty)
    }

    /// A binder's variable, which the form gives the type `ty`.
    fn binder_of_type(&mut self, binder: &Binder<'a>, ty: Type) -> VarId {
        let (var, annotated) = self.binder(binder);
        let annotation = binder.ty.map_or(binder.var.span, |ty| ty.span);
        self.expect(binder.var.span, ty, annotated, Reason::Annotation(annotation));
        var
    }

    fn under(&mut self, id: Id<'a>, ty: Type, meaning: Meaning<'a>, body: &'a Exp<'a>) -> Typed {
        let mark = self.context.scope.mark();
        self.bind_variable(id, ty, meaning);
        let typed = self.exp(body);
        self.context.scope.unwind(mark);
        typed
    }

    pub(super) fn lam(&mut self, binder: &Binder<'a>, body: &'a Exp<'a>, span: Span) -> Typed {
        let (var, domain) = self.binder(binder);
        let body = self.under(binder.var, domain, Meaning::Var(var), body);
        Typed::value(
            self.emit(ExprKind::Fn(var, body.expr), span),
            self.types.arrow(domain, body.ty),
        )
    }

    pub(super) fn fix(&mut self, binder: &Binder<'a>, body: &'a Exp<'a>, span: Span) -> Typed {
        let (var, ty) = self.binder(binder);
        let meaning = if is_function(body) { Meaning::Var(var) } else { Meaning::Delayed(var) };
        let typed = self.under(binder.var, ty, meaning, body);
        let reason =
            binder.ty.map_or(Reason::Recursive(binder.var), |ty| Reason::Annotation(ty.span));
        self.expect_exp(body, typed.ty, ty, reason);
        Typed {
            expr: self.emit(ExprKind::Fix(var, typed.expr), span),
            ty,
            is_value: typed.is_value,
        }
    }

    /// Each use evaluates the subject anew, so its type is generalised even if it is expansive.
    pub(super) fn let_name(
        &mut self,
        binder: &Binder<'a>,
        subject: &'a Exp<'a>,
        body: &'a Exp<'a>,
        span: Span,
    ) -> Typed {
        let start = self.types.tick();
        let subject = self.exp(subject);
        let var = self.binder_of_type(binder, subject.ty);
        self.types.generalise(subject.ty, start);
        self.note_scheme(binder.var.span, subject.ty);
        let meaning = if subject.is_value { Meaning::Var(var) } else { Meaning::Delayed(var) };
        let body = self.under(binder.var, subject.ty, meaning, body);
        Typed::expansive(self.emit(ExprKind::LetName(var, subject.expr, body.expr), span), body.ty)
    }

    pub(super) fn letcc(&mut self, binder: &Binder<'a>, body: &'a Exp<'a>, span: Span) -> Typed {
        let ty = self.types.fresh();
        let continuation = self.types.con(TyCon::CONT, &[ty]);
        let var = self.binder_of_type(binder, continuation);
        let typed = self.under(binder.var, continuation, Meaning::Var(var), body);
        self.expect_exp(body, typed.ty, ty, Reason::Thrown(binder.var));
        let receiver = self.emit(ExprKind::Fn(var, typed.expr), span);
        Typed::expansive(self.emit(ExprKind::Prim(Prim::Callcc, vec![receiver]), span), ty)
    }

    pub(super) fn min(
        &mut self,
        binder: &Binder<'a>,
        from: &'a Exp<'a>,
        test: &'a Exp<'a>,
        span: Span,
    ) -> Typed {
        let from = self.check(from, Type::INT, Reason::LowerBound).expr;
        let var = self.binder_of_type(binder, Type::INT);
        let typed = self.under(binder.var, Type::INT, Meaning::Var(var), test);
        self.expect_exp(test, typed.ty, Type::BOOL, Reason::Condition("min"));
        Typed::expansive(self.emit(ExprKind::Min { var, from, test: typed.expr }, span), Type::INT)
    }

    /// The built-in `z` or `s`, in the dialect that has them.
    pub(super) fn numeral(&self, name: &str) -> Option<Value<'a>> {
        let is_textbook = self.context.dialect == Dialect::Textbook;
        is_textbook.then(|| self.builtins.textbook.values.get(name).copied())?
    }

    /// In a pattern `s p` is the successor, unless a datatype has a constructor of that name.
    pub(super) fn successor(&self, id: &LongId<'a>) -> Option<Value<'a>> {
        let is_declared = || self.visible_value("s").is_some_and(|value| value.is_constructor());
        (id.path.is_empty() && id.last.name == "s" && !is_declared()).then(|| self.numeral("s"))?
    }

    /// Whether the patterns of a match hold a successor, which makes `z` in them zero.
    pub(super) fn mentions_successor(&self, pats: impl Iterator<Item = &'a Pat<'a>>) -> bool {
        if self.context.dialect != Dialect::Textbook {
            return false;
        }
        let mut to_visit: Vec<_> = pats.collect();
        while let Some(pat) = to_visit.pop() {
            match &pat.kind {
                PatKind::Construct(id, _) if self.successor(id).is_some() => return true,
                PatKind::Construct(_, inner)
                | PatKind::Typed(inner, _)
                | PatKind::Layered(_, _, inner) => to_visit.push(inner),
                PatKind::Infix(left, _, right) => to_visit.extend([*left, *right]),
                PatKind::Tuple(parts)
                | PatKind::List(parts)
                | PatKind::Vector(parts)
                | PatKind::Or(parts) => to_visit.extend(*parts),
                PatKind::Record { fields, .. } => to_visit.extend(fields.iter().map(|f| &f.value)),
                PatKind::Wildcard | PatKind::Literal(_) | PatKind::Var(_) => {}
            }
        }
        false
    }
}

fn is_function(mut exp: &Exp) -> bool {
    while let ExpKind::Typed(inner, _) = exp.kind {
        exp = inner;
    }
    matches!(exp.kind, ExpKind::Lam(..) | ExpKind::Fn(_))
}
