//! ML Basis files. Each phrase is obeyed as it is read.
//!
//! ```text
//! dec ::= PATH | local dec in dec end | ann STRING+ in dec end | open NAME+
//!       | basis NAME = exp (and ...) | (structure | signature | functor) NAME [= NAME] (and ...)
//! exp ::= NAME | bas dec end | let dec in exp end
//! ```

use std::path::Path;

use miniml_stdlib::Namespace;
use miniml_syntax::ast::Id;
use miniml_syntax::{Diagnostic, Dialect, MAX_NESTING, with_stack};
use miniml_typing::Basis;

use super::words::{Words, unquote};
use super::{namespace_of, path_variables};
use crate::error::{DriverError, Result};
use crate::files::Request;
use crate::loader::Loader;
use crate::scope::{Exports, Scope};

const KEYWORDS: [&str; 12] = [
    "and",
    "ann",
    "bas",
    "basis",
    "end",
    "functor",
    "in",
    "let",
    "local",
    "open",
    "signature",
    "structure",
];

impl<'a> Loader<'_, 'a> {
    /// An `.mlb` file sees nothing of the file that names it.
    pub fn load_mlb(&mut self, request: &Request) -> Result<Exports<'a>> {
        let (text, base) = self.read_project(request)?;
        let words = Words::new(text, base, &[';', '='])?;
        let mut reader = Reader { loader: self, words, directory: request.directory(), depth: 0 };
        let mut scope = Scope::new();
        reader.decs(&mut scope)?;
        if !reader.words.at_end() {
            return Err(reader.words.expected("a file or a declaration"));
        }
        Ok(scope.exports())
    }
}

struct Reader<'r, 's, 'a> {
    loader: &'r mut Loader<'s, 'a>,
    words: Words<'a>,
    directory: &'r Path,
    depth: u32,
}

impl<'a> Reader<'_, '_, 'a> {
    fn decs(&mut self, scope: &mut Scope<'a>) -> Result<()> {
        loop {
            let word = self.words.peek();
            if self.words.eat("local") {
                let exports = self.local(scope, Self::exports_of_decs)?;
                scope.open(&exports);
            } else if self.words.eat("ann") {
                self.annotated(scope)?;
            } else if self.words.eat("basis") {
                self.basis_binds(scope)?;
            } else if self.words.eat("open") {
                self.open(scope)?;
            } else if let Some(namespace) = namespace_of(word.name) {
                self.words.advance();
                self.module_binds(namespace, scope)?;
            } else if word.name.contains(['.', '"', '/', '$']) {
                self.words.advance();
                self.file(word, scope)?;
            } else if !self.words.eat(";") {
                return Ok(());
            }
        }
    }

