//! Patterns (rules 32 to 43), each checked against the type of the value that it matches.

use miniml_core::{self as core, Con, PatId, VarId};
use miniml_syntax::ast::{Field, Id, LongId, Pat, PatKind, Ty};
use miniml_syntax::{Span, with_stack};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::deferred::{Patch, Site};
use crate::Elaborator;
use crate::env::{Meaning, Value};
use crate::report::{Reason, TypeError};
use crate::types::{Label, TyCon, Type, TypeList};

/// A variable that a pattern binds.
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub id: Id<'a>,
    pub ty: Type,
    pub meaning: Meaning<'a>,
}

/// The variables of the patterns so far, and what those patterns are being checked for.
pub struct Binders<'a> {
    pub variables: SmallVec<[Variable<'a>; 4]>,
    /// Where the type that the pattern must have comes from.
    pub reason: Reason<'a>,
    /// Whether the rule may have been meant for an enclosing match.
    pub may_be_swallowed: bool,
    /// The variables of the or-patterns so far, which each later alternative binds again.
    pub repeated: FxHashMap<&'a str, VarId>,
    /// Whether `z` is the number zero here.
    zero: bool,
}

impl<'a> Binders<'a> {
    pub fn new(zero: bool, reason: Reason<'a>) -> Self {
        let (variables, repeated) = Default::default();
        Self { variables, reason, may_be_swallowed: false, repeated, zero }
    }
}

/// The argument of a constructor in a pattern.
#[derive(Clone, Copy)]
enum Argument<'a> {
    One(&'a Pat<'a>),
    Operands(&'a Pat<'a>, &'a Pat<'a>),
}

impl<'a> Elaborator<'a> {
    pub(super) fn pat(&mut self, pat: &'a Pat<'a>, ty: Type, binders: &mut Binders<'a>) -> PatId {
        self.count_phrase();
        self.note_type(pat.span, ty);
        with_stack(|| self.pat_by_kind(pat, ty, binders))
    }

    fn pat_by_kind(&mut self, pat: &'a Pat<'a>, ty: Type, binders: &mut Binders<'a>) -> PatId {
        let span = pat.span;
        let kind = match &pat.kind {
            PatKind::Wildcard => core::PatKind::Any,
            PatKind::Literal(literal) => {
                let site = Site::Pat(self.program.pats.next_key());
                let (constant, found) = self.literal(*literal, site, span);
                self.expect_pat(span, found, ty, binders);
                core::PatKind::Const(constant)
            }
            PatKind::Var(id) => match self.constructor_named(id, binders.zero) {
                Some(constructor) => self.constant_pat(id, constructor, ty, binders),
                None => core::PatKind::Var(self.pattern_variable(id.last, ty, binders)),
            },
            PatKind::Construct(id, argument) => {
                self.constructed_pat(id, Argument::One(argument), span, ty, binders)
            }
            PatKind::Infix(left, id, right) => {
                let operands = Argument::Operands(left, right);
                self.constructed_pat(&(*id).into(), operands, span, ty, binders)
            }
            PatKind::Tuple(parts) => return self.tuple_pat(parts.iter(), span, ty, binders),
            PatKind::List(elements) => return self.list_pat(elements, span, ty, binders),
            PatKind::Vector(elements) => self.vector_pat(elements, span, ty, binders),
            PatKind::Or(alternatives) => self.or_pat(alternatives, ty, binders),
            PatKind::Record { fields, flexible } => {
                return self.record_pat(fields, *flexible, span, ty, binders);
            }
            PatKind::Typed(inner, annotation) => {
                return self.typed_pat(inner, annotation, span, ty, binders).0;
            }
            PatKind::Layered(id, annotation, inner) => {
                self.layered_pat(*id, *annotation, inner, ty, binders)
            }
        };
        self.emit_pat(kind, span)
    }

