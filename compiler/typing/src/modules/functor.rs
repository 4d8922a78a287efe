//! Functors: their declarations (rules 85 and 86) and their applications (rule 54).

use std::mem;
use std::rc::Rc;

use miniml_core::{Decl, Exception};
use miniml_syntax::ast::{FunctorBind, Id, StrExp, StrExpKind};
use miniml_syntax::{Dialect, Origin, Span, with_stack};
use rustc_hash::FxHashSet;

use crate::Elaborator;
use crate::elaborator::Context;
use crate::env::{Basis, Env, Meaning, Signature, Structure};

/// A functor's text, with the context that it was declared in.
#[derive(Clone)]
pub struct Functor<'a> {
    pub bind: &'a FunctorBind<'a>,
    pub parameter: Signature<'a>,
    /// What the body comes to when nothing more is known of the argument, if it has been checked.
    pub result: Rc<Env<'a>>,
    /// Whether its declaration is free of errors, which an application would only repeat.
    is_sound: bool,
    basis: Basis<'a>,
    dialect: Dialect,
    origin: Origin,
}

impl<'a> Elaborator<'a> {
    /// Rules 85 and 86.
    pub(crate) fn functor_binds(&mut self, binds: &'a [FunctorBind<'a>]) {
        self.resolve_deferred();
        self.flush_scope();
        let functors: Vec<_> = binds.iter().map(|bind| self.functor(bind)).collect();
        for functor in functors {
            let name = functor.bind.name.name;
            let id = self.functors.push(functor);
            self.context.basis.functors.insert_mut(name, id);
            self.bindings.functors.insert_mut(name, id);
        }
    }

    fn functor(&mut self, bind: &'a FunctorBind<'a>) -> Functor<'a> {
        let errors = self.reports.errors;
        let parameter = self.sig_exp(&bind.param_sig);
        let prefix = bind.param.map_or_else(String::new, |id| format!("{}.", id.name));
        self.name_flexible_types(&parameter, &prefix, |tycon| tycon);
        let is_trusted = self.context.origin == Origin::Library && !self.checks_library_functors;
        let result = if is_trusted { Env::unknown() } else { self.check_body(bind, &parameter) };
        let Context { dialect, origin, ref basis, .. } = self.context;
        let is_sound = self.reports.errors == errors && !self.context.scope.is_incomplete();
        Functor { bind, parameter, result, is_sound, basis: basis.clone(), dialect, origin }
    }

    /// Checks a functor against its parameter. The Core that this makes is not used.
    fn check_body(&mut self, bind: &'a FunctorBind<'a>, parameter: &Signature<'a>) -> Rc<Env<'a>> {
        let argument = self.with_distinct_exceptions(&parameter.env, &mut FxHashSet::default());
        let mark = self.context.scope.mark();
        let result = self.inside(bind.name.name, |this| this.body(bind, argument, &mut Vec::new()));
        self.context.scope.unwind(mark);
        self.context.in_functor = false;
        result
    }

    /// Two uses of one signature specify exceptions that a match must be able to tell apart. The
    /// environments that are found to have none go in `plain`, and are not copied.
    fn with_distinct_exceptions(
        &mut self,
        original: &Rc<Env<'a>>,
        plain: &mut FxHashSet<*const Env<'a>>,
    ) -> Rc<Env<'a>> {
        if plain.contains(&Rc::as_ptr(original)) || self.types.exhausted() {
            return original.clone();
        }
        self.types.spend(8 + original.len());
        let (mut env, mut has_exception) = (Env::clone(original), false);
        for (name, value) in &mut env.values {
            if let Meaning::Exception { exception, .. } = &mut value.meaning {
                *exception = Exception::Declared(self.new_var(name, value.span));
                has_exception = true;
            }
        }
        for structure in env.structures.values_mut() {
            let distinct = with_stack(|| self.with_distinct_exceptions(&structure.env, plain));
            has_exception |=
                !Rc::ptr_eq(&mem::replace(&mut structure.env, distinct), &structure.env);
        }
        if has_exception {
            return Rc::new(env);
        }
        plain.insert(Rc::as_ptr(original));
        original.clone()
    }

    fn body(
        &mut self,
        bind: &'a FunctorBind<'a>,
        argument: Rc<Env<'a>>,
        out: &mut Vec<Decl>,
    ) -> Rc<Env<'a>> {
        self.context.in_functor = true;
        let scope = &mut self.context.scope;
        match bind.param {
            Some(id) => scope.structures.bind(id.name, Structure::new(argument, id.span)),
            None => scope.open(&argument),
        }
        self.str_exp(&bind.body, out)
    }

    /// Rule 54.
    pub(super) fn apply_functor(
        &mut self,
        name: Id<'a>,
        argument: &'a StrExp<'a>,
        span: Span,
        out: &mut Vec<Decl>,
    ) -> Rc<Env<'a>> {
        let errors = self.reports.errors;
        let actual = self.str_exp(argument, out);
        let Some(id) = self.find_functor(name) else { return Env::unknown() };
        let functor = self.functors[id].clone();
        let place = if let StrExpKind::Var(_) = argument.kind { argument.span } else { name.span };
        let argument = self.match_signature(&actual, &functor.parameter, false, place);
        if !functor.is_sound || actual.incomplete || self.reports.errors > errors {
            return Env::unknown();
        }
        let context = Context::new(functor.basis, functor.dialect, functor.origin);
        let caller = mem::replace(&mut self.context, context);
        let outermost = self.expanding;
        self.expanding = outermost.or(Some(span));
        let result = self.body(functor.bind, argument, out);
        self.may_continue(span);
        self.expanding = outermost;
        self.context = caller;
        result
    }
}
