//! Says plainly that a module of another implementation is not here, rather than that it is unbound.

use miniml_syntax::Diagnostic;
use rustc_hash::FxHashMap;

use crate::error::DriverError;
use crate::free_modules::FreeModule;

/// What the module of this name would give.
fn facility(name: &str) -> Option<&'static str> {
    Some(match name {
        "Signal" | "Signals" => "signal handlers",
        "SysInfo" => "SML/NJ system information",
        "Windows" | "WINDOWS" => "Windows interface",
        "Thread" | "CML" | "RunCML" | "SyncVar" | "Mailbox" => "threads",
        "Foreign" | "CInterface" | "DynLinkage" | "Dynlib" => "foreign function interface",
        _ if name.starts_with("MLton") || name.starts_with("MLTON") => "MLton extensions",
        _ => return None,
    })
}

/// Rewrites each error that points at one of the `missing` modules, if it is a known one.
pub(crate) fn explain(diagnostics: &mut [Diagnostic], missing: &[FreeModule<'_>]) {
    let known: FxHashMap<_, _> = missing
        .iter()
        .filter_map(|module| Some((module.id.span, (module.id.name, facility(module.id.name)?))))
        .collect();
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error()) {
        if let Some(label) = &diagnostic.primary
            && let Some(&(name, facility)) = known.get(&label.span)
        {
            *diagnostic =
                DriverError::Unprovided { name: name.into(), facility }.describe(label.span);
        }
    }
}
