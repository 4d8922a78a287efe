//! The kinds of operand.
//!
//! The kind of an operand says in what [`Representation`] its register is read or written, and the
//! verifier proves that each read agrees with the write before it.

use std::fmt;

use cranelift_entity::entity_impl;

/// The most registers that a frame can have.
pub const MAX_REGISTERS: u32 = 1 << 20;
/// The most arguments of a curried application or a curried function.
pub const MAX_CURRIED: u32 = 8;
/// The most arguments of a tupled application or a tupled function.
pub const MAX_TUPLED: u32 = 16;
/// The most results of a function.
pub const MAX_RESULTS: u32 = 8;
/// The greatest tag of a block.
pub const MAX_TAG: u32 = (1 << 24) - 1;

/// What a register holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Representation {
    /// A tagged word, which the collector follows.
    #[default]
    Value,
    /// A bare real: the bits of a double.
    Real,
    /// The 64 bare bits of a `Word64.word` or an `Int64.int`.
    Long,
}

impl Representation {
    pub const ALL: [Self; 3] = [Self::Value, Self::Real, Self::Long];
}

impl fmt::Display for Representation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Value => "value",
            Self::Real => "bare real",
            Self::Long => "long",
        })
    }
}

/// A register that receives a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Def(pub u32);

/// A register that receives a bare real.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RealDef(pub u32);

/// A register that receives a long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LongDef(pub u32);

/// A value that an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(u32),
    /// Within 63 signed bits.
    Int(i64),
    Constant(ConstantId),
}

pub type Operands = Vec<Operand>;

/// A bare real that an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RealOperand {
    Register(u32),
    Real(f64),
}

/// A long that an instruction reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongOperand {
    Register(u32),
    Long(i64),
}

/// The position of an instruction in its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub u32);

pub type Labels = Vec<Label>;

/// Where a call's frame begins. Register `base` takes the return address, and the `count`
/// registers after it hold the arguments. No register from `base` up survives the call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub base: u32,
    pub count: u32,
}

/// The arguments of a tail call, or the results of a return: this many of the first registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leading(pub u32);

/// An index into [`Module::functions`](crate::Module::functions).
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(u32);
entity_impl!(FunctionId, "f");

/// An index into [`Module::constants`](crate::Module::constants).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstantId(u32);
entity_impl!(ConstantId, "c");

/// An index into [`Module::hosts`](crate::Module::hosts).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct HostId(u32);
entity_impl!(HostId, "h");

/// An index into [`Module::globals`](crate::Module::globals).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlobalId(u32);
entity_impl!(GlobalId, "g");
