//! The driver, on projects written to a temporary directory.
//!
//! A test shows which declaration a name means by annotating it with the type that it must have.

mod added;
mod cm;
mod encodings;
mod extensions;
mod generated;
mod library;
mod mistakes;
mod mlb;
mod session;
mod uses;

use std::fs;

use miniml_driver::{Cause, Checked, Input, Refusal, check};

/// Writes the files, and checks the first.
fn check_files(files: &[(&str, impl AsRef<[u8]>)]) -> Result<Checked, Box<Refusal>> {
    let directory = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    Ok(check(&[Input::File(directory.path().join(files[0].0))])?)
}

#[track_caller]
fn accepted(files: &[(&str, &str)]) -> Checked {
    check_files(files).unwrap_or_else(|refusal| panic!("{refusal}"))
}

/// Asserts the cause of a refusal, and that its text has each of `fragments`.
#[track_caller]
fn assert_refused(files: &[(&str, &str)], cause: Cause, fragments: &[&str]) {
    let Err(refusal) = check_files(files) else { panic!("accepted {files:?}") };
    let text = refusal.to_string();
    assert_eq!(refusal.cause, cause, "{text}");
    for fragment in fragments {
        assert!(text.contains(fragment), "no {fragment:?} in\n{text}");
    }
}

/// How many variables of this name the program has: one for each time that its file was loaded.
fn copies(checked: &Checked, name: &str) -> usize {
    checked.program.vars.values().filter(|var| &*var.name == name).count()
}
