//! The Standard ML Basis Library of miniml, as embedded source.
//!
//! [`PRELUDE`] is the top-level environment of every program. Each other file holds only module
//! declarations, and is meant to be loaded when a program names one of them: [`find`] says which.

/// The kinds of module, each of which has its own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Namespace {
    Structure,
    Signature,
    Functor,
}

/// One source file of the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryFile {
    /// From the library's root, as in `text/string.sml`. No two files share one.
    pub path: &'static str,
    pub text: &'static str,
}

impl LibraryFile {
    /// Whether only other library files may name this file's modules.
    pub fn is_internal(&self) -> bool {
        self.path.starts_with("internal/")
    }
}

/// A top-level module of the library, and the file that declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Module {
    pub namespace: Namespace,
    pub name: &'static str,
    pub file: LibraryFile,
    /// The opposite of `file.is_internal()`. Every compilation asks it of every module, and the
    /// paths are spread over pages that a short one never reads.
    pub is_public: bool,
}

impl Module {
    /// Whether the specification of the Basis Library has it.
    pub fn is_basis(&self) -> bool {
        const FOLDERS: [&str; 6] =
            ["general/", "io/", "numbers/", "sequences/", "system/", "text/"];
        const OTHERS: [&str; 6] = ["control", "debug", "either", "fn", "ref", "unsafe"];
        let file = FOLDERS.iter().find_map(|folder| self.file.path.strip_prefix(folder));
        file.is_some_and(|file| !OTHERS.contains(&file.trim_end_matches(".sml")))
    }
}

macro_rules! library_file {
    ($path:literal) => {
        LibraryFile {
            path: $path,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/sml/", $path)),
        }
    };
}

/// The top-level environment. It names no other file.
pub static PRELUDE: LibraryFile = library_file!("prelude.sml");

/// The names that `.mml` files have besides those of [`PRELUDE`].
pub static TEXTBOOK_PRELUDE: LibraryFile = library_file!("textbook.mml");

static MODULES: &[Module] = include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// Every module of the library, internal ones too, sorted by namespace and then by name.
pub fn modules() -> &'static [Module] {
    MODULES
}

/// The file that declares this module. It may be [internal](LibraryFile::is_internal).
pub fn find(namespace: Namespace, name: &str) -> Option<LibraryFile> {
    let key = |module: &Module| (module.namespace, module.name);
    let position = MODULES.binary_search_by_key(&(namespace, name), key).ok()?;
    Some(MODULES[position].file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_module_is_found_in_its_own_namespace() {
        for module in modules() {
            assert_eq!(find(module.namespace, module.name), Some(module.file));
            assert_ne!(module.is_public, module.file.is_internal());
        }
        assert!(find(Namespace::Structure, "Cont").is_some_and(|file| !file.is_internal()));
        assert_eq!(find(Namespace::Signature, "Cont"), None);
    }

    #[test]
    fn the_prelude_is_not_indexed() {
        assert_eq!(find(Namespace::Structure, "Prelude"), None);
    }
}
