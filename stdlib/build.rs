//! Indexes the library: which file under `sml/` declares each module.
//!
//! A line that starts, in column 0, with `structure X`, `signature X` or `functor X` declares `X`.
//! The index is a table of `Module`s sorted by namespace and name, which `src/lib.rs` includes.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Each keyword with its `Namespace`, in the order of that type's variants.
const NAMESPACES: [(&str, &str); 3] =
    [("structure", "Structure"), ("signature", "Signature"), ("functor", "Functor")];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=sml");
    let root = Path::new("sml");
    let mut files = String::new();
    let mut index = BTreeMap::new();
    let paths = module_files(root, "")?;
    for (number, path) in paths.iter().enumerate() {
        writeln!(files, "const FILE_{number}: &LibraryFile = &library_file!({path:?});")?;
        for module in fs::read_to_string(root.join(path))?.lines().filter_map(declared_module) {
            if let Some(first) = index.insert(module.clone(), number) {
                let (name, first) = (module.1, &paths[first]);
                return Err(format!("{name} is declared in both {first} and {path}").into());
            }
        }
    }

    let mut modules = String::new();
    for ((namespace, name), number) in index {
        let namespace = NAMESPACES[namespace].1;
        let is_public = !paths[number].starts_with("internal/");
        let fields =
            format!("namespace: Namespace::{namespace}, name: {name:?}, is_public: {is_public}");
        writeln!(modules, "    Module {{ {fields}, file: *FILE_{number} }},")?;
    }
    let output = PathBuf::from(env::var("OUT_DIR")?).join("index.rs");
    Ok(fs::write(output, format!("{{\n{files}&[\n{modules}]\n}}\n"))?)
}

/// The sorted paths, from `root` and with `/` between folders, of the files that declare modules.
fn module_files(root: &Path, folder: &str) -> io::Result<Vec<String>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let path = format!("{folder}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            paths.extend(module_files(root, &format!("{path}/"))?);
        } else if path.ends_with(".sml") && path != "prelude.sml" {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// The position in [`NAMESPACES`] and the name of the module that this line declares.
fn declared_module(line: &str) -> Option<(usize, String)> {
    let (keyword, rest) = line.split_once(' ')?;
    let namespace = NAMESPACES.iter().position(|&(known, _)| known == keyword)?;
    let is_name_part = |c: &char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\'');
    Some((namespace, rest.trim_start().chars().take_while(is_name_part).collect()))
}
