//! The primitives of Core: what each means, and the name by which the library asks for it.
//!
//! An index or a range outside its sequence raises `Subscript`. A length that is negative or past
//! [`miniml_host::MAX_LENGTH`] raises `Size`.

/// A type of numbers. Up to 63 bits a number is a 63-bit integer, a word of fewer bits being
/// non-negative; at 64 bits it is an unbounded integer kept in the range of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numeric {
    /// 8, 16, 31, 32, 63 or 64 bits; a result that does not fit raises `Overflow`.
    Int(u8),
    /// 8, 16, 31, 32, 63 or 64 bits; results wrap.
    Word(u8),
    /// `IntInf.int`.
    Big,
    /// A double; results round to nearest.
    Real,
}

impl Numeric {
    pub const INT: Self = Self::Int(63);
    pub const WORD: Self = Self::Word(63);
}

/// The overloaded operators. Except on reals, `Div` rounds down, and it and `Mod` raise `Div`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    Div,
    /// Not on reals.
    Mod,
    Neg,
    /// Not on words.
    Abs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    LessEq,
    Greater,
    GreaterEq,
}

/// A type that `<` is overloaded on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ordered {
    Number(Numeric),
    Char,
    String,
}

/// What the type checker knows of the operands of `=`. All mean structural equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equality {
    Whole(Compared),
    /// A record with a field for each `Some`, which come first.
    Record([Option<Compared>; Self::MAX_FIELDS]),
}

impl Equality {
    pub const MAX_FIELDS: usize = 8;
    pub const STRUCTURAL: Self = Self::Whole(Compared::Structurally);
}

/// The least work that tells two values of one type apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compared {
    /// Numbers of up to 63 bits, characters, `unit`, datatypes of constants, references, arrays.
    ByIdentity,
    AsStrings,
    AsWord64,
    AsInt64,
    Structurally,
}

macro_rules! primitives {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Prim {
            Arith(Arith, Numeric),
            Compare(Comparison, Ordered),
            Equal(Equality),
            NotEqual(Equality),
            $($(#[$doc])* $variant,)*
        }

        impl Prim {
            /// The primitive that the library calls `_prim "name"`.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The operator's symbol, or the primitive's name in the library.
            pub fn name(self) -> &'static str {
                match self {
                    Self::Arith(Arith::Div, Numeric::Real) => "/",
                    Self::Arith(operator, _) => operator.symbol(),
                    Self::Compare(comparison, _) => comparison.symbol(),
                    Self::Equal(_) => "=",
                    Self::NotEqual(_) => "<>",
                    $(Self::$variant => $name,)*
                }
            }

            pub fn arity(self) -> usize {
                match self {
                    Self::Arith(Arith::Neg | Arith::Abs, _) => 1,
                    Self::Arith(..) | Self::Compare(..) | Self::Equal(_) | Self::NotEqual(_) => 2,
                    $(Self::$variant => $arity,)*
                }
            }
        }
    };
}

