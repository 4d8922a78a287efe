//! Expressions (rules 1 to 12), with the derived forms of appendix A typed directly.

use std::mem;

use miniml_core::{Con, Const, ExprId, ExprKind};
use miniml_syntax::ast::{Dec, Exp, ExpKind, Field, Literal, Rule, Ty};
use miniml_syntax::{Span, with_stack};

use super::Typed;
use super::deferred::{Patch, Site};
use crate::Elaborator;
use crate::coverage::MatchKind;
use crate::report::Reason;
use crate::types::{Class, Label, TyCon, Type, TypeList};

impl<'a> Elaborator<'a> {
    pub(crate) fn exp(&mut self, exp: &'a Exp<'a>) -> Typed {
        self.count_phrase();
        if !self.may_continue(exp.span) {
            return self.unknown_exp(exp.span);
        }
        let typed = with_stack(|| self.exp_by_kind(exp));
        self.note_type(exp.span, typed.ty);
        typed
    }

    fn exp_by_kind(&mut self, exp: &'a Exp<'a>) -> Typed {
        let span = exp.span;
        match &exp.kind {
            ExpKind::Literal(literal) => self.literal_exp(*literal, span),
            ExpKind::Var(_) | ExpKind::Prim(..) | ExpKind::Host(..) | ExpKind::Typed(..) => {
                let operand = self.operand(exp);
                self.reify(operand, span)
            }
            ExpKind::Selector(label) => self.selector(*label, span),
            ExpKind::App(function, argument) => self.application(function, argument, span),
            ExpKind::Infix(left, operator, right) => self.infix(left, operator, right, span),
            ExpKind::Record(fields) => self.record_exp(fields, span),
            ExpKind::Tuple(parts) => self.tuple_exp(parts.iter(), span),
            ExpKind::List(elements) => self.list_exp(elements, span),
            ExpKind::Vector(elements) => self.vector_exp(elements, span),
            ExpKind::IfBound(name, apart, joined) => self.if_bound(*name, apart, joined),
            ExpKind::Sequence(steps) => self.sequence(steps, span),
            ExpKind::Let(decs, body) => self.let_exp(decs, body, span),
            ExpKind::AndAlso(left, right) => self.connective(left, right, Con::FALSE, span),
            ExpKind::OrElse(left, right) => self.connective(left, right, Con::TRUE, span),
            ExpKind::If(test, yes, no) => self.if_exp(test, yes, no, span),
            ExpKind::While(test, body) => {
                let test = self.check(test, Type::BOOL, Reason::Condition("while")).expr;
                let body = self.exp(body).expr;
                Typed::expansive(self.emit(ExprKind::While(test, body), span), Type::UNIT)
            }
            // Rule 11.
            ExpKind::Raise(raised) => {
                let packet = self.check(raised, Type::EXN, Reason::Raise).expr;
                self.advise_on_head(raised, |name, is_applied| {
                    let argument = if is_applied { " of ..." } else { "" };
                    format!("declare it first: `exception {name}{argument}`")
                });
                Typed::expansive(self.emit(ExprKind::Raise(packet), span), self.types.fresh())
            }
            ExpKind::Handle(body, rules) => self.handle_exp(body, rules, span),
            ExpKind::Case(subject, rules) => self.case_exp(subject, rules, span),
            ExpKind::Fn(rules) => self.fn_exp(rules, span),
            ExpKind::Lam(binder, body) => self.lam(binder, body, span),
            ExpKind::Fix(binder, body) => self.fix(binder, body, span),
            ExpKind::LetName(binder, subject, body) => self.let_name(binder, subject, body, span),
            ExpKind::LetCc(binder, body) => self.letcc(binder, body, span),
            ExpKind::Min(binder, from, test) => self.min(binder, from, test, span),
        }
    }

    /// Elaborates an expression whose place decides its type.
    pub(super) fn check(&mut self, exp: &'a Exp<'a>, expected: Type, reason: Reason<'a>) -> Typed {
        let typed = self.exp(exp);
        self.expect_exp(exp, typed.ty, expected, reason);
        typed
    }

    pub(super) fn unknown_exp(&mut self, span: Span) -> Typed {
        Typed::value(self.emit_unit(span), Type::ERROR)
    }

