//! A program that grows an entry at a time, as in a REPL.

use std::path::PathBuf;

use bumpalo::Bump;
use miniml_backend::Options;
use miniml_bytecode::Module;
use miniml_core::{Const, Decl, ExprKind, PatKind, Program, Unit, VarId};
use miniml_syntax::{Diagnostic, Dialect, SourceMap, Span};
use miniml_typing::{Basis, Echo, Elaborator, Namespace, TypeTable};

use crate::library::Library;
use crate::loader::Loader;
use crate::scope::{Exports, Scope};
use crate::{Failure, rounding};

/// Where a part of a program comes from.
#[derive(Clone, Debug)]
pub enum Input {
    /// A source, `.mlb` or `.cm` file.
    File(PathBuf),
    /// Source text, and the name by which diagnostics call it.
    Text { name: String, text: String, dialect: Dialect },
    /// All of standard input.
    Stdin(Dialect),
}

/// What a program's files may say and do as they are loaded.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    /// A source may not `use` another file, nor a project read the environment.
    pub sandbox: bool,
    /// The extensions of Standard ML are errors.
    pub strict: bool,
    /// What `$(NAME)` stands for in an `.mlb` file. A later value replaces an earlier one.
    pub path_variables: Vec<(String, String)>,
}

/// Elaborates entries, each in the scope of those before it.
///
/// Syntax trees stay in the arena, because a later entry may apply an earlier one's functor.
pub struct Session<'a> {
    arena: &'a Bump,
    sources: SourceMap,
    pub(crate) elaborator: Elaborator<'a>,
    named_bases: Vec<Exports<'a>>,
    options: LoadOptions,
    state: Checkpoint<'a>,
    /// How many of the program's expressions obey the rounding mode.
    rounded: usize,
}

/// What a [`Session`] had declared and loaded at some moment.
#[derive(Clone)]
pub struct Checkpoint<'a> {
    scope: Scope<'a>,
    library: Library<'a>,
}

/// An entry that was accepted.
pub struct Entry<'a> {
    /// What to run: the library files that it is the first to need, then its own declarations.
    pub decls: Vec<Decl>,
    /// How many of `decls` are the library's.
    pub from_library: usize,
    pub bindings: Basis<'a>,
    pub warnings: Vec<Diagnostic>,
    /// The canonical path of each file that was read for it.
    pub files: Vec<PathBuf>,
}

