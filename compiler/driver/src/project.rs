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

    /// Notes that another system's library is missing, unless ours, which is always there, stands in.
    pub fn accept_anchored(&mut self, path: &str, span: Span) {
        if !ANCHORS.iter().any(|prefix| path.starts_with(prefix)) {
            let error = DriverError::Unprovided { name: path.into(), facility: "such library" };
            self.missing.add(vec![error.describe(span)]);
        }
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

/// How the paths start that lead to a library of MLton or SML/NJ for which ours stands in.
const ANCHORS: &[&str] = &[
    "$(SML_LIB)/basis/",
    "$(SML_LIB)/mlyacc-lib/",
    "$(SML_LIB)/smlnj-lib/PP/",
    "$(SML_LIB)/smlnj-lib/Util/",
    "$(SML_LIB)/smlnj-lib/smlnj-lib.mlb",
    "$/basis",
    "$/ml-yacc-lib.cm",
    "$/pp-lib.cm",
    "$/smlnj-lib.cm",
    "$SMLNJ-BASIS/",
    "$SMLNJ-LIB/PP/",
    "$SMLNJ-LIB/Util/",
    "$SMLNJ-ML-YACC-LIB/",
    "$basis.cm",
    "$ml-yacc-lib.cm",
    "$pp-lib.cm",
    "$smlnj-lib.cm",
    "$smlnj/basis/",
    "$smlnj/cm.cm",
    "$smlnj/cm/cm.cm",
    "$smlnj/ml-yacc/",
    "$smlnj/smlnj-lib/pp-lib.cm",
    "$smlnj/smlnj-lib/smlnj-lib.cm",
    // It turns on backtraces, which miniml always has.
    "$smlnj-tdp/back-trace.cm",
];
