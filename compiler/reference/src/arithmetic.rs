//! δ on numbers. A bounded operation is done exactly, and its result is then checked or wrapped.

use std::cmp::Ordering;

use miniml_core::BuiltinException::{Div, Domain, Overflow};
use miniml_core::{Arith, Comparison, Numeric, Ordered, Prim};
use miniml_host::{BigInt, Meter, big};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::term::{Form, IntStyle, Term};
use crate::value::{Fault, Partial, fits};

/// An operator of one operand is given it as both `left` and `right`.
pub(crate) fn arith(
    op: Arith,
    ty: Numeric,
    left: &Term,
    right: &Term,
    meter: &mut Meter,
) -> Partial {
    match ty {
        Numeric::Real => real(op, left.as_real()?, right.as_real()?).map(Term::real),
        Numeric::Big => {
            let result = unbounded(op, &*left.as_big()?, &*right.as_big()?, meter)?;
            Ok(Term::leaf(Form::integer(result)))
        }
        Numeric::Int(bits) => int(exact(op, signed(left)?, signed(right)?)?, bits),
        Numeric::Word(bits) => {
            let (left, right) = (unsigned(left, bits)?, unsigned(right, bits)?);
            // Only a product of 64-bit words can pass 127 bits, and only its low bits matter.
            let result =
                if op == Arith::Mul { left.wrapping_mul(right) } else { exact(op, left, right)? };
            Ok(word(result, bits))
        }
    }
}

/// [`exact`], paid for.
fn unbounded(op: Arith, left: &BigInt, right: &BigInt, meter: &mut Meter) -> Partial<BigInt> {
    big::pay_for_copies(big::words(left) + big::words(right), meter)?;
    Ok(match op {
        Arith::Mul => big::multiply(left.clone(), right.clone(), meter)?,
        Arith::Div if !right.is_zero() => big::divide_flooring(left, right, meter)?.0,
        Arith::Mod if !right.is_zero() => big::divide_flooring(left, right, meter)?.1,
        _ => exact(op, left.clone(), right.clone())?,
    })
}

fn exact<N: Integer + Signed>(op: Arith, left: N, right: N) -> Partial<N> {
    Ok(match op {
        Arith::Add => left + right,
        Arith::Sub => left - right,
        Arith::Mul => left * right,
        Arith::Div | Arith::Mod if right.is_zero() => return Err(Div.into()),
        Arith::Div => left.div_floor(&right),
        Arith::Mod => left.mod_floor(&right),
        Arith::Neg => -left,
        Arith::Abs => left.abs(),
    })
}

fn real(op: Arith, left: f64, right: f64) -> Partial<f64> {
    Ok(match op {
        Arith::Add => left + right,
        Arith::Sub => left - right,
        Arith::Mul => left * right,
        Arith::Div => left / right,
        Arith::Mod => return Err(Fault::Stuck),
        Arith::Neg => -left,
        Arith::Abs => left.abs(),
    })
}

pub(crate) fn compare(op: Comparison, ty: Ordered, left: &Term, right: &Term) -> Partial<bool> {
    let order = match ty {
        Ordered::Number(Numeric::Real) => left.as_real()?.partial_cmp(&right.as_real()?),
        Ordered::Number(Numeric::Big) => Some(left.as_big()?.cmp(&right.as_big()?)),
        Ordered::Number(Numeric::Word(bits)) => {
            Some(unsigned(left, bits)?.cmp(&unsigned(right, bits)?))
        }
        Ordered::Number(Numeric::Int(_)) | Ordered::Char => {
            Some(signed(left)?.cmp(&signed(right)?))
        }
        Ordered::String => Some(left.as_string()?.cmp(right.as_string()?)),
    };
    Ok(order.is_some_and(match op {
        Comparison::Less => Ordering::is_lt,
        Comparison::LessEq => Ordering::is_le,
        Comparison::Greater => Ordering::is_gt,
        Comparison::GreaterEq => Ordering::is_ge,
    }))
}

/// `IntQuot` or `IntRem`.
pub(crate) fn truncating(prim: Prim, left: &Term, right: &Term) -> Partial {
    let divide = if prim == Prim::IntQuot { i128::checked_div } else { i128::checked_rem };
    int(divide(signed(left)?, signed(right)?).ok_or(Div)?, 63)
}

/// One of the logical operations and shifts of the words that have this many `bits`.
pub(crate) fn bitwise(prim: Prim, bits: u8, left: &Term, right: &Term) -> Partial {
    use Prim::*;
    let (a, b) = (unsigned(left, bits)?, unsigned(right, bits)?);
    let count = unsigned(right, 63)?.min(bits.into());
    let result = match prim {
        WordAnd | Word64And => a & b,
        WordOr | Word64Or => a | b,
        WordXor | Word64Xor => a ^ b,
        WordShiftLeft | Word64ShiftLeft => a << count,
        WordShiftRight | Word64ShiftRight => a >> count,
        WordShiftRightSigned | Word64ShiftRightSigned => with_sign(a, bits) >> count,
        _ => return Err(Fault::Stuck),
    };
    Ok(word(result, bits))
}

/// One of the conversions from an unbounded integer.
pub(crate) fn convert(prim: Prim, number: &Term) -> Partial {
    if prim == Prim::Narrow {
        return number.as_int().map(Term::int).or(Err(Overflow.into()));
    }
    let low = match number.form() {
        Form::Big(big) => {
            let digit = i128::from(big.iter_u64_digits().next().unwrap_or(0));
            if big.is_negative() { -digit } else { digit }
        }
        _ => signed(number)?,
    };
    match prim {
        Prim::WrapToInt64 => int(with_sign(low & mask(64), 64), 64),
        _ => Ok(word(low, if prim == Prim::WrapToWord { 63 } else { 64 })),
    }
}

/// The integer that a word of this many bits is in two's complement.
fn with_sign(word: i128, bits: u8) -> i128 {
    if fits(word, bits) { word } else { word - (1 << bits) }
}

pub(crate) fn floor(number: f64) -> Partial {
    // The cast saturates, so an infinity overflows like any other large number.
    if number.is_nan() { Err(Domain.into()) } else { int(number.floor() as i128, 63) }
}

fn signed(number: &Term) -> Partial<i128> {
    match number.form() {
        Form::Big(big) => big.to_i128().ok_or(Fault::Stuck),
        _ => number.as_int().map(i128::from),
    }
}

fn unsigned(number: &Term, bits: u8) -> Partial<i128> {
    Ok(signed(number)? & mask(bits))
}

fn mask(bits: u8) -> i128 {
    (1 << bits) - 1
}

fn int(number: i128, bits: u8) -> Partial {
    if fits(number, bits) { Ok(integer(number, IntStyle::Int)) } else { Err(Overflow.into()) }
}

fn word(number: i128, bits: u8) -> Term {
    let low = number & mask(bits);
    // A word of 63 bits is held as the signed integer that has the same bits.
    let held = if bits == 63 && !fits(low, 63) { low - (1 << 63) } else { low };
    integer(held, IntStyle::Word)
}

fn integer(number: i128, style: IntStyle) -> Term {
    let is_small = fits(number, 63);
    Term::leaf(if is_small {
        Form::Int(number as i64, style)
    } else {
        Form::integer(number.into())
    })
}
