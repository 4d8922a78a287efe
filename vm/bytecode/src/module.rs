//! A compiled unit: what an `.mbc` file holds, not yet verified.
//!
//! How ML values map to the machine's: `()`, `false` and `nil` are 0, `true` is 1, and any other
//! constructor without an argument is its position in its datatype. A constructor with an argument
//! is a block tagged with that position, the fields of a record argument inline; if it is the only
//! constructor, it is just its argument. Records and vectors are blocks with tag 0. An exception
//! name is the block `[spelling, encoded shape or 0]`, known by its identity, and an exception is
//! the block `[name]` or `[name, argument]`.

use std::collections::BTreeMap;

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::{
    ConstantId, FunctionId, GlobalId, HostId, Instruction, Label, Operand, Representation,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Module {
    /// The first is the entry, and has no parameters.
    pub functions: PrimaryMap<FunctionId, Function>,
    /// A function that is not here takes values, and returns one.
    pub signatures: BTreeMap<FunctionId, Signature>,
    pub constants: PrimaryMap<ConstantId, Constant>,
    /// Host functions, linked by name.
    pub hosts: PrimaryMap<HostId, String>,
    pub globals: PrimaryMap<GlobalId, Global>,
    /// The line table's places; empty if it is left out.
    pub sites: PrimaryMap<SiteId, Site>,
    /// The names of the files and functions that sites mention.
    pub names: PrimaryMap<NameId, String>,
}

impl Module {
    /// What a function's argument at `index` is passed as.
    pub fn parameter(&self, function: FunctionId, index: u32) -> Representation {
        let stated =
            self.signatures.get(&function).and_then(|it| it.parameters.get(index as usize));
        stated.copied().unwrap_or_default()
    }

    /// What a function returns by `ReturnMany`. It is empty for one that uses `Return`.
    pub fn results(&self, function: FunctionId) -> &[Representation] {
        self.signatures.get(&function).map_or(&[], |signature| &signature.results)
    }
}

/// What a function takes and gives, if it has no closures and not all of that is one value each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signature {
    pub parameters: Vec<Representation>,
    /// Empty if it returns one value.
    pub results: Vec<Representation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Global {
    Private,
    /// A numbered slot that all the units loaded into one machine share.
    Shared(u32),
}

/// An immutable value that exists before the program runs. Each entry is a distinct object.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    String(Vec<u8>),
    Real(f64),
    /// An integer outside 63 signed bits: two's complement, least significant byte first.
    Big(Vec<u8>),
    /// Each field is an integer or an earlier constant.
    Block {
        tag: u32,
        fields: Vec<Operand>,
    },
    /// The closure of a function that captures nothing.
    Closure(FunctionId),
    /// The exception name that the machine itself raises under this spelling.
    BuiltinException(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: String,
    /// The arguments arrive in this many registers, from the first.
    pub parameters: u32,
    pub convention: Convention,
    /// If not 0, the register after the arguments holds the function's own closure, and a direct
    /// call passes it as one more argument.
    pub captures: u32,
    pub code: Vec<Instruction>,
    /// In order, and not overlapping.
    pub handlers: Vec<Handler>,
    /// In order: each entry holds from its instruction up to the next entry.
    pub lines: Vec<(Label, SiteId)>,
}

impl Function {
    /// How many registers a direct call fills: the parameters, and the closure if there is one.
    pub fn arguments(&self) -> u64 {
        u64::from(self.parameters) + u64::from(self.captures != 0)
    }

    /// The handler that covers the instruction `at`.
    pub fn handler_at(&self, at: Label) -> Option<&Handler> {
        let index = self.handlers.partition_point(|handler| handler.end.0 <= at.0);
        self.handlers.get(index).filter(|handler| handler.start.0 <= at.0)
    }
}

/// How the parameters of a function stand to the ML arguments of its closures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    /// It has no closures, and is only called by name.
    Direct,
    /// It takes one or more arguments, one after another.
    Curried,
    /// It takes one tuple, of two or more fields.
    Tupled,
}

/// An exception that leaves an instruction in `start..end` is put in register `packet`, and
/// control goes to `target`. A tail call leaves the frame, and so its handlers, behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub start: Label,
    pub end: Label,
    pub target: Label,
    pub packet: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SiteId(u32);
entity_impl!(SiteId, "s");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NameId(u32);
entity_impl!(NameId, "n");

/// A place in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub file: NameId,
    pub line: u32,
    pub column: u32,
    pub in_library: bool,
    /// The source function that the place is in.
    pub function: NameId,
    /// The call at which that function was inlined: an earlier site.
    pub inlined_at: Option<SiteId>,
}
