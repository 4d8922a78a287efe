//! What is proved about the registers at a point in a function.
//!
//! A fact follows from the instructions alone: from what made a value, from a branch, or from a check
//! that an instruction has passed. So it holds whichever tier has run them, and after a collection.

mod flow;
mod range;

use miniml_bytecode::{Def, Instruction, Instruction as I, Mention, Operand, RegisterSet};
use miniml_bytecode::{Flow, Representation};
use miniml_runtime::tier::Listing;
use miniml_runtime::tier::layout::{Kind, Stamp};

pub use self::flow::Analysis;
pub use self::range::Range;

/// What is proved about one value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fact {
    pub shape: Shape,
    /// Of its bits above the tag. The bits of a pointer change as it moves, so a range is good only
    /// for arithmetic, and never for a read or a write.
    pub range: Range,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shape {
    #[default]
    Unknown,
    Int,
    Object(Object),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Object {
    pub stamp: Option<Stamp>,
    /// It has at least so many.
    pub fields: u32,
    /// It is a reference, or an array of one element.
    pub is_reference: bool,
    /// It is a string or an array of bytes.
    pub holds_bytes: bool,
}

impl Object {
    fn new(stamp: Stamp, fields: usize) -> Self {
        Self {
            stamp: Some(stamp),
            fields: fields as u32,
            is_reference: stamp == Stamp::CELLS && fields == 1,
            holds_bytes: stamp.is(Kind::String) || stamp.is(Kind::Bytes),
        }
    }

    fn of_kind(kind: Kind) -> Self {
        Self::new(Stamp::new(kind, 0), 0)
    }

    /// What holds if both do.
    fn and(self, other: Self) -> Self {
        Self {
            stamp: self.stamp.or(other.stamp),
            fields: self.fields.max(other.fields),
            is_reference: self.is_reference || other.is_reference,
            holds_bytes: self.holds_bytes || other.holds_bytes,
        }
    }

    /// What holds if either does.
    fn or(self, other: Self) -> Self {
        Self {
            stamp: self.stamp.filter(|_| self.stamp == other.stamp),
            fields: self.fields.min(other.fields),
            is_reference: self.is_reference && other.is_reference,
            holds_bytes: self.holds_bytes && other.holds_bytes,
        }
    }
}

impl Fact {
    fn int(range: Range) -> Self {
        Self { shape: Shape::Int, range }
    }

    fn of_object(object: Object) -> Self {
        Self { shape: Shape::Object(object), range: Range::ALL }
    }

    pub fn is_int(self) -> bool {
        self.shape == Shape::Int
    }

    pub fn object(self) -> Option<Object> {
        if let Shape::Object(object) = self.shape { Some(object) } else { None }
    }

    /// What holds if either does.
    fn or(self, other: Self) -> Self {
        let shape = match (self.shape, other.shape) {
            (Shape::Int, Shape::Int) => Shape::Int,
            (Shape::Object(a), Shape::Object(b)) => Shape::Object(a.or(b)),
            _ => Shape::Unknown,
        };
        Self { shape, range: self.range.hull(other.range) }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Facts {
    /// The registers of which something is known, the oldest first.
    registers: Vec<(u32, Fact)>,
    /// The frame has made a call, and so may make any.
    pub may_call: bool,
}

impl Facts {
    /// Forgetting is always safe, and keeps the work linear.
    const MOST_REGISTERS: usize = 48;

    pub fn of(&self, operand: Operand, listing: &Listing) -> Fact {
        match operand {
            Operand::Int(number) => Fact::int(Range::only(number)),
            Operand::Constant(id) => match listing.constant(id) {
                (_, Some(header)) => {
                    Fact::of_object(Object::new(header.stamp(), header.field_count()))
                }
                (_, None) => Fact::default(),
            },
            Operand::Register(register) => self.of_register(register),
        }
    }

    fn of_register(&self, register: u32) -> Fact {
        self.registers.iter().find(|it| it.0 == register).map(|it| it.1).unwrap_or_default()
    }

    fn set(&mut self, register: u32, fact: Fact) {
        self.registers.retain(|it| it.0 != register);
        if fact != Fact::default() {
            if self.registers.len() == Self::MOST_REGISTERS {
                self.registers.remove(0);
            }
            self.registers.push((register, fact));
        }
    }

    fn update(&mut self, operand: Operand, change: impl FnOnce(&mut Fact)) {
        if let Operand::Register(register) = operand {
            let mut fact = self.of_register(register);
            change(&mut fact);
            self.set(register, fact);
        }
    }

    /// Notes a check that the operand has passed.
    fn learn(&mut self, operand: Operand, object: Object) {
        self.update(operand, |fact| {
            fact.shape = Shape::Object(fact.object().map_or(object, |known| object.and(known)));
        });
    }

    fn keep_live(&mut self, live: &RegisterSet) {
        self.registers.retain(|it| live.contains(it.0, Representation::Value));
    }

    fn keep_newest(&mut self, count: usize) {
        self.registers.drain(..self.registers.len().saturating_sub(count));
        self.registers.shrink_to_fit();
    }

    /// Passes an instruction, to the one after it.
    pub fn step(&mut self, instruction: &Instruction, listing: &Listing) {
        let result = self.result(instruction, listing);
        if let Some((operand, object)) = checked(instruction) {
            self.learn(operand, object);
        }
        self.branch(instruction, false, listing);
        self.may_call |= instruction.flow() == Flow::Calls;
        instruction.for_each_mention(|mention| {
            if let Mention::Window(window) = mention {
                self.registers.retain(|it| it.0 < window.base);
            }
        });
        instruction.for_each_mention(|mention| {
            if let Mention::Writes(register, _) = mention {
                self.set(register, result);
            }
        });
    }

    /// Adds what follows if a branch `is_taken`, or if it is not.
    pub fn branch(&mut self, instruction: &Instruction, is_taken: bool, listing: &Listing) {
        match (instruction, is_taken) {
            (&I::JumpSame { a, b, .. }, true) | (&I::JumpNotSame { a, b, .. }, false) => {
                if let Operand::Int(number) = b {
                    self.update(a, |fact| *fact = Fact::int(Range::only(number)));
                }
            }
            (&I::JumpSame { a, b, .. }, false) | (&I::JumpNotSame { a, b, .. }, true) => {
                if let Operand::Int(number) = b
                    && self.of(a, listing).is_int()
                {
                    self.update(a, |fact| fact.range = fact.range.without(number));
                }
            }
            (&I::JumpLess { a, b, .. }, true) | (&I::JumpLessEq { a: b, b: a, .. }, false) => {
                // Above the tag, an even word may equal the word after it.
                let gap = i64::from(self.of(a, listing).is_int());
                self.order(a, gap, b, listing);
            }
            (&I::JumpLessEq { a, b, .. }, true) | (&I::JumpLess { a: b, b: a, .. }, false) => {
                self.order(a, 0, b, listing);
            }
            (&I::JumpTag { value, tag, .. }, true) | (&I::JumpNotTag { value, tag, .. }, false) => {
                self.learn(value, Object::new(Stamp::new(Kind::Block, tag), 0));
            }
            _ => {}
        }
    }

    /// Notes that `a + gap <= b`.
    fn order(&mut self, a: Operand, gap: i64, b: Operand, listing: &Listing) {
        let (low, high) = (self.of(a, listing).range, self.of(b, listing).range);
        self.update(a, |fact| fact.range = low.at_most(high.high - gap));
        self.update(b, |fact| fact.range = high.at_least(low.low + gap));
    }

    /// What is known of the value that an instruction writes.
    fn result(&self, instruction: &Instruction, listing: &Listing) -> Fact {
        let range = |operand| self.of(operand, listing).range;
        let made = |stamp, fields| Fact::of_object(Object::new(stamp, fields));
        Fact::int(match *instruction {
            I::Move { src, .. } => return self.of(src, listing),
            I::Block { tag, ref fields, .. } => {
                return made(Stamp::new(Kind::Block, tag), fields.len());
            }
            I::Closure { function, ref captures, .. } => {
                return made(listing.closure_stamp(function), 1 + captures.len());
            }
            I::RefNew { .. } => return made(Stamp::CELLS, 1),
            I::BytesNew { .. } => return Fact::of_object(Object::of_kind(Kind::Bytes)),
            I::StringExtract { .. }
            | I::StringAppend { .. }
            | I::StringConcat { .. }
            | I::StringImplode { .. } => return Fact::of_object(Object::of_kind(Kind::String)),
            I::ArrayNew { .. }
            | I::ArrayFromList { .. }
            | I::VectorFromList { .. }
            | I::VectorExtract { .. } => return Fact::of_object(Object::default()),

            I::Add { a, b, .. } => range(a).plus(range(b)).clamped(),
            I::Sub { a, b, .. } => range(a).minus(range(b)).clamped(),
            I::Mul { a, b, .. } => range(a).times(range(b)).clamped(),
            I::WordAdd { a, b, .. } => range(a).plus(range(b)).wrapped(),
            I::WordSub { a, b, .. } => range(a).minus(range(b)).wrapped(),
            I::WordMul { a, b, .. } => range(a).times(range(b)).wrapped(),
            I::Div { a, b, .. } | I::Quot { a, b, .. } => range(a).divided(range(b)),
            I::Mod { b, .. } | I::WordMod { b, .. } => range(b).remainders(),
            I::And { a, b, .. } => range(a).masked(range(b)),
            I::ShiftRight { a, b: Operand::Int(count @ 1..63), .. } => range(a).shifted(count),
            I::Abs { .. } => Range::ALL.at_least(0),
            I::ArrayLength { .. } | I::BytesLength { .. } => Range::LENGTHS,
            I::BytesSub { .. } => Range { low: 0, high: 255 },
            I::Rem { .. }
            | I::WordDiv { .. }
            | I::Or { .. }
            | I::Xor { .. }
            | I::ShiftLeft { .. }
            | I::ShiftRight { .. }
            | I::ShiftRightSigned { .. }
            | I::RealFloor { .. }
            | I::LongToWord { .. }
            | I::BigCompare { .. }
            | I::StringCompare { .. }
            | I::BytesCompare { .. } => Range::ALL,
            _ => return Fact::default(),
        })
    }
}

/// The source, the destination and the index of an instruction that reads a field.
pub fn field_read(instruction: &Instruction) -> Option<(Operand, Def, u32)> {
    match *instruction {
        I::Field { dst, block, index } => Some((block, dst, index)),
        I::Capture { dst, closure, index } => Some((closure, dst, index.saturating_add(1))),
        I::RefGet { dst, cell } => Some((cell, dst, 0)),
        _ => None,
    }
}

/// An operand that an instruction checks, and what it must be for the instruction to finish.
fn checked(instruction: &Instruction) -> Option<(Operand, Object)> {
    let any = Object::default();
    Some(match *instruction {
        I::RefSet { cell, .. } => (cell, Object::new(Stamp::CELLS, 1)),
        I::ArrayLength { array, .. }
        | I::ArraySub { array, .. }
        | I::ArrayUpdate { array, .. }
        | I::RealArraySub { array, .. }
        | I::RealArrayUpdate { array, .. }
        | I::Apply { closure: array, .. }
        | I::ApplyTupled { closure: array, .. } => (array, any),
        I::BytesLength { bytes, .. } | I::BytesSub { bytes, .. } => {
            (bytes, Object { holds_bytes: true, ..any })
        }
        I::BytesUpdate { bytes, .. } => (bytes, Object::of_kind(Kind::Bytes)),
        _ => {
            let (block, _, index) = field_read(instruction)?;
            (block, Object { fields: index.saturating_add(1), ..any })
        }
    })
}
