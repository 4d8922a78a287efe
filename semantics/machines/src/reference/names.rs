//! The names by which the user knows things that substitution has replaced with their values.

use miniml_core::{Decl, ExprId, ExprKind, PatKind, VarId};
use miniml_reference::{Form, Machine, Term};
use miniml_syntax::{Dialect, Origin, Span};
use rustc_hash::FxHashMap;

use super::print::Printer;
use super::{CoreProgram, is_function};
use crate::notation::{FRAMES, Phrase};

pub struct Names<'a> {
    pub core: CoreProgram<'a>,
    /// Whether the program is in the notation of the textbooks.
    pub is_textbook: bool,
    /// How the user writes a variable of the library, such as `Int.toString`.
    spellings: FxHashMap<VarId, &'a str>,
    /// How the user writes the primitive that is applied at a place.
    primitives: FxHashMap<Span, &'a str>,
    /// For each top-level `val x = fix f. e`, the variable `x` by `f`.
    fixed_points: FxHashMap<VarId, VarId>,
    /// The library's functions, in the order of their places.
    library: Vec<(Span, VarId)>,
    /// What values are shown as, by their identities, which they keep because they are kept here.
    labels: FxHashMap<usize, (Phrase, Term)>,
    /// For each letter, the number of each thing that has been called by it, likewise.
    numbers: FxHashMap<char, FxHashMap<usize, (usize, Term)>>,
}

impl<'a> Names<'a> {
    pub fn new(core: CoreProgram<'a>) -> Self {
        let mut files = core.sources.files().filter(|file| file.origin == Origin::User);
        let mut names = Self {
            core,
            is_textbook: files.any(|file| file.dialect == Dialect::Textbook),
            spellings: FxHashMap::default(),
            primitives: FxHashMap::default(),
            fixed_points: FxHashMap::default(),
            library: Vec::new(),
            labels: FxHashMap::default(),
            numbers: FxHashMap::default(),
        };
        core.program.exprs.keys().for_each(|expr| names.note_spelling(expr));
        core.unit.decls.iter().for_each(|decl| names.note_declaration(decl));
        names.library.sort_by_key(|(span, _)| span.start);
        names
    }

    fn note_spelling(&mut self, id: ExprId) {
        let program = self.core.program;
        let expr = &program.exprs[id];
        let Some(text) = self.text(expr.span) else { return };
        let text = text.trim_start_matches(['(', ' ']).trim_start_matches("op ");
        let word =
            text.split([' ', '\n', '\t', '(', ')', '[', '{', '"', '⟨']).next().unwrap_or(text);
        let is_prefix = |operand: &ExprId| {
            let start = program.exprs[*operand].span.start;
            self.text(Span { end: start, ..expr.span })
                .is_none_or(|before| before.is_empty() || before.contains(word))
        };
        match &expr.kind {
            &ExprKind::Var(var) if self.text(program.vars[var].span).is_none() => {
                self.spellings.entry(var).or_insert(word);
            }
            ExprKind::Prim(_, operands) | ExprKind::Host(_, operands)
                if operands.iter().take(1).all(is_prefix) =>
            {
                self.primitives.insert(expr.span, word);
            }
            ExprKind::Show(..) => _ = self.primitives.insert(expr.span, word),
            _ => {}
        }
    }

    fn note_declaration(&mut self, decl: &Decl) {
        let program = self.core.program;
        let definitions = match decl {
            &Decl::Val(pat, expr) if let PatKind::Var(var) = program.pats[pat].kind => {
                &[(var, expr)][..]
            }
            Decl::Rec(functions) => functions,
            _ => &[],
        };
        for &(var, expr) in definitions {
            let expr = &program.exprs[expr];
            match expr.kind {
                _ if self.text(expr.span).is_none() => self.library.push((expr.span, var)),
                ExprKind::Fix(own, _) if !self.is_it(var) => _ = self.fixed_points.insert(own, var),
                _ => {}
            }
        }
    }

