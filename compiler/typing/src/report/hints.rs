//! Recognises the usual mistakes behind a type mismatch, and says how to mend them.

use miniml_syntax::Diagnostic;
use miniml_syntax::ast::{Exp, ExpKind, Id, Literal, LongId};

use super::mismatch::Mismatch;
use super::unbound::closest;
use super::{Call, ETA_EXPAND, Reason, VALUE_RESTRICTION, count};
use crate::Elaborator;
use crate::env::{Meaning, Value};
use crate::types::{Clash, Class, EqualityRule, Head, Representation, Row, TyCon, Type};

const CONS: &str = "`::` puts one element before a list; `@` joins two lists, as in `xs @ [x]`";

/// The real constant to write instead of an integer one.
fn as_real(exp: &Exp) -> Option<String> {
    let ExpKind::Literal(Literal::Int(number)) = exp.kind else { return None };
    let sign = if number.negative { "~" } else { "" };
    (number.radix == 10).then(|| format!("{sign}{}.0", number.digits))
}

/// Why phrases that may differ in other languages have to agree.
fn uniformity_hint(reason: Reason) -> Option<&'static str> {
    match reason {
        Reason::Branch(_) | Reason::EarlierRule(_) => Some(
            "every branch gives the same type; for a failure, raise an exception or use an option",
        ),
        Reason::Element(_) => Some("to mix types, use a tuple, or a list of a datatype"),
        _ => None,
    }
}

