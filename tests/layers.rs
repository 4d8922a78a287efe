//! A crate may use those in the folders below it, and never one above or beside it.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// From the top down, as in `docs/internals/architecture.md`. Each folder may use those on the
/// later lines. The tests stand outside the product, and use all of it.
const LAYERS: &[&[&str]] = &[
    &["tests/differential", "tests/fuzz"],
    &[""],
    &["tools/repl"],
    &["semantics/machines"],
    &["compiler/engine"],
    &["compiler/driver"],
    &["compiler/typing", "compiler/backend", "compiler/reference"],
    &["compiler/core"],
    &["compiler/syntax"],
    &["compiler/generators"],
    &["vm/launch"],
    &["vm/native"],
    &["vm/runtime"],
    &["vm/bytecode"],
    &["stdlib", "stdlib/host"],
];

/// A crate's folder, and those of the project's crates that it depends on, for its tests too.
type Crate = (String, Vec<String>);

fn crates(manifest: &str) -> Vec<Crate> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1", "--manifest-path"]);
    let output = cargo.arg(root.join(manifest)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let folder =
        |path: &Path| path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
    let describe = |package: &Value| {
        let manifest = Path::new(package["manifest_path"].as_str().unwrap());
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        let paths = dependencies.filter_map(|dependency| dependency["path"].as_str());
        (folder(manifest.parent().unwrap()), paths.map(|it| folder(it.as_ref())).collect())
    };
    metadata["packages"].as_array().unwrap().iter().map(describe).collect()
}

fn breaches(crates: &[Crate]) -> Vec<String> {
    let depth = |folder: &str| LAYERS.iter().position(|layer| layer.contains(&folder));
    let mut breaches = Vec::new();
    for (folder, dependencies) in crates {
        let Some(own) = depth(folder) else {
            breaches.push(format!("{folder} is in no layer"));
            continue;
        };
        let wrong = dependencies.iter().filter(|it| depth(it).is_some_and(|theirs| theirs <= own));
        breaches.extend(wrong.map(|dependency| format!("{folder} uses {dependency}")));
    }
    breaches
}

#[test]
fn each_crate_uses_only_those_below_it() {
    let crates = [crates("Cargo.toml"), crates("tests/fuzz/Cargo.toml")].concat();
    assert_eq!(breaches(&crates), Vec::<String>::new());
    assert_eq!(crates.len(), LAYERS.concat().len(), "a layer names a folder with no crate");
    assert!(
        crates.contains(&(
            "compiler/core".into(),
            vec!["stdlib/host".into(), "compiler/syntax".into()]
        ))
    );
}

#[test]
fn a_breach_is_found() {
    let uses = |folder: &str, other: &str| breaches(&[(folder.into(), vec![other.into()])]);
    assert_eq!(uses("vm/launch", "compiler/driver"), ["vm/launch uses compiler/driver"]);
    assert_eq!(uses("compiler/reference", "compiler/backend").len(), 1);
    assert_eq!(uses("tools/new", "stdlib"), ["tools/new is in no layer"]);
    assert!(uses("compiler/driver", "stdlib").is_empty());
}
