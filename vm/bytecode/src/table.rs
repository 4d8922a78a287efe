//! The instruction table. The encoder, decoder, verifier, disassembler and reference page all come
//! from it. Opcodes are only ever added.
//!
//! A row gives the opcode, the operands, where control goes next, and what else may happen:
//! `raises` an exception, `allocates` on the heap, `stores` a value in an object or a global. An
//! instruction reads all of its inputs before it writes its result, and writes nothing if it
//! raises.

/// Hands the table to `$consumer`, a macro.
#[macro_export]
macro_rules! for_each_instruction {
    ($consumer:ident) => { $consumer! {
        /// `dst = src`.
        0x00 Move { dst: Def, src: Operand } => Next [];
        /// Reads a global. One that was never written holds 0.
        0x01 GetGlobal { dst: Def, global: GlobalId } => Next [];
        /// Writes a global.
        0x02 SetGlobal { global: GlobalId, value: Operand } => Next [stores];
        /// Makes an immutable block: a record, or a constructor with its argument.
        0x03 Block { dst: Def, tag: u32, fields: Operands } => Next [allocates];
        /// Reads a field of a block.
        0x04 Field { dst: Def, block: Operand, index: u32 } => Next [];
        /// Makes a closure of a function and the values that it captures.
        0x05 Closure { dst: Def, function: FunctionId, captures: Operands } => Next [allocates];
        /// Reads a value that a closure captured.
        0x06 Capture { dst: Def, closure: Operand, index: u32 } => Next [];
        /// Replaces a captured value, to tie the knot of mutually recursive closures.
        0x07 SetCapture { closure: Operand, index: u32, value: Operand } => Next [stores];

        /// Jumps.
        0x10 Jump { to: Label } => Leaves [];
        /// Jumps if `a` and `b` are the same integer or the same object.
        0x11 JumpSame { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps unless `a` and `b` are the same integer or the same object.
        0x12 JumpNotSame { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `a < b`, as integers.
        0x13 JumpLess { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `a <= b`, as integers.
        0x14 JumpLessEq { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `a < b`, as words.
        0x15 JumpBelow { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `a <= b`, as words.
        0x16 JumpBelowEq { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `a = b` by structure. References and arrays are equal only to themselves.
        0x17 JumpEqual { a: Operand, b: Operand, to: Label } => Next [allocates];
        /// Jumps unless `a = b` by structure.
        0x18 JumpNotEqual { a: Operand, b: Operand, to: Label } => Next [allocates];
        /// Jumps if two strings are equal.
        0x19 JumpStringEqual { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps unless two strings are equal.
        0x1A JumpStringNotEqual { a: Operand, b: Operand, to: Label } => Next [];
        /// Jumps if `value` is a block with this tag.
        0x1B JumpTag { value: Operand, tag: u32, to: Label } => Next [];
        /// Jumps unless `value` is a block with this tag.
        0x1C JumpNotTag { value: Operand, tag: u32, to: Label } => Next [];
        /// Takes `n`, the integer `value` or the tag of the block `value`, and jumps to
        /// `targets[n - first]`, or to `otherwise` if there is none.
        0x1D Switch { value: Operand, first: i64, targets: Labels, otherwise: Label } => Leaves [];

        /// Calls a function, whose registers start at the window's arguments.
        0x20 Call { dst: Def, function: FunctionId, window: Window } => Calls [raises allocates];
        /// Applies a closure to the window's arguments, one after another.
        0x21 Apply { dst: Def, closure: Operand, window: Window } => Calls [raises allocates];
        /// Applies a closure to the tuple of the window's arguments.
        0x22 ApplyTupled { dst: Def, closure: Operand, window: Window }
            => Calls [raises allocates];
        /// As `Call`, in place of the current frame.
        0x23 TailCall { function: FunctionId, arguments: Leading } => Leaves [];
        /// As `Apply`, in place of the current frame.
        0x24 TailApply { closure: Operand, arguments: Leading } => Leaves [allocates];
        /// As `ApplyTupled`, in place of the current frame.
        0x25 TailApplyTupled { closure: Operand, arguments: Leading } => Leaves [allocates];
        /// Hands a value to the caller.
        0x26 Return { value: Operand } => Leaves [];
        /// Raises an exception.
        0x27 Raise { packet: Operand } => Leaves [raises];
        /// Raises an exception that no rule of a handler matched; its origin stays as it was.
        0x28 Reraise { packet: Operand } => Leaves [raises];
        /// Captures the continuation that the current function will return to.
        0x29 Continuation { dst: Def } => Next [allocates];
        /// Drops the current continuation, and returns `value` to a captured one.
        0x2A Throw { continuation: Operand, value: Operand } => Leaves [];
        /// Drops the current continuation, and applies a closure to `()`.
        0x2B Abandon { closure: Operand } => Leaves [allocates];
        /// Sets the closure that is applied to `()` when the program ends.
        0x2C AtExit { closure: Operand } => Next [stores];
        /// Calls a host function.
        0x2D Host { dst: Def, function: HostId, arguments: Operands } => Next [raises allocates];
        /// Calls a function whose signature has results. They arrive where the arguments were.
        0x2E CallMany { function: FunctionId, window: Window } => Calls [raises allocates];
        /// Hands the results that the function's signature states to the caller.
        0x2F ReturnMany { results: Leading } => Leaves [];

        /// `dst = a + b`; raises `Overflow`.
        0x30 Add { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// `dst = a - b`; raises `Overflow`.
        0x31 Sub { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// `dst = a * b`; raises `Overflow`.
        0x32 Mul { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// `dst = a div b`, rounding down; raises `Div` and `Overflow`.
        0x33 Div { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// `dst = a mod b`, with the sign of `b`; raises `Div`.
        0x34 Mod { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// Divides, rounding toward zero; raises `Div` and `Overflow`.
        0x35 Quot { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// The remainder of `Quot`, with the sign of `a`; raises `Div`.
        0x36 Rem { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// The magnitude of an integer; raises `Overflow`.
        0x37 Abs { dst: Def, a: Operand } => Next [raises];
        /// Raises `Overflow` unless the integer `a`, small or big, fits in `bits` signed bits.
        0x38 CheckFits { a: Operand, bits: Operand } => Next [raises];

        /// Adds words of 63 bits, wrapping.
        0x40 WordAdd { dst: Def, a: Operand, b: Operand } => Next [];
        /// Subtracts words, wrapping.
        0x41 WordSub { dst: Def, a: Operand, b: Operand } => Next [];
        /// Multiplies words, wrapping.
        0x42 WordMul { dst: Def, a: Operand, b: Operand } => Next [];
        /// Divides words; raises `Div`.
        0x43 WordDiv { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// The remainder of `WordDiv`; raises `Div`.
        0x44 WordMod { dst: Def, a: Operand, b: Operand } => Next [raises];
        /// Bitwise and.
        0x45 And { dst: Def, a: Operand, b: Operand } => Next [];
        /// Bitwise or.
        0x46 Or { dst: Def, a: Operand, b: Operand } => Next [];
        /// Bitwise exclusive or.
        0x47 Xor { dst: Def, a: Operand, b: Operand } => Next [];
        /// Shifts `a` left by the word `b`. A count past 62 shifts every bit out.
        0x48 ShiftLeft { dst: Def, a: Operand, b: Operand } => Next [];
        /// Shifts right, filling with zeros.
        0x49 ShiftRight { dst: Def, a: Operand, b: Operand } => Next [];
        /// Shifts right, filling with the top bit.
        0x4A ShiftRightSigned { dst: Def, a: Operand, b: Operand } => Next [];

        /// Adds unbounded integers.
        0x50 BigAdd { dst: Def, a: Operand, b: Operand } => Next [allocates];
        /// Subtracts unbounded integers.
        0x51 BigSub { dst: Def, a: Operand, b: Operand } => Next [allocates];
        /// Multiplies unbounded integers.
        0x52 BigMul { dst: Def, a: Operand, b: Operand } => Next [allocates];
        /// As `Div`, on unbounded integers.
        0x53 BigDiv { dst: Def, a: Operand, b: Operand } => Next [raises allocates];
        /// As `Mod`, on unbounded integers.
        0x54 BigMod { dst: Def, a: Operand, b: Operand } => Next [raises allocates];
        /// The magnitude of an unbounded integer.
        0x55 BigAbs { dst: Def, a: Operand } => Next [allocates];
        /// -1, 0 or 1, as `a` is less than, equal to or greater than `b`.
        0x56 BigCompare { dst: Def, a: Operand, b: Operand } => Next [];
        /// Adds unbounded integers modulo 2^64.
        0x57 Word64Add { dst: Def, a: Operand, b: Operand } => Next [allocates];
        /// Subtracts unbounded integers modulo 2^64.
        0x58 Word64Sub { dst: Def, a: Operand, b: Operand } => Next [allocates];
        /// Multiplies unbounded integers modulo 2^64.
        0x59 Word64Mul { dst: Def, a: Operand, b: Operand } => Next [allocates];

        /// `dst = src`, between registers that hold bare reals.
        0x60 RealMove { dst: RealDef, src: RealOperand } => Next [];
        /// Takes the bare real out of a value.
        0x61 Unbox { dst: RealDef, src: Operand } => Next [];
        /// Makes a value of a bare real. Only very large and very small magnitudes allocate.
        0x62 Box { dst: Def, src: RealOperand } => Next [allocates];
        /// `dst = a + b`.
        0x63 RealAdd { dst: RealDef, a: RealOperand, b: RealOperand } => Next [];
        /// `dst = a - b`.
        0x64 RealSub { dst: RealDef, a: RealOperand, b: RealOperand } => Next [];
        /// `dst = a * b`.
        0x65 RealMul { dst: RealDef, a: RealOperand, b: RealOperand } => Next [];
        /// `dst = a / b`.
        0x66 RealDiv { dst: RealDef, a: RealOperand, b: RealOperand } => Next [];
        /// Flips the sign.
        0x67 RealNeg { dst: RealDef, a: RealOperand } => Next [];
        /// Clears the sign.
        0x68 RealAbs { dst: RealDef, a: RealOperand } => Next [];
        /// The square root.
        0x69 RealSqrt { dst: RealDef, a: RealOperand } => Next [];
        /// The real nearest to an integer.
        0x6A RealFromInt { dst: RealDef, a: Operand } => Next [];
        /// The greatest integer not above `a`; raises `Domain` on a NaN, and `Overflow`.
        0x6B RealFloor { dst: Def, a: RealOperand } => Next [raises];
        /// Calls a host function from one real, `a`, or from two, to a real.
        0x6C RealHost { dst: RealDef, function: HostId, a: RealOperand, b: RealOperand }
            => Next [raises allocates];
        /// Jumps if `a < b`.
        0x70 JumpRealLess { a: RealOperand, b: RealOperand, to: Label } => Next [];
        /// Jumps unless `a < b`.
        0x71 JumpRealNotLess { a: RealOperand, b: RealOperand, to: Label } => Next [];
        /// Jumps if `a <= b`.
        0x72 JumpRealLessEq { a: RealOperand, b: RealOperand, to: Label } => Next [];
        /// Jumps unless `a <= b`.
        0x73 JumpRealNotLessEq { a: RealOperand, b: RealOperand, to: Label } => Next [];
        /// Jumps if `a` and `b` are equal by IEEE 754.
        0x74 JumpRealEqual { a: RealOperand, b: RealOperand, to: Label } => Next [];
        /// Jumps unless `a` and `b` are equal by IEEE 754.
        0x75 JumpRealNotEqual { a: RealOperand, b: RealOperand, to: Label } => Next [];

        /// Makes a reference.
        0x80 RefNew { dst: Def, value: Operand } => Next [allocates];
        /// Reads a reference.
        0x81 RefGet { dst: Def, cell: Operand } => Next [];
        /// Writes a reference.
        0x82 RefSet { cell: Operand, value: Operand } => Next [stores];
        /// Makes an array of `length` copies of `value`; raises `Size`.
        0x83 ArrayNew { dst: Def, length: Operand, value: Operand } => Next [raises allocates];
        /// Makes an array of the elements of a list.
        0x84 ArrayFromList { dst: Def, list: Operand } => Next [allocates];
        /// The length of an array or a vector.
        0x85 ArrayLength { dst: Def, array: Operand } => Next [];
        /// An element of an array or a vector; raises `Subscript`.
        0x86 ArraySub { dst: Def, array: Operand, index: Operand } => Next [raises allocates];
        /// Writes an element of an array; raises `Subscript`.
        0x87 ArrayUpdate { array: Operand, index: Operand, value: Operand }
            => Next [raises stores];
        /// Copies elements of an array or a vector into an array; raises `Subscript`.
        0x88 ArrayCopy {
            source: Operand, from: Operand, target: Operand, to: Operand, count: Operand
        } => Next [raises stores];
        /// Makes a vector, which is a block with tag 0, of the elements of a list.
        0x89 VectorFromList { dst: Def, list: Operand } => Next [allocates];
        /// Makes a vector of part of an array or a vector; raises `Subscript`.
        0x8A VectorExtract { dst: Def, source: Operand, from: Operand, count: Operand }
            => Next [raises allocates];
        /// As `ArraySub` and then `Unbox`.
        0x8B RealArraySub { dst: RealDef, array: Operand, index: Operand } => Next [raises];
        /// As `Box` and then `ArrayUpdate`.
        0x8C RealArrayUpdate { array: Operand, index: Operand, value: RealOperand }
            => Next [raises allocates stores];

        /// Makes an array of `length` bytes; raises `Size`.
        0x90 BytesNew { dst: Def, length: Operand, value: Operand } => Next [raises allocates];
        /// The length of a string or an array of bytes.
        0x91 BytesLength { dst: Def, bytes: Operand } => Next [];
        /// A byte of a string or an array of bytes; raises `Subscript`.
        0x92 BytesSub { dst: Def, bytes: Operand, index: Operand } => Next [raises];
        /// Writes the low 8 bits of `value` to an array of bytes; raises `Subscript`.
        0x93 BytesUpdate { bytes: Operand, index: Operand, value: Operand } => Next [raises];
        /// Copies from a string or an array of bytes into an array of bytes; raises `Subscript`.
        0x94 BytesCopy {
            source: Operand, from: Operand, target: Operand, to: Operand, count: Operand
        } => Next [raises];
        /// Makes a string of part of a string or an array of bytes; raises `Subscript`.
        0x95 StringExtract { dst: Def, source: Operand, from: Operand, count: Operand }
            => Next [raises allocates];
        /// Joins two strings; raises `Size`.
        0x96 StringAppend { dst: Def, a: Operand, b: Operand } => Next [raises allocates];
        /// Joins a list of strings; raises `Size`.
        0x97 StringConcat { dst: Def, list: Operand } => Next [raises allocates];
        /// Makes a string of a list of characters.
        0x98 StringImplode { dst: Def, list: Operand } => Next [allocates];
        /// -1, 0 or 1, as the string `a` sorts before, with or after `b`.
        0x99 StringCompare { dst: Def, a: Operand, b: Operand } => Next [];
        /// A value as text. `shape` is a string that encodes its type.
        0x9A Show { dst: Def, shape: Operand, value: Operand } => Next [allocates];
        /// An exception's name and argument as text.
        0x9B ExnMessage { dst: Def, packet: Operand } => Next [allocates];
        /// As `StringCompare`, on `count` bytes from an index of each; raises `Subscript`.
        0x9C BytesCompare {
            dst: Def, a: Operand, a_from: Operand, b: Operand, b_from: Operand, count: Operand
        } => Next [raises];

        /// `dst = src`, between registers that hold longs.
        0xA0 LongMove { dst: LongDef, src: LongOperand } => Next [];
        /// The low 64 bits of an unbounded integer, in two's complement.
        0xA1 LongFromBig { dst: LongDef, a: Operand } => Next [];
        /// The same, of an integer of 63 bits.
        0xA2 LongFromInt { dst: LongDef, a: Operand } => Next [];
        /// The integer that a long stands for without a sign.
        0xA3 BoxWord64 { dst: Def, a: LongOperand } => Next [allocates];
        /// The integer that a long stands for with a sign.
        0xA4 BoxInt64 { dst: Def, a: LongOperand } => Next [allocates];
        /// The low 63 bits of a long, as a word.
        0xA5 LongToWord { dst: Def, a: LongOperand } => Next [];
        /// Adds longs, wrapping.
        0xA6 LongAdd { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Subtracts longs, wrapping.
        0xA7 LongSub { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Multiplies longs, wrapping.
        0xA8 LongMul { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Divides longs without a sign; raises `Div`.
        0xA9 LongDiv { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// The remainder of `LongDiv`; raises `Div`.
        0xAA LongMod { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// Bitwise and.
        0xAB LongAnd { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Bitwise or.
        0xAC LongOr { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Bitwise exclusive or.
        0xAD LongXor { dst: LongDef, a: LongOperand, b: LongOperand } => Next [];
        /// Shifts `a` left by the word `count`. A count past 63 shifts every bit out.
        0xAE LongShiftLeft { dst: LongDef, a: LongOperand, count: Operand } => Next [];
        /// Shifts right, filling with zeros.
        0xAF LongShiftRight { dst: LongDef, a: LongOperand, count: Operand } => Next [];
        /// Shifts right, filling with the top bit.
        0xB0 LongShiftRightSigned { dst: LongDef, a: LongOperand, count: Operand } => Next [];
        /// As `Add`, on longs with a sign.
        0xB1 Int64Add { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// As `Sub`, on longs with a sign.
        0xB2 Int64Sub { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// As `Mul`, on longs with a sign.
        0xB3 Int64Mul { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// As `Div`, on longs with a sign.
        0xB4 Int64Div { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// As `Mod`, on longs with a sign.
        0xB5 Int64Mod { dst: LongDef, a: LongOperand, b: LongOperand } => Next [raises];
        /// Jumps if two longs are equal.
        0xB8 JumpLongSame { a: LongOperand, b: LongOperand, to: Label } => Next [];
        /// Jumps unless two longs are equal.
        0xB9 JumpLongNotSame { a: LongOperand, b: LongOperand, to: Label } => Next [];
        /// Jumps if `a < b`, with a sign.
        0xBA JumpLongLess { a: LongOperand, b: LongOperand, to: Label } => Next [];
        /// Jumps if `a <= b`, with a sign.
        0xBB JumpLongLessEq { a: LongOperand, b: LongOperand, to: Label } => Next [];
        /// Jumps if `a < b`, without a sign.
        0xBC JumpLongBelow { a: LongOperand, b: LongOperand, to: Label } => Next [];
        /// Jumps if `a <= b`, without a sign.
        0xBD JumpLongBelowEq { a: LongOperand, b: LongOperand, to: Label } => Next [];
    } };
}