    /// Rule 9. Returns the annotation, whose abbreviations are the user's choice.
    pub(super) fn annotate(&mut self, exp: &'a Exp<'a>, found: Type, ty: &'a Ty<'a>) -> Type {
        let expected = self.ty(ty);
        self.expect_exp(exp, found, expected, Reason::Annotation(ty.span));
        expected
    }

    /// Rule 1.
    fn literal_exp(&mut self, literal: Literal<'a>, span: Span) -> Typed {
        let site = Site::Expr(self.program.exprs.next_key());
        let (constant, ty) = self.literal(literal, site, span);
        Typed::value(self.emit(ExprKind::Const(constant), span), ty)
    }

    /// The constant that is to be put at `site`. A number's is decided later, with its type.
    pub(super) fn literal(
        &mut self,
        literal: Literal<'a>,
        site: Site,
        span: Span,
    ) -> (Const, Type) {
        let (number, class) = match literal {
            Literal::Real(double, single) => {
                let ty = self.types.overloaded(Class::REAL);
                self.defer(ty, Patch::Real { site, single, span });
                return (Const::Real(double), ty);
            }
            Literal::Char(char) => return (Const::Char(char), Type::CHAR),
            Literal::String(bytes) => return (Const::String(bytes.into()), Type::STRING),
            Literal::Int(number) => (number, Class::INT),
            Literal::Word(number) => (number, Class::WORD),
        };
        let ty = self.types.overloaded(class);
        self.defer(ty, Patch::Number { site, number, span });
        (Const::Int(0), ty)
    }

    /// Elaborates expressions from left to right, and says whether all are non-expansive.
    fn exps(&mut self, exps: impl Iterator<Item = &'a Exp<'a>>) -> (Vec<ExprId>, TypeList, bool) {
        let (mut exprs, mut types, mut all_values) = (Vec::new(), TypeList::new(), true);
        exprs.reserve_exact(exps.size_hint().0);
        for exp in exps {
            let typed = self.exp(exp);
            exprs.push(typed.expr);
            types.push(typed.ty);
            all_values &= typed.is_value;
        }
        (exprs, types, all_values)
    }

    pub(super) fn tuple_exp(
        &mut self,
        parts: impl Iterator<Item = &'a Exp<'a>>,
        span: Span,
    ) -> Typed {
        let (exprs, types, is_value) = self.exps(parts);
        let expr = self.emit(ExprKind::Record(exprs, None), span);
        Typed { expr, ty: self.types.tuple(&types), is_value }
    }

    /// Rules 3 and 6. The fields are evaluated as they are written, and stored as they are sorted.
    fn record_exp(&mut self, fields: &'a [Field<'a, Exp<'a>>], span: Span) -> Typed {
        let (mut exprs, types, is_value) = self.exps(fields.iter().map(|field| &field.value));
        let labels: Vec<_> = fields.iter().map(|field| Label::new(field.label.name)).collect();
        let mut decls = Vec::new();
        if !labels.is_sorted() {
            for ((expr, field), label) in exprs.iter_mut().zip(fields).zip(&labels) {
                if !matches!(field.value.kind, ExpKind::Literal(_)) {
                    let name = if let Label::Name(name) = label { name } else { "field" };
                    let (decl, variable) = self.name_value(name, *expr);
                    decls.push(decl);
                    *expr = variable;
                }
            }
        }
        let mut order: Vec<_> = (0..fields.len()).collect();
        order.sort_by_key(|&index| labels[index]);
        let row = self.types.row(&order.iter().map(|&index| labels[index]).collect::<Vec<_>>());
        let types: TypeList = order.iter().map(|&index| types[index]).collect();
        let exprs = order.iter().map(|&index| exprs[index]).collect();
        let mut expr = self.emit(ExprKind::Record(exprs, self.types.spellings(row)), span);
        if !decls.is_empty() {
            expr = self.emit(ExprKind::Let(decls, expr), span);
        }
        Typed { expr, ty: self.types.record(row, &types), is_value }
    }

