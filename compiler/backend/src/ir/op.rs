//! The operations of statements and the tests of branches, and what an optimiser may assume of them.

use miniml_bytecode::GlobalId;

use super::{Atom, FuncId, HostName, Representation};

/// What evaluating an operation does, besides giving its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effect {
    /// Nothing: it can be dropped, and an earlier result reused.
    Pure,
    /// It allocates, or reads what may change: it can be dropped.
    Fresh,
    /// It may raise, depending only on its operands: an earlier result can be reused.
    Checked,
    /// It changes something.
    Writes,
    /// It may raise, and may allocate, read or write too.
    Any,
}

impl Effect {
    pub fn can_drop(self) -> bool {
        matches!(self, Self::Pure | Self::Fresh)
    }

    pub fn can_reuse(self) -> bool {
        matches!(self, Self::Pure | Self::Checked)
    }

    pub fn can_raise(self) -> bool {
        matches!(self, Self::Checked | Self::Any)
    }
}

/// The operations that are one instruction of the same name: its operands, and its effect.
macro_rules! for_each_primitive {
    ($consumer:ident) => {
        $consumer! {
            Add(dst a b) Checked;
            Sub(dst a b) Checked;
            Mul(dst a b) Checked;
            Div(dst a b) Checked;
            Mod(dst a b) Checked;
            Quot(dst a b) Checked;
            Rem(dst a b) Checked;
            Abs(dst a) Checked;
            CheckFits(a bits) Checked;
            WordAdd(dst a b) Pure;
            WordSub(dst a b) Pure;
            WordMul(dst a b) Pure;
            WordDiv(dst a b) Checked;
            WordMod(dst a b) Checked;
            And(dst a b) Pure;
            Or(dst a b) Pure;
            Xor(dst a b) Pure;
            ShiftLeft(dst a b) Pure;
            ShiftRight(dst a b) Pure;
            ShiftRightSigned(dst a b) Pure;
            BigAdd(dst a b) Fresh;
            BigSub(dst a b) Fresh;
            BigMul(dst a b) Fresh;
            BigDiv(dst a b) Any;
            BigMod(dst a b) Any;
            BigAbs(dst a) Fresh;
            BigCompare(dst a b) Pure;
            LongFromBig(dst a) Pure;
            LongFromInt(dst a) Pure;
            BoxWord64(dst a) Fresh;
            BoxInt64(dst a) Fresh;
            LongToWord(dst a) Pure;
            LongAdd(dst a b) Pure;
            LongSub(dst a b) Pure;
            LongMul(dst a b) Pure;
            LongDiv(dst a b) Checked;
            LongMod(dst a b) Checked;
            LongAnd(dst a b) Pure;
            LongOr(dst a b) Pure;
            LongXor(dst a b) Pure;
            LongShiftLeft(dst a count) Pure;
            LongShiftRight(dst a count) Pure;
            LongShiftRightSigned(dst a count) Pure;
            Int64Add(dst a b) Checked;
            Int64Sub(dst a b) Checked;
            Int64Mul(dst a b) Checked;
            Int64Div(dst a b) Checked;
            Int64Mod(dst a b) Checked;
            Unbox(dst src) Pure;
            Box(dst src) Fresh;
            RealAdd(dst a b) Pure;
            RealSub(dst a b) Pure;
            RealMul(dst a b) Pure;
            RealDiv(dst a b) Pure;
            RealNeg(dst a) Pure;
            RealAbs(dst a) Pure;
            RealSqrt(dst a) Pure;
            RealFromInt(dst a) Pure;
            RealFloor(dst a) Checked;
            RefNew(dst value) Fresh;
            RefGet(dst cell) Fresh;
            RefSet(cell value) Writes;
            ArrayNew(dst length value) Any;
            ArrayFromList(dst list) Fresh;
            ArrayLength(dst array) Pure;
            ArraySub(dst array index) Any;
            ArrayUpdate(array index value) Any;
            RealArraySub(dst array index) Any;
            RealArrayUpdate(array index value) Any;
            ArrayCopy(source from target to count) Any;
            VectorFromList(dst list) Fresh;
            VectorExtract(dst source from count) Any;
            BytesNew(dst length value) Any;
            BytesLength(dst bytes) Pure;
            BytesSub(dst bytes index) Any;
            BytesUpdate(bytes index value) Any;
            BytesCopy(source from target to count) Any;
            StringExtract(dst source from count) Any;
            StringAppend(dst a b) Any;
            StringConcat(dst list) Any;
            StringImplode(dst list) Fresh;
            StringCompare(dst a b) Pure;
            BytesCompare(dst a a_from b b_from count) Any;
            Show(dst shape value) Fresh;
            ExnMessage(dst packet) Fresh;
            Continuation(dst) Fresh;
            AtExit(closure) Writes;
        }
    };
}
pub(crate) use for_each_primitive;

