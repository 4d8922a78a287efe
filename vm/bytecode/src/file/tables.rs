//! The encoding of the entries of a module's tables: functions, signatures, constants and globals.

use super::DecodeError;
use super::stream::{Codec, Reader, Writer};
use crate::{
    Constant, Convention, Function, FunctionId, Global, Handler, Label, Representation, Signature,
};

/// Leaves out the function's lines, which have a section of their own.
impl Codec for Function {
    fn write(&self, writer: &mut Writer) {
        self.name.write(writer);
        self.convention.write(writer);
        self.parameters.write(writer);
        self.captures.write(writer);
        writer.unsigned(self.code.len() as u64);
        for (index, instruction) in (0..).zip(&self.code) {
            writer.instruction = index;
            instruction.write(writer);
        }
        self.handlers.write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(Self {
            name: reader.read()?,
            convention: reader.read()?,
            parameters: reader.read()?,
            captures: reader.read()?,
            code: reader.list(|reader, index| {
                reader.instruction = index;
                reader.read()
            })?,
            handlers: reader.read()?,
            lines: Vec::new(),
        })
    }
}

impl Codec for Convention {
    fn write(&self, writer: &mut Writer) {
        writer.byte(match self {
            Self::Direct => 0,
            Self::Curried => 1,
            Self::Tupled => 2,
        });
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        match reader.byte()? {
            0 => Ok(Self::Direct),
            1 => Ok(Self::Curried),
            2 => Ok(Self::Tupled),
            _ => Err(reader.malformed("an unknown calling convention")),
        }
    }
}

impl Codec for (FunctionId, Signature) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.parameters.write(writer);
        self.1.results.write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok((reader.read()?, Signature { parameters: reader.read()?, results: reader.read()? }))
    }
}

impl Codec for Representation {
    fn write(&self, writer: &mut Writer) {
        writer.byte(*self as u8);
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let known = Self::ALL.get(usize::from(reader.byte()?));
        known.copied().ok_or_else(|| reader.malformed("an unknown representation"))
    }
}

impl Codec for Handler {
    fn write(&self, writer: &mut Writer) {
        for number in [self.start.0, self.end.0, self.target.0, self.packet] {
            number.write(writer);
        }
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(Self {
            start: Label(reader.read()?),
            end: Label(reader.read()?),
            target: Label(reader.read()?),
            packet: reader.read()?,
        })
    }
}

const STRING: u8 = 0;
const REAL: u8 = 1;
const BIG: u8 = 2;
const BLOCK: u8 = 3;
const CLOSURE: u8 = 4;
const BUILTIN_EXCEPTION: u8 = 5;

impl Codec for Constant {
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::String(bytes) => {
                writer.byte(STRING);
                writer.bytes(bytes);
            }
            Self::Real(number) => {
                writer.byte(REAL);
                number.write(writer);
            }
            Self::Big(bytes) => {
                writer.byte(BIG);
                writer.bytes(bytes);
            }
            Self::Block { tag, fields } => {
                writer.byte(BLOCK);
                tag.write(writer);
                fields.write(writer);
            }
            Self::Closure(function) => {
                writer.byte(CLOSURE);
                function.write(writer);
            }
            Self::BuiltinException(name) => {
                writer.byte(BUILTIN_EXCEPTION);
                name.write(writer);
            }
        }
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(match reader.byte()? {
            STRING => Self::String(reader.bytes()?.to_vec()),
            REAL => Self::Real(reader.read()?),
            BIG => Self::Big(reader.bytes()?.to_vec()),
            BLOCK => Self::Block { tag: reader.read()?, fields: reader.read()? },
            CLOSURE => Self::Closure(reader.read()?),
            BUILTIN_EXCEPTION => Self::BuiltinException(reader.read()?),
            _ => return Err(reader.malformed("an unknown kind of constant")),
        })
    }
}

impl Codec for Global {
    fn write(&self, writer: &mut Writer) {
        writer.unsigned(match *self {
            Self::Private => 0,
            Self::Shared(slot) => u64::from(slot) + 1,
        });
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        match reader.unsigned()?.checked_sub(1) {
            Some(slot) => reader.narrow(slot).map(Self::Shared),
            None => Ok(Self::Private),
        }
    }
}
