//! `check --watch`: checks a program again whenever one of its files changes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use miniml_driver::{Cause, Input, LoadOptions, MessageFormat};
use miniml_launch::{self as launch, Ending, Failure};
use miniml_syntax::{Origin, SourceMap};
use serde_json::json;

use crate::args::SourceArgs;
use crate::report;

const INTERVAL: Duration = Duration::from_millis(150);

/// What a change to a file or a folder changes. One that is missing has none.
type Stamp = Option<(SystemTime, u64)>;

/// Goes on until the process is ended.
pub fn run(sources: &SourceArgs, types: bool) -> Ending {
    let inputs = sources.inputs()?;
    if inputs.iter().any(|input| matches!(input, Input::Stdin(_))) {
        return Err(Failure::Usage("standard input cannot be watched".to_owned()));
    }
    let mut paths = sources.files.clone();
    loop {
        // Stamps are taken first where they can be, so that a change during the check is noticed.
        let before: BTreeMap<_, _> = paths.iter().map(|path| (path.clone(), stamp(path))).collect();
        let is_sound;
        (paths, is_sound) = check(&sources.loading.options(false), &inputs, types)?;
        paths.extend_from_slice(&sources.files);
        let seen = |path: &PathBuf| before.get(path).copied().unwrap_or_else(|| stamp(path));
        let stamps: Vec<_> = paths.iter().map(seen).collect();
        launch::note(match report::format() {
            MessageFormat::Json => json!({ "finished": true, "success": is_sound }).to_string(),
            MessageFormat::Human if is_sound => "-- No errors. Watching for changes.".to_owned(),
            MessageFormat::Human => "-- Refused. Watching for changes.".to_owned(),
        });
        while paths.iter().map(|path| stamp(path)).eq(stamps.iter().copied()) {
            thread::sleep(INTERVAL);
        }
        // An editor may save in several steps.
        thread::sleep(INTERVAL);
    }
}

/// Reports on the program. Gives the paths that the verdict depends on, and whether it is sound.
fn check(
    options: &LoadOptions,
    inputs: &[Input],
    types: bool,
) -> Result<(Vec<PathBuf>, bool), Failure> {
    let verdict = match types {
        true => options.check_and_describe(inputs),
        false => options.check(inputs).map(|checked| (checked, Vec::new())),
    };
    match verdict {
        Ok((checked, bindings)) => {
            report::warn(&checked);
            bindings
                .iter()
                .try_for_each(|line| launch::print(format_args!("{line}\n")).map(drop))?;
            Ok((checked.files, true))
        }
        Err(refusal) => {
            let mut paths = files_in(&refusal.sources);
            if refusal.cause == Cause::Unreadable {
                // The missing file is likely to appear beside one of the others.
                let folder = |file: &PathBuf| Some(Path::new(".").join(file.parent()?));
                paths.extend(paths.iter().filter_map(folder).collect::<Vec<_>>());
            }
            launch::note(report::refused(refusal).to_string().trim_end());
            Ok((paths, false))
        }
    }
}

fn files_in(sources: &SourceMap) -> Vec<PathBuf> {
    let files = sources.files().filter(|file| file.origin == Origin::User);
    files.map(|file| PathBuf::from(&file.name)).collect()
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
