//! The encoding of instructions: the opcode, then the operands in the order of the table.

use super::DecodeError;
use super::stream::{Codec, Reader, Writer, unzigzag, zigzag};
use crate::operand::*;
use crate::{Instruction, for_each_instruction};

macro_rules! define_codec {
    ($(
        $(#[doc = $doc:literal])*
        $opcode:literal $name:ident { $($field:ident: $type:ty),* }
            => $flow:ident [$($effect:ident)*];
    )*) => {
        impl Codec for Instruction {
            fn write(&self, writer: &mut Writer) {
                match self {
                    $(Self::$name { $($field),* } => {
                        writer.byte($opcode);
                        $($field.write(writer);)*
                    })*
                }
            }

            fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
                match reader.byte()? {
                    $($opcode => Ok(Self::$name { $($field: reader.read()?),* }),)*
                    _ => Err(reader.malformed("an unknown opcode")),
                }
            }
        }
    };
}
for_each_instruction!(define_codec);

/// Operands that are one unsigned number.
macro_rules! numbered {
    ($($type:ty: $operand:pat => $number:expr, $make:expr;)*) => {$(
        impl Codec for $type {
            fn write(&self, writer: &mut Writer) {
                let $operand = *self;
                $number.write(writer);
            }

            fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
                reader.read().map($make)
            }
        }
    )*};
}

numbered! {
    Def: Def(register) => register, Def;
    RealDef: RealDef(register) => register, RealDef;
    LongDef: LongDef(register) => register, LongDef;
    Leading: Leading(count) => count, Leading;
    FunctionId: id => id.as_bits(), FunctionId::from_bits;
    HostId: id => id.as_bits(), HostId::from_bits;
    GlobalId: id => id.as_bits(), GlobalId::from_bits;
}

// The two low bits of a value operand.
const REGISTER: u64 = 0;
const CONSTANT: u64 = 1;
const INT: u64 = 2;
const WIDE_INT: u64 = 3;

impl Codec for Operand {
    fn write(&self, writer: &mut Writer) {
        match *self {
            Self::Register(register) => writer.unsigned(u64::from(register) << 2 | REGISTER),
            Self::Constant(id) => writer.unsigned(u64::from(id.as_bits()) << 2 | CONSTANT),
            Self::Int(number) if zigzag(number) < 1 << 62 => {
                writer.unsigned(zigzag(number) << 2 | INT);
            }
            Self::Int(number) => {
                writer.unsigned(WIDE_INT);
                number.write(writer);
            }
        }
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        let code = reader.unsigned()?;
        match (code & 3, code >> 2) {
            (REGISTER, register) => reader.narrow(register).map(Self::Register),
            (CONSTANT, id) => reader.narrow(id).map(ConstantId::from_bits).map(Self::Constant),
            (INT, number) => Ok(Self::Int(unzigzag(number))),
            (WIDE_INT, 0) => reader.read().map(Self::Int),
            _ => Err(reader.malformed("an unknown kind of operand")),
        }
    }
}

/// Operands that are a register plus one, or else 0 and a literal.
macro_rules! bare {
    ($($type:ty: $literal:ident;)*) => {$(
        impl Codec for $type {
            fn write(&self, writer: &mut Writer) {
                match *self {
                    Self::Register(register) => writer.unsigned(u64::from(register) + 1),
                    Self::$literal(number) => {
                        writer.unsigned(0);
                        number.write(writer);
                    }
                }
            }

            fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
                match reader.unsigned()?.checked_sub(1) {
                    Some(register) => reader.narrow(register).map(Self::Register),
                    None => reader.read().map(Self::$literal),
                }
            }
        }
    )*};
}

bare! {
    RealOperand: Real;
    LongOperand: Long;
}

impl Codec for Label {
    fn write(&self, writer: &mut Writer) {
        writer.relative(self.0, writer.instruction);
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        reader.relative(reader.instruction).map(Self)
    }
}

impl Codec for Window {
    fn write(&self, writer: &mut Writer) {
        self.base.write(writer);
        self.count.write(writer);
    }

    fn read(reader: &mut Reader) -> Result<Self, DecodeError> {
        Ok(Self { base: reader.read()?, count: reader.read()? })
    }
}
