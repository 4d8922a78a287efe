//! Reads a program's files, and knows which are open, so that a cycle is an error.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use miniml_syntax::{Dialect, Span};
use rustc_hash::FxHashMap;

use crate::decode::decode;
use crate::error::{DriverError, Result};

pub(crate) const MAX_FILE_MIB: u64 = 256;
const MAX_FILE_BYTES: u64 = MAX_FILE_MIB << 20;
/// Files that each use the next one twice would otherwise take exponential time.
pub(crate) const MAX_FILES: usize = 100_000;

/// What a file holds, by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Source(Dialect),
    Mlb,
    Cm,
}

impl Format {
    pub fn of(path: &Path) -> Format {
        match extension(path).as_str() {
            "mml" => Format::Source(Dialect::Textbook),
            "mlb" => Format::Mlb,
            "cm" => Format::Cm,
            _ => Format::Source(Dialect::Standard),
        }
    }
}

/// In lower case, and empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// A file, and the place that asks for it.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub path: PathBuf,
    pub span: Span,
}

impl Request {
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// What the paths in the file are relative to.
    pub fn directory(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// The same for every path to one file. A pipe has only the path that it was given by.
    pub fn identity(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or_else(|_| self.path.clone())
    }
}

#[derive(Default)]
pub(crate) struct Files {
    /// The identity of each file read.
    read: Vec<PathBuf>,
    /// The names of the files being loaded, outermost first.
    open: Vec<String>,
    /// Where each of those is in `open`, by its identity.
    depth_of: FxHashMap<PathBuf, usize>,
}

impl Files {
    pub fn read(&mut self, request: &Request) -> Result<String> {
        if self.read.len() >= MAX_FILES {
            return Err(DriverError::TooManyFiles.at(request.span));
        }
        self.read.push(request.identity());
        read_text(File::open(&request.path), &request.name(), request.span)
    }

    /// Notes a file that is not read, though a change to it would change the program.
    pub fn depend_on(&mut self, request: &Request) {
        self.read.extend(request.path.canonicalize());
    }

    /// Notes that a file is being loaded, until [`Self::close`] is given the identity returned.
    pub fn open(&mut self, request: &Request) -> Result<PathBuf> {
        let identity = request.identity();
        if let Some(depth) = self.depth_of.insert(identity.clone(), self.open.len()) {
            return Err(DriverError::Cycle(self.open.split_off(depth)).at(request.span));
        }
        self.open.push(request.name());
        Ok(identity)
    }

    pub fn close(&mut self, identity: &Path) {
        self.depth_of.remove(identity);
        self.open.pop();
    }

    pub fn into_paths(self) -> Vec<PathBuf> {
        self.read
    }
}

/// All of a stream, decoded.
pub(crate) fn read_text(stream: io::Result<impl Read>, name: &str, span: Span) -> Result<String> {
    let mut bytes = Vec::new();
    match stream.and_then(|stream| stream.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)) {
        Err(source) => Err(DriverError::Unreadable { name: name.into(), source }.at(span)),
        Ok(size) if size as u64 > MAX_FILE_BYTES => {
            Err(DriverError::TooLarge(name.into()).at(span))
        }
        Ok(_) => Ok(decode(&bytes)),
    }
}