    /// Brings the variables of one rule or declaration into scope.
    pub(super) fn bind_variables(&mut self, variables: &[Variable<'a>]) {
        let height = self.context.scope.values.height();
        for &Variable { id, ty, meaning } in variables {
            if let Some(first) = self.context.scope.values.get_above(id.name, height) {
                self.report_duplicate(id, first.span);
            }
            self.bind_variable(id, ty, meaning);
        }
    }

    pub(super) fn report_duplicate(&mut self, id: Id<'a>, first: Span) {
        let error = TypeError::DuplicateVariable(id.name.into()).at(id.span, "bound again");
        let help = "choose another name; to require equal values, compare them with `=`";
        self.report(error.secondary(first, "first bound here").help(help));
    }

    pub(super) fn bind_variable(&mut self, id: Id<'a>, ty: Type, meaning: Meaning<'a>) {
        self.note_type(id.span, ty);
        self.context.scope.values.bind(id.name, Value::variable(ty, meaning, id.span));
    }

    /// Rule 34.
    fn pattern_variable(&mut self, id: Id<'a>, ty: Type, binders: &mut Binders<'a>) -> VarId {
        if id.name == "=" {
            self.report(TypeError::CannotBind("=".into()).at(id.span, "this is always equality"));
        }
        let repeated = binders.repeated.get(id.name).copied();
        let var = repeated.unwrap_or_else(|| self.new_var(id.name, id.span));
        binders.variables.push(Variable { id, ty, meaning: Meaning::Var(var) });
        var
    }

    /// The constructor that an identifier on its own stands for, unless it is a variable.
    fn constructor_named(&mut self, id: &LongId<'a>, zero: bool) -> Option<Value<'a>> {
        if !id.path.is_empty() {
            return Some(self.find_constructor(id));
        }
        let declared = self.visible_value(id.last.name).filter(Value::is_constructor);
        if let Some(constructor) = declared {
            self.note_use(id.last.span, constructor.span);
        }
        declared.or_else(|| self.numeral("z").filter(|_| zero && id.last.name == "z"))
    }

    fn find_constructor(&mut self, id: &LongId<'a>) -> Value<'a> {
        if let Some(successor) = self.successor(id) {
            return successor;
        }
        let value = self.find_value(id);
        if value.is_constructor() {
            return value;
        }
        if !self.types.is_error(value.scheme) {
            let error =
                TypeError::NotAConstructor(id.to_string()).at(id.span(), "this is a variable");
            self.report(error.help("a pattern can take a value apart, but cannot call a function"));
        } else if id.last.name.starts_with(|first: char| first.is_ascii_lowercase()) {
            self.advise_on(id.span(), |name| {
                format!("a rule has one pattern: write `fn {name} => fn y => e`, or `({name}, y)`")
            });
        }
        Value::UNKNOWN
    }

    /// Rule 35.
    fn constant_pat(
        &mut self,
        id: &LongId<'a>,
        constructor: Value<'a>,
        ty: Type,
        binders: &Binders<'a>,
    ) -> core::PatKind {
        let found = self.types.instantiate(constructor.scheme);
        if let Some((argument, _)) = self.types.as_arrow(found) {
            let label =
                format!("it takes an argument of type `{}`", self.printer().print(argument));
            let error = TypeError::ConstructorNeedsArgument(id.to_string()).at(id.span(), label);
            self.report(error.help(format!("put it in brackets with its argument: `({id} x)`")));
        } else {
            self.expect_pat(id.span(), found, ty, binders);
        }
        constructor_pat(constructor, None)
    }

    /// Rule 41.
    fn constructed_pat(
        &mut self,
        id: &LongId<'a>,
        argument: Argument<'a>,
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> core::PatKind {
        let constructor = self.find_constructor(id);
        let function = self.types.instantiate(constructor.scheme);
        let domain = match self.types.as_arrow(function) {
            Some((domain, range)) if self.expect_pat(span, range, ty, binders) => domain,
            None if !self.types.is_error(function) => {
                let error = TypeError::ConstructorTakesNoArgument(id.to_string());
                self.report(error.at(span, "it is given one here"));
                Type::ERROR
            }
            _ => Type::ERROR,
        };
        let outer = binders.reason;
        if !self.types.is_generic(constructor.scheme) {
            binders.reason = Reason::Constructor(id.last);
        }
        let argument = match argument {
            Argument::One(pat) => self.pat(pat, domain, binders),
            Argument::Operands(left, right) => {
                self.tuple_pat([left, right].into_iter(), span, domain, binders)
            }
        };
        binders.reason = outer;
        constructor_pat(constructor, Some(argument))
    }

    /// New types for the parts of a pattern, once the `whole` that they make agrees with `ty`.
    pub(super) fn parts_of_pat(
        &mut self,
        count: usize,
        span: Span,
        ty: Type,
        binders: &Binders<'a>,
        whole: impl FnOnce(&mut Self, &[Type]) -> Type,
    ) -> TypeList {
        let parts: TypeList = (0..count).map(|_| self.types.fresh()).collect();
        if !self.types.is_error(ty) {
            let found = whole(self, &parts);
            if self.expect_pat(span, found, ty, binders) {
                return parts;
            }
        }
        smallvec::smallvec![Type::ERROR; count]
    }

    fn tuple_pat(
        &mut self,
        parts: impl ExactSizeIterator<Item = &'a Pat<'a>>,
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> PatId {
        let width = parts.len();
        let types = self.types.as_tuple(ty, width).unwrap_or_else(|| {
            self.parts_of_pat(width, span, ty, binders, |this, parts| this.types.tuple(parts))
        });
        let fields = (0..).zip(parts.zip(types).map(|(part, ty)| self.pat(part, ty, binders)));
        let kind = core::PatKind::Record { fields: fields.collect(), width: width as u32 };
        self.emit_pat(kind, span)
    }

    fn list_pat(
        &mut self,
        elements: &'a [Pat<'a>],
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> PatId {
        let list = |this: &mut Self, element: &[Type]| this.types.con(TyCon::LIST, element);
        let element = self.parts_of_pat(1, span, ty, binders, list)[0];
        let heads: Vec<_> = elements.iter().map(|pat| self.pat(pat, element, binders)).collect();
        let nil = self.emit_pat(core::PatKind::Construct(Con::NIL, None), span);
        heads.into_iter().rfold(nil, |tail, head| {
            let pair = core::PatKind::Record { fields: vec![(0, head), (1, tail)], width: 2 };
            let pair = self.emit_pat(pair, span);
            self.emit_pat(core::PatKind::Construct(Con::CONS, Some(pair)), span)
        })
    }

    /// Rules 36, 38 and 39. The positions of the fields are filled in once the row is known.
    fn record_pat(
        &mut self,
        fields: &'a [Field<'a, Pat<'a>>],
        flexible: bool,
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> PatId {
        let labels = || fields.iter().map(|field| Label::new(field.label.name));
        let types = self.parts_of_pat(fields.len(), span, ty, binders, |this, parts| {
            let fields = labels().zip(parts.iter().copied());
            if flexible {
                this.types.flexible(fields.collect(), span)
            } else {
                this.record_type(fields.collect())
            }
        });
        let pats = fields.iter().zip(types).map(|(field, ty)| self.pat(&field.value, ty, binders));
        let fields = labels().zip(pats).collect();
        let pat = self.emit_pat(core::PatKind::Record { fields: Vec::new(), width: 0 }, span);
        self.defer(ty, Patch::Record { pat, fields });
        pat
    }

    /// Rule 42. Also returns the annotation.
    fn typed_pat(
        &mut self,
        inner: &'a Pat<'a>,
        annotation: &'a Ty<'a>,
        span: Span,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> (PatId, Type) {
        let annotated = self.ty(annotation);
        self.expect_pat(span, annotated, ty, binders);
        let outer = std::mem::replace(&mut binders.reason, Reason::Annotation(annotation.span));
        let pat = self.pat(inner, annotated, binders);
        binders.reason = outer;
        (pat, annotated)
    }

    /// Rule 43.
    fn layered_pat(
        &mut self,
        id: Id<'a>,
        annotation: Option<&'a Ty<'a>>,
        inner: &'a Pat<'a>,
        ty: Type,
        binders: &mut Binders<'a>,
    ) -> core::PatKind {
        if self.visible_value(id.name).is_some_and(|value| value.is_constructor()) {
            let error = TypeError::CannotBind(id.name.into());
            self.report(error.at(id.span, "this is a constructor, and `as` needs a variable"));
        }
        let (inner, ty) = match annotation {
            Some(annotation) => self.typed_pat(inner, annotation, annotation.span, ty, binders),
            None => (self.pat(inner, ty, binders), ty),
        };
        core::PatKind::As(self.pattern_variable(id, ty, binders), inner)
    }

    fn expect_pat(
        &mut self,
        span: Span,
        found: Type,
        expected: Type,
        binders: &Binders<'a>,
    ) -> bool {
        let Err(clash) = self.types.unify(expected, found) else { return true };
        let (reason, swallowed) = (binders.reason, binders.may_be_swallowed);
        self.report_pattern(span, found, expected, clash, reason, swallowed);
        false
    }
}

fn constructor_pat(constructor: Value, argument: Option<PatId>) -> core::PatKind {
    match (constructor.meaning, argument) {
        (Meaning::Constructor(con), _) => core::PatKind::Construct(con, argument),
        (Meaning::Exception { exception, .. }, _) => core::PatKind::Packet(exception, argument),
        (Meaning::Prim(core::Prim::RefNew), Some(content)) => core::PatKind::Ref(content),
        _ => core::PatKind::Any,
    }
}
