//! The `.mbc` container: a header, then sections. `docs/internals/format.md` is its specification.
//!
//! Equal modules give equal bytes. Reading trusts nothing, and takes time and memory in proportion
//! to the file; what it returns is well formed, but not yet verified.

mod code;
mod lines;
mod stream;
mod tables;

use cranelift_entity::{EntityRef, PrimaryMap};

use self::stream::{Codec, Reader, Writer};
use crate::{Function, FunctionId, Module, Signature};

/// The first bytes of every `.mbc` file. No source text starts with them.
pub const MAGIC: [u8; 4] = *b"\x7fMBC";
/// The format that this crate writes, and the newest that it reads. Each has only added to the last,
/// so one reader serves for all.
pub const FORMAT_VERSION: u32 = 2;

const FUNCTIONS: u8 = 1;
const CONSTANTS: u8 = 2;
const HOSTS: u8 = 3;
const GLOBALS: u8 = 4;
const LINES: u8 = 5;
const SIGNATURES: u8 = 6;
/// A reader skips a section from this number up if it does not know it.
const FIRST_SKIPPABLE: u8 = 0x80;

/// Why bytes are not a module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("not a miniml bytecode file")]
    NotBytecode,
    #[error("the bytecode has format version {0}, but this miniml reads 1 to {FORMAT_VERSION}")]
    Version(u32),
    #[error("the bytecode file is cut short")]
    Truncated,
    #[error("the bytecode file is damaged: it goes on past its stated length")]
    TrailingBytes,
    #[error("the bytecode file is damaged: its checksum does not match")]
    Checksum,
    #[error("the bytecode file is malformed at byte {offset}: {cause}")]
    Malformed { offset: usize, cause: &'static str },
}

/// Whether `bytes` start as an `.mbc` file does.
pub fn is_bytecode(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

impl Module {
    /// The contents of an `.mbc` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Writer::default();
        write_table(&mut body, FUNCTIONS, &self.functions);
        write_table(&mut body, CONSTANTS, &self.constants);
        write_table(&mut body, HOSTS, &self.hosts);
        write_table(&mut body, GLOBALS, &self.globals);
        if !self.sites.is_empty() || !self.names.is_empty() {
            write_section(&mut body, LINES, |writer| lines::write(self, writer));
        }
        if !self.signatures.is_empty() {
            let signatures = Vec::from_iter(self.signatures.clone());
            write_section(&mut body, SIGNATURES, |writer| signatures.write(writer));
        }
        let body = body.into_bytes();
        let length = (body.len() as u64).to_le_bytes();
        let checksum = crc32fast::hash(&body).to_le_bytes();
        [&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &length, &checksum, &body].concat()
    }

    /// Reads the contents of an `.mbc` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, DecodeError> {
        let body = checked_body(bytes)?;
        let mut file = Reader::new(body, bytes.len());
        let mut module = Self::default();
        let mut previous = 0;
        while !file.is_empty() {
            let id = file.byte()?;
            if id <= previous {
                return Err(file.malformed("a section is repeated or out of order"));
            }
            previous = id;
            module.read_section(id, file.section()?)?;
        }
        Ok(module)
    }

    fn read_section(&mut self, id: u8, mut section: Reader) -> Result<(), DecodeError> {
        match id {
            FUNCTIONS => self.functions = section.read::<Vec<_>>()?.into(),
            CONSTANTS => self.constants = section.read::<Vec<_>>()?.into(),
            HOSTS => self.hosts = section.read::<Vec<_>>()?.into(),
            GLOBALS => self.globals = section.read::<Vec<_>>()?.into(),
            LINES => lines::read(self, &mut section)?,
            SIGNATURES => {
                let signatures: Vec<(FunctionId, Signature)> = section.read()?;
                if !signatures.is_sorted_by(|a, b| a.0 < b.0) {
                    return Err(section.malformed("a signature is repeated or out of order"));
                }
                self.signatures = signatures.into_iter().collect();
            }
            FIRST_SKIPPABLE.. => return Ok(()),
            _ => return Err(section.malformed("an unknown section")),
        }
        if section.is_empty() { Ok(()) } else { Err(section.malformed("a section is too long")) }
    }
}

/// Encodes functions one after another, and says where each starts.
pub(crate) fn pack<'a>(functions: impl Iterator<Item = &'a Function>) -> (Vec<u8>, Vec<usize>) {
    let (mut writer, mut starts) = (Writer::default(), Vec::new());
    for function in functions {
        starts.push(writer.position());
        function.write(&mut writer);
    }
    (writer.into_bytes(), starts)
}

/// The function that [`pack`] put at the start of `bytes`.
pub(crate) fn unpack(bytes: &[u8]) -> Function {
    Reader::new(bytes, bytes.len()).read().expect("what was written can be read")
}

/// What follows the header, if the header vouches for it.
fn checked_body(bytes: &[u8]) -> Result<&[u8], DecodeError> {
    let Some(rest) = bytes.strip_prefix(&MAGIC) else {
        let is_start = !bytes.is_empty() && MAGIC.starts_with(bytes);
        return Err(if is_start { DecodeError::Truncated } else { DecodeError::NotBytecode });
    };
    let (version, rest) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let version = u32::from_le_bytes(*version);
    if !(1..=FORMAT_VERSION).contains(&version) {
        return Err(DecodeError::Version(version));
    }
    let (length, rest) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let (checksum, body) = rest.split_first_chunk().ok_or(DecodeError::Truncated)?;
    let (stated, actual) = (u64::from_le_bytes(*length), body.len() as u64);
    if actual < stated {
        Err(DecodeError::Truncated)
    } else if actual > stated {
        Err(DecodeError::TrailingBytes)
    } else if crc32fast::hash(body) != u32::from_le_bytes(*checksum) {
        Err(DecodeError::Checksum)
    } else {
        Ok(body)
    }
}

fn write_table<K: EntityRef, V: Codec>(file: &mut Writer, id: u8, table: &PrimaryMap<K, V>) {
    if !table.is_empty() {
        write_section(file, id, |writer| writer.list(table.values()));
    }
}

fn write_section(file: &mut Writer, id: u8, contents: impl FnOnce(&mut Writer)) {
    let mut section = Writer::default();
    contents(&mut section);
    file.byte(id);
    file.bytes(&section.into_bytes());
}
