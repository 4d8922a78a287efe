//! Compiles to verified bytecode, in memory or in a file that appears whole or not at all.

use std::fs;
use std::path::{Path, PathBuf};

use miniml_bytecode::Verified;
use miniml_driver::Checked;
use miniml_launch::{self as launch, Ending, Failure};

use crate::args::{LevelArgs, SourceArgs};
use crate::report;
use crate::sources::{STANDARD_INPUT, is_named_as_source};

pub fn to_memory(checked: &Checked, level: LevelArgs) -> Result<Verified, Failure> {
    let module = checked
        .compile(&level.options())
        .map_err(|error| report::rejected(&error, &checked.sources))?;
    launch::verify_compiled(module)
}

pub fn to_file(
    sources: &SourceArgs,
    output: Option<PathBuf>,
    standalone: bool,
    level: LevelArgs,
) -> Ending {
    let extension = if standalone { std::env::consts::EXE_EXTENSION } else { "mbc" };
    let last = sources.files.last().filter(|&file| file != STANDARD_INPUT);
    let Some(path) = output.or_else(|| Some(last?.with_extension(extension))) else {
        return Err(Failure::Usage("the program is in no file, so name the output with -o".into()));
    };
    let checked = sources.check_to_build(false)?;
    let target = output_path(&path, &checked.files, "-o")?;
    let bytes = to_memory(&checked, level)?.module().to_bytes();
    let write = if standalone { launch::write_standalone } else { launch::write_whole };
    write(&target, &bytes).map_err(|error| Failure::Write { path, error })?;
    Ok(0)
}

/// The file to replace for `path`, which `option` gave, unless that would lose a source.
pub fn output_path(path: &Path, sources: &[PathBuf], option: &str) -> Result<PathBuf, Failure> {
    // Through a symbolic link, it is the file behind it that is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let is_target = |source| fs::canonicalize(source).is_ok_and(|source| source == target);
    if is_named_as_source(path) || is_named_as_source(&target) || sources.iter().any(is_target) {
        let path = path.display();
        return Err(Failure::Usage(format!(
            "`{path}` names a source file; choose another with {option}"
        )));
    }
    Ok(target)
}
