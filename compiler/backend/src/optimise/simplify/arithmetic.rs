//! Arithmetic at compile time. An operation that would raise is left for run time.

use smallvec::smallvec;

use crate::ir::{Atom, Atoms, Op, Test};

const WORD_BITS: u64 = 63;

/// The result of an operation on numbers, if it is a constant or one of the operands.
pub fn fold(op: Op, args: &[Atom]) -> Option<Atom> {
    use Op::*;
    match (op, args) {
        (_, &[Atom::Int(a), Atom::Int(b)]) => fold_integers(op, a, b),
        (_, &[Atom::Real(a), Atom::Real(b)]) => {
            fold_reals(op, f64::from_bits(a), f64::from_bits(b))
        }
        (_, &[Atom::Long(a), Atom::Long(b) | Atom::Int(b)]) => fold_longs(op, a, b).map(Atom::Long),
        (
            LongAdd | LongOr | LongXor | Int64Add,
            &[other, Atom::Long(0)] | &[Atom::Long(0), other],
        ) => Some(other),
        (Abs, &[Atom::Int(a)]) => Atom::int(a.abs()),
        (RealFromInt, &[Atom::Int(a)]) => Some(Atom::Real((a as f64).to_bits())),
        (RealNeg, &[Atom::Real(a)]) => Some(Atom::Real((-f64::from_bits(a)).to_bits())),
        (Add | WordAdd | Or | Xor, &[other, Atom::Int(0)] | &[Atom::Int(0), other])
        | (Sub | WordSub | ShiftLeft | ShiftRight | ShiftRightSigned, &[other, Atom::Int(0)])
        | (Mul | WordMul, &[other, Atom::Int(1)] | &[Atom::Int(1), other])
        | (Div | Quot | WordDiv, &[other, Atom::Int(1)]) => Some(other),
        _ => None,
    }
}

fn fold_integers(op: Op, a: i64, b: i64) -> Option<Atom> {
    let wrapped = |n: i64| n << 1 >> 1;
    let shift = word(b).min(WORD_BITS);
    let result = match op {
        Op::Add | Op::BigAdd => a + b,
        Op::Sub | Op::BigSub => a - b,
        Op::Mul | Op::BigMul => a.checked_mul(b)?,
        Op::Div | Op::BigDiv if b > 0 => a.div_euclid(b),
        Op::Mod | Op::BigMod if b > 0 => a.rem_euclid(b),
        Op::Quot => a.checked_div(b)?,
        Op::Rem => a.checked_rem(b)?,
        Op::BigCompare => a.cmp(&b) as i64,
        Op::CheckFits if matches!(a >> (b - 1), 0 | -1) => 0,
        Op::WordAdd => wrapped(a + b),
        Op::WordSub => wrapped(a - b),
        Op::WordMul => wrapped(a.wrapping_mul(b)),
        Op::And => a & b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::ShiftLeft => wrapped(a << shift),
        Op::ShiftRight => wrapped((word(a) >> shift) as i64),
        Op::ShiftRightSigned => a >> shift,
        _ => return None,
    };
    Atom::int(result)
}

/// For a shift, `b` is a word.
fn fold_longs(op: Op, a: i64, b: i64) -> Option<i64> {
    let (bits, count) = (a.cast_unsigned(), word(b).min(64) as u32);
    match op {
        Op::LongAdd => Some(a.wrapping_add(b)),
        Op::LongSub => Some(a.wrapping_sub(b)),
        Op::LongMul => Some(a.wrapping_mul(b)),
        Op::LongAnd => Some(a & b),
        Op::LongOr => Some(a | b),
        Op::LongXor => Some(a ^ b),
        Op::LongShiftLeft => Some(a.unbounded_shl(count)),
        Op::LongShiftRight => Some(bits.unbounded_shr(count).cast_signed()),
        Op::LongShiftRightSigned => Some(a.unbounded_shr(count)),
        Op::Int64Add => a.checked_add(b),
        Op::Int64Sub => a.checked_sub(b),
        Op::Int64Mul => a.checked_mul(b),
        _ => None,
    }
}

fn fold_reals(op: Op, a: f64, b: f64) -> Option<Atom> {
    let result = match op {
        Op::RealAdd => a + b,
        Op::RealSub => a - b,
        Op::RealMul => a * b,
        Op::RealDiv => a / b,
        _ => return None,
    };
    // The bits of a NaN depend on the machine that makes it.
    (!result.is_nan()).then(|| Atom::Real(result.to_bits()))
}

/// The same operation in its cheapest form, with any constant as the second operand.
pub fn cheapen(op: Op, args: Atoms) -> (Op, Atoms) {
    use Op::*;
    match (op, &args[..]) {
        (Add | Mul | WordAdd | WordMul | And | Or | Xor, &[constant @ Atom::Int(_), other]) => {
            (op, smallvec![other, constant])
        }
        (Div | Mod | WordDiv | WordMod, &[a, Atom::Int(n @ 1..)]) if n.count_ones() == 1 => {
            let shift = Atom::Int(n.trailing_zeros().into());
            match op {
                Div => (ShiftRightSigned, smallvec![a, shift]),
                WordDiv => (ShiftRight, smallvec![a, shift]),
                _ => (And, smallvec![a, Atom::Int(n - 1)]),
            }
        }
        (LongDiv | LongMod | Int64Div | Int64Mod, &[a, Atom::Long(n @ 1..)])
            if n.count_ones() == 1 =>
        {
            let shift = Atom::Int(n.trailing_zeros().into());
            match op {
                Int64Div => (LongShiftRightSigned, smallvec![a, shift]),
                LongDiv => (LongShiftRight, smallvec![a, shift]),
                _ => (LongAnd, smallvec![a, Atom::Long(n - 1)]),
            }
        }
        _ => (op, args),
    }
}

pub fn compare(test: Test, a: Atom, b: Atom) -> Option<bool> {
    match (test, a, b) {
        (Test::Same | Test::Equal, Atom::Int(a), Atom::Int(b)) => Some(a == b),
        (Test::Less, Atom::Int(a), Atom::Int(b)) => Some(a < b),
        (Test::Below, Atom::Int(a), Atom::Int(b)) => Some(word(a) < word(b)),
        (Test::LongSame, Atom::Long(a), Atom::Long(b)) => Some(a == b),
        (Test::LongLess, Atom::Long(a), Atom::Long(b)) => Some(a < b),
        (Test::LongBelow, Atom::Long(a), Atom::Long(b)) => {
            Some(a.cast_unsigned() < b.cast_unsigned())
        }
        (Test::RealLess, Atom::Real(a), Atom::Real(b)) => {
            Some(f64::from_bits(a) < f64::from_bits(b))
        }
        (Test::RealLessEq, Atom::Real(a), Atom::Real(b)) => {
            Some(f64::from_bits(a) <= f64::from_bits(b))
        }
        _ => None,
    }
}

/// The word with the same 63 bits.
fn word(n: i64) -> u64 {
    (n as u64) << 1 >> 1
}
