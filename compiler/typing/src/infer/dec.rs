//! Declarations (rules 15 to 26). Each binds its names in the scope, and appends its Core to `out`.

use miniml_core::{self as core, Decl, ExprId, VarId};
use miniml_syntax::ast::{Dec, DecKind, Exp, ExpKind, FunBind, Id, Pat, PatKind, TyVars, ValBind};
use miniml_syntax::{Dialect, Span, with_stack};

use super::apply::Operand;
use super::pat::{Binders, Variable};
use crate::Elaborator;
use crate::coverage::MatchKind;
use crate::env::Meaning;
use crate::report::{Reason, TypeError};
use crate::types::{Head, Level, Type};

/// The variables of one value declaration.
#[derive(Default)]
struct Declared<'a> {
    general: Vec<Variable<'a>>,
    /// Those bound to expansive expressions.
    restricted: Vec<Variable<'a>>,
}

impl<'a> Elaborator<'a> {
    /// Rules 23 and 24.
    pub(crate) fn decs(&mut self, decs: &'a [Dec<'a>], out: &mut Vec<Decl>) {
        decs.iter().for_each(|dec| self.dec(dec, out));
    }

    pub(crate) fn dec(&mut self, dec: &'a Dec<'a>, out: &mut Vec<Decl>) {
        self.count_phrase();
        if self.may_continue(dec.span) {
            with_stack(|| self.dec_by_kind(dec, out));
            self.may_continue(dec.span);
        }
    }

    fn dec_by_kind(&mut self, dec: &'a Dec<'a>, out: &mut Vec<Decl>) {
        match &dec.kind {
            DecKind::Val(tyvars, binds) => {
                self.value_dec(tyvars, |this| this.val_binds(binds, out))
            }
            DecKind::Fun(tyvars, binds) => {
                self.value_dec(tyvars, |this| this.fun_binds(binds, out))
            }
            DecKind::Type(binds) => self.type_binds(binds),
            DecKind::Datatype { binds, withtype } => _ = self.datatype_binds(binds, withtype),
            DecKind::Replication(name, original) => self.replication(*name, original),
            DecKind::Abstype { binds, withtype, body } => self.abstype(binds, withtype, body, out),
            DecKind::Exception(binds) => self.exception_binds(binds, out),
            // Rules 21 and 58.
            DecKind::Local(private, public) => {
                let outer = self.context.scope.mark();
                self.decs(private, out);
                let inner = self.context.scope.mark();
                self.decs(public, out);
                self.context.scope.hide(outer, inner);
            }
            // Rule 22.
            DecKind::Open(ids) => {
                let envs: Vec<_> = ids.iter().map(|id| self.find_structure(id)).collect();
                for env in envs {
                    self.types.spend(env.len() / 4);
                    self.context.scope.open_structure(&env, &self.context.basis);
                }
            }
            DecKind::Structure(binds) => self.structure_binds(binds, out),
            DecKind::Signature(binds) => self.signature_binds(binds),
            DecKind::Functor(binds) => self.functor_binds(binds),
        }
    }

    /// Rule 15: elaborates the bindings, and closes their types as far as section 4.8 allows.
    fn value_dec(&mut self, tyvars: &TyVars<'a>, binds: impl FnOnce(&mut Self) -> Declared<'a>) {
        let (start, errors) = (self.types.tick(), self.reports.errors);
        let (ids, rigid) = self.scoped_type_variables(tyvars);
        let Declared { mut general, restricted } = self.with_type_variables(&ids, &rigid, binds);
        restricted.iter().for_each(|variable| self.restrict(variable, start, &ids, &rigid));
        for variable in &mut general {
            self.types.generalise(variable.ty, start);
            self.note_scheme(variable.id.span, variable.ty);
            variable.meaning = self.specialise(variable.meaning, variable.ty);
        }
        general.extend(restricted);
        if self.reports.errors > errors {
            // What was inferred from faulty code would only lead to more errors.
            general.iter_mut().for_each(|variable| variable.ty = Type::ERROR);
        }
        general.sort_by_key(|variable| variable.id.span.start);
        self.bind_variables(&general);
    }

    /// Deals with the type variables that the value restriction keeps from being generalised.
    fn restrict(&mut self, variable: &Variable<'a>, start: Level, ids: &[Id<'a>], rigid: &[Type]) {
        let free = self.types.free_variables(variable.ty, start);
        if let Some(index) = rigid.iter().position(|ty| free.contains(ty)) {
            self.report_restricted(variable.id, variable.ty, ids[index]);
        } else if !free.is_empty() {
            self.note_weak_variable(variable.id, variable.ty);
        }
    }

    /// What a value means under a new name of type `scheme`. Printing by the type at the place of
    /// use must not see through a less general name, whose argument type may be abstract there.
    pub(crate) fn specialise(&self, meaning: Meaning<'a>, scheme: Type) -> Meaning<'a> {
        let takes_anything = || {
            let domain = self.types.as_arrow(scheme).map(|(domain, _)| self.types.head(domain));
            matches!(domain, Some(Head::Var { .. } | Head::Rigid { .. }))
        };
        match meaning {
            Meaning::Show(None) if !takes_anything() => Meaning::Show(Some(scheme)),
            _ => meaning,
        }
    }

    fn val_binds(&mut self, binds: &'a [ValBind<'a>], out: &mut Vec<Decl>) -> Declared<'a> {
        let (plain, recursive) = binds.split_at(binds.partition_point(|bind| !bind.recursive));
        let mut declared = Declared::default();
        plain.iter().for_each(|bind| self.val_bind(bind, &mut declared, out));
        if !recursive.is_empty() {
            declared.general.extend(self.rec_binds(recursive, out));
        }
        declared
    }

    /// Rule 25. A variable that only renames a value stands for the same Core.
    fn val_bind(
        &mut self,
        bind: &'a ValBind<'a>,
        declared: &mut Declared<'a>,
        out: &mut Vec<Decl>,
    ) {
        let errors = self.reports.errors;
        let operand = self.operand(&bind.exp);
        let zero = self.mentions_successor([&bind.pat].into_iter());
        let mut binders = Binders::new(zero, Reason::Subject(bind.exp.span));
        let pat = if let PatKind::Typed(_, annotation) = bind.pat.kind {
            // The annotation is more likely to be right than the expression.
            let ty = self.types.fresh();
            let pat = self.pat(&bind.pat, ty, &mut binders);
            self.expect_exp(&bind.exp, operand.ty(), ty, Reason::Annotation(annotation.span));
            pat
        } else {
            self.pat(&bind.pat, operand.ty(), &mut binders)
        };
        if let (Operand::Known(value), core::PatKind::Var(_)) =
            (operand, &self.program.pats[pat].kind)
        {
            return declared
                .general
                .push(Variable { meaning: value.meaning, ..binders.variables[0] });
        }
        let typed = self.reify(operand, bind.exp.span);
        if self.context.in_expression && self.reports.errors == errors {
            let rule = core::Rule { pats: vec![pat], body: typed.expr };
            self.defer_coverage(&[rule], MatchKind::Val(bind.pat.span), false);
        }
        out.push(Decl::Val(pat, typed.expr));
        let variables =
            if typed.is_value { &mut declared.general } else { &mut declared.restricted };
        variables.extend(binders.variables);
    }

    /// Rule 26.
    fn rec_binds(&mut self, binds: &'a [ValBind<'a>], out: &mut Vec<Decl>) -> Vec<Variable<'a>> {
        let mut variables = Vec::new();
        let heads: Vec<_> =
            binds.iter().map(|bind| self.rec_pat(&bind.pat, &mut variables)).collect();
        let define = |this: &mut Self, index: usize| {
            let (var, ty, reason) = heads[index];
            (var, this.check(&binds[index].exp, ty, reason).expr)
        };
        self.recursive_group(&variables, binds.len(), define, out);
        variables
    }

    /// The pattern of a recursive binding. Its identifiers are variables whatever they were before,
    /// and all are names of one function.
    fn rec_pat(
        &mut self,
        pat: &'a Pat<'a>,
        variables: &mut Vec<Variable<'a>>,
    ) -> (VarId, Type, Reason<'a>) {
        let ty = self.types.fresh();
        let (mut ids, mut annotations, mut next) = (Vec::new(), Vec::new(), Some(pat));
        while let Some(pat) = next.take() {
            self.note_type(pat.span, ty);
            match pat.kind {
                PatKind::Wildcard => {}
                PatKind::Var(id) if id.path.is_empty() => ids.push(id.last),
                PatKind::Typed(inner, annotation) => {
                    annotations.push(annotation);
                    next = Some(inner);
                }
                PatKind::Layered(id, annotation, inner) => {
                    ids.push(id);
                    annotations.extend(annotation);
                    next = Some(inner);
                }
                _ => self.report(TypeError::RecursivePattern.at(pat.span, "expected a name")),
            }
        }
        let name = ids.first().copied().unwrap_or(Id { name: "_", span: pat.span });
        let mut reason = Reason::Recursive(name);
        for annotation in annotations {
            let annotated = self.ty(annotation);
            self.expect(annotation.span, annotated, ty, reason);
            reason = Reason::Annotation(annotation.span);
        }
        let var = self.new_var(name.name, name.span);
        variables.extend(ids.into_iter().map(|id| Variable { id, ty, meaning: Meaning::Var(var) }));
        (var, ty, reason)
    }

    /// `fun` is a derived form of `val rec`.
    fn fun_binds(&mut self, binds: &'a [FunBind<'a>], out: &mut Vec<Decl>) -> Declared<'a> {
        let heads: Vec<_> = binds
            .iter()
            .map(|bind| (self.new_var(bind.name.name, bind.name.span), self.curried(bind)))
            .collect();
        let general: Vec<_> = (binds.iter().zip(&heads))
            .map(|(bind, (var, f))| Variable {
                id: bind.name,
                ty: f.ty,
                meaning: Meaning::Var(*var),
            })
            .collect();
        let define = |this: &mut Self, index: usize| {
            let (var, function) = &heads[index];
            (*var, this.clauses(&binds[index], function))
        };
        self.recursive_group(&general, binds.len(), define, out);
        Declared { general, restricted: Vec::new() }
    }

    /// Defines `count` functions, with `variables` in scope at their monomorphic types.
    fn recursive_group(
        &mut self,
        variables: &[Variable<'a>],
        count: usize,
        define: impl Fn(&mut Self, usize) -> (VarId, ExprId),
        out: &mut Vec<Decl>,
    ) {
        for Variable { id, .. } in variables {
            if matches!(id.name, "true" | "false" | "nil" | "::" | "ref" | "=") {
                let error = TypeError::CannotBind(id.name.into());
                self.report(error.at(id.span, "this name has a fixed meaning"));
            }
        }
        let mark = self.context.scope.mark();
        for &Variable { id, ty, meaning } in variables {
            self.bind_variable(id, ty, meaning);
        }
        let functions = (0..count).map(|index| define(self, index)).collect();
        self.context.scope.unwind(mark);
        out.push(Decl::Rec(functions));
    }

    /// A top-level expression binds `it`. In the textbook dialect, its value is printed too.
    pub(crate) fn top_exp(
        &mut self,
        exp: &'a Exp<'a>,
        unguarded: &'a [Id<'a>],
        out: &mut Vec<Decl>,
    ) {
        let id = Id { name: "it", span: Span { end: exp.span.start, ..exp.span } };
        let var = self.new_var(id.name, exp.span);
        let mut ty = Type::ERROR;
        self.value_dec(&TyVars { explicit: &[], unguarded }, |this| {
            let typed = this.exp(exp);
            out.push(Decl::Val(this.emit_pat(core::PatKind::Var(var), exp.span), typed.expr));
            ty = typed.ty;
            let variables = vec![Variable { id, ty, meaning: Meaning::Var(var) }];
            match typed.is_value {
                true => Declared { general: variables, restricted: Vec::new() },
                false => Declared { general: Vec::new(), restricted: variables },
            }
        });
        if let ExpKind::Infix(left, Id { name: "=", .. }, _) = exp.kind {
            self.advise_on_head(left, |name, is_applied| {
                let keyword = if is_applied { "fun" } else { "val" };
                format!("this `=` compares; to declare `{name}`, start with `{keyword}`")
            });
        }
        if self.may_continue(exp.span) && self.context.dialect == Dialect::Textbook {
            self.resolve_deferred();
            self.echo_result(var, ty, exp.span, out);
        }
    }
}
