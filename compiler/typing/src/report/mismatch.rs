//! Compares the type that a phrase has with the one that its place requires, and words the error:
//! both types, the parts that clash, and where the requirement comes from.

use miniml_syntax::ast::{Exp, ExpKind, Id, LongId};
use miniml_syntax::{Diagnostic, Span};

use super::TypeError;
use crate::Elaborator;
use crate::env::Meaning;
use crate::types::{Clash, Head, Printer, Row, TyCon, Type};

/// An application, as it was written.
#[derive(Clone, Copy)]
pub enum Call<'a> {
    Prefix { function: &'a Exp<'a>, argument: &'a Exp<'a> },
    Infix { left: &'a Exp<'a>, operator: &'a Id<'a>, right: &'a Exp<'a> },
}

impl<'a> Call<'a> {
    /// Where the function is.
    pub fn place(self) -> Span {
        match self {
            Self::Prefix { function, .. } => function.span,
            Self::Infix { operator, .. } => operator.span,
        }
    }

    /// The name at the head of the call, and how many arguments it has been given before this one.
    pub(super) fn head(self) -> Option<(LongId<'a>, usize)> {
        let (mut head, mut earlier) = match self {
            Self::Prefix { function, .. } => (function, 0),
            Self::Infix { operator, .. } => return Some(((*operator).into(), 0)),
        };
        while let ExpKind::App(function, _) = head.kind {
            (head, earlier) = (function, earlier + 1);
        }
        if let ExpKind::Var(id) = head.kind { Some((id, earlier)) } else { None }
    }
}

