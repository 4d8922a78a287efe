//! Errors and warnings, in the user's own terms. Nothing here decides whether a program is right.

mod catalogue;
mod hints;
mod mismatch;
mod signature;
mod unbound;
mod warnings;

use std::mem;

use miniml_syntax::ast::Id;
use miniml_syntax::{Diagnostic, Origin, Span};
use rustc_hash::FxHashSet;

use crate::Elaborator;
use crate::env::Namespace;
use crate::types::{Clash, Printer, Type, Unsettled};

pub use catalogue::TypeError;
pub use mismatch::{Call, Reason};
pub use signature::{Component, Shortfall};

/// Elaboration stops after this many errors.
const MAX_ERRORS: usize = 100;

const VALUE_RESTRICTION: &str =
    "only a value, such as a `fn`, can be polymorphic; the result of a call cannot";
const ETA_EXPAND: &str = "if it is a function, give it a parameter: `fun f x = ... x`";

#[derive(Default)]
pub struct Reports<'a> {
    diagnostics: Vec<Diagnostic>,
    /// Also counts the repeated uses of an unbound name, which are not reported again.
    pub errors: usize,
    pub halted: bool,
    unbound: FxHashSet<(Namespace, String)>,
    /// Each unbound value without a path, and the position of its diagnostic.
    unbound_values: Vec<(Id<'a>, usize)>,
    /// Where the variables are bound that the value restriction kept from being polymorphic.
    pub restricted: FxHashSet<Span>,
    /// Where the last phrase starts that was applied, and is no function.
    pub misapplied: Option<u32>,
    /// Whether this is a further argument of that phrase. A `;` or a `|` is then likely to be
    /// missing, which would leave names unbound that are not at fault.
    pub is_run_on: bool,
    pub loadable_modules: Vec<&'a str>,
    reported_errors: usize,
}

impl Reports<'_> {
    /// The diagnostics so far. Those that had to wait for their context take their place in order.
    pub fn finish(&mut self) -> Vec<Diagnostic> {
        (self.errors, self.reported_errors, self.halted) = (0, 0, false);
        self.unbound.clear();
        self.misapplied = None;
        let mut diagnostics = mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|each| each.primary.as_ref().map(|label| label.span.start));
        diagnostics
    }
}

/// `1 argument`, `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

impl<'a> Elaborator<'a> {
    pub(crate) fn report(&mut self, mut diagnostic: Diagnostic) {
        let reports = &mut self.reports;
        if diagnostic.is_error() {
            reports.errors += 1;
            reports.reported_errors += 1;
        }
        if !reports.halted {
            // What is built in has no place.
            diagnostic.secondary.retain(|label| label.span != Span::default());
            reports.diagnostics.push(diagnostic);
            reports.halted = reports.reported_errors >= MAX_ERRORS;
        }
    }

    /// Warnings are about the user's own code, and are given once for a functor's body.
    pub(crate) fn warns(&self) -> bool {
        self.context.origin == Origin::User && self.expanding.is_none()
    }

    pub(crate) fn printer(&self) -> Printer<'_, 'a> {
        Printer::brief(&self.types, &self.path)
    }

    pub(crate) fn report_escape_from_let(&mut self, span: Span, ty: Type, clash: Clash<'a>) {
        let Clash::Escape(local) = clash else { return };
        let label =
            format!("this is `{}`, and is the result of the `let`", self.printer().print(ty));
        let diagnostic =
            self.escape(local, span, label).help("declare the datatype before the `let`");
        self.report(diagnostic);
    }

    pub(crate) fn report_restricted(&mut self, id: Id<'a>, ty: Type, variable: Id<'a>) {
        let label = format!("this would be `{}`", self.printer().reserving(&[ty]).print(ty));
        let error = TypeError::NotGeneralisable(variable.name.into()).at(id.span, label);
        self.report(error.note(VALUE_RESTRICTION).help(ETA_EXPAND));
    }

    pub(crate) fn report_unsettled(&mut self, record: Unsettled<'a>) {
        let diagnostic = match record {
            Unsettled::Unknown { span, ty } => TypeError::UnsettledRecord
                .at(span, format!("all that is known is `{}`", self.printer().print(ty)))
                .help(
                    "annotate the record or tuple with its type, or match it with a full pattern",
                ),
            Unsettled::MissingField { span, label } => TypeError::NoSuchField(label.to_string())
                .at(span, "this is used on records with different fields")
                .note("a function works on records with one set of labels"),
        };
        self.report(diagnostic);
    }

    pub(crate) fn report_out_of_range(
        &mut self,
        span: Span,
        ty: Type,
        (least, greatest): (i128, i128),
    ) {
        let label = format!("the range is {least} to {greatest}").replace('-', "~");
        let ty = self.types.expand(ty);
        let mut diagnostic = TypeError::OutOfRange(self.printer().print(ty)).at(span, label);
        if ty == Type::INT {
            diagnostic =
                diagnostic.help("for integers of any size, annotate it: `(... : IntInf.int)`");
        }
        self.report(diagnostic);
    }

    pub(crate) fn report_single_out_of_range(&mut self, span: Span, ty: Type) {
        let error = TypeError::OutOfRange(self.printer().print(self.types.expand(ty)));
        self.report(error.at(span, "the range is about ~3.4E38 to 3.4E38"));
    }
}
