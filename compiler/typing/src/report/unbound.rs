//! Unbound names: the nearest name that is bound, or what Standard ML has instead.

use miniml_syntax::ast::{Exp, ExpKind, LongId};
use miniml_syntax::{Dialect, Label, Span};

use super::TypeError;
use crate::Elaborator;
use crate::elaborator::Context;
use crate::env::{Env, Namespace, Structure, Value};

/// The candidate that `name` is most likely a misspelling of.
pub(super) fn closest<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    let (tolerance, folded) = ((name.len() / 3).min(3), name.to_lowercase());
    if name.len() > 64 {
        return None;
    }
    candidates
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= tolerance)
        .take(20_000)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, each)| (distance, strsim::osa_distance(name, each), each))
        .map(|(_, candidate)| candidate)
}

fn names_in<'a>(env: &Env<'a>, namespace: Namespace) -> Vec<&'a str> {
    match namespace {
        Namespace::Value => env.values.keys().copied().collect(),
        Namespace::Type => env.types.keys().copied().collect(),
        _ => env.structures.keys().copied().collect(),
    }
}

/// What to write instead of a name from another language, or from the other dialect.
fn foreign(namespace: Namespace, name: &str, dialect: Dialect) -> Option<String> {
    let instead = match (namespace, name) {
        (Namespace::Value, "&&" | "&") => "andalso",
        (Namespace::Value, "||" | "or") => "orelse",
        (Namespace::Value, "==") => "=",
        (Namespace::Value, "!=" | "/=") => "<>",
        (Namespace::Value, "%") => "mod",
        (Namespace::Value, "++") => "@",
        (Namespace::Value, "=<") => "<=",
        (Namespace::Value, "<-") => ":=",
        (Namespace::Value, "match") => "case ... of",
        (Namespace::Value, "function" | "lambda") => "fn x => ...",
        (Namespace::Value, "failwith") => "raise Fail",
        (Namespace::Value, "print_string" | "print_endline" | "println") => "print",
        (Namespace::Value, "string_of_int") => "Int.toString",
        (Namespace::Value, "head") => "hd",
        (Namespace::Value, "tail") => "tl",
        (Namespace::Value, "reverse") => "rev",
        (Namespace::Value, "filter") => "List.filter",
        (Namespace::Value, "**" | "pow") => "Math.pow (x, y)",
        (Namespace::Value, "sqrt") => "Math.sqrt",
        (Namespace::Value, "max") => "Int.max",
        (Namespace::Value, "//" | "/*" | "--") => "(* a comment *)",
        (Namespace::Value, "return") => {
            return Some("leave it out: the value of a function's body is its result".into());
        }
        (Namespace::Type, "xs" | "ys" | "rest" | "tail" | "tl") => {
            return Some(format!("`:` gives a type; a list pattern is `x :: {name}`"));
        }
        (Namespace::Type, "float" | "double") => "real",
        (Namespace::Type, "boolean") => "bool",
        (Namespace::Type, "integer") => "int",
        (Namespace::Value, "lam" | "fix" | "letcc" | "fst" | "snd" | "inl" | "inr" | "zerop")
        | (Namespace::Type, "nat")
            if dialect == Dialect::Standard =>
        {
            return Some(format!(
                "`{name}` is textbook notation, which needs a file ending in `.mml`"
            ));
        }
        _ => return None,
    };
    Some(format!("in Standard ML this is written `{instead}`"))
}

impl<'a> Elaborator<'a> {
    /// Reports that `id` is not in `holder`, the structure that its path names, or else in scope.
    pub(crate) fn report_unbound(
        &mut self,
        namespace: Namespace,
        id: &LongId<'a>,
        holder: Option<&Env<'a>>,
    ) {
        let (name, full) = (id.last.name, id.to_string());
        let may_exist = holder.map_or(self.context.scope.is_incomplete(), |env| env.incomplete);
        if may_exist
            || self.reports.halted
            || !self.reports.unbound.insert((namespace, full.clone()))
            || self.reports.is_run_on
        {
            return self.count_known_error(id);
        }
        let error = match namespace {
            Namespace::Value => TypeError::UnboundValue(full),
            Namespace::Type => TypeError::UnboundType(full),
            Namespace::Structure => TypeError::UnboundStructure(full),
            Namespace::Signature => TypeError::UnboundSignature(full),
            Namespace::Functor => TypeError::UnboundFunctor(full),
        };
        let (label, candidates, advice) = match (holder, id.path.last()) {
            (Some(env), Some(structure)) => {
                (format!("not found in `{}`", structure.name), names_in(env, namespace), None)
            }
            _ => (
                "not found in this scope".into(),
                self.visible_names(namespace),
                self.advice(namespace, name),
            ),
        };
        let mut diagnostic = error.at(id.last.span, label);
        let near =
            || closest(name, candidates.into_iter()).map(|near| format!("did you mean `{near}`?"));
        diagnostic.help = advice.or_else(near);
        if namespace == Namespace::Value && holder.is_none() {
            self.reports.unbound_values.push((id.last, self.reports.diagnostics.len()));
        }
        self.report(diagnostic);
    }

