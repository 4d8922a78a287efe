//! Tells of the compiler's diagnostics, in the form that the command line has chosen.

use std::slice;
use std::sync::OnceLock;

use miniml_driver::{Cause, Checked, MessageFormat, Refusal};
use miniml_launch::{self as launch, Failure};
use miniml_syntax::{Diagnostic, SourceMap};

static FORMAT: OnceLock<MessageFormat> = OnceLock::new();

/// Makes this the form of all that the process reports.
pub fn adopt(format: MessageFormat) {
    FORMAT.get_or_init(|| format);
}

pub fn format() -> MessageFormat {
    FORMAT.get().copied().unwrap_or_default()
}

pub fn warn(checked: &Checked) {
    warn_of(&checked.warnings, &checked.sources);
}

pub fn warn_of(warnings: &[Diagnostic], sources: &SourceMap) {
    if !warnings.is_empty() {
        launch::note(format().render(warnings, sources).trim_end());
    }
}

/// A large program may have thousands of warnings, which would bury its output.
pub fn warn_briefly(checked: &Checked) {
    const SHOWN: usize = 5;
    let Checked { warnings, sources, .. } = checked;
    if warnings.len() <= SHOWN || format() == MessageFormat::Json {
        return warn(checked);
    }
    let (first, count) = (format().render(&warnings[..SHOWN], sources), warnings.len());
    launch::note(format_args!(
        "{first}\nThese are the first {SHOWN} of {count} warnings. `miniml check` shows them all."
    ));
}

pub fn refused(Refusal { cause, diagnostics, sources }: Refusal) -> Failure {
    let mut rendered = format().render(&diagnostics, &sources);
    let error = diagnostics.iter().find(|each| each.is_error() && each.primary.is_some());
    if let (MessageFormat::Human, Some(error)) = (format(), error) {
        rendered += &format!("\nFor more, run `miniml explain {}`.", error.code);
    }
    Failure::Diagnosed { rendered, unreadable: cause == Cause::Unreadable }
}

/// The failure of a phase that comes after the type checker.
pub fn rejected(error: &Diagnostic, sources: &SourceMap) -> Failure {
    Failure::diagnosed(format().render(slice::from_ref(error), sources))
}
