//! Identifiers (rule 2) and applications (rule 8).
//!
//! A primitive, host function or constructor that is applied becomes the Core form for it directly.
//! One that is used as a value is wrapped in a function first.

use std::collections::BTreeMap;

use miniml_core::{Decl, Equality, ExprId, ExprKind, PatKind, Prim};
use miniml_syntax::ast::{Exp, ExpKind, Id, LongId, Ty};
use miniml_syntax::{Span, with_stack};

use super::Typed;
use super::deferred::Patch;
use crate::Elaborator;
use crate::env::{Meaning, Operator, Status, Value};
use crate::report::{Call, Reason, TypeError};
use crate::types::{Head, Label, Row, Type};

/// An elaborated expression, for which no Core has been made if it only names something.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    /// The value's `scheme` is its type at this use.
    Known(Value<'a>),
    Computed(Typed),
}

impl Operand<'_> {
    pub fn ty(&self) -> Type {
        match self {
            Self::Known(value) => value.scheme,
            Self::Computed(typed) => typed.ty,
        }
    }

    /// Whether applying it to a non-expansive expression is non-expansive.
    fn constructs(&self) -> bool {
        matches!(self, Self::Known(Value { status, meaning, .. })
            if *status != Status::Variable && !matches!(meaning, Meaning::Prim(Prim::RefNew)))
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn operand(&mut self, exp: &'a Exp<'a>) -> Operand<'a> {
        let operand = match &exp.kind {
            ExpKind::Var(id) => self.identifier(id),
            ExpKind::Prim(name, ty) => self.primitive(*name, ty, false),
            ExpKind::Host(name, ty) => self.primitive(*name, ty, true),
            ExpKind::Typed(inner, ty) => {
                let operand = with_stack(|| self.operand(inner));
                let ty = self.annotate(inner, operand.ty(), ty);
                match operand {
                    Operand::Known(value) => Operand::Known(Value { scheme: ty, ..value }),
                    Operand::Computed(typed) => Operand::Computed(Typed { ty, ..typed }),
                }
            }
            _ => return Operand::Computed(self.exp(exp)),
        };
        self.note_type(exp.span, operand.ty());
        operand
    }

    /// Rule 2.
    fn identifier(&mut self, id: &LongId<'a>) -> Operand<'a> {
        let value = self.find_value(id);
        let ty = self.types.instantiate(value.scheme);
        self.note_type(id.span(), ty);
        match value.meaning {
            Meaning::Delayed(var) => {
                Operand::Computed(Typed::expansive(self.emit(ExprKind::Var(var), id.span()), ty))
            }
            _ => Operand::Known(Value { scheme: ty, ..value }),
        }
    }

    /// `_prim` or `_host`. The type is trusted, and gives the number of operands.
    fn primitive(&mut self, name: Id<'a>, ty: &'a Ty<'a>, is_host: bool) -> Operand<'a> {
        let scheme = self.closed_ty(ty);
        let arity = self.types.as_arrow(scheme).map(|(domain, _)| match self.types.head(domain) {
            Head::Record(Row::Tuple(width)) => width as usize,
            _ => 1,
        });
        let meaning = match (arity, Prim::named(name.name)) {
            (Some(arity), _) if is_host => Meaning::Host { name: name.name, arity },
            (Some(arity), Some(prim)) if prim.arity() == arity || prim.arity() == 1 => {
                Meaning::Prim(prim)
            }
            _ => {
                let error = TypeError::UnknownPrimitive(name.name.into());
                self.report(error.at(name.span, "check its name and its number of operands"));
                Meaning::Absent
            }
        };
        Operand::Known(Value::variable(self.types.instantiate(scheme), meaning, name.span))
    }

    /// The Core for an operand that is used as a value.
    pub(super) fn reify(&mut self, operand: Operand<'a>, span: Span) -> Typed {
        match operand {
            Operand::Computed(typed) => typed,
            Operand::Known(value) => Typed::value(self.value_expr(value, span), value.scheme),
        }
    }

    pub(crate) fn value_expr(&mut self, value: Value<'a>, span: Span) -> ExprId {
        let kind = match value.meaning {
            Meaning::Var(var) | Meaning::Delayed(var) => ExprKind::Var(var),
            Meaning::Constructor(con) if self.program.constructor(con).fields == 0 => {
                ExprKind::Construct(con, None)
            }
            Meaning::Exception { exception, has_argument: false } => {
                ExprKind::Packet(exception, None)
            }
            Meaning::Absent => return self.emit_unit(span),
            _ => {
                let parameter = self.new_var("x", span);
                let argument = self.emit(ExprKind::Var(parameter), span);
                ExprKind::Fn(parameter, self.apply_value(value, argument, span, span))
            }
        };
        self.emit(kind, span)
    }

    /// The Core for `function`, which is named at `place`, applied to `argument`.
    fn apply_value(
        &mut self,
        function: Value<'a>,
        argument: ExprId,
        place: Span,
        span: Span,
    ) -> ExprId {
        let kind = match function.meaning {
            Meaning::Var(var) | Meaning::Delayed(var) => {
                ExprKind::App(self.emit(ExprKind::Var(var), place), argument)
            }
            Meaning::Constructor(con) => ExprKind::Construct(con, Some(argument)),
            Meaning::Exception { exception, .. } => ExprKind::Packet(exception, Some(argument)),
            Meaning::Prim(prim) => {
                return self
                    .spread(argument, prim.arity(), span, |all| ExprKind::Prim(prim, all))
                    .0;
            }
            Meaning::Host { name, arity } => {
                return self
                    .spread(argument, arity, span, |all| ExprKind::Host(name.into(), all))
                    .0;
            }
            Meaning::Operator(operator) => {
                return self.apply_operator(operator, function.scheme, argument, span);
            }
            Meaning::Show(fixed) => {
                let expr = self.emit(ExprKind::Prim(Prim::Cast, vec![argument]), span);
                self.defer(fixed.unwrap_or(function.scheme), Patch::Show { expr, argument });
                return expr;
            }
            Meaning::Absent => return argument,
        };
        self.emit(kind, span)
    }

    fn apply_operator(
        &mut self,
        operator: Operator,
        ty: Type,
        argument: ExprId,
        span: Span,
    ) -> ExprId {
        let provisional = match operator {
            Operator::Arith(arith) => Prim::Arith(arith, miniml_core::Numeric::INT),
            _ => Prim::Equal(Equality::STRUCTURAL),
        };
        let build = |operands| ExprKind::Prim(provisional, operands);
        let (whole, expr) = self.spread(argument, provisional.arity(), span, build);
        self.defer(ty, Patch::Operator { expr, operator });
        whole
    }

    /// Takes `argument` apart into the operands of what `build` makes. Returns the whole
    /// application, and the node that `build` made.
    fn spread(
        &mut self,
        argument: ExprId,
        arity: usize,
        span: Span,
        build: impl FnOnce(Vec<ExprId>) -> ExprKind,
    ) -> (ExprId, ExprId) {
        let (operands, binding) = match &mut self.program.exprs[argument].kind {
            _ if arity == 1 => (vec![argument], None),
            ExprKind::Record(fields, _) if fields.len() == arity => (std::mem::take(fields), None),
            _ => {
                let (mut fields, mut operands) = (Vec::new(), Vec::new());
                for (index, name) in (0..arity as u32).zip(["a", "b", "c", "d", "e"].iter().cycle())
                {
                    let var = self.new_var(name, span);
                    fields.push((index, self.emit_pat(PatKind::Var(var), span)));
                    operands.push(self.emit(ExprKind::Var(var), span));
                }
                let pat = self.emit_pat(PatKind::Record { fields, width: arity as u32 }, span);
                (operands, Some(Decl::Val(pat, argument)))
            }
        };
        let built = self.emit(build(operands), span);
        (binding.map_or(built, |decl| self.emit(ExprKind::Let(vec![decl], built), span)), built)
    }

    /// Rule 8.
    pub(super) fn application(
        &mut self,
        function: &'a Exp<'a>,
        argument: &'a Exp<'a>,
        span: Span,
    ) -> Typed {
        if let ExpKind::Selector(label) = function.kind {
            let record = self.exp(argument);
            let field = self.select(label, record, Some(argument), span);
            if self.is_recording() {
                let selector = self.types.arrow(record.ty, field.ty);
                self.note_type(function.span, selector);
            }
            return field;
        }
        let (callee, typed) = if let ExpKind::Var(id) = &function.kind {
            // Variables that are younger than the argument's type are bound to it without a walk.
            let typed = self.exp(argument);
            let callee = self.identifier(id);
            self.note_type(function.span, callee.ty());
            (callee, typed)
        } else {
            let callee = self.operand(function);
            let outer = self.reports.is_run_on;
            self.reports.is_run_on |= self.reports.misapplied == Some(function.span.start);
            let typed = self.exp(argument);
            self.reports.is_run_on = outer;
            (callee, typed)
        };
        self.apply(callee, typed, Call::Prefix { function, argument }, span)
    }

    pub(super) fn infix(
        &mut self,
        left: &'a Exp<'a>,
        operator: &'a Id<'a>,
        right: &'a Exp<'a>,
        span: Span,
    ) -> Typed {
        let operands = self.tuple_exp([left, right].into_iter(), span);
        let callee = self.identifier(&(*operator).into());
        self.apply(callee, operands, Call::Infix { left, operator, right }, span)
    }

    fn apply(&mut self, callee: Operand<'a>, argument: Typed, call: Call<'a>, span: Span) -> Typed {
        let Some(ty) = self.result_of(callee.ty(), argument.ty, call) else {
            return self.unknown_exp(span);
        };
        let expr = match callee {
            Operand::Known(value) => self.apply_value(value, argument.expr, call.place(), span),
            Operand::Computed(typed) => self.emit(ExprKind::App(typed.expr, argument.expr), span),
        };
        Typed { expr, ty, is_value: argument.is_value && callee.constructs() }
    }

    /// The type of a call, unless the call or one of its parts is in error.
    fn result_of(&mut self, function: Type, argument: Type, call: Call<'a>) -> Option<Type> {
        let types = &self.types;
        let operands = if let Call::Infix { .. } = call { types.parts(argument) } else { &[] };
        if [function, argument].iter().chain(operands).any(|&ty| types.is_error(ty)) {
            return None;
        }
        let Some((domain, range)) = self.types.as_arrow(function) else {
            let range = self.types.fresh();
            let needed = self.types.arrow(argument, range);
            let reason = Reason::Applied(call);
            if self.expect(call.place(), function, needed, reason) {
                return Some(range);
            }
            self.reports.misapplied = Some(call.place().start);
            return None;
        };
        let reason = Reason::Argument { call, function };
        let agree = match call {
            Call::Prefix { argument: exp, .. } => self.expect_exp(exp, argument, domain, reason),
            Call::Infix { left, right, .. } => {
                let span = left.span.to(right.span);
                self.expect_components([left, right].into_iter(), argument, domain, reason)
                    .unwrap_or_else(|| self.expect(span, argument, domain, reason))
            }
        };
        agree.then_some(range)
    }

    /// `#label` as a function.
    pub(super) fn selector(&mut self, label: Id<'a>, span: Span) -> Typed {
        let parameter = self.new_var("r", span);
        let record = Typed::value(self.emit(ExprKind::Var(parameter), span), self.types.fresh());
        let field = self.select(label, record, None, span);
        let expr = self.emit(ExprKind::Fn(parameter, field.expr), span);
        Typed::value(expr, self.types.arrow(record.ty, field.ty))
    }

    fn select(&mut self, id: Id<'a>, record: Typed, exp: Option<&'a Exp<'a>>, span: Span) -> Typed {
        let label = Label::new(id.name);
        let expr = self.emit(ExprKind::Select { record: record.expr, index: 0, width: 0 }, span);
        let ty = match self.types.head(record.ty) {
            Head::Error => Type::ERROR,
            Head::Record(row) if let Some(index) = self.types.position(row, label) => {
                self.types.parts(record.ty)[index as usize]
            }
            _ => {
                let field = self.types.fresh();
                let needed = self.types.flexible(BTreeMap::from([(label, field)]), span);
                let place = exp.map_or(span, |exp| exp.span);
                let agree = self.expect(place, record.ty, needed, Reason::Selected(id));
                if agree { field } else { Type::ERROR }
            }
        };
        self.defer(record.ty, Patch::Select { expr, label });
        Typed::expansive(expr, ty)
    }
}