/// Why a phrase must have a certain type. A span is the place that the type comes from.
#[derive(Clone, Copy)]
pub enum Reason<'a> {
    Argument {
        call: Call<'a>,
        function: Type,
    },
    /// It is the function of a call.
    Applied(Call<'a>),
    Annotation(Span),
    /// It is a test of the form with this keyword.
    Condition(&'static str),
    Raise,
    LowerBound,
    Selected(Id<'a>),
    Branch(Span),
    EarlierRule(Span),
    Handler(Span),
    Thrown(Id<'a>),
    Element(Span),
    /// It defines this name, which has been used already.
    Recursive(Id<'a>),
    Subject(Span),
    EarlierPattern(Span),
    Constructor(Id<'a>),
    /// It is a pattern of a handler.
    Handled,
}

/// A phrase that has the wrong type.
#[derive(Clone, Copy)]
pub(super) struct Mismatch<'a> {
    pub span: Span,
    pub exp: Option<&'a Exp<'a>>,
    pub found: Type,
    pub expected: Type,
    pub clash: Clash<'a>,
    pub reason: Reason<'a>,
}

pub(super) const SWALLOWED: &str =
    "if this rule belongs to an outer match, put the inner `case`, `fn` or `handle` in brackets";

impl<'a> Elaborator<'a> {
    /// Requires the phrase at `span` to have a type, and says whether it has.
    pub(crate) fn expect(
        &mut self,
        span: Span,
        found: Type,
        expected: Type,
        reason: Reason<'a>,
    ) -> bool {
        let Err(clash) = self.types.unify(expected, found) else { return true };
        self.report(self.mismatch(Mismatch { span, exp: None, found, expected, clash, reason }));
        false
    }

    /// As `expect`, but an error points at the part of the expression that is at fault.
    pub(crate) fn expect_exp(
        &mut self,
        mut exp: &'a Exp<'a>,
        found: Type,
        expected: Type,
        reason: Reason<'a>,
    ) -> bool {
        if let (ExpKind::Tuple(parts), Reason::Argument { .. }) = (exp.kind, reason)
            && let Some(agree) = self.expect_components(parts.iter(), found, expected, reason)
        {
            return agree;
        }
        let Err(clash) = self.types.unify(expected, found) else { return true };
        while let ExpKind::Let(_, last) | ExpKind::Sequence([.., last]) = exp.kind {
            exp = last;
        }
        let (span, exp) = (exp.span, Some(exp));
        self.report(self.mismatch(Mismatch { span, exp, found, expected, clash, reason }));
        false
    }

    /// Compares a tuple component by component, if a tuple of that width is expected.
    pub(crate) fn expect_components(
        &mut self,
        exps: impl ExactSizeIterator<Item = &'a Exp<'a>>,
        found: Type,
        expected: Type,
        reason: Reason<'a>,
    ) -> Option<bool> {
        let expected = self.types.as_tuple(expected, exps.len())?;
        let found = self.types.as_tuple(found, exps.len())?;
        Some(exps.zip(found).zip(expected).all(|((exp, found), expected)| {
            miniml_syntax::with_stack(|| self.expect_exp(exp, found, expected, reason))
        }))
    }

    pub(crate) fn report_pattern(
        &mut self,
        span: Span,
        found: Type,
        expected: Type,
        clash: Clash<'a>,
        reason: Reason<'a>,
        may_be_swallowed: bool,
    ) {
        let diagnostic =
            self.mismatch(Mismatch { span, exp: None, found, expected, clash, reason });
        self.report(if may_be_swallowed { diagnostic.help(SWALLOWED) } else { diagnostic });
    }

    fn mismatch(&self, mismatch: Mismatch<'a>) -> Diagnostic {
        let Mismatch { span, found, expected, clash, reason, .. } = mismatch;
        let mut printer = self.printer().reserving(&[expected, found]);
        let (wanted, got) = (printer.print(expected), printer.print(found));
        let label = match (reason, self.wanted_class(mismatch)) {
            (Reason::Applied(_) | Reason::Selected(_), _) if !matches!(clash, Clash::Circular) => {
                format!("this is `{got}`")
            }
            (_, Some(_)) => format!("this is `{got}`"),
            _ => format!("expected `{wanted}`, found `{got}`"),
        };
        let diagnostic = match clash {
            Clash::Different { .. } => headline(reason).at(span, label),
            Clash::Circular => TypeError::Circular
                .at(span, label)
                .note("to be equal, one of these types would have to be a part of itself"),
            Clash::NoEquality(part) => {
                TypeError::NoEquality(printer.print(part)).at(span, format!("this is `{got}`"))
            }
            Clash::Escape(part) => self.escape(part, span, label),
            Clash::MissingField { label: field, record } => {
                let label = format!("the record is `{}`", printer.print(self.types.expand(record)));
                TypeError::NoSuchField(field.to_string()).at(span, label)
            }
        };
        let diagnostic = match self.deciding_operand(mismatch) {
            Some(left) => diagnostic.secondary(left, format!("this operand is `{wanted}`")),
            None => self.show_origin(diagnostic, reason, &wanted, &mut printer),
        };
        let diagnostic = self.pick_out(diagnostic, clash, [&wanted, &got], &mut printer);
        self.add_hints(diagnostic, mismatch)
    }

    /// A datatype or an explicit type variable has met something older than itself.
    pub(super) fn escape(&self, part: Type, span: Span, label: String) -> Diagnostic {
        match self.types.head(part) {
            Head::Con(tycon) => TypeError::Escape(self.types[tycon].name.to_string())
                .at(span, label)
                .secondary(self.types[tycon].span, "declared here")
                .note("nothing that exists before a type is declared can come to have that type"),
            _ => TypeError::NotGeneralisable(self.printer().print(part)).at(span, label).note(
                "it would also be part of the type of a variable from outside its declaration",
            ),
        }
    }

    /// The left operand of a built-in operator, if the fault is that the right one is unlike it.
    fn deciding_operand(&self, mismatch: Mismatch<'a>) -> Option<Span> {
        let Reason::Argument { call: Call::Infix { left, operator, right }, .. } = mismatch.reason
        else {
            return None;
        };
        let is_builtin = matches!(self.visible_value(operator.name)?.meaning, Meaning::Operator(_));
        let is_unlike = mismatch.span == right.span && self.wanted_class(mismatch).is_none();
        // A `real` is what `/` asks for anyway.
        let is_usual = operator.name == "/" && self.is_con(mismatch.expected, TyCon::REAL);
        (is_builtin && is_unlike && !is_usual).then_some(left.span)
    }

    /// A field that only one of two records has.
    fn differing_field(&self, expected: Type, found: Type) -> Option<String> {
        let rows = [expected, found].map(|ty| self.types.head(ty));
        let [Head::Record(wanted @ Row::Named(_)), Head::Record(got @ Row::Named(_))] = rows else {
            return None;
        };
        let only_in = |row, other| {
            self.types
                .labels(row)
                .iter()
                .copied()
                .find(|&label| self.types.position(other, label).is_none())
        };
        let missing = only_in(wanted, got).map(|label| format!("the field `{label}` is missing"));
        missing
            .or_else(|| only_in(got, wanted).map(|label| format!("no field `{label}` is expected")))
    }

    /// Labels the other end of the conflict.
    fn show_origin(
        &self,
        diagnostic: Diagnostic,
        reason: Reason<'a>,
        wanted: &str,
        printer: &mut Printer<'_, 'a>,
    ) -> Diagnostic {
        let (span, label) = match reason {
            Reason::Argument { call, function } => {
                let declared = self.overloaded_class(call).map(super::hints::works_on);
                (
                    call.place(),
                    declared.unwrap_or_else(|| format!("this is `{}`", printer.print(function))),
                )
            }
            Reason::Applied(Call::Prefix { argument, .. }) => {
                (argument.span, "the argument".into())
            }
            Reason::Annotation(span) => (span, "expected because of this".into()),
            Reason::Branch(span)
            | Reason::EarlierRule(span)
            | Reason::Handler(span)
            | Reason::Element(span)
            | Reason::Subject(span) => (span, format!("this is `{wanted}`")),
            Reason::EarlierPattern(span) => (span, "the first rule sets the type".into()),
            Reason::Constructor(id) => (id.span, "expected because of this constructor".into()),
            Reason::Thrown(id) => (id.span, format!("this continuation is given `{wanted}`")),
            _ => return diagnostic,
        };
        diagnostic.secondary(span, label)
    }

    /// Names the parts that clash, unless they are the whole of the two types, and tells apart
    /// types that have one name.
    pub(super) fn pick_out(
        &self,
        mut diagnostic: Diagnostic,
        clash: Clash<'a>,
        wholes: [&str; 2],
        printer: &mut Printer<'_, 'a>,
    ) -> Diagnostic {
        let Clash::Different { expected, found } = clash else { return diagnostic };
        let [wanted, got] = [expected, found].map(|part| printer.print(part));
        if wholes != [&wanted, &got] && wholes != [&got, &wanted] {
            diagnostic = diagnostic.note(format!("where `{wanted}` is expected, there is `{got}`"));
        }
        diagnostic.notes.extend(self.differing_field(expected, found));
        for (part, name) in [(expected, wanted), (found, got)] {
            let meaning = printer.print(self.types.expand(part));
            if meaning != name {
                diagnostic = diagnostic.note(format!("`{name}` stands for `{meaning}`"));
            }
        }
        let Some((older, newer)) = printer.namesakes() else { return diagnostic };
        let expects_older = self.types.head(expected) == Head::Con(older);
        if let Some(primary) = diagnostic.primary.as_mut().filter(|_| wholes[0] == wholes[1]) {
            let [wanted, got] =
                if expects_older { ["earlier", "later"] } else { ["later", "earlier"] };
            let name = &self.types[older].name;
            primary.message += &format!(": the {wanted} `{name}` is needed, not the {got}");
        }
        let (older, newer) = (&self.types[older], &self.types[newer]);
        diagnostic
            .secondary(older.span, format!("one `{}` is declared here", older.name))
            .secondary(newer.span, "and another here")
            .note("each declaration makes a new type, and earlier code keeps the old one")
            .help("declare again whatever uses the old type, or remove one of the declarations")
    }
}

fn headline(reason: Reason) -> TypeError {
    match reason {
        Reason::Argument { call, .. } => TypeError::Argument(match call.head() {
            Some((name, _)) => format!("`{name}`"),
            None => "this function".into(),
        }),
        Reason::Applied(call) => TypeError::NotAFunction(match call.head() {
            Some((name, 0)) => format!("`{name}`"),
            Some((name, _)) => format!("the result of `{name}`"),
            None => "this".into(),
        }),
        Reason::Annotation(_) => TypeError::Annotation,
        Reason::Condition(keyword) => TypeError::Required(format!("`{keyword}` needs a `bool`")),
        Reason::Raise => TypeError::Required("`raise` needs an exception".into()),
        Reason::LowerBound => TypeError::Required("`min` starts from an `int`".into()),
        Reason::Selected(label) => TypeError::Required(format!(
            "`#{}` needs a record or tuple with that field",
            label.name
        )),
        Reason::Branch(_) => TypeError::Branches("the branches of this `if`"),
        Reason::EarlierRule(_) => TypeError::Branches("the results of these rules"),
        Reason::Handler(_) => TypeError::Branches("an expression and its handler"),
        Reason::Thrown(_) => {
            TypeError::Branches("the body of this `letcc` and what is thrown to it")
        }
        Reason::Element(_) => TypeError::Elements,
        Reason::Recursive(id) => TypeError::Recursion(id.name.into()),
        Reason::Subject(_)
        | Reason::EarlierPattern(_)
        | Reason::Constructor(_)
        | Reason::Handled => TypeError::Pattern,
    }
}