    fn nested<T>(&mut self, phrase: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            return Err(DriverError::TooDeep.at(self.words.peek().span));
        }
        self.depth += 1;
        let phrase = with_stack(|| phrase(self))?;
        self.depth -= 1;
        self.words.expect("end", "a file, a declaration or `end`")?;
        Ok(phrase)
    }

    fn inner_scope(&mut self, outer: &mut Scope<'a>) -> Result<Scope<'a>> {
        // Otherwise each of many inner scopes would build the same view for itself.
        outer.view(Dialect::Standard, &self.loader.predefined(Dialect::Standard)?);
        Ok(outer.inner())
    }

    fn exports_of_decs(&mut self, outer: &mut Scope<'a>) -> Result<Exports<'a>> {
        let mut scope = self.inner_scope(outer)?;
        self.decs(&mut scope)?;
        Ok(scope.exports())
    }

    /// `dec in body end`, of which only the body is exported.
    fn local(
        &mut self,
        outer: &mut Scope<'a>,
        body: fn(&mut Self, &mut Scope<'a>) -> Result<Exports<'a>>,
    ) -> Result<Exports<'a>> {
        self.nested(|this| {
            let mut scope = this.inner_scope(outer)?;
            this.decs(&mut scope)?;
            this.words.expect("in", "a file, a declaration or `in`")?;
            body(this, &mut scope)
        })
    }

    /// Most annotations are MLton's own settings, and have no effect here.
    fn annotated(&mut self, scope: &mut Scope<'a>) -> Result<()> {
        let (outer, mut ignored) = (self.loader.has_line_comments, Vec::new());
        while self.words.peek().name.starts_with('"') {
            let annotation = unquote(self.words.advance().name);
            match annotation.split_whitespace().collect::<Vec<_>>()[..] {
                ["allowLineComments" | "allowSuccessorML", ref switch @ ..] => {
                    self.loader.has_line_comments = switch != ["false"];
                }
                ["nonexhaustiveMatch", "ignore"] => ignored.push("W0301"),
                ["redundantMatch", "ignore"] => ignored.push("W0302"),
                _ => {}
            }
        }
        self.words.expect("in", "an annotation or `in`")?;
        let earlier = self.loader.warnings.len();
        self.nested(|this| this.decs(scope))?;
        self.loader.has_line_comments = outer;
        if !ignored.is_empty() {
            let is_ignored =
                |warning: &mut Diagnostic| ignored.contains(&&*warning.code.to_string());
            self.loader.warnings.extract_if(earlier.., is_ignored).for_each(drop);
        }
        Ok(())
    }

    fn basis_binds(&mut self, scope: &mut Scope<'a>) -> Result<()> {
        let mut binds = Vec::new();
        while binds.is_empty() || self.words.eat("and") {
            let name = self.words.name()?;
            self.words.expect("=", "`=`")?;
            binds.push((name, self.basis_exp(scope)?));
        }
        for (id, exports) in binds {
            scope.name_basis(id.name, self.loader.named_bases.len());
            self.loader.named_bases.push(exports);
        }
        Ok(())
    }

    fn basis_exp(&mut self, scope: &mut Scope<'a>) -> Result<Exports<'a>> {
        if self.words.eat("bas") {
            self.nested(|this| this.exports_of_decs(scope))
        } else if self.words.eat("let") {
            self.local(scope, Self::basis_exp)
        } else {
            self.named_basis(scope)
        }
    }

    fn named_basis(&mut self, scope: &Scope<'a>) -> Result<Exports<'a>> {
        let Id { name, span } = self.words.name()?;
        match scope.bases.get(name) {
            Some(&index) => Ok(self.loader.named_bases[index].clone()),
            None => Err(DriverError::Undefined { what: "basis", name: name.into() }.at(span)),
        }
    }

    fn open(&mut self, scope: &mut Scope<'a>) -> Result<()> {
        let mut bases = vec![self.named_basis(scope)?];
        while self.words.at_name() && !KEYWORDS.contains(&self.words.peek().name) {
            bases.push(self.named_basis(scope)?);
        }
        bases.iter().for_each(|exports| scope.open(exports));
        Ok(())
    }

    fn module_binds(&mut self, namespace: Namespace, scope: &mut Scope<'a>) -> Result<()> {
        let mut bindings = Basis::default();
        loop {
            let id = self.words.name()?;
            let original = if self.words.eat("=") { self.words.name()? } else { id };
            self.loader.export(&mut bindings, &scope.bindings, namespace, original, id.name)?;
            if !self.words.eat("and") {
                scope.bind(&bindings);
                return Ok(());
            }
        }
    }

    fn file(&mut self, Id { name, span }: Id<'a>, scope: &mut Scope<'a>) -> Result<()> {
        let path = path_variables::expand(&unquote(name), self.loader.options);
        let path = path.map_err(|error| error.at(span))?;
        match path.strip_prefix("$(SML_LIB)") {
            Some("/basis/basis.mlb" | "/basis/basis-2002.mlb") => {
                self.loader.basis_names().map(|names| scope.restore(&names))
            }
            Some(_) => {
                self.loader.accept_anchored(&path, span);
                Ok(())
            }
            None => {
                self.loader.load_file(&Request { path: self.directory.join(path), span }, scope)
            }
        }
    }
}
