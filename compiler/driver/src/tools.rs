//! Runs the lexer and parser generators, and turns what they find wrong into diagnostics.

use std::fs::File;
use std::ops::Range;
use std::path::{Path, PathBuf};

use miniml_generators::{Generated, Problem, ProblemKind};
use miniml_syntax::{Diagnostic, Dialect, Origin, SourceFile, SourceMap, Span};

use crate::error::{DriverError, DriverWarning, Result};
use crate::files::{extension, read_text};
use crate::{Cause, Failure, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Lex,
    Yacc,
}

/// The files that a tool makes of a specification. None has been written.
#[derive(Debug)]
pub struct ToolOutput {
    pub files: Vec<(PathBuf, String)>,
    pub warnings: Vec<Diagnostic>,
    pub sources: SourceMap,
}

pub(crate) struct Products {
    /// One for each of [`Tool::outputs`].
    pub modules: Vec<Generated>,
    pub description: Option<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Tool {
    /// The one that reads files with this extension.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "lex" | "l" => Some(Self::Lex),
            "grm" | "y" => Some(Self::Yacc),
            _ => None,
        }
    }

    /// The sources that it makes of the specification at `path`, in the order to load them.
    pub(crate) fn outputs(self, path: &Path) -> Vec<PathBuf> {
        let extensions: &[_] = if self == Self::Lex { &["sml"] } else { &["sig", "sml"] };
        extensions.iter().map(|extension| path.with_added_extension(extension)).collect()
    }

    /// Reads the specification at `path`, whatever its extension.
    pub fn run(self, path: &Path) -> std::result::Result<ToolOutput, Refusal> {
        let mut sources = SourceMap::default();
        match self.read_and_generate(path, &mut sources) {
            Ok(Products { modules, description, warnings }) => {
                let texts = modules.into_iter().map(|module| module.text);
                let description = description.map(|text| (path.with_added_extension("desc"), text));
                let files = self.outputs(path).into_iter().zip(texts).chain(description).collect();
                Ok(ToolOutput { files, warnings, sources })
            }
            Err(Failure { cause, diagnostics }) => Err(Refusal { cause, diagnostics, sources }),
        }
    }

    fn read_and_generate(self, path: &Path, sources: &mut SourceMap) -> Result<Products> {
        let (name, nowhere) = (path.display().to_string(), Span::default());
        let text = read_text(File::open(path), &name, nowhere)?;
        let added = sources.add(name.clone(), text, Dialect::Standard, Origin::User);
        self.generate(added.ok_or_else(|| DriverError::TooLarge(name).at(nowhere))?)
    }

    pub(crate) fn generate(self, specification: &SourceFile) -> Result<Products> {
        let describe_all = |problems: Vec<Problem>| {
            problems.into_iter().map(|problem| describe(problem, specification.base)).collect()
        };
        let products = match self {
            Self::Lex => miniml_generators::lex(&specification.text).map(|lexer| Products {
                modules: vec![lexer.structure],
                description: None,
                warnings: describe_all(lexer.warnings),
            }),
            Self::Yacc => miniml_generators::yacc(&specification.text).map(|parser| Products {
                modules: vec![parser.signature, parser.structure],
                description: parser.description,
                warnings: describe_all(parser.warnings),
            }),
        };
        products
            .map_err(|errors| Failure { cause: Cause::Invalid, diagnostics: describe_all(errors) })
    }
}

fn describe(Problem { kind, message, place, related, notes }: Problem, base: u32) -> Diagnostic {
    let span = |bytes: Range<usize>| Span {
        start: base + bytes.start as u32,
        end: base + bytes.end as u32,
    };
    let diagnostic = match kind {
        ProblemKind::Malformed => DriverError::Specification(message).describe(span(place)),
        ProblemKind::TooLarge => DriverError::SpecificationTooLarge(message).describe(span(place)),
        ProblemKind::Conflict => DriverWarning::Conflict(message).at(span(place), ""),
        ProblemKind::Unused => DriverWarning::UnusedRule(message).at(span(place), ""),
        ProblemKind::Suspicious => DriverWarning::Suspicious(message).at(span(place), ""),
    };
    let labelled =
        related.into_iter().fold(diagnostic, |it, (place, label)| it.secondary(span(place), label));
    notes.into_iter().fold(labelled, Diagnostic::note)
}
