//! Puts diagnostics into the form that was asked for: text for people, or JSON for editors.

use std::io::{self, IsTerminal};

use miniml_syntax::{Colour, Diagnostic, Label, SourceMap, Span};
use serde_json::{Value, json};

/// The form of errors and warnings on standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MessageFormat {
    #[default]
    Human,
    /// An object on a line for each.
    Json,
}

impl MessageFormat {
    pub fn render(self, diagnostics: &[Diagnostic], sources: &SourceMap) -> String {
        let one = |diagnostic: &Diagnostic| match self {
            Self::Human => diagnostic.render(sources, terminal_colour()),
            Self::Json => to_json(diagnostic, sources).to_string(),
        };
        diagnostics.iter().map(one).collect::<Vec<_>>().join("\n")
    }
}

/// Diagnostics are coloured only on a terminal, and never under `NO_COLOR`.
pub fn terminal_colour() -> Colour {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_able = || std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb");
    if io::stderr().is_terminal() && !refused && is_able() { Colour::Always } else { Colour::Never }
}

fn to_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let label = |Label { span, message }: &Label| {
        let span = sources.original(*span);
        let (start, end) =
            (sources.locate(span)?, sources.locate(Span { start: span.end, ..span })?);
        Some(json!({
            "file": start.file.name,
            "start": { "line": start.line, "column": start.column },
            "end": { "line": end.line, "column": end.column },
            "message": message,
        }))
    };
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code.to_string(),
        "message": diagnostic.message,
        "primary": diagnostic.primary.as_ref().and_then(label),
        "secondary": diagnostic.secondary.iter().filter_map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "rendered": diagnostic.render(sources, Colour::Never),
    })
}
