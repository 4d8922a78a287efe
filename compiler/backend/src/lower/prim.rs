//! Lowers Core's primitives, at each size of number, to the machine's.
//!
//! Each operation on reals or on 64 bits unboxes its operands and boxes its result; the optimiser
//! cancels these.

use std::rc::Rc;

use miniml_core::{Arith, Comparison, ExprId, Nature, Numeric, Ordered, Prim};
use miniml_syntax::Span;

use super::Lowering;
use crate::ir::*;

const ZERO: Atom = Atom::Int(0);

impl Lowering<'_> {
    /// Evaluates the operands of `prim`, unboxing each at once, beside the read that gave it.
    pub(super) fn operands(&mut self, prim: Prim, exprs: &[ExprId]) -> Atoms {
        let operand = |(index, &expr): (usize, &ExprId)| {
            let value = self.value(expr);
            bare_operand(prim, index).map_or(value, |bare| self.emit(bare.unboxing(), &[value]))
        };
        exprs.iter().enumerate().map(operand).collect()
    }

    pub(super) fn host_call(&mut self, name: &Rc<str>, exprs: &[ExprId], span: Span) -> Atom {
        let hosts = &mut self.program.hosts;
        let known = self.hosts.entry(name.clone());
        let (host, nature) = *known.or_insert_with(|| (hosts.push(name.clone()), Nature::of(name)));
        let effect = match nature {
            Nature::Any | Nature::WritesByte => Effect::Any,
            Nature::Checked => Effect::Checked,
            Nature::Pure => Effect::Pure,
            Nature::OnReals(_) => {
                let mut reals = self.operands(Prim::RealEqual, exprs);
                reals.resize(2, Atom::Real(0));
                return self.emit_boxed(Op::RealHost(host), Some(Bare::Real), &reals, span);
            }
        };
        let operands = self.values(exprs);
        self.emit_at(Op::Host(host, effect), &operands, span)
    }

    /// Lowers a primitive that is no comparison and transfers no control.
    pub(super) fn primitive(&mut self, prim: Prim, args: &[Atom], span: Span) -> Atom {
        let op = match prim {
            Prim::Arith(operator, numeric) => {
                return self.arithmetic(operator, numeric, args, span);
            }
            Prim::Cast => return args[0],
            // This is the operand again, in a form that tells a later conversion that it is small.
            Prim::Widen => return self.emit_boxed(Op::LongFromInt, Some(Bare::Int64), args, span),
            Prim::Narrow => {
                self.emit_at(Op::CheckFits, &[args[0], Atom::Int(63)], span);
                return args[0];
            }
            Prim::WrapToWord => {
                let long = self.emit(Op::LongFromBig, args);
                return self.emit(Op::LongToWord, &[long]);
            }
            Prim::WrapToWord64 | Prim::WrapToInt64 => Op::LongFromBig,
            Prim::Word64And => Op::LongAnd,
            Prim::Word64Or => Op::LongOr,
            Prim::Word64Xor => Op::LongXor,
            Prim::Word64ShiftLeft => Op::LongShiftLeft,
            Prim::Word64ShiftRight => Op::LongShiftRight,
            Prim::Word64ShiftRightSigned => Op::LongShiftRightSigned,
            Prim::ExnName => {
                let first = Op::Field { index: 0, width: 0 };
                let name = self.emit(first, args);
                return self.emit(first, &[name]);
            }
            Prim::IntQuot => Op::Quot,
            Prim::IntRem => Op::Rem,
            Prim::WordAnd => Op::And,
            Prim::WordOr => Op::Or,
            Prim::WordXor => Op::Xor,
            Prim::WordShiftLeft => Op::ShiftLeft,
            Prim::WordShiftRight => Op::ShiftRight,
            Prim::WordShiftRightSigned => Op::ShiftRightSigned,
            Prim::RealSqrt => Op::RealSqrt,
            Prim::RealFromInt => Op::RealFromInt,
            Prim::RealFloor => Op::RealFloor,
            Prim::RefNew => Op::RefNew,
            Prim::RefGet => Op::RefGet,
            Prim::RefSet => Op::RefSet,
            Prim::ArrayNew => Op::ArrayNew,
            Prim::ArrayFromList => Op::ArrayFromList,
            Prim::ArrayLength | Prim::VectorLength => Op::ArrayLength,
            Prim::ArraySub | Prim::VectorSub => Op::ArraySub,
            Prim::ArrayUpdate => Op::ArrayUpdate,
            Prim::ArrayCopy => Op::ArrayCopy,
            Prim::VectorFromList => Op::VectorFromList,
            Prim::VectorExtract => Op::VectorExtract,
            Prim::BytesNew => Op::BytesNew,
            Prim::BytesLength | Prim::StringSize => Op::BytesLength,
            Prim::BytesSub | Prim::StringSub => Op::BytesSub,
            Prim::BytesUpdate => Op::BytesUpdate,
            Prim::BytesCopy => Op::BytesCopy,
            Prim::StringExtract => Op::StringExtract,
            Prim::StringAppend => Op::StringAppend,
            Prim::StringConcat => Op::StringConcat,
            Prim::StringImplode => Op::StringImplode,
            Prim::StringCompare => Op::StringCompare,
            Prim::BytesCompare => Op::BytesCompare,
            Prim::ExnMessage => Op::ExnMessage,
            Prim::AtExit => Op::AtExit,
            Prim::Compare(..) | Prim::Equal(_) | Prim::NotEqual(_) | Prim::RealEqual => {
                unreachable!("a comparison ends its block")
            }
            Prim::Callcc | Prim::Throw | Prim::Abandon => unreachable!("{prim:?} ends its block"),
        };
        let bare = match op.gives() {
            Representation::Value => None,
            Representation::Real => Some(Bare::Real),
            Representation::Long if prim == Prim::WrapToInt64 => Some(Bare::Int64),
            Representation::Long => Some(Bare::Word64),
        };
        self.emit_boxed(op, bare, args, span)
    }

    fn emit_boxed(&mut self, op: Op, bare: Option<Bare>, args: &[Atom], span: Span) -> Atom {
        let result = self.emit_at(op, args, span);
        bare.map_or(result, |bare| self.emit(bare.boxing(), &[result]))
    }

    fn arithmetic(&mut self, operator: Arith, numeric: Numeric, args: &[Atom], span: Span) -> Atom {
        let bare = bare(numeric);
        match (operator, bare) {
            (_, Some(Bare::Real)) => {}
            (Arith::Neg, _) => {
                let zero = if bare.is_some() { Atom::Long(0) } else { ZERO };
                return self.arithmetic(Arith::Sub, numeric, &[zero, args[0]], span);
            }
            (Arith::Abs, Some(_)) => {
                // The sign is all ones or all zeros, so this is the long or its negation.
                let sign = self.emit(Op::LongShiftRightSigned, &[args[0], Atom::Int(63)]);
                let flipped = self.emit(Op::LongXor, &[args[0], sign]);
                return self.arithmetic(Arith::Sub, numeric, &[flipped, sign], span);
            }
            _ => {}
        }
        let mut result = self.emit_boxed(operation(operator, numeric), bare, args, span);
        match (numeric, operator) {
            (Numeric::Int(63..) | Numeric::Word(63..), _) => {}
            (Numeric::Int(_), Arith::Mod) | (Numeric::Word(_), Arith::Div | Arith::Mod) => {}
            (Numeric::Int(bits), _) => {
                self.emit_at(Op::CheckFits, &[result, Atom::Int(bits.into())], span);
            }
            (Numeric::Word(bits), _) => {
                result = self.emit(Op::And, &[result, Atom::Int((1 << bits) - 1)]);
            }
            (Numeric::Big | Numeric::Real, _) => {}
        }
        result
    }

    /// Ends the block with a comparison, and gives the blocks for true and for false.
    pub(super) fn comparison(&mut self, prim: Prim, args: &[Atom]) -> [BlockId; 2] {
        match prim {
            Prim::Compare(Comparison::Less, ordered) => self.less(ordered, [args[0], args[1]]),
            Prim::Compare(Comparison::Greater, ordered) => self.less(ordered, [args[1], args[0]]),
            Prim::Compare(Comparison::LessEq, ordered) => self.at_most(ordered, [args[0], args[1]]),
            Prim::Compare(Comparison::GreaterEq, ordered) => {
                self.at_most(ordered, [args[1], args[0]])
            }
            Prim::Equal(equality) => self.equal(equality, [args[0], args[1]]),
            Prim::NotEqual(equality) => negated(self.comparison(Prim::Equal(equality), args)),
            _ => self.test(Test::RealEqual, args),
        }
    }

    fn less(&mut self, ordered: Ordered, args: [Atom; 2]) -> [BlockId; 2] {
        let three_way = match ordered {
            Ordered::Number(Numeric::Real) => return self.test(Test::RealLess, &args),
            Ordered::Number(Numeric::WORD) => return self.test(Test::Below, &args),
            Ordered::Number(Numeric::Int(..64) | Numeric::Word(..64)) | Ordered::Char => {
                return self.test(Test::Less, &args);
            }
            Ordered::Number(Numeric::Int(_)) => return self.test(Test::LongLess, &args),
            Ordered::Number(Numeric::Word(_)) => return self.test(Test::LongBelow, &args),
            Ordered::Number(Numeric::Big) => Op::BigCompare,
            Ordered::String => Op::StringCompare,
        };
        let sign = self.emit(three_way, &args);
        self.test(Test::Less, &[sign, ZERO])
    }

    fn at_most(&mut self, ordered: Ordered, [a, b]: [Atom; 2]) -> [BlockId; 2] {
        match ordered {
            // A NaN is neither at most nor greater.
            Ordered::Number(Numeric::Real) => self.test(Test::RealLessEq, &[a, b]),
            _ => negated(self.less(ordered, [b, a])),
        }
    }
}

