//! Any set of `.mlb`, `.cm` and source files is accepted, or refused with a message.
//!
//! An input is the texts of [`FILES`], with `@@` between them; those left over are empty. They are
//! written to a scratch folder, and an input that could name anything outside it is dropped.

#![no_main]

mod words;

use std::sync::LazyLock;
use std::{env, fs, iter};

use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};
use miniml_driver::{Input, check};
use tempfile::TempDir;

/// Each of the first three that is not empty is loaded as a program.
const FILES: [&str; 8] =
    ["main.mlb", "main.cm", "main.sml", "a.sml", "b.sig", "lib/c.mlb", "lib/c.cm", "lib/c.sml"];

/// The working directory is one level down, so that even `..` is inside. Since it changes, give
/// libFuzzer absolute paths, as cargo fuzz does.
static SCRATCH: LazyLock<TempDir> = LazyLock::new(|| {
    let scratch = TempDir::with_prefix("miniml-fuzz").unwrap();
    fs::create_dir_all(scratch.path().join("project/lib")).unwrap();
    scratch
});

fuzz_target!(|input: &str| -> Corpus {
    let files: Vec<_> = iter::zip(FILES, input.split("@@").chain(iter::repeat(""))).collect();
    if !files.iter().all(|(name, text)| stays_inside(name, text)) {
        return Corpus::Reject;
    }
    env::set_current_dir(SCRATCH.path().join("project")).unwrap();
    for (name, text) in &files {
        fs::write(name, text).unwrap();
    }
    for (name, _) in files[..3].iter().filter(|(_, text)| !text.is_empty()) {
        if let Err(refusal) = check(&[Input::File(name.into())]) {
            assert!(refusal.to_string().starts_with("error"), "{refusal}");
        }
    }
    Corpus::Keep
});

/// A slash after a letter can neither start a path nor follow `..`. Escapes, variables and UTF-16
/// could each hide one. The library's anchors are never looked up on disk.
fn stays_inside(name: &str, text: &str) -> bool {
    let anchor = if name.ends_with(".mlb") { " $(SML_LIB)/" } else { " $/" };
    let text = text.replace(anchor, " ");
    let is_harmless = |(at, _)| text[..at].ends_with(|c: char| c.is_ascii_alphanumeric());
    !text.contains(['\\', '\0']) && !text.contains("$(") && text.match_indices('/').all(is_harmless)
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    words::mutate(data, size, max_size, seed)
});
