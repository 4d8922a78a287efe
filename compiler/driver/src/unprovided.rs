//! Says plainly that a module of another implementation is not here, rather than that it is unbound.

use miniml_syntax::{Diagnostic, SourceMap, Span};
use rustc_hash::FxHashMap;

use crate::error::DriverError;
use crate::free_modules::FreeModule;

/// What the module of this name would give.
fn facility(name: &str) -> Option<&'static str> {
    Some(match name {
        "Signal" | "Signals" | "TimeLimit" => "signal handlers",
        "SysInfo" => "SML/NJ system information",
        "Windows" | "WINDOWS" => "Windows interface",
        "Thread" | "CML" | "RunCML" | "SyncVar" | "Mailbox" => "threads",
        "Foreign" | "CInterface" | "DynLinkage" | "Dynlib" => "foreign function interface",
        _ => return None,
    })
}

/// What the member of this long name would give, in a structure of which the library has a part.
fn facility_of_member(name: &str) -> Option<&'static str> {
    Some(match name {
        "MLton.Thread" | "MLton.Finalizable" => "threads",
        "MLton.Signal" | "MLton.Itimer" | "SMLofNJ.IntervalTimer" => "signal handlers",
        "MLton.Pointer" | "Unsafe.CInterface" => "foreign function interface",
        "MLton.World" | "SMLofNJ.exportML" | "PolyML.export" | "PolyML.SaveState" => "heap images",
        "PolyML.Compiler" | "PolyML.compiler" | "PolyML.make" => "compiler in a running program",
        "Unsafe.cast" | "Unsafe.Object" => "unchecked access to values",
        _ => return None,
    })
}

/// The long name that ends with the identifier at `span`.
fn long_name(sources: &SourceMap, span: Span) -> Option<&str> {
    let file = sources.file(span)?;
    let text = file.text.get(..(span.end - file.base) as usize)?;
    text.rsplit(|c: char| !c.is_ascii_alphanumeric() && !"._'".contains(c)).next()
}

/// Rewrites each error that points at one of the `missing` modules, or at a member that the library
/// lacks, if it is a known one.
pub(crate) fn explain(
    diagnostics: &mut [Diagnostic],
    missing: &[FreeModule<'_>],
    sources: &SourceMap,
) {
    let known: FxHashMap<_, _> = missing
        .iter()
        .filter_map(|module| Some((module.id.span, (module.id.name, facility(module.id.name)?))))
        .collect();
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error()) {
        let Some(span) = diagnostic.primary.as_ref().map(|label| label.span) else { continue };
        let is_unbound = ["E0301", "E0401"].contains(&diagnostic.code.to_string().as_str());
        let member = || {
            let name = long_name(sources, span).filter(|_| is_unbound)?;
            Some((name, facility_of_member(name)?))
        };
        if let Some((name, facility)) = known.get(&span).copied().or_else(member) {
            *diagnostic = DriverError::Unprovided { name: name.into(), facility }.describe(span);
        }
    }
}