macro_rules! define_op {
    ($($name:ident($($operand:ident)*) $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            /// Its operand.
            Copy,
            /// An immutable block with this tag.
            Block(u32),
            /// `width` is the number of fields of a record, and 0 for any other block.
            Field { index: u32, width: u32 },
            /// A new exception name, from its spelling and its shape.
            NewException,
            Closure(FuncId),
            Capture(u32),
            SetCapture(u32),
            GetGlobal(GlobalId),
            SetGlobal(GlobalId),
            Host(HostName, Effect),
            /// A pure host function on two bare reals. If it takes one, it ignores the second.
            RealHost(HostName),
            /// `LongFromBig` of a value that is known to be a `Word64.word`, and so can be boxed again.
            UnboxWord64,
            /// The same, of an `Int64.int`.
            UnboxInt64,
            /// An `Add` that cannot overflow where it stands, or anywhere that this dominates.
            SafeAdd,
            $($name,)*
        }

        impl Op {
            fn general_effect(self) -> Effect {
                match self {
                    Self::Copy | Self::Field { .. } | Self::Capture(_) => Effect::Pure,
                    Self::Block(_) | Self::NewException | Self::Closure(_) => Effect::Fresh,
                    Self::GetGlobal(_) => Effect::Fresh,
                    Self::SetCapture(_) | Self::SetGlobal(_) => Effect::Writes,
                    Self::Host(_, effect) => effect,
                    Self::RealHost(_) | Self::SafeAdd => Effect::Pure,
                    Self::UnboxWord64 | Self::UnboxInt64 => Effect::Pure,
                    $(Self::$name => Effect::$effect,)*
                }
            }

            /// An operation without a result never has its variable used.
            pub fn has_result(self) -> bool {
                match self {
                    Self::SetCapture(_) | Self::SetGlobal(_) => false,
                    $(Self::$name => [$(stringify!($operand)),*][0] == "dst",)*
                    _ => true,
                }
            }
        }
    };
}
for_each_primitive!(define_op);

impl Op {
    pub fn effect(self, args: &[Atom]) -> Effect {
        use Op::*;
        match (self, args) {
            (Div | Mod | Quot | Rem | WordDiv | WordMod, [_, Atom::Int(1..)]) => Effect::Pure,
            (LongDiv | LongMod | Int64Div | Int64Mod, [_, Atom::Long(1..)]) => Effect::Pure,
            _ => self.general_effect(),
        }
    }

    /// The representation of its result.
    pub fn gives(self) -> Representation {
        use Op::*;
        match self {
            Unbox | RealFromInt | RealArraySub => Representation::Real,
            UnboxWord64 | UnboxInt64 | LongFromBig | LongFromInt => Representation::Long,
            Box | RealFloor | BoxWord64 | BoxInt64 | LongToWord => Representation::Value,
            _ => self.takes(0),
        }
    }

    /// The representation of its operand at `index`.
    pub fn takes(self, index: usize) -> Representation {
        use Op::*;
        match self {
            Box | RealAdd | RealSub | RealMul | RealDiv | RealNeg | RealAbs | RealSqrt
            | RealFloor | RealHost(_) => Representation::Real,
            RealArrayUpdate if index == 2 => Representation::Real,
            BoxWord64 | BoxInt64 | LongToWord | LongAdd | LongSub | LongMul | LongDiv | LongMod
            | LongAnd | LongOr | LongXor | Int64Add | Int64Sub | Int64Mul | Int64Div | Int64Mod => {
                Representation::Long
            }
            LongShiftLeft | LongShiftRight | LongShiftRightSigned if index == 0 => {
                Representation::Long
            }
            _ => Representation::Value,
        }
    }
}

/// A type whose values can also be held bare. Boxing and unboxing at one type undo each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bare {
    Real,
    Word64,
    Int64,
}

impl Bare {
    const ALL: [Self; 3] = [Self::Real, Self::Word64, Self::Int64];

    pub fn boxing(self) -> Op {
        [Op::Box, Op::BoxWord64, Op::BoxInt64][self as usize]
    }

    pub fn unboxing(self) -> Op {
        [Op::Unbox, Op::UnboxWord64, Op::UnboxInt64][self as usize]
    }

    pub fn boxed_by(op: Op) -> Option<Self> {
        Self::ALL.into_iter().find(|bare| bare.boxing() == op)
    }

    pub fn unboxed_by(op: Op) -> Option<Self> {
        Self::ALL.into_iter().find(|bare| bare.unboxing() == op)
    }
}

/// A comparison of two operands, but for `HasTag`, which has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// The same integer or the same object.
    Same,
    Less,
    /// Less, as words.
    Below,
    Equal,
    StringEqual,
    RealLess,
    RealLessEq,
    RealEqual,
    LongSame,
    LongLess,
    LongBelow,
    HasTag(u32),
}

impl Test {
    /// The representation of its operands.
    pub fn takes(self) -> Representation {
        match self {
            Self::RealLess | Self::RealLessEq | Self::RealEqual => Representation::Real,
            Self::LongSame | Self::LongLess | Self::LongBelow => Representation::Long,
            _ => Representation::Value,
        }
    }
}
