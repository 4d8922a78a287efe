//! The state of elaboration, and its top level (rules 87 to 89).

use std::mem;

use cranelift_entity::PrimaryMap;
use miniml_core::{Decl, ExprId, ExprKind, PatId, PatKind, Program, VarId};
use miniml_syntax::ast::{Item, ItemKind};
use miniml_syntax::{Diagnostic, Dialect, Origin, Span};
use rustc_hash::FxHashMap;

use crate::env::{Basis, Builtins, FunctorId, Scope};
use crate::infer::Deferred;
use crate::modules::{Functor, Undetermined};
use crate::report::{Reports, TypeError};
use crate::table::Recorder;
use crate::types::{EqualityRule, Types};

/// How many phrases functor applications may elaborate in one call, beyond those that it earns.
const EXPANSION_BUDGET: isize = 3_000_000;

/// Infers the types of programs and translates them to Core, all into one [`Program`].
///
/// It keeps the bodies of functors, so the trees that it is given must outlive it.
pub struct Elaborator<'a> {
    pub(crate) program: Program,
    pub(crate) types: Types<'a>,
    pub(crate) functors: PrimaryMap<FunctorId, Functor<'a>>,
    pub(crate) builtins: Builtins<'a>,
    pub(crate) context: Context<'a>,
    /// The names of the enclosing structures, each followed by a dot.
    pub(crate) path: String,
    /// What the current call of `elaborate` has bound, apart from what is still in the scope.
    pub(crate) bindings: Basis<'a>,
    pub(crate) deferred: Deferred<'a>,
    pub(crate) reports: Reports<'a>,
    /// The outermost functor application that is being expanded.
    pub(crate) expanding: Option<Span>,
    expansion_left: isize,
    /// What each datatype declaration in a functor was first found to admit, by the place of its
    /// name. An argument that admits more must not change it.
    pub(crate) functor_equalities: FxHashMap<Span, EqualityRule>,
    pub(crate) checks_library_functors: bool,
    strict: bool,
    pub(crate) undetermined: Undetermined<'a>,
    pub(crate) recorder: Option<Box<Recorder>>,
}

/// Where the phrase being elaborated stands. A functor's body has the context of its declaration.
pub(crate) struct Context<'a> {
    pub basis: Basis<'a>,
    /// Shadows the basis.
    pub scope: Scope<'a>,
    pub dialect: Dialect,
    pub origin: Origin,
    pub in_functor: bool,
    pub in_expression: bool,
    /// Where the body of the innermost rule or clause ends.
    pub end_of_rule: u32,
}

impl<'a> Context<'a> {
    pub fn new(basis: Basis<'a>, dialect: Dialect, origin: Origin) -> Self {
        let scope = Scope::default();
        Self {
            basis,
            scope,
            dialect,
            origin,
            in_functor: false,
            in_expression: false,
            end_of_rule: 0,
        }
    }
}