    /// What is written at `span`, if that is in one of the user's files.
    pub fn text(&self, span: Span) -> Option<&'a str> {
        let file = self.core.sources.file(span).filter(|file| file.origin == Origin::User)?;
        file.text.get((span.start - file.base) as usize..span.end.checked_sub(file.base)? as usize)
    }

    pub fn is_users(&self, term: &Term) -> bool {
        self.core.sources.file(term.span()).is_some_and(|file| file.origin == Origin::User)
    }

    pub fn variable(&self, var: VarId) -> &'a str {
        self.spellings.get(&var).copied().unwrap_or(&self.core.program.vars[var].name)
    }

    pub fn primitive(&self, term: &Term) -> Option<&'a str> {
        self.primitives.get(&term.span()).copied()
    }

    /// The function of the library in which `term` is written.
    pub fn library_function(&self, term: &Term) -> &'a str {
        let start = term.span().start;
        let before = &self.library[..self.library.partition_point(|(span, _)| span.start <= start)];
        before
            .last()
            .filter(|(span, _)| start < span.end)
            .map_or("library", |&(_, var)| self.variable(var))
    }

    /// The name that stands for `term`, if one does.
    pub fn label(&self, term: &Term) -> Option<Phrase> {
        let var = match (term.form(), term.parts()) {
            _ if let Some((label, _)) = self.labels.get(&term.identity()) => {
                return Some(label.clone());
            }
            (Form::Fix(own), _) if is_function(&term.parts()[0]) => self.fixed_points.get(own)?,
            (&Form::Recursive(index), [group]) if let Form::Rec(vars) = group.form() => {
                &vars[index]
            }
            _ => return None,
        };
        Some(Phrase::atom(self.variable(*var)))
    }

    pub fn number(&mut self, letter: char, term: &Term) -> usize {
        let numbers = self.numbers.entry(letter).or_default();
        let next = numbers.len() + 1;
        numbers.entry(term.identity()).or_insert_with(|| (next, term.clone())).0
    }

    fn is_it(&self, var: VarId) -> bool {
        &*self.core.program.vars[var].name == "it"
    }

    /// Whether `decl` is what a top-level expression stands for: `val it = e`.
    pub fn is_result(&self, decl: &Term) -> bool {
        matches!((decl.form(), decl.parts()), (Form::Val, [_, pattern])
            if matches!(pattern.form(), &Form::Bind(var) if self.is_it(var)))
    }

    /// Whether `decl` is one of those that print a result line.
    pub fn is_echo(&self, decl: &Term) -> bool {
        matches!((decl.form(), decl.parts()), (Form::Val, [_, pattern])
            if matches!(pattern.form(), Form::Any) && self.core.types.printed_result(decl.span()).is_some())
    }

    pub fn calls_library(&self, redex: &Term) -> bool {
        matches!(redex.form(), Form::App) && !self.is_users(&redex.parts()[0])
    }

    /// Labels what a top-level `let` binds, if that is a function or the library's own data.
    pub fn define(&mut self, top_level: &Term) {
        let decl = &top_level.parts()[0];
        let (Form::Val, [value, pattern]) = (decl.form(), decl.parts()) else { return };
        let &Form::Bind(var) = pattern.form() else { return };
        let is_opaque = !self.is_users(decl) && !value.parts().is_empty();
        if (is_function(value) || is_opaque) && !self.is_it(var) {
            let label = Phrase::atom(self.variable(var));
            self.labels.entry(value.identity()).or_insert((label, value.clone()));
        }
    }

    /// Whether `redex` gives a curried function of the library an argument that is not its last.
    pub fn is_partial_application(&self, redex: &Term) -> bool {
        self.awaited_parameter(redex).is_some()
    }

    fn awaited_parameter(&self, redex: &Term) -> Option<VarId> {
        let function = redex.parts().first().filter(|_| self.calls_library(redex))?;
        let lambda = match function.form() {
            &Form::Recursive(index) => &function.parts()[0].parts()[index],
            _ => function,
        };
        let &Form::Fn(var) = lambda.parts().first()?.form() else { return None };
        Some(var)
    }

    /// Has the function that `redex` has just become go on being shown as `redex`.
    pub fn note_partial_application(&mut self, redex: &Term, machine: &Machine) {
        let Some(parameter) = self.awaited_parameter(redex) else { return };
        let around = [machine.redex()].into_iter().chain(machine.context().frames().take(FRAMES));
        let operands = around.flat_map(Term::operands);
        let mut nearby =
            operands.flat_map(|it| [it].into_iter().chain(it.operands().iter().take(FRAMES)));
        let is_new = |term: &&Term| {
            matches!(term.form(), &Form::Fn(var) if var == parameter) && self.label(term).is_none()
        };
        if let Some(function) = nearby.find(is_new) {
            let label = Printer::new(self).label(redex);
            self.labels.insert(function.identity(), (label, function.clone()));
        }
    }
}