primitives! {
    /// Changes the type and keeps the value: among numbers that are held alike, or from a string
    /// to a vector of bytes.
    Cast "cast" 1;
    /// A `Cast` from a number of up to 63 bits to one of 64 or to an unbounded integer.
    Widen "widen" 1;
    /// A `Cast` from an unbounded integer to an `int`; raises `Overflow`.
    Narrow "narrow" 1;
    /// The `word` that has the low bits of an unbounded integer, in two's complement.
    WrapToWord "wrap_to_word" 1;
    /// The `Word64.word` that has them. A `Cast` must not give a number of 64 bits: the back end
    /// takes a variable of such a type to be within its range wherever it is in scope.
    WrapToWord64 "wrap_to_word64" 1;
    /// The `Int64.int` that has them.
    WrapToInt64 "wrap_to_int64" 1;
    /// Division of `int`s that rounds toward zero.
    IntQuot "int_quot" 2;
    IntRem "int_rem" 2;
    WordAnd "word_and" 2;
    WordOr "word_or" 2;
    WordXor "word_xor" 2;
    /// Shifts are of all 63 bits, by a word; a count past 62 shifts every bit out.
    WordShiftLeft "word_shift_left" 2;
    WordShiftRight "word_shift_right" 2;
    WordShiftRightSigned "word_shift_right_signed" 2;
    Word64And "word64_and" 2;
    Word64Or "word64_or" 2;
    Word64Xor "word64_xor" 2;
    /// The count is a `word`.
    Word64ShiftLeft "word64_shift_left" 2;
    Word64ShiftRight "word64_shift_right" 2;
    Word64ShiftRightSigned "word64_shift_right_signed" 2;
    /// IEEE equality.
    RealEqual "real_equal" 2;
    RealSqrt "real_sqrt" 1;
    RealFromInt "real_from_int" 1;
    /// To an `int`; raises `Domain` on a NaN, and `Overflow`.
    RealFloor "real_floor" 1;
    RefNew "ref_new" 1;
    RefGet "ref_get" 1;
    RefSet "ref_set" 2;
    /// `(length, element)`.
    ArrayNew "array_new" 2;
    ArrayFromList "array_from_list" 1;
    ArrayLength "array_length" 1;
    ArraySub "array_sub" 2;
    ArrayUpdate "array_update" 3;
    /// `(source, from, target, to, count)`. The source is an array or a vector, and may overlap
    /// the target.
    ArrayCopy "array_copy" 5;
    VectorFromList "vector_from_list" 1;
    /// `(source, from, count)`: a new vector out of an array or a vector.
    VectorExtract "vector_extract" 3;
    VectorLength "vector_length" 1;
    VectorSub "vector_sub" 2;
    /// `(length, byte)`: a mutable array of bytes, equal only to itself.
    BytesNew "bytes_new" 2;
    BytesLength "bytes_length" 1;
    BytesSub "bytes_sub" 2;
    BytesUpdate "bytes_update" 3;
    /// As `ArrayCopy`, from an array of bytes or a string.
    BytesCopy "bytes_copy" 5;
    /// `(source, from, count)`: a new string out of an array of bytes or a string.
    StringExtract "string_extract" 3;
    StringSize "string_size" 1;
    StringSub "string_sub" 2;
    StringAppend "string_append" 2;
    /// Of a list of strings.
    StringConcat "string_concat" 1;
    StringImplode "string_implode" 1;
    /// `~1`, `0` or `1`.
    StringCompare "string_compare" 2;
    /// `(a, from, b, from, count)`: the same, of a part of each of two strings.
    BytesCompare "bytes_compare" 5;
    ExnName "exn_name" 1;
    /// The name, then the argument if there is one, in Standard ML's notation.
    ExnMessage "exn_message" 1;
    /// Applies a function to the current continuation.
    Callcc "callcc" 1;
    /// `(continuation, value)`.
    Throw "throw" 2;
    /// Applies a function to `()` in the empty continuation: its end is the program's.
    Abandon "abandon" 1;
    /// Sets the function that is applied to `()`, once, when the program ends or an exception
    /// escapes it.
    AtExit "at_exit" 1;
}

/// An operator on reals that rounds, with the host functions that do so by the rounding mode.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    pub operator: Arith,
    pub on_doubles: &'static str,
    /// A single is held as the double of the same value.
    pub on_singles: &'static str,
}

impl Rounded {
    const ALL: [Self; 4] = [
        Self { operator: Arith::Add, on_doubles: "rounded_add", on_singles: "real32_add" },
        Self { operator: Arith::Sub, on_doubles: "rounded_sub", on_singles: "real32_sub" },
        Self { operator: Arith::Mul, on_doubles: "rounded_mul", on_singles: "real32_mul" },
        Self { operator: Arith::Div, on_doubles: "rounded_div", on_singles: "real32_div" },
    ];

    pub fn of(operator: Arith) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.operator == operator)
    }

    /// The symbol of the operator that a host function stands for.
    pub fn symbol(host: &str) -> Option<&'static str> {
        let found = Self::ALL.into_iter().find(|it| [it.on_doubles, it.on_singles].contains(&host));
        found.map(|it| Prim::Arith(it.operator, Numeric::Real).name())
    }
}

impl Arith {
    fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::Neg => "~",
            Self::Abs => "abs",
        }
    }
}

impl Comparison {
    fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessEq => "<=",
            Self::Greater => ">",
            Self::GreaterEq => ">=",
        }
    }
}
