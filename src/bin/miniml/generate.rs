//! `miniml lex` and `miniml yacc`: write the generated files beside their specification.

use std::path::Path;

use miniml_driver::{Tool, ToolOutput};
use miniml_launch::{self as launch, Ending, Failure};

use crate::report;

pub fn run(tool: Tool, specification: &Path) -> Ending {
    let ToolOutput { files, warnings, sources } =
        tool.run(specification).map_err(report::refused)?;
    report::warn_of(&warnings, &sources);
    for (path, text) in files {
        launch::write_whole(&path, text.as_bytes())
            .map_err(|error| Failure::Write { path, error })?;
    }
    Ok(0)
}
