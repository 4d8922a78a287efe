//! Finds what identifiers stand for, and reports those that are unbound.

use std::rc::Rc;

use miniml_syntax::Span;
use miniml_syntax::ast::{Id, LongId};

use crate::Elaborator;
use crate::env::{Env, FunctorId, Namespace, Signature, TypeStr, Value};

impl<'a> Elaborator<'a> {
    /// The value of an unqualified name, with no report if there is none.
    pub(crate) fn visible_value(&self, name: &str) -> Option<Value<'a>> {
        let context = &self.context;
        context.scope.values.get(name).or_else(|| context.basis.values.get(name)).copied()
    }

    /// How many arguments the type of an unqualified name takes, with no report if there is none.
    pub(crate) fn visible_arity(&self, id: &LongId<'a>) -> Option<usize> {
        let (name, context) = (id.last.name, &self.context);
        let found = context.scope.types.get(name).or_else(|| context.basis.types.get(name))?;
        id.path.is_empty().then(|| found.function.arity())
    }

    pub(crate) fn find_value(&mut self, id: &LongId<'a>) -> Value<'a> {
        let name = id.last.name;
        let holder = self.find_holder(id);
        let found = match &holder {
            None => self.visible_value(name),
            Some(env) => env.values.get(name).copied(),
        };
        let Some(value) = found else {
            self.report_unbound(Namespace::Value, id, holder.as_deref());
            return Value::UNKNOWN;
        };
        self.note_use(id.last.span, value.span);
        value
    }

    pub(crate) fn find_type(&mut self, id: &LongId<'a>) -> Option<TypeStr<'a>> {
        let name = id.last.name;
        let holder = self.find_holder(id);
        let context = &self.context;
        let found = match &holder {
            None => context.scope.types.get(name).or_else(|| context.basis.types.get(name)),
            Some(env) => env.types.get(name),
        };
        let (span, found) = (found.map(|it| it.span), found.cloned());
        self.note_lookup(Namespace::Type, id, holder.as_deref(), span);
        found
    }

    pub(crate) fn find_structure(&mut self, id: &LongId<'a>) -> Rc<Env<'a>> {
        let holder = self.find_holder(id);
        self.find_structure_in(holder, id)
    }

    /// The structure that the path of `id` names, if it has a path.
    fn find_holder(&mut self, id: &LongId<'a>) -> Option<Rc<Env<'a>>> {
        let mut holder = None;
        for (length, &last) in id.path.iter().enumerate() {
            let prefix = LongId { path: &id.path[..length], last };
            holder = Some(self.find_structure_in(holder, &prefix));
        }
        holder
    }

    fn find_structure_in(&mut self, holder: Option<Rc<Env<'a>>>, id: &LongId<'a>) -> Rc<Env<'a>> {
        let (name, context) = (id.last.name, &self.context);
        let found = match &holder {
            None => {
                context.scope.structures.get(name).or_else(|| context.basis.structures.get(name))
            }
            Some(env) => env.structures.get(name),
        };
        let (span, env) = found.map(|it| (it.span, it.env.clone())).unzip();
        self.note_lookup(Namespace::Structure, id, holder.as_deref(), span);
        env.unwrap_or_else(Env::unknown)
    }

    pub(crate) fn find_signature(&mut self, id: Id<'a>) -> Signature<'a> {
        let found = self.context.basis.signatures.get(id.name).cloned();
        self.note_lookup(Namespace::Signature, &id.into(), None, found.as_ref().map(|it| it.span));
        found.unwrap_or_else(|| Signature {
            flexible: Rc::default(),
            env: Env::unknown(),
            span: id.span,
        })
    }

    pub(crate) fn find_functor(&mut self, id: Id<'a>) -> Option<FunctorId> {
        let found = self.context.basis.functors.get(id.name).copied();
        let declaration = found.map(|functor| self.functors[functor].bind.name.span);
        self.note_lookup(Namespace::Functor, &id.into(), None, declaration);
        found
    }

    /// Records the `declaration` that was found for `id`, or reports that there is none.
    #[inline(always)]
    fn note_lookup(
        &mut self,
        namespace: Namespace,
        id: &LongId<'a>,
        holder: Option<&Env<'a>>,
        declaration: Option<Span>,
    ) {
        match declaration {
            Some(declaration) => self.note_use(id.last.span, declaration),
            None => self.report_unbound(namespace, id, holder),
        }
    }
}
