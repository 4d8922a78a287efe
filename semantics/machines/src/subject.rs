//! The program that is to be shown, and its reading into the calculus.

use miniml_driver::Checked;
use miniml_syntax::{Diagnostic, SourceMap};
use miniml_typing::TypeTable;

use crate::calculus::{Feature, Program, Reading};

/// A program that has been read, and checked unless it is untyped.
pub enum Subject {
    Typed(Box<Checked>, TypeTable),
    Untyped(SourceMap),
    /// Untyped, and a name that nothing binds is a free variable.
    Open(SourceMap),
}

impl Subject {
    pub fn sources(&self) -> &SourceMap {
        match self {
            Self::Typed(checked, _) => &checked.sources,
            Self::Untyped(sources) | Self::Open(sources) => sources,
        }
    }

    /// The program in the calculus.
    pub fn read(&self) -> Result<Program, Box<Diagnostic>> {
        let reading = match self {
            Self::Typed(_, types) => Reading::Typed(types),
            Self::Untyped(_) => Reading::Untyped,
            Self::Open(_) => Reading::Open,
        };
        Program::read(self.sources(), reading)
    }

    /// The same, if it needs no more than the `features` of `user`, which an error names.
    pub fn read_for(&self, user: &str, features: &[Feature]) -> Result<Program, Box<Diagnostic>> {
        let program = self.read()?;
        program.restrict(user, features).map(|()| program)
    }
}
