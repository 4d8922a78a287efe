//! Loads the inputs of one entry: reads, parses and elaborates each file in its turn.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use miniml_core::Decl;
use miniml_host::standard::Stdin;
use miniml_syntax::ast::{Item, LongId};
use miniml_syntax::{
    Diagnostic, Dialect, Extensions, Origin, Parser, SourceFile, SourceMap, Span, with_stack,
};
use miniml_typing::{Elaborator, Namespace};
use rustc_hash::FxHashMap;

use crate::error::{Cause, DriverError, Failure, Result};
use crate::files::{Files, Format, Request, read_text};
use crate::library::Library;
use crate::missing::Missing;
use crate::scope::{Exports, Scope};
use crate::{Input, LoadOptions, decode, free_modules, generated, unprovided, uses};

/// After an error it is of no further use, and `library` must be rolled back.
pub(crate) struct Loader<'s, 'a> {
    pub arena: &'a Bump,
    pub sources: &'s mut SourceMap,
    pub elaborator: &'s mut Elaborator<'a>,
    pub library: &'s mut Library<'a>,
    pub named_bases: &'s mut Vec<Exports<'a>>,
    pub options: &'s LoadOptions,
    /// Whether an annotation around the file in hand has asked for them.
    pub has_line_comments: bool,
    pub files: Files,
    pub generated: generated::Outputs,
    pub missing: Missing,
    /// What each project file exports, by its identity: it is elaborated only once.
    pub projects: FxHashMap<PathBuf, Exports<'a>>,
    /// These run before `decls`, so that no continuation of the user's runs them again.
    pub library_decls: Vec<Decl>,
    pub decls: Vec<Decl>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Loader<'_, 'a> {
    pub fn load_input(&mut self, input: &Input, scope: &mut Scope<'a>) -> Result<()> {
        let (name, text, dialect) = match input {
            Input::File(path) => {
                return self
                    .load_file(&Request { path: path.clone(), span: Span::default() }, scope);
            }
            Input::Text { name, text, dialect } => {
                (name.as_str(), decode::normalise_newlines(text.into()), *dialect)
            }
            Input::Stdin(dialect) => {
                let name = "<stdin>";
                (name, read_text(Ok(Stdin::lock()), name, Span::default())?, *dialect)
            }
        };
        let base = self.add_source(name.into(), text, dialect, Origin::User)?.base;
        self.load_source(base, Path::new(""), scope)
    }

    /// Adds to `scope` what a source, a specification or a project file declares.
    pub fn load_file(&mut self, request: &Request, scope: &mut Scope<'a>) -> Result<()> {
        self.expand(request)?.iter().try_for_each(|file| self.load_expanded(file, scope))
    }

    fn load_expanded(&mut self, request: &Request, scope: &mut Scope<'a>) -> Result<()> {
        let identity = self.files.open(request)?;
        with_stack(|| match Format::of(&request.path) {
            Format::Source(dialect) => {
                let base = self.read_source(request, dialect)?;
                self.load_source(base, request.directory(), scope)
            }
            Format::Mlb => self.load_project(request, Self::load_mlb, scope),
            Format::Cm => self.load_project(request, Self::load_cm, scope),
        })?;
        self.files.close(&identity);
        Ok(())
    }

    fn load_project(
        &mut self,
        request: &Request,
        load: fn(&mut Self, &Request) -> Result<Exports<'a>>,
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        let identity = request.identity();
        if !self.projects.contains_key(&identity) {
            // A project is loaded once for all who name it, so their annotations stop here.
            let outer = std::mem::take(&mut self.has_line_comments);
            let exports = load(self, request)?;
            self.has_line_comments = outer;
            self.projects.insert(identity.clone(), exports);
        }
        scope.open(&self.projects[&identity]);
        Ok(())
    }

    pub fn add_source(
        &mut self,
        name: String,
        text: String,
        dialect: Dialect,
        origin: Origin,
    ) -> Result<&mut SourceFile> {
        let added = self.sources.add(name.clone(), text, dialect, origin);
        let file = added.ok_or_else(|| DriverError::TooLarge(name).at(Span::default()))?;
        file.extensions = match (origin, dialect) {
            (Origin::Library, _) => Extensions::Harmless,
            (_, Dialect::Standard) if self.options.strict => Extensions::Refused,
            _ if self.has_line_comments => Extensions::WithLineComments,
            _ => Extensions::Harmless,
        };
        Ok(file)
    }

    /// The file that was added at the offset `base`.
    pub fn source(&self, base: u32) -> &SourceFile {
        self.sources.file(Span { start: base, end: base }).expect("the file has been added")
    }

    fn load_source(&mut self, base: u32, directory: &Path, scope: &mut Scope<'a>) -> Result<()> {
        let dialect = self.source(base).dialect;
        let mut parser = Parser::new(self.arena, self.source(base));
        let mut pending = Vec::new();
        while let Some(item) = parser.next_item(&mut scope.fixities)? {
            if let Some(uses) = uses::recognise(&item) {
                self.elaborate(&pending, dialect, scope).or_else(|it| self.missing.pass(it))?;
                pending.clear();
                if !uses.iter().any(|used| is_redefined(&used.function, scope)) {
                    uses.iter().try_for_each(|used| self.load_used(used, directory, scope))?;
                    continue;
                }
            }
            pending.push(item);
        }
        drop(parser);
        self.elaborate(&pending, dialect, scope).or_else(|it| self.missing.pass(it))
    }

    fn load_used(
        &mut self,
        used: &uses::Use<'a>,
        directory: &Path,
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        let path = used.path.as_ref().ok_or_else(|| DriverError::ComputedPath.at(used.span))?;
        if path.starts_with('$') {
            self.accept_anchored(path, used.span);
            return Ok(());
        }
        if self.options.sandbox {
            return Err(DriverError::Sandboxed.at(used.span));
        }
        self.load_file(&Request { path: uses::locate(path, directory), span: used.span }, scope)
    }

    /// Elaborates a user's phrases, after the library files that they name. They are bound in
    /// `scope` even if they have errors.
    pub fn elaborate(
        &mut self,
        items: &[Item<'a>],
        dialect: Dialect,
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        let basis = scope.view(dialect, &self.predefined(dialect)?);
        let mut missing = Vec::new();
        for module in free_modules::analyse(items).free {
            if !self.supply(basis, module.namespace, module.id.name, Origin::User)? {
                missing.push(module);
            }
        }
        let items = self.arena.alloc_slice_copy(items);
        let mut elaborated = self.elaborator.elaborate(basis, items, dialect, Origin::User);
        scope.bind(&elaborated.bindings);
        elaborated
            .diagnostics
            .retain(|it| it.is_error() || !generated::blames_tool(it, self.sources));
        if elaborated.failed() {
            unprovided::explain(&mut elaborated.diagnostics, &missing, self.sources);
            return Err(Failure { cause: Cause::Invalid, diagnostics: elaborated.diagnostics });
        }
        self.decls.append(&mut elaborated.decls);
        self.warnings.append(&mut elaborated.diagnostics);
        Ok(())
    }
}

/// Whether the user has declared this function, or its structure.
fn is_redefined(function: &LongId<'_>, scope: &Scope<'_>) -> bool {
    match function.path {
        [] => scope.bindings.contains(Namespace::Value, function.last.name),
        [structure, ..] => scope.bindings.contains(Namespace::Structure, structure.name),
    }
}