fn bare(numeric: Numeric) -> Option<Bare> {
    match numeric {
        Numeric::Real => Some(Bare::Real),
        Numeric::Word(64) => Some(Bare::Word64),
        Numeric::Int(64) => Some(Bare::Int64),
        _ => None,
    }
}

/// The type of a primitive's operand, if the machine takes it bare.
fn bare_operand(prim: Prim, index: usize) -> Option<Bare> {
    use Prim::*;
    match prim {
        Arith(_, numeric) | Compare(_, Ordered::Number(numeric)) => bare(numeric),
        RealEqual | RealSqrt | RealFloor => Some(Bare::Real),
        Word64And | Word64Or | Word64Xor => Some(Bare::Word64),
        Word64ShiftLeft | Word64ShiftRight | Word64ShiftRightSigned if index == 0 => {
            Some(Bare::Word64)
        }
        _ => None,
    }
}

fn negated([yes, no]: [BlockId; 2]) -> [BlockId; 2] {
    [no, yes]
}

/// The operation whose result, once checked or cut to the size of the type, is the operator's.
fn operation(operator: Arith, numeric: Numeric) -> Op {
    use Op::*;
    let [add, sub, mul, div, modulo, abs] = match numeric {
        Numeric::Int(..64) => [Add, Sub, Mul, Div, Mod, Abs],
        Numeric::WORD => [WordAdd, WordSub, WordMul, WordDiv, WordMod, Abs],
        // A short word is a non-negative integer, and division of those is the better tuned.
        Numeric::Word(..64) => [WordAdd, WordSub, WordMul, Div, Mod, Abs],
        Numeric::Word(_) => [LongAdd, LongSub, LongMul, LongDiv, LongMod, Abs],
        Numeric::Int(_) => [Int64Add, Int64Sub, Int64Mul, Int64Div, Int64Mod, Abs],
        Numeric::Big => [BigAdd, BigSub, BigMul, BigDiv, BigMod, BigAbs],
        Numeric::Real => [RealAdd, RealSub, RealMul, RealDiv, RealDiv, RealAbs],
    };
    match operator {
        Arith::Add => add,
        Arith::Sub => sub,
        Arith::Mul => mul,
        Arith::Div => div,
        Arith::Mod => modulo,
        Arith::Abs => abs,
        Arith::Neg => RealNeg,
    }
}
