//! `$(NAME)` in the paths of an `.mlb` file.

use std::env::{self, consts};

use crate::LoadOptions;
use crate::error::DriverError;

/// Stays in a path as it is, and stands for the libraries that are built in.
const LIBRARIES: &str = "$(SML_LIB)";
/// How many variables one path may use, those in the values of others included.
const MAX_USES: usize = 100;

/// `path` with a value for each variable: from the options, or else from the environment, or else
/// a predefined one.
pub(super) fn expand(path: &str, options: &LoadOptions) -> Result<String, DriverError> {
    let (mut path, mut uses) = (path.to_owned(), 0);
    while let Some((before, rest)) = path.split_once("$(").filter(|_| !path.starts_with(LIBRARIES))
    {
        let (name, after) = rest.split_once(')').ok_or(DriverError::Unclosed("path variable"))?;
        uses += 1;
        if uses > MAX_USES {
            return Err(DriverError::EndlessVariable(name.into()));
        }
        path = [before, &value(name, options)?, after].concat();
    }
    Ok(path)
}

fn value(name: &str, options: &LoadOptions) -> Result<String, DriverError> {
    let given = options.path_variables.iter().rfind(|(own, _)| own == name).map(|it| it.1.clone());
    let from_environment = || env::var(name).ok().filter(|_| !options.sandbox);
    given.or_else(from_environment).or_else(|| predefined(name).map(String::from)).ok_or_else(
        || match options.sandbox {
            true => DriverError::SandboxedVariable,
            false => DriverError::PathVariable(name.into()),
        },
    )
}

/// The variables that MLton defines, with its spellings.
fn predefined(name: &str) -> Option<&'static str> {
    Some(match (name, consts::OS, consts::ARCH) {
        ("TARGET_OS", "macos", _) => "darwin",
        ("TARGET_OS", "windows", _) => "mingw",
        ("TARGET_OS", os, _) => os,
        ("TARGET_ARCH", _, "x86_64") => "amd64",
        ("TARGET_ARCH", _, "aarch64") => "arm64",
        ("TARGET_ARCH", _, architecture) => architecture,
        ("DEFAULT_CHAR", ..) => "char8",
        ("DEFAULT_INT", ..) => "int64",
        ("DEFAULT_REAL", ..) => "real64",
        ("DEFAULT_WORD", ..) => "word64",
        _ => return None,
    })
}