    /// If `exp` starts with a name that has been reported as unbound, and that resembles no other,
    /// gives the advice made from that name and from whether it is applied.
    pub(crate) fn advise_on_head(&mut self, mut exp: &Exp, advice: impl Fn(&str, bool) -> String) {
        let whole = exp.span;
        while let ExpKind::App(function, _) = exp.kind {
            exp = function;
        }
        self.advise_on(exp.span, |name| advice(name, exp.span != whole));
    }

    /// Likewise for the name at `span`.
    pub(crate) fn advise_on(&mut self, span: Span, advice: impl Fn(&str) -> String) {
        let mut unbound = self.reports.unbound_values.iter();
        if let Some(&(id, position)) = unbound.find(|(id, _)| id.span == span)
            && let Some(diagnostic) = self.reports.diagnostics.get_mut(position)
        {
            diagnostic.help.get_or_insert_with(|| advice(id.name));
        }
    }

    /// At the end of a file, explains the unbound values that it has declared after all.
    pub(crate) fn point_at_later_declarations(&mut self) {
        for (id, position) in std::mem::take(&mut self.reports.unbound_values) {
            let Some(Value { span, .. }) = self.visible_value(id.name) else { continue };
            let (message, help) = if span.start > id.span.start {
                (
                    "declared later, here",
                    "move it up; functions that call each other are joined by `and`",
                )
            } else {
                ("not yet in scope in its own `val`", "declare a recursive function with `fun`")
            };
            let diagnostic = &mut self.reports.diagnostics[position];
            diagnostic.secondary.push(Label { span, message: message.into() });
            diagnostic.help = Some(help.into());
        }
    }

    /// Counts a fault that follows from one already reported. If that one was in another file, this
    /// file must not seem to be in order.
    fn count_known_error(&mut self, id: &LongId<'a>) {
        if self.reports.errors == 0 {
            let label = "an error in its declaration has left it unknown";
            self.report(TypeError::UnboundValue(id.to_string()).at(id.span(), label));
        }
        self.reports.errors += 1;
    }

    fn advice(&self, namespace: Namespace, name: &str) -> Option<String> {
        let is_bound = |namespace| self.visible_names(namespace).contains(&name);
        let basis = &self.context.basis;
        let kind = match namespace {
            Namespace::Value if is_bound(Namespace::Type) => "a type, not a value",
            Namespace::Structure
                if self.visible_value(name).is_some_and(|it| !it.is_constructor()) =>
            {
                return Some(format!("`{name}` is a value: select its field `x` by `#x {name}`"));
            }
            Namespace::Structure if basis.contains(Namespace::Functor, name) => {
                "a functor: apply it to get a structure"
            }
            Namespace::Structure if basis.contains(Namespace::Signature, name) => {
                "a signature, not a structure"
            }
            _ => {
                let advice = foreign(namespace, name, self.context.dialect);
                return advice.or_else(|| self.qualified(namespace, name));
            }
        };
        foreign(namespace, name, self.context.dialect).or(Some(format!("`{name}` is {kind}")))
    }

    /// Points to a structure in scope that has a value or a type of this name.
    fn qualified(&self, namespace: Namespace, name: &str) -> Option<String> {
        let Context { scope, basis, .. } = &self.context;
        let has_it = |holder: &&str| {
            let found = scope.structures.get(holder).or_else(|| basis.structures.get(holder));
            found.is_some_and(|Structure { env, .. }| match namespace {
                Namespace::Value => env.values.contains_key(name),
                Namespace::Type => env.types.contains_key(name),
                _ => false,
            })
        };
        let holder = self.visible_names(Namespace::Structure).into_iter().find(has_it)?;
        Some(format!("did you mean `{holder}.{name}`?"))
    }

    fn visible_names(&self, namespace: Namespace) -> Vec<&'a str> {
        let scope = &self.context.scope;
        let mut names = self.context.basis.names(namespace);
        match namespace {
            Namespace::Value => names.extend(scope.values.names()),
            Namespace::Type => names.extend(scope.types.names()),
            _ => names.extend(&self.reports.loadable_modules),
        }
        if namespace == Namespace::Structure {
            names.extend(scope.structures.names());
        }
        names.reverse();
        names
    }

    /// Reports that a constraint names something that is not in `holder`, a part of its signature.
    pub(crate) fn report_unspecified(
        &mut self,
        namespace: Namespace,
        id: &LongId<'a>,
        holder: &Env<'a>,
    ) {
        if holder.incomplete {
            return self.count_known_error(id);
        }
        let mut diagnostic = TypeError::Unspecified(id.to_string()).at(id.span(), "not found");
        let near = closest(id.last.name, names_in(holder, namespace).into_iter());
        diagnostic.help = near.map(|near| format!("did you mean `{near}`?"));
        self.report(diagnostic);
    }
}