/// What an overloaded operator can be applied to.
pub(super) fn works_on(class: Class) -> String {
    match class.members()[..] {
        [ref others @ .., last] if !others.is_empty() => {
            format!("this works on {} or {last}", others.join(", "))
        }
        ref members => format!("this works on {}", members.concat()),
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn add_hints(
        &self,
        mut diagnostic: Diagnostic,
        mismatch: Mismatch<'a>,
    ) -> Diagnostic {
        let hint = match mismatch.clash {
            Clash::Different { expected, found } => (self.operator_hint(mismatch))
                .or_else(|| self.call_hint(mismatch))
                .or_else(|| self.conversion_hint(mismatch, expected, found))
                .or_else(|| self.abstraction_hint(expected, found))
                .or_else(|| uniformity_hint(mismatch.reason).map(Into::into)),
            Clash::NoEquality(part) => self.equality_hint(part),
            Clash::Circular => self.operator_hint(mismatch).or_else(|| match mismatch.exp?.kind {
                ExpKind::Infix(_, Id { name: "::", .. }, _) => Some(CONS.into()),
                _ => None,
            }),
            Clash::MissingField { label, record }
                if let Head::Record(row) = self.types.head(record) =>
            {
                let labels = self.types.spellings(row).unwrap_or_default();
                let near = closest(&label.to_string(), labels.iter().map(|label| &**label));
                near.map(|near| format!("did you mean `{near}`?"))
            }
            Clash::MissingField { .. } | Clash::Escape(_) => None,
        };
        diagnostic.help = diagnostic.help.or(hint);
        match self.restricted_culprit(mismatch) {
            Some((id, value)) if diagnostic.help.is_none() => {
                let label =
                    format!("`{id}` can have only one type, which an earlier use has chosen");
                diagnostic.help = self.types.as_arrow(value.scheme).map(|_| ETA_EXPAND.into());
                diagnostic.secondary(value.span, label).note(VALUE_RESTRICTION)
            }
            _ => diagnostic,
        }
    }

    fn plain_value(&self, id: LongId<'a>) -> Option<Value<'a>> {
        self.visible_value(id.last.name).filter(|_| id.path.is_empty())
    }

    /// The class of the overloaded operator that is called, unless it is an alias. The type of `/`
    /// says more than its class does.
    pub(super) fn overloaded_class(&self, call: Call<'a>) -> Option<Class> {
        let value = self.plain_value(call.head()?.0)?;
        let Meaning::Operator(_) = value.meaning else { return None };
        let domain = self.types.as_arrow(value.scheme)?.0;
        match self.types.head(self.types.as_tuple(domain, 2).map_or(domain, |pair| pair[0])) {
            Head::Overloaded(class) if class != Class::REAL => Some(class),
            _ => None,
        }
    }

    /// The class that is expected, if no operand has narrowed it to one kind of number.
    pub(super) fn wanted_class(&self, mismatch: Mismatch<'a>) -> Option<Class> {
        let Reason::Argument { call, .. } = mismatch.reason else { return None };
        let class = self.overloaded_class(call)?;
        (self.types.head(mismatch.expected) == Head::Overloaded(class)).then_some(class)
    }

    /// A variable in the mismatch that would have been polymorphic but for the value restriction.
    fn restricted_culprit(&self, mismatch: Mismatch<'a>) -> Option<(LongId<'a>, Value<'a>)> {
        let variable =
            |exp: &Exp<'a>| if let ExpKind::Var(id) = exp.kind { Some(id) } else { None };
        let callee = match mismatch.reason {
            Reason::Argument { call: Call::Infix { left, .. }, .. } => variable(left),
            Reason::Argument { call, .. } => call.head().map(|(id, _)| id),
            _ => None,
        };
        callee.into_iter().chain(mismatch.exp.and_then(variable)).find_map(|id| {
            let value = self.plain_value(id)?;
            self.reports.restricted.contains(&value.span).then_some((id, value))
        })
    }

    pub(super) fn is_con(&self, ty: Type, tycon: TyCon) -> bool {
        match self.types.head(ty) {
            Head::Overloaded(class) => self.is_con(class.default_type(), tycon),
            head => head == Head::Con(tycon),
        }
    }

    fn is_list_of_lists(&self, ty: Type) -> bool {
        self.is_con(ty, TyCon::LIST) && self.is_con(self.types.parts(ty)[0], TyCon::LIST)
    }

    /// An operator that means something else in other languages, or is easily confused.
    fn operator_hint(&self, mismatch: Mismatch<'a>) -> Option<String> {
        let Reason::Argument { call, .. } = mismatch.reason else { return None };
        let (Mismatch { found, expected, .. }, (name, _)) = (mismatch, call.head()?);
        let is_function = self.types.head(found) == Head::Arrow;
        let is_negation = matches!(call, Call::Infix { operator, right, .. }
            if operator.span.end == right.span.start);
        let is_left = matches!(call, Call::Infix { left, .. } if left.span == mismatch.span);
        if let Call::Infix { left: Exp { kind: ExpKind::App(function, _), .. }, .. } = call
            && let ExpKind::Var(function) = function.kind
            && is_left
            && matches!(self.types.head(found), Head::Record(Row::Tuple(0)) | Head::Con(TyCon::EXN))
        {
            return Some(format!(
                "`{function}` is applied before `{name}`; use brackets: `{function} (a {name} b)`"
            ));
        }
        let hint = match name.last.name {
            "-" if is_function && is_negation => {
                "a negative number is written with `~`, as in `f ~1`"
            }
            "+" if self.is_con(found, TyCon::STRING) => "strings are joined by `^`",
            "+" if self.is_con(found, TyCon::LIST) => "lists are joined by `@`",
            "/" if self.is_con(found, TyCon::INT) => {
                let real = mismatch.exp.and_then(as_real).unwrap_or_else(|| "real (...)".into());
                return Some(format!(
                    "`/` divides reals: write `{real}`, or use `div` for integers"
                ));
            }
            "div" if self.is_con(found, TyCon::REAL) => "`div` divides integers: use `/` for reals",
            "not" => "`not` takes only what comes next; use brackets: `not (a = b)`",
            "length" if self.is_con(found, TyCon::STRING) => "the length of a string is its `size`",
            "!" if self.is_con(found, TyCon::BOOL) => "`!` reads a reference: to negate, use `not`",
            ":=" if is_left => "only a reference, made by `ref`, can be assigned to",
            "=" if self.is_con(expected, TyCon::REF) => {
                "to assign, use `:=`; to read a reference, `!`"
            }
            "::" if !is_left
                && (!self.is_con(found, TyCon::LIST) || self.is_list_of_lists(expected)) =>
            {
                CONS
            }
            "@" if !self.is_con(found, TyCon::LIST) => {
                "`@` joins two lists: put one element in brackets, `[x]`, or before a list by `::`"
            }
            _ => return None,
        };
        Some(hint.into())
    }

    /// Arguments that are too many or too few, or tupled where they should be curried.
    fn call_hint(&self, mismatch: Mismatch<'a>) -> Option<String> {
        let width = |ty| match self.types.head(ty) {
            Head::Record(Row::Tuple(width @ 2..)) => Some(width as usize),
            _ => None,
        };
        let example = |width: usize| ["a", "b", "c", "d", "e", "..."][..width.min(6)].to_vec();
        let (found, expected) = (mismatch.found, mismatch.expected);
        match mismatch.reason {
            Reason::Applied(call) => self.extra_argument_hint(call, found),
            Reason::Argument { call: call @ Call::Prefix { argument, .. }, function }
                if argument.span == mismatch.span
                    && let Some((name, _)) = call.head() =>
            {
                let is_curried = self.types.as_arrow(self.types.as_arrow(function)?.1).is_some();
                match (width(expected), width(found)) {
                    (Some(width), None) => Some(format!(
                        "`{name}` takes its arguments as one tuple: `{name} ({})`",
                        example(width).join(", ")
                    )),
                    (None, Some(width)) if is_curried => Some(format!(
                        "`{name}` takes its arguments one by one: `{name} {}`",
                        example(width).join(" ")
                    )),
                    _ if self.types.head(found) == Head::Arrow
                        && self.types.head(expected) != Head::Arrow =>
                    {
                        let inner = match argument.kind {
                            ExpKind::Var(inner) => inner.to_string(),
                            _ => "f".into(),
                        };
                        Some(format!(
                            "to pass the result of a call, put it in brackets: `{name} ({inner} x)`"
                        ))
                    }
                    _ => None,
                }
            }
            _ => self.missing_argument_hint(mismatch),
        }
    }

    /// Something follows a phrase of the type `applied`, which is no function.
    fn extra_argument_hint(&self, call: Call<'a>, applied: Type) -> Option<String> {
        let Call::Prefix { argument, .. } = call else { return None };
        let is_function = |id| self.plain_value(id).and_then(|it| self.types.as_arrow(it.scheme));
        match (argument.kind, call.head()) {
            (ExpKind::Var(next), _) if is_function(next).is_some() => Some(format!(
                "if `{next}` starts another expression, put `;` before it, as in `(a; b)`; \
                 if it starts a clause, put `|`"
            )),
            (ExpKind::List([_]), _) if self.is_con(applied, TyCon::LIST) => {
                Some("the element at an index is `List.nth (xs, i)`".into())
            }
            (ExpKind::List([_]), _) if self.is_con(applied, TyCon::ARRAY) => {
                Some("the element at an index is `Array.sub (a, i)`".into())
            }
            (_, Some((name, given @ 1..))) => {
                let given = count(given, "argument");
                Some(format!("`{name}` takes {given} here; are brackets, or a `;`, missing?"))
            }
            _ => None,
        }
    }

    fn missing_argument_hint(&self, mismatch: Mismatch<'a>) -> Option<String> {
        if self.types.head(mismatch.found) != Head::Arrow
            || self.types.head(mismatch.expected) == Head::Arrow
        {
            return None;
        }
        let hint = match mismatch.exp?.kind {
            ExpKind::App(_, Exp { kind: ExpKind::Tuple([_, _, ..]), .. }) => {
                "this is still a function: if it takes its arguments one by one, write `f a b`"
            }
            _ => "this is a function: is an argument missing?",
        };
        Some(hint.into())
    }

    /// Two types that other languages convert between silently.
    fn conversion_hint(
        &self,
        mismatch: Mismatch<'a>,
        expected: Type,
        found: Type,
    ) -> Option<String> {
        let are = |wanted, got| self.is_con(expected, wanted) && self.is_con(found, got);
        let is_option = |ty| matches!(self.types.head(ty), Head::Con(tycon) if &*self.types[tycon].name == "option");
        let hint = if are(TyCon::REAL, TyCon::INT) {
            if let Some(real) = mismatch.exp.and_then(as_real) {
                return Some(format!("write it as a real: `{real}`"));
            }
            "integers and reals do not mix: convert an integer with `real`"
        } else if are(TyCon::INT, TyCon::REAL) {
            if let Reason::Argument { call: Call::Infix { left, .. }, .. } = mismatch.reason
                && let Some(real) = as_real(left)
            {
                return Some(format!("integers and reals do not mix: write `{real}`"));
            }
            "integers and reals do not mix: convert an integer with `real`, a real with `round`"
        } else if are(TyCon::REAL32, TyCon::INT) {
            "integers and reals do not mix: convert an integer with `Real32.fromInt`"
        } else if are(TyCon::REAL, TyCon::REAL32) || are(TyCon::REAL32, TyCon::REAL) {
            "reals of two sizes do not mix: convert with `Real32.toLarge` or `Real32.fromLarge`"
        } else if is_option(expected) != is_option(found) {
            "an option is `NONE` or `SOME x`: make one with `SOME`, or take one apart with `case`"
        } else if uniformity_hint(mismatch.reason).is_some() && are(TyCon::STRING, TyCon::INT) {
            return None;
        } else if are(TyCon::STRING, TyCon::INT) {
            "`Int.toString` makes a string of an integer"
        } else if are(TyCon::STRING, TyCon::REAL) {
            "`Real.toString` makes a string of a real"
        } else if are(TyCon::STRING, TyCon::CHAR) {
            "`str` makes a string of a character"
        } else if are(TyCon::CHAR, TyCon::STRING) {
            "a character is written `#\"a\"`"
        } else if are(TyCon::NAT, TyCon::INT) || are(TyCon::INT, TyCon::NAT) {
            "`nat` is built from `z` and `s`; numerals are of type `int`"
        } else if self.is_con(found, TyCon::REF) && !self.is_con(expected, TyCon::REF) {
            "`!` gives the content of a reference"
        } else {
            return None;
        };
        Some(hint.into())
    }

    /// A type that would agree, were it not abstract or explicitly general.
    fn abstraction_hint(&self, expected: Type, found: Type) -> Option<String> {
        [(expected, found), (found, expected)].into_iter().find_map(|(ty, other)| {
            let name = self.printer().print(ty);
            match self.types.head(ty) {
                Head::Rigid { .. } => Some(format!(
                    "`{name}` stands for any type that a caller chooses, not just one"
                )),
                Head::Con(tycon)
                    if let Representation::Hidden(hidden) = &self.types[tycon].representation
                        && self.printer().print(self.types.expand(hidden.body))
                            == self.printer().print(self.types.expand(other)) =>
                {
                    Some(format!(
                        "`{name}` is abstract: an opaque signature (`:>`) hides what it is"
                    ))
                }
                _ => None,
            }
        })
    }

    fn equality_hint(&self, part: Type) -> Option<String> {
        let hint = match self.types.head(part) {
            Head::Con(TyCon::REAL) | Head::Overloaded(Class::REAL) => {
                "compare reals with `Real.==`, or with `<` and a tolerance"
            }
            Head::Con(TyCon::REAL32) => {
                "compare reals with `Real32.==`, or with `<` and a tolerance"
            }
            Head::Rigid { .. } => {
                "a type variable admits equality if it has two quotes, as in `''a`"
            }
            Head::Con(TyCon::EXN) => "tell exceptions apart by matching them against patterns",
            Head::Con(tycon) if self.types[tycon].equality == EqualityRule::Never => {
                match self.types[tycon].constructors[..] {
                    [] => "an abstract type admits equality only if it is specified by `eqtype`",
                    _ => "a constructor of it holds a type without equality: use a pattern instead",
                }
            }
            _ => return None,
        };
        Some(hint.into())
    }
}
