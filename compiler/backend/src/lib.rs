//! The back end of miniml: a unit of Core to a bytecode module.
//!
//! Core is lowered to A-normal form with join points (`lower`), optimised (`optimise`), fitted to
//! the machine (`select`, `closure`, `hoist`, `sink`), and given registers and opcodes (`codegen`).
//! `pipeline` holds the order of the passes.

mod closure;
mod codegen;
mod flow;
mod hoist;
mod ir;
mod lower;
mod optimise;
mod peel;
mod pipeline;
mod ranges;
mod select;
mod sink;

use std::ops::ControlFlow;

use miniml_bytecode::Module;
use miniml_core::{Program, Unit};
use miniml_syntax::{Diagnostic, SourceMap};

pub use self::pipeline::{PASSES, Point};
use self::pipeline::{Pipeline, Stop};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub optimise: bool,
    /// Checks the intermediate form after every pass. On by default in a debug build.
    pub check: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { optimise: true, check: cfg!(debug_assertions) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum BackendError {
    #[error("`{function}` keeps too many values at once for a frame of the machine")]
    FrameTooLarge { function: String },
    #[error("the compiler's pass `{pass}` went wrong: {fault}")]
    Miscompiled { pass: &'static str, fault: String },
}

impl BackendError {
    pub fn diagnostic(&self) -> Diagnostic {
        match self {
            Self::FrameTooLarge { .. } => {
                Diagnostic::error(501, self).help("split it into smaller functions")
            }
            Self::Miscompiled { .. } => {
                Diagnostic::error(502, self).note("this is a fault in miniml, not in your program")
            }
        }
    }
}

/// Compiles a well-typed unit. `sources` gives the line table its positions.
pub fn compile(
    program: &Program,
    unit: &Unit,
    sources: &SourceMap,
    options: &Options,
) -> Result<Module, BackendError> {
    let mut pipeline = Pipeline::new(lower::lower(program, unit), options, None);
    match pipeline.run() {
        ControlFlow::Break(Stop::Failed(error)) => Err(error),
        _ => codegen::generate(&pipeline.program, sources),
    }
}

/// The unit as text, at a point between the passes; `None` if that is never reached.
pub fn dump(program: &Program, unit: &Unit, options: &Options, after: Point) -> Option<String> {
    let mut pipeline = Pipeline::new(lower::lower(program, unit), options, Some(after));
    matches!(pipeline.run(), ControlFlow::Break(Stop::Reached))
        .then(|| pipeline.program.to_string())
}
