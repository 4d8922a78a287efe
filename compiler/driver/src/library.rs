//! Elaborates the library's files, each when one of its modules is first named.
//!
//! A library file sees the prelude and other library files, and never a user's declarations.

use miniml_stdlib::{LibraryFile, Namespace, PRELUDE, TEXTBOOK_PRELUDE};
use miniml_syntax::{Dialect, Fixities, Origin, Span, parse};
use miniml_typing::{Basis, Elaborated};
use rustc_hash::FxHashMap;

use crate::error::{Cause, DriverError, Failure, Result};
use crate::free_modules;
use crate::loader::Loader;
use crate::scope::{Names, Scope};

/// The part of the library that has been loaded.
#[derive(Clone, Default)]
pub(crate) struct Library<'a> {
    /// What a user's Standard ML file starts from.
    standard: Option<Basis<'a>>,
    textbook: Option<Basis<'a>>,
    /// What a library file starts from: `Prim` and `Prelude` too. It is set with `standard`.
    privileged: Basis<'a>,
    /// The bindings of each file, by its path.
    files: FxHashMap<&'static str, Basis<'a>>,
    /// Every name that the Basis Library binds at top level, once a project has asked.
    basis_names: Option<Names<'a>>,
    /// The files being loaded, outermost first.
    open: Vec<&'static str>,
}

/// The type checker's name for a namespace of modules.
pub(crate) fn typing_namespace(namespace: Namespace) -> miniml_typing::Namespace {
    match namespace {
        Namespace::Structure => miniml_typing::Namespace::Structure,
        Namespace::Signature => miniml_typing::Namespace::Signature,
        Namespace::Functor => miniml_typing::Namespace::Functor,
    }
}

impl<'a> Library<'a> {
    /// The names that a user's file has without asking, if they have been loaded.
    pub fn predefined(&self, dialect: Dialect) -> Option<&Basis<'a>> {
        match dialect {
            Dialect::Standard => self.standard.as_ref(),
            Dialect::Textbook => self.textbook.as_ref(),
        }
    }
}

impl<'a> Loader<'_, 'a> {
    /// The names that a user's file has without asking.
    pub fn predefined(&mut self, dialect: Dialect) -> Result<Basis<'a>> {
        match (self.library.predefined(dialect), dialect) {
            (Some(basis), _) => Ok(basis.clone()),
            (None, Dialect::Standard) => self.load_prelude(),
            (None, Dialect::Textbook) => self.load_textbook_prelude(),
        }
    }

    /// The names that the specification of the Basis Library binds, loaded or not.
    pub fn basis_names(&mut self) -> Result<Names<'a>> {
        let prelude = self.predefined(Dialect::Standard)?;
        let names = self.library.basis_names.get_or_insert_with(|| {
            let own =
                |namespace| prelude.names(namespace).into_iter().map(move |it| (namespace, it));
            let modules = miniml_stdlib::modules().iter().filter(|module| module.is_basis());
            let modules = modules.map(|module| (typing_namespace(module.namespace), module.name));
            let top_level = miniml_typing::Namespace::ALL.into_iter().flat_map(own);
            top_level.filter(|(_, name)| !matches!(*name, "use" | "load")).chain(modules).collect()
        });
        Ok(names.clone())
    }

    fn load_prelude(&mut self) -> Result<Basis<'a>> {
        let mut standard = self.elaborator.standard_basis();
        let mut privileged = standard.clone();
        privileged.extend(&self.elaborator.primitive_basis());
        let prelude =
            self.elaborate_library_file(PRELUDE, Dialect::Standard, privileged.clone())?;
        privileged.extend(&prelude);
        standard.extend(&prelude);
        standard.remove(miniml_typing::Namespace::Structure, "Prelude");
        self.library.privileged = privileged;
        Ok(self.library.standard.insert(standard).clone())
    }

    fn load_textbook_prelude(&mut self) -> Result<Basis<'a>> {
        let mut textbook = self.predefined(Dialect::Standard)?;
        let naturals = self.elaborator.textbook_basis();
        let mut privileged = self.library.privileged.clone();
        privileged.extend(&naturals);
        textbook.extend(&naturals);
        textbook.extend(&self.elaborate_library_file(
            TEXTBOOK_PRELUDE,
            Dialect::Textbook,
            privileged,
        )?);
        Ok(self.library.textbook.insert(textbook).clone())
    }

    /// Adds the library's module of this name to `basis`, unless that has one already.
    /// Says whether `basis` now has it.
    pub fn supply(
        &mut self,
        basis: &mut Basis<'a>,
        namespace: Namespace,
        name: &'a str,
        origin: Origin,
    ) -> Result<bool> {
        if basis.contains(typing_namespace(namespace), name) {
            return Ok(true);
        }
        match miniml_stdlib::find(namespace, name) {
            Some(file) if origin == Origin::Library || !file.is_internal() => {
                Ok(basis.import(&self.library_file(file)?, typing_namespace(namespace), name, name))
            }
            _ => Ok(false),
        }
    }

    fn library_file(&mut self, file: LibraryFile) -> Result<Basis<'a>> {
        if let Some(bindings) = self.library.files.get(file.path) {
            return Ok(bindings.clone());
        }
        if let Some(depth) = self.library.open.iter().position(|&path| path == file.path) {
            let cycle = self.library.open[depth..].iter().map(|&path| path.into());
            return Err(DriverError::Cycle(cycle.collect()).at(Span::default()));
        }
        self.predefined(Dialect::Standard)?;
        self.library.open.push(file.path);
        let basis = self.library.privileged.clone();
        let bindings = self.elaborate_library_file(file, Dialect::Standard, basis)?;
        self.library.open.pop();
        self.library.files.insert(file.path, bindings.clone());
        Ok(bindings)
    }

    fn elaborate_library_file(
        &mut self,
        file: LibraryFile,
        dialect: Dialect,
        basis: Basis<'a>,
    ) -> Result<Basis<'a>> {
        let elaborated = self.elaborate_privileged(file.path, file.text, dialect, basis)?;
        self.library_decls.extend(elaborated.decls);
        Ok(elaborated.bindings)
    }

    /// Elaborates text as a library file that also sees `extra`, but as a part of the entry.
    pub fn load_glue(
        &mut self,
        text: &str,
        extra: &Basis<'a>,
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        self.predefined(Dialect::Standard)?;
        let mut basis = self.library.privileged.clone();
        basis.extend(extra);
        let elaborated = self.elaborate_privileged("glue", text, Dialect::Standard, basis)?;
        self.decls.extend(elaborated.decls);
        scope.bind(&elaborated.bindings);
        Ok(())
    }

    fn elaborate_privileged(
        &mut self,
        path: &str,
        text: &str,
        dialect: Dialect,
        mut basis: Basis<'a>,
    ) -> Result<Elaborated<'a>> {
        let arena = self.arena;
        let name = format!("<library>/{path}");
        let source = self.add_source(name, text.into(), dialect, Origin::Library)?;
        let items = parse(arena, source, &mut Fixities::standard())?.items;
        for module in free_modules::analyse(items).free {
            // A name of the file's own can only come from an `open`.
            if miniml_stdlib::find(module.namespace, module.id.name).map(|f| f.path) != Some(path) {
                self.supply(&mut basis, module.namespace, module.id.name, Origin::Library)?;
            }
        }
        let elaborated = self.elaborator.elaborate(&basis, items, dialect, Origin::Library);
        if elaborated.failed() {
            return Err(Failure { cause: Cause::Invalid, diagnostics: elaborated.diagnostics });
        }
        Ok(elaborated)
    }
}
