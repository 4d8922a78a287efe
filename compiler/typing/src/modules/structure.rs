//! Structure expressions and declarations (rules 50 to 61).

use std::rc::Rc;

use miniml_core::Decl;
use miniml_syntax::ast::{Dec, SigExp, StrBind, StrExp, StrExpKind};
use miniml_syntax::{Origin, Span, with_stack};

use crate::Elaborator;
use crate::env::{Env, Structure};

/// The length past which the path of a type is no longer recorded in its name.
const MAX_PATH: usize = 200;

impl<'a> Elaborator<'a> {
    /// Rules 57 and 61.
    pub(crate) fn structure_binds(&mut self, binds: &'a [StrBind<'a>], out: &mut Vec<Decl>) {
        self.resolve_deferred();
        let elaborate =
            |bind: &'a StrBind| self.inside(bind.name.name, |this| this.str_exp(&bind.body, out));
        let envs: Vec<_> = binds.iter().map(elaborate).collect();
        for (StrBind { name, .. }, env) in binds.iter().zip(envs) {
            self.context.scope.structures.bind(name.name, Structure::new(env, name.span));
        }
    }

    /// Runs `elaborate` so that the types that it makes are named as members of `structure`.
    pub(super) fn inside<T>(
        &mut self,
        structure: &str,
        elaborate: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let length = self.path.len();
        // A type is not named after a structure that the library keeps to itself.
        let is_internal = self.context.origin == Origin::Library
            && length == 0
            && !self.reports.loadable_modules.contains(&structure);
        if length < MAX_PATH && !is_internal {
            self.path.extend([structure, "."]);
        }
        let result = elaborate(self);
        self.path.truncate(length);
        result
    }

    pub(super) fn str_exp(&mut self, exp: &'a StrExp<'a>, out: &mut Vec<Decl>) -> Rc<Env<'a>> {
        self.count_phrase();
        if !self.may_continue(exp.span) {
            return Env::unknown();
        }
        let mark = self.context.scope.mark();
        with_stack(|| match &exp.kind {
            // Rule 50.
            StrExpKind::Struct(decs) => {
                self.decs(decs, out);
                self.resolve_deferred();
                Rc::new(self.context.scope.take(mark))
            }
            // Rule 51.
            StrExpKind::Var(id) => self.find_structure(id),
            // Rules 52 and 53.
            StrExpKind::Ascribe { body, sig, opaque } => self.ascribe(body, sig, *opaque, out),
            StrExpKind::Apply(functor, argument) => {
                self.apply_functor(*functor, argument, exp.span, out)
            }
            // Rule 55.
            StrExpKind::Let(decs, body) => {
                self.decs(decs, out);
                self.resolve_deferred();
                let env = self.str_exp(body, out);
                self.context.scope.unwind(mark);
                env
            }
        })
    }

    fn ascribe(
        &mut self,
        body: &'a StrExp<'a>,
        sig: &'a SigExp<'a>,
        opaque: bool,
        out: &mut Vec<Decl>,
    ) -> Rc<Env<'a>> {
        let (env, unknown_record) = match body.kind {
            StrExpKind::Struct(decs) => self.ascribed_struct(decs, out),
            _ => (self.str_exp(body, out), None),
        };
        let signature = self.signature_to_match(sig);
        let place = if let StrExpKind::Var(_) = body.kind { body.span } else { sig.span };
        let matched = self.match_signature(&env, &signature, opaque, place);
        if let Some(record) = unknown_record {
            if self.types.unknown_record().is_none() {
                self.extension("a record whose fields only a signature tells", record);
            }
            self.resolve_deferred();
        }
        matched
    }

    /// Rule 50. If the labels of a flexible record are still unknown, which would be an error, this
    /// gives its place and leaves the context open, so that the signature may tell them.
    fn ascribed_struct(
        &mut self,
        decs: &'a [Dec<'a>],
        out: &mut Vec<Decl>,
    ) -> (Rc<Env<'a>>, Option<Span>) {
        self.count_phrase();
        let mark = self.context.scope.mark();
        self.decs(decs, out);
        let unknown_record = self.types.unknown_record();
        if unknown_record.is_none() {
            self.resolve_deferred();
        }
        (Rc::new(self.context.scope.take(mark)), unknown_record)
    }
}