/// What a sequence of top-level phrases comes to.
pub struct Elaborated<'a> {
    /// Only the new bindings. After an error they can still be used to check more of the program.
    pub bindings: Basis<'a>,
    /// Not to be run if there is an error.
    pub decls: Vec<Decl>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Elaborated<'_> {
    pub fn failed(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

impl<'a> Elaborator<'a> {
    pub fn new() -> Self {
        let mut types = Types::new();
        Self {
            program: Program::new(),
            builtins: Builtins::new(&mut types),
            types,
            functors: PrimaryMap::new(),
            context: Context::new(Basis::default(), Dialect::Standard, Origin::User),
            path: String::new(),
            bindings: Basis::default(),
            deferred: Deferred::default(),
            reports: Reports::default(),
            expanding: None,
            expansion_left: 0,
            functor_equalities: FxHashMap::default(),
            checks_library_functors: false,
            strict: false,
            undetermined: Undetermined::default(),
            recorder: None,
        }
    }

    /// The built-in types, constructors, exceptions and operators of Standard ML.
    pub fn standard_basis(&self) -> Basis<'a> {
        self.builtins.standard.clone()
    }

    /// Only `structure Prim`, which is for the library.
    pub fn primitive_basis(&self) -> Basis<'a> {
        self.builtins.primitive.clone()
    }

    /// Only `nat`, `z` and `s`.
    pub fn textbook_basis(&self) -> Basis<'a> {
        self.builtins.textbook.clone()
    }

    /// Names the library's public modules, loaded or not. Messages suggest these for a misspelt
    /// name, and mention no other module of the library.
    pub fn suggest_modules(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.reports.loadable_modules.extend(names);
    }

    /// Checks the library's functors where they are declared, as a user's always are. Otherwise, to
    /// save time, they are elaborated only where they are applied.
    pub fn check_library_functors(&mut self) {
        self.checks_library_functors = true;
    }

    /// Refuses, in a user's Standard ML, what only an extension of the Definition would accept.
    pub fn set_strict(&mut self, strict: bool) {
        self.strict = strict;
    }

    pub(crate) fn is_strict(&self) -> bool {
        let Context { origin, dialect, .. } = self.context;
        self.strict && origin == Origin::User && dialect == Dialect::Standard
    }

    /// The tables that all declarations so far point into. They also hold nodes that none reaches.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// For adding nodes. Those that are there must not be changed.
    pub fn program_mut(&mut self) -> &mut Program {
        &mut self.program
    }

    pub fn into_program(self) -> Program {
        self.program
    }

    /// Elaborates top-level phrases in `basis`. No earlier basis is affected, so dropping the
    /// result undoes the call.
    pub fn elaborate(
        &mut self,
        basis: &Basis<'a>,
        items: &'a [Item<'a>],
        dialect: Dialect,
        origin: Origin,
    ) -> Elaborated<'a> {
        self.context = Context::new(basis.clone(), dialect, origin);
        self.types.renew_allowance();
        self.expansion_left = EXPANSION_BUDGET;
        let mut decls = Vec::new();
        for item in items {
            match &item.kind {
                ItemKind::Dec(dec) => self.dec(dec, &mut decls),
                ItemKind::Exp { exp, unguarded } => self.top_exp(exp, unguarded, &mut decls),
            }
            if item.semicolon {
                self.resolve_deferred();
            }
        }
        self.resolve_deferred();
        if let Some(last) = items.last() {
            self.may_continue(match last.kind {
                ItemKind::Dec(dec) => dec.span,
                ItemKind::Exp { exp, .. } => exp.span,
            });
        }
        self.check_undetermined();
        self.freeze_weak_variables();
        self.point_at_later_declarations();
        let env = self.context.scope.take_top_level();
        self.bindings.open(&env);
        let (bindings, diagnostics) = (mem::take(&mut self.bindings), self.reports.finish());
        Elaborated { bindings, decls, diagnostics }
    }

    /// Moves the top-level bindings from the scope into the basis, where a functor can keep them.
    pub(crate) fn flush_scope(&mut self) {
        let mut env = self.context.scope.take_top_level();
        self.context.basis.open(&env);
        self.bindings.open(&env);
        env.clear();
        self.context.scope.open(&env);
    }

    /// Accounts for one phrase. Source text earns the right to build types and to expand functors,
    /// so that the work stays proportional to it.
    pub(crate) fn count_phrase(&mut self) {
        let (types, expansion) = if self.expanding.is_some() { (16, -1) } else { (64, 8) };
        if !self.types.exhausted() {
            self.types.earn(types);
        }
        self.expansion_left += expansion;
    }

    /// Whether to go on with the phrase at `span`: not once a budget is spent, which is an error.
    pub(crate) fn may_continue(&mut self, span: Span) -> bool {
        if !self.reports.halted && (self.types.exhausted() || self.expansion_left < 0) {
            let diagnostic = match self.expanding {
                Some(application) => TypeError::ExpansionTooLarge
                    .at(application, "while expanding this application")
                    .note("each application of a functor makes a copy of its body"),
                None => TypeError::TypeTooLarge
                    .at(span, "the limit was reached here")
                    .note("a type or signature can double in size with each definition"),
            };
            self.report(diagnostic);
            self.reports.halted = true;
        }
        !self.reports.halted
    }

    /// `name` with the path of the enclosing structures.
    pub(crate) fn qualify(&self, name: &str) -> std::rc::Rc<str> {
        [&self.path, name].concat().into()
    }

    pub(crate) fn new_var(&mut self, name: &str, span: Span) -> VarId {
        self.program.var(name.into(), span)
    }

    pub(crate) fn emit(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.program.expr(kind, span)
    }

    pub(crate) fn emit_unit(&mut self, span: Span) -> ExprId {
        self.emit(ExprKind::Record(Vec::new(), None), span)
    }

    pub(crate) fn emit_pat(&mut self, kind: PatKind, span: Span) -> PatId {
        self.program.pat(kind, span)
    }

    /// `val _ = expr`.
    pub(crate) fn discard(&mut self, expr: ExprId) -> Decl {
        Decl::Val(self.emit_pat(PatKind::Any, self.program.exprs[expr].span), expr)
    }

    /// `val name = expr` for a new variable, and a use of that variable.
    pub(crate) fn name_value(&mut self, name: &str, expr: ExprId) -> (Decl, ExprId) {
        let span = self.program.exprs[expr].span;
        let var = self.new_var(name, span);
        let decl = Decl::Val(self.emit_pat(PatKind::Var(var), span), expr);
        (decl, self.emit(ExprKind::Var(var), span))
    }
}

impl Default for Elaborator<'_> {
    fn default() -> Self {
        Self::new()
    }
}