impl<'a> Session<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        let mut elaborator = Elaborator::new();
        elaborator.suggest_modules(public_modules());
        Session {
            arena,
            sources: SourceMap::default(),
            elaborator,
            named_bases: Vec::new(),
            options: LoadOptions::default(),
            state: Checkpoint { scope: Scope::new(), library: Library::default() },
            rounded: 0,
        }
    }

    /// Also checks each functor of the library that is loaded and never applied.
    pub fn check_library_functors(&mut self) {
        self.elaborator.check_library_functors();
    }

    /// These hold for the entries from now on.
    pub fn set_options(&mut self, options: LoadOptions) {
        self.elaborator.set_strict(options.strict);
        self.options = options;
    }

    /// Keeps the types and the name resolutions of the entries from now on.
    pub fn start_recording(&mut self) {
        self.elaborator.start_recording();
    }

    /// All that has been kept since [`Self::start_recording`], of refused entries too.
    pub fn finish_recording(&mut self) -> TypeTable {
        self.elaborator.finish_recording()
    }

    /// Elaborates `inputs` in order, as one entry. If that fails, none of it is declared.
    pub fn enter(&mut self, inputs: &[Input]) -> Result<Entry<'a>, Failure> {
        self.load(|loader, scope| inputs.iter().try_for_each(|it| loader.load_input(it, scope)))
    }

    /// Enters text that may name primitives and host functions, whose types are trusted. It sees
    /// the library, and nothing of the user's but the value `it` of `subject`.
    pub fn enter_glue(
        &mut self,
        text: &str,
        subject: Option<&Entry<'a>>,
    ) -> Result<Entry<'a>, Failure> {
        let mut extra = Basis::default();
        if let Some(subject) = subject {
            extra.import(&subject.bindings, Namespace::Value, "it", "it");
        }
        self.load(|loader, scope| loader.load_glue(text, &extra, scope))
    }

    fn load(
        &mut self,
        load: impl FnOnce(&mut Loader<'_, 'a>, &mut Scope<'a>) -> Result<(), Failure>,
    ) -> Result<Entry<'a>, Failure> {
        let mut scope = self.state.scope.inner();
        let mut library = self.state.library.clone();
        let mut loader = Loader {
            arena: self.arena,
            sources: &mut self.sources,
            elaborator: &mut self.elaborator,
            library: &mut library,
            named_bases: &mut self.named_bases,
            options: &self.options,
            has_line_comments: false,
            files: Default::default(),
            generated: Default::default(),
            missing: Default::default(),
            projects: Default::default(),
            library_decls: Vec::new(),
            decls: Vec::new(),
            warnings: Vec::new(),
        };
        let ending = load(&mut loader, &mut scope);
        loader.missing.conclude(ending)?;
        let from_library = loader.library_decls.len();
        loader.library_decls.append(&mut loader.decls);
        let entry = Entry {
            decls: loader.library_decls,
            from_library,
            bindings: scope.exports().bindings,
            warnings: loader.warnings,
            files: loader.files.into_paths(),
        };
        self.state = Checkpoint { scope, library };
        Ok(entry)
    }

    pub fn checkpoint(&self) -> Checkpoint<'a> {
        self.state.clone()
    }

    /// Forgets the entries since `checkpoint`, as when one of them fails to run to its end.
    pub fn restore(&mut self, checkpoint: Checkpoint<'a>) {
        self.state = checkpoint;
    }

    /// Returns to the user's declarations as of `checkpoint`, and keeps the library that has been
    /// loaded since, which must not run twice.
    pub fn restore_scope(&mut self, checkpoint: Checkpoint<'a>) {
        self.state.scope = checkpoint.scope;
    }

    /// Every binding of the user's that is in scope.
    pub fn bindings(&self) -> &Basis<'a> {
        &self.state.scope.bindings
    }

    /// Every name that an entry can use, those of the library's modules included, unsorted.
    pub fn names(&self, dialect: Dialect) -> Vec<&'a str> {
        let bases = self.state.library.predefined(dialect).into_iter().chain([self.bindings()]);
        let names = |basis: &Basis<'a>| Namespace::ALL.map(|it| basis.names(it)).concat();
        bases.flat_map(names).chain(public_modules()).collect()
    }

    /// The type of the entry's last expression, if it has one.
    pub fn type_of_it(&self, entry: &Entry<'a>) -> Option<String> {
        self.elaborator.type_of(&entry.bindings, "it")
    }

    /// What a REPL says of each binding of an entry, which gains what that needs.
    pub fn echo(&mut self, entry: &mut Entry<'a>) -> Vec<Echo> {
        self.elaborator.echo(&entry.bindings, &mut entry.decls)
    }

    /// Makes an entry print its last expression's value, as the textbook dialect does.
    pub fn echo_it(&mut self, entry: &mut Entry<'a>) {
        self.elaborator.echo_it(&entry.bindings, &mut entry.decls);
    }

    /// `val x = number`, for a new variable.
    pub fn constant(&mut self, number: i64) -> (Decl, VarId) {
        let (program, span) = (self.elaborator.program_mut(), Span::default());
        let var = program.var("constant".into(), span);
        let pat = program.pat(PatKind::Var(var), span);
        (Decl::Val(pat, program.expr(ExprKind::Const(Const::Int(number)), span)), var)
    }

    /// Makes the arithmetic of all that has been entered obey the rounding mode, wherever it is
    /// compiled from now on.
    pub fn obey_rounding_mode(&mut self) {
        let program = self.elaborator.program_mut();
        rounding::obey_mode(program, self.rounded);
        self.rounded = program.exprs.len();
    }

    /// Runs the back end on a unit that is made of this session's declarations.
    pub fn compile(&self, unit: &Unit, options: &Options) -> Result<Module, Failure> {
        miniml_backend::compile(self.program(), unit, &self.sources, options)
            .map_err(|error| error.diagnostic().into())
    }

    /// Each binding of an entry with its type, in Standard ML's notation.
    pub fn describe(&mut self, entry: &Entry<'a>) -> Vec<String> {
        self.elaborator.describe(&entry.bindings)
    }

    /// Every text read so far, those of failed entries too.
    pub fn sources(&self) -> &SourceMap {
        &self.sources
    }

    /// The tables that the declarations of every entry point into.
    pub fn program(&self) -> &Program {
        self.elaborator.program()
    }

    pub(crate) fn finish(self) -> (SourceMap, Program) {
        (self.sources, self.elaborator.into_program())
    }
}

fn public_modules<'a>() -> impl Iterator<Item = &'a str> {
    let public = miniml_stdlib::modules().iter().filter(|module| module.is_public);
    public.map(|module| module.name)
}
