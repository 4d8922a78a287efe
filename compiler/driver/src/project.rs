//! Project files: MLton's `.mlb` and SML/NJ's `.cm`.

mod cm;
mod cm_conditions;
mod cm_exports;
mod cm_expression;
mod cm_members;
mod cm_order;
mod cm_syntax;
mod mlb;
mod path_variables;
mod words;

use miniml_stdlib::Namespace;
use miniml_syntax::ast::Id;
use miniml_syntax::{Dialect, Origin, Span};
use miniml_typing::Basis;

use crate::error::{DriverError, Result};
use crate::files::Request;
use crate::library::typing_namespace;
use crate::loader::Loader;

const NAMESPACES: [Namespace; 3] = [Namespace::Structure, Namespace::Signature, Namespace::Functor];

impl<'a> Loader<'_, 'a> {
    /// The text of a project file, and its offset among the sources.
    fn read_project(&mut self, request: &Request) -> Result<(&'a str, u32)> {
        let (arena, text) = (self.arena, self.files.read(request)?);
        let file = self.add_source(request.name(), text, Dialect::Standard, Origin::User)?;
        Ok((arena.alloc_str(&file.text), file.base))
    }

    /// Gives `exports` the module `original`, of `from` or else of the library, as `name`.
    fn export(
        &mut self,
        exports: &mut Basis<'a>,
        from: &Basis<'a>,
        namespace: Namespace,
        original: Id<'a>,
        name: &'a str,
    ) -> Result<()> {
        let mut from = from.clone();
        self.supply(&mut from, namespace, original.name, Origin::User)?;
        if exports.import(&from, typing_namespace(namespace), original.name, name) {
            return Ok(());
        }
        let what = keyword(namespace);
        Err(DriverError::Undefined { what, name: original.name.into() }.at(original.span))
    }
}

fn keyword(namespace: Namespace) -> &'static str {
    match namespace {
        Namespace::Structure => "structure",
        Namespace::Signature => "signature",
        Namespace::Functor => "functor",
    }
}

fn namespace_of(word: &str) -> Option<Namespace> {
    NAMESPACES.into_iter().find(|&namespace| keyword(namespace) == word)
}

/// Accepts a path into the library of MLton or SML/NJ if ours, which is always there, stands in.
pub(crate) fn check_anchored(path: &str, span: Span) -> Result<()> {
    const STANDARD: &[&str] = &[
        "$(SML_LIB)/basis/",
        "$(SML_LIB)/smlnj-lib/Util/",
        "$(SML_LIB)/smlnj-lib/smlnj-lib.mlb",
        "$/basis",
        "$/smlnj-lib.cm",
        "$SMLNJ-BASIS/",
        "$SMLNJ-LIB/Util/",
        "$basis.cm",
        "$smlnj-lib.cm",
        "$smlnj/basis/",
        "$smlnj/smlnj-lib/smlnj-lib.cm",
        // It turns on backtraces, which miniml always has.
        "$smlnj-tdp/back-trace.cm",
    ];
    if STANDARD.iter().any(|prefix| path.starts_with(prefix)) {
        return Ok(());
    }
    let facility = "libraries but the Basis and the utilities of SML/NJ";
    Err(DriverError::Unprovided { name: path.into(), facility }.at(span))
}
