//! A whole program, from its inputs to Core and on to bytecode.

use std::fmt;
use std::path::PathBuf;

use bumpalo::Bump;
use miniml_backend::{Options, Point};
use miniml_bytecode::Module;
use miniml_core::{Program, Unit};
use miniml_syntax::{Colour, Diagnostic, SourceMap};
use miniml_typing::TypeTable;

use crate::{Cause, Entry, Failure, Input, LoadOptions, Session, rounding, unused};

/// A well-typed program, with the part of the library that it reaches.
#[derive(Debug)]
pub struct Checked {
    pub sources: SourceMap,
    pub program: Program,
    pub unit: Unit,
    pub warnings: Vec<Diagnostic>,
    /// The canonical path of each file that was read.
    pub files: Vec<PathBuf>,
}

/// A program that was not accepted, with the sources that its diagnostics speak of.
#[derive(Debug)]
pub struct Refusal {
    pub cause: Cause,
    pub diagnostics: Vec<Diagnostic>,
    pub sources: SourceMap,
}

/// Parses and type-checks `inputs`, each in the scope of those before it.
pub fn check(inputs: &[Input]) -> Result<Checked, Refusal> {
    LoadOptions::default().check(inputs)
}

impl LoadOptions {
    /// As [`check`], under these options.
    pub fn check(&self, inputs: &[Input]) -> Result<Checked, Refusal> {
        self.check_and(inputs, |_| (), |_, _| ()).map(|(checked, ())| checked)
    }

    /// Also gives each top-level binding with its type.
    pub fn check_and_describe(&self, inputs: &[Input]) -> Result<(Checked, Vec<String>), Refusal> {
        self.check_and(inputs, |_| (), |session, entry| session.describe(entry))
    }

    /// Also gives the type of each phrase and the declaration of each name.
    pub fn check_with_table(&self, inputs: &[Input]) -> Result<(Checked, TypeTable), Refusal> {
        self.check_and(inputs, |it| it.start_recording(), |it, _| it.finish_recording())
    }

    fn check_and<T>(
        &self,
        inputs: &[Input],
        prepare: impl FnOnce(&mut Session),
        inspect: impl for<'a> FnOnce(&mut Session<'a>, &Entry<'a>) -> T,
    ) -> Result<(Checked, T), Refusal> {
        let arena = Bump::new();
        let mut session = Session::new(&arena);
        session.set_options(self.clone());
        prepare(&mut session);
        match session.enter(inputs) {
            Ok(entry) => {
                let inspected = inspect(&mut session, &entry);
                let Entry { decls, warnings, files, .. } = entry;
                let (sources, mut program) = session.finish();
                let decls = unused::remove(decls, &program, &sources);
                rounding::settle(&mut program, &decls);
                let unit = Unit { decls, ..Unit::default() };
                Ok((Checked { sources, program, unit, warnings, files }, inspected))
            }
            Err(Failure { cause, diagnostics }) => {
                Err(Refusal { cause, diagnostics, sources: session.finish().0 })
            }
        }
    }
}

impl Checked {
    /// Runs the back end.
    pub fn compile(&self, options: &Options) -> Result<Module, Box<Diagnostic>> {
        miniml_backend::compile(&self.program, &self.unit, &self.sources, options)
            .map_err(|error| Box::new(error.diagnostic()))
    }

    /// The program as text at a point between the passes; `None` if that is never reached.
    pub fn dump(&self, options: &Options, after: Point) -> Option<String> {
        miniml_backend::dump(&self.program, &self.unit, options, after)
    }

    pub fn render_warnings(&self, colour: Colour) -> String {
        render(&self.warnings, &self.sources, colour)
    }
}

impl Refusal {
    pub fn render(&self, colour: Colour) -> String {
        render(&self.diagnostics, &self.sources, colour)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Colour::Never))
    }
}

impl std::error::Error for Refusal {}

fn render(diagnostics: &[Diagnostic], sources: &SourceMap, colour: Colour) -> String {
    let texts: Vec<_> = diagnostics.iter().map(|each| each.render(sources, colour)).collect();
    texts.join("\n")
}
