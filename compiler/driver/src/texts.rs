//! Reads sources and does no more, for the tools that need no types.

use std::fs::File;

use miniml_host::standard::Stdin;
use miniml_syntax::{Dialect, Origin, SourceMap, Span};

use crate::error::{DriverError, Result};
use crate::files::{Format, read_text};
use crate::{Failure, Input, Refusal, decode};

/// The decoded text of each input. Neither `use` nor a project file is followed.
pub fn read(inputs: &[Input]) -> std::result::Result<SourceMap, Refusal> {
    let mut sources = SourceMap::default();
    match inputs.iter().try_for_each(|input| add(input, &mut sources)) {
        Ok(()) => Ok(sources),
        Err(Failure { cause, diagnostics }) => Err(Refusal { cause, diagnostics, sources }),
    }
}

fn add(input: &Input, sources: &mut SourceMap) -> Result<()> {
    let nowhere = Span::default();
    let (name, text, dialect) = match input {
        Input::File(path) => {
            let name = path.display().to_string();
            let dialect =
                if let Format::Source(own) = Format::of(path) { own } else { Dialect::Standard };
            (name.clone(), read_text(File::open(path), &name, nowhere)?, dialect)
        }
        Input::Text { name, text, dialect } => {
            (name.clone(), decode::normalise_newlines(text.into()), *dialect)
        }
        Input::Stdin(dialect) => {
            ("<stdin>".to_owned(), read_text(Ok(Stdin::lock()), "<stdin>", nowhere)?, *dialect)
        }
    };
    let added = sources.add(name.clone(), text, dialect, Origin::User);
    added.map(|_| ()).ok_or_else(|| DriverError::TooLarge(name).at(nowhere))
}