    pub(super) fn list_exp(&mut self, elements: &'a [Exp<'a>], span: Span) -> Typed {
        let (exprs, types, is_value) = self.exps(elements.iter());
        let mut element = types.first().copied().unwrap_or_else(|| self.types.fresh());
        for (exp, &found) in elements.iter().zip(&types).skip(1) {
            if !self.expect_exp(exp, found, element, Reason::Element(elements[0].span)) {
                element = Type::ERROR;
            }
        }
        let expr = self.emit(ExprKind::List(exprs), span);
        Typed { expr, ty: self.types.con(TyCon::LIST, &[element]), is_value }
    }

    fn sequence(&mut self, steps: &'a [Exp<'a>], span: Span) -> Typed {
        let Some((last, effects)) = steps.split_last() else { return self.unknown_exp(span) };
        let (effects, ..) = self.exps(effects.iter());
        let decls = effects.into_iter().map(|effect| self.discard(effect)).collect();
        let last = self.exp(last);
        Typed::expansive(self.emit(ExprKind::Let(decls, last.expr), span), last.ty)
    }

    /// Rule 4.
    fn let_exp(&mut self, decs: &'a [Dec<'a>], body: &'a Exp<'a>, span: Span) -> Typed {
        let (mark, start) = (self.context.scope.mark(), self.types.tick());
        let was_in_expression = mem::replace(&mut self.context.in_expression, true);
        let mut decls = Vec::new();
        self.decs(decs, &mut decls);
        let Typed { mut expr, mut ty, .. } = self.exp(body);
        self.context.in_expression = was_in_expression;
        self.context.scope.unwind(mark);
        if self.types.has_tycon_since(start)
            && let Err(clash) = self.types.confine(ty, start)
        {
            self.report_escape_from_let(body.span, ty, clash);
            ty = Type::ERROR;
        }
        if !decls.is_empty() {
            expr = self.emit(ExprKind::Let(decls, expr), span);
        }
        Typed::expansive(expr, ty)
    }

    /// `andalso` or `orelse`: `decisive` is the value of `left` that makes `right` unnecessary.
    fn connective(
        &mut self,
        left: &'a Exp<'a>,
        right: &'a Exp<'a>,
        decisive: Con,
        span: Span,
    ) -> Typed {
        let keyword = if decisive == Con::TRUE { "orelse" } else { "andalso" };
        let left = self.check(left, Type::BOOL, Reason::Condition(keyword)).expr;
        let right = self.check(right, Type::BOOL, Reason::Condition(keyword)).expr;
        let decided = self.emit(ExprKind::Construct(decisive, None), span);
        let (yes, no) = if decisive == Con::TRUE { (decided, right) } else { (right, decided) };
        Typed::expansive(self.emit(ExprKind::If(left, yes, no), span), Type::BOOL)
    }

    fn if_exp(
        &mut self,
        test: &'a Exp<'a>,
        yes: &'a Exp<'a>,
        no: &'a Exp<'a>,
        span: Span,
    ) -> Typed {
        let test = self.check(test, Type::BOOL, Reason::Condition("if")).expr;
        let (first, second) = (self.exp(yes), self.exp(no));
        let agree = self.expect_exp(no, second.ty, first.ty, Reason::Branch(yes.span));
        let expr = self.emit(ExprKind::If(test, first.expr, second.expr), span);
        Typed::expansive(expr, if agree { first.ty } else { Type::ERROR })
    }

    /// Rule 10.
    fn handle_exp(&mut self, body: &'a Exp<'a>, rules: &'a [Rule<'a>], span: Span) -> Typed {
        let guarded = self.exp(body);
        let result = Some((guarded.ty, Reason::Handler(body.span)));
        let (rules, ty) =
            self.rules(rules, (Type::EXN, Reason::Handled), result, MatchKind::Handle);
        Typed::expansive(self.emit(ExprKind::Handle(guarded.expr, rules), span), ty)
    }

    fn case_exp(&mut self, subject: &'a Exp<'a>, rules: &'a [Rule<'a>], span: Span) -> Typed {
        let value = self.exp(subject);
        let matched = (value.ty, Reason::Subject(subject.span));
        let (rules, ty) = self.rules(rules, matched, None, MatchKind::Case(span));
        Typed::expansive(self.emit(ExprKind::Case(vec![value.expr], rules), span), ty)
    }
}
