//! Work that waits for more of the program (section 4.11 and appendix E).
//!
//! Which `+` is meant, how wide a number is and where a field lies are not known until the end of
//! the *context*: the run of core declarations up to the next top-level `;` or module declaration.
//! Until then Core holds a provisional node, which is patched here.

use std::mem;

use miniml_core::{
    self as core, BigInt, Compared, Const, Equality, ExprId, ExprKind, Numeric, Ordered, PatId,
    PatKind, Prim, Rounded,
};
use miniml_syntax::Span;
use miniml_syntax::ast::{Id, Number};

use super::pat::Variable;
use crate::Elaborator;
use crate::coverage::{self, Match, MatchKind};
use crate::env::Operator;
use crate::types::{Head, Label, Representation, Type};

/// Where a constant goes.
#[derive(Clone, Copy)]
pub enum Site {
    Expr(ExprId),
    Pat(PatId),
}

/// A node to be finished. It is kept with the type that decides how: that of the number, of the
/// function, or of the record.
pub enum Patch<'a> {
    Number { site: Site, number: Number<'a>, span: Span },
    Real { site: Site, single: f32, span: Span },
    Operator { expr: ExprId, operator: Operator },
    Show { expr: ExprId, argument: ExprId },
    Select { expr: ExprId, label: Label<'a> },
    Record { pat: PatId, fields: Vec<(Label<'a>, PatId)> },
}

#[derive(Default)]
pub struct Deferred<'a> {
    patches: Vec<(Type, Patch<'a>)>,
    /// Matches can be checked only once their patterns are finished.
    matches: Vec<Match<'a>>,
    record_labels: coverage::RecordLabels,
    /// Variables of patterns that are spelt like constructors.
    capitalised: Vec<Variable<'a>>,
    /// Variables outside any expression whose types the value restriction has left open, and
    /// whether to warn if they stay so.
    weak: Vec<(Id<'a>, Type, bool)>,
    /// The number of errors when the context began.
    errors: usize,
}

impl<'a> Elaborator<'a> {
    pub(super) fn defer(&mut self, ty: Type, patch: Patch<'a>) {
        self.deferred.patches.push((ty, patch));
    }

    pub(super) fn defer_coverage(
        &mut self,
        rules: &[core::Rule],
        kind: MatchKind<'a>,
        nested: bool,
    ) {
        let is_variable = |&pat| matches!(self.program.pats[pat].kind, PatKind::Var(_));
        if self.warns() && !matches!(rules, [only] if only.pats.iter().all(is_variable)) {
            let pats = rules.iter().flat_map(|rule| &rule.pats).copied().collect();
            self.deferred.matches.push(Match { kind, pats, width: rules[0].pats.len(), nested });
        }
    }

    pub(super) fn suspect_misspellings(&mut self, variables: &[Variable<'a>], rules: usize) {
        if rules > 1 && self.warns() {
            let capitalised = |each: &&Variable| each.id.name.starts_with(char::is_uppercase);
            self.deferred.capitalised.extend(variables.iter().filter(capitalised));
        }
    }

    pub(super) fn note_weak_variable(&mut self, id: Id<'a>, ty: Type) {
        self.reports.restricted.insert(id.span);
        if !self.context.in_expression {
            self.note_undetermined(id, ty);
            let warn = self.warns() && self.path.is_empty() && id.name != "it";
            self.deferred.weak.push((id, ty, warn));
        }
    }

    /// Rule 87 allows no free type variable at top level. Each that the rest of the file has not
    /// determined becomes a type of its own.
    pub(crate) fn freeze_weak_variables(&mut self) {
        for (id, ty, warn) in mem::take(&mut self.deferred.weak) {
            if self.types.freeze(ty, id.span) && warn && self.reports.errors == 0 {
                self.warn_of_frozen(id, ty);
            }
        }
        self.deferred.errors = 0;
    }

    /// Ends the context.
    pub(crate) fn resolve_deferred(&mut self) {
        let unsettled = self.types.settle_flexible_records();
        // An earlier error may have removed just what would have settled them.
        if self.reports.errors == self.deferred.errors {
            unsettled.into_iter().for_each(|record| self.report_unsettled(record));
        }
        self.types.default_overloading();
        let mut patches = mem::take(&mut self.deferred.patches);
        patches.drain(..).for_each(|(ty, patch)| self.patch(ty, patch));
        self.deferred.patches = patches;
        let matches = mem::take(&mut self.deferred.matches);
        let capitalised = mem::take(&mut self.deferred.capitalised);
        let labels = mem::take(&mut self.deferred.record_labels);
        if self.reports.errors == self.deferred.errors {
            capitalised.into_iter().for_each(|each| self.warn_if_misspelt(each.id, each.ty));
            for each in matches {
                let verdict = coverage::check(&self.program, &labels, &each);
                self.warn_of_coverage(&each, verdict);
            }
        }
        self.deferred.errors = self.reports.errors;
    }

    fn patch(&mut self, ty: Type, patch: Patch<'a>) {
        match patch {
            Patch::Number { site, number, span } => self.patch_number(site, number, ty, span),
            Patch::Real { site, single, span } => self.patch_real(site, single, ty, span),
            Patch::Operator { expr, operator } => self.patch_operator(expr, operator, ty),
            Patch::Show { expr, argument } => {
                let function = self.types.reveal(ty);
                let shown = self.types.as_arrow(function).map_or(Type::ERROR, |(domain, _)| domain);
                self.program.exprs[expr].kind = ExprKind::Show(self.types.shape(shown), argument);
            }
            Patch::Select { expr, label } => {
                if let Head::Record(row) = self.types.head(ty)
                    && let ExprKind::Select { index, width, .. } =
                        &mut self.program.exprs[expr].kind
                {
                    *index = self.types.position(row, label).unwrap_or_default();
                    *width = self.types.width(row);
                }
            }
            Patch::Record { pat, fields } => self.patch_record(pat, fields, ty),
        }
    }

    fn patch_record(&mut self, pat: PatId, fields: Vec<(Label<'a>, PatId)>, ty: Type) {
        let Head::Record(row) = self.types.head(ty) else { return };
        let place = |(label, field)| Some((self.types.position(row, label)?, field));
        let mut fields: Vec<_> = fields.into_iter().filter_map(place).collect();
        fields.sort_unstable();
        self.program.pats[pat].kind = PatKind::Record { fields, width: self.types.width(row) };
        if let Some(labels) = self.types.spellings(row) {
            self.deferred.record_labels.insert(pat, labels);
        }
    }

    fn patch_number(&mut self, site: Site, number: Number<'a>, ty: Type, span: Span) {
        let Representation::Number(numeric) = self.types.representation(ty) else { return };
        match (constant(number, numeric), site) {
            (Some(value), Site::Expr(expr)) => {
                self.program.exprs[expr].kind = ExprKind::Const(value)
            }
            (Some(value), Site::Pat(pat)) => self.program.pats[pat].kind = PatKind::Const(value),
            (None, _) => self.report_out_of_range(span, ty, range(numeric)),
        }
    }

    /// The constant is the nearest double until it is known to be a single.
    fn patch_real(&mut self, site: Site, single: f32, ty: Type, span: Span) {
        if let (Representation::Single, Site::Expr(expr)) = (self.types.representation(ty), site) {
            self.program.exprs[expr].kind = ExprKind::Const(Const::Real(single.into()));
            if single.is_infinite() {
                self.report_single_out_of_range(span, ty);
            }
        }
    }

    fn patch_operator(&mut self, expr: ExprId, operator: Operator, function: Type) {
        let function = self.types.reveal(function);
        let Some((domain, _)) = self.types.as_arrow(function) else { return };
        let domain = self.types.reveal(domain);
        let operand = self.types.as_tuple(domain, 2).map_or(domain, |pair| pair[0]);
        let (held, equality) = (self.types.representation(operand), self.equality(operand));
        let kind = &mut self.program.exprs[expr].kind;
        let ExprKind::Prim(prim, operands) = kind else { return };
        match (&held, operator) {
            // An operator that does not round is the same on singles as on doubles.
            (Representation::Single, Operator::Arith(arith))
                if let Some(rounded) = Rounded::of(arith) =>
            {
                *kind = ExprKind::Host(rounded.on_singles.into(), mem::take(operands));
            }
            _ => *prim = primitive(operator, &held, equality).unwrap_or(*prim),
        }
    }

    fn equality(&mut self, ty: Type) -> Equality {
        let ty = self.types.reveal(ty);
        let is_record = matches!(self.types.head(ty), Head::Record(_));
        if !is_record || !(1..=Equality::MAX_FIELDS).contains(&self.types.parts(ty).len()) {
            return Equality::Whole(compared(&self.types.representation(ty)));
        }
        Equality::Record(std::array::from_fn(|index| {
            let field = *self.types.parts(ty).get(index)?;
            Some(compared(&self.types.representation(field)))
        }))
    }
}

fn compared(held: &Representation) -> Compared {
    match held {
        Representation::Number(Numeric::Int(..=63) | Numeric::Word(..=63))
        | Representation::Char
        | Representation::Unique => Compared::ByIdentity,
        Representation::Number(Numeric::Int(_)) => Compared::AsInt64,
        Representation::Number(Numeric::Word(_)) => Compared::AsWord64,
        Representation::String => Compared::AsStrings,
        _ => Compared::Structurally,
    }
}

/// The primitive for an operator on values that are `held` so, unless there has been an error.
fn primitive(operator: Operator, held: &Representation, equality: Equality) -> Option<Prim> {
    let ordered = match *held {
        Representation::Number(numeric) => Some(Ordered::Number(numeric)),
        Representation::Single => Some(Ordered::Number(Numeric::Real)),
        Representation::Char => Some(Ordered::Char),
        Representation::String => Some(Ordered::String),
        _ => None,
    };
    match (operator, ordered) {
        (Operator::Equal, _) => Some(Prim::Equal(equality)),
        (Operator::NotEqual, _) => Some(Prim::NotEqual(equality)),
        (Operator::Compare(comparison), Some(on)) => Some(Prim::Compare(comparison, on)),
        (Operator::Arith(arith), Some(Ordered::Number(on))) => Some(Prim::Arith(arith, on)),
        _ => None,
    }
}

/// The least and the greatest number of a bounded type.
fn range(numeric: Numeric) -> (i128, i128) {
    match numeric {
        Numeric::Int(bits) => (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
        Numeric::Word(bits) => (0, (1 << bits) - 1),
        Numeric::Big | Numeric::Real => (i128::MIN, i128::MAX),
    }
}

/// A number as a constant of its type, if it is in range.
fn constant(number: Number, numeric: Numeric) -> Option<Const> {
    let Number { negative, radix, digits } = number;
    if numeric == Numeric::Big {
        let magnitude = BigInt::parse_bytes(digits.as_bytes(), radix.into())?;
        return Some(Const::Big(if negative { -magnitude } else { magnitude }));
    }
    let magnitude = i128::from_str_radix(digits, radix.into()).ok()?;
    let value = if negative { -magnitude } else { magnitude };
    let (least, greatest) = range(numeric);
    (least..=greatest).contains(&value).then(|| match numeric {
        Numeric::Int(..=63) => Const::Int(value as i64),
        // The shifts copy bit 62 into the sign.
        Numeric::Word(..=63) => Const::Word((value as i64) << 1 >> 1),
        _ => Const::Big(value.into()),
    })
}
