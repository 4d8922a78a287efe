//! Arithmetic on integers and words of 63 bits.
//!
//! An integer `n` is the word `2n + 1`, so most operations need no shift, and the processor's
//! overflow is the language's. Operands are not checked: every result gets the tag of an integer.

use miniml_host::BuiltinException::{Div as DivideByZero, Overflow};

use super::{OrTrap, Reg, Source, ops};
use crate::machine::Trap;
use crate::memory::Value;

/// `2n + 1`.
#[inline(always)]
fn odd(value: Value) -> i64 {
    value.signed() | 1
}

/// `2n`.
#[inline(always)]
fn even(value: Value) -> i64 {
    value.signed() & !1
}

#[inline(always)]
fn checked(bits: Option<i64>) -> Result<Value, Trap> {
    bits.map(Value::tagged).or_raise(Overflow)
}

#[inline(always)]
fn word(bits: u64) -> Value {
    Value::int(bits as i64)
}

/// A shift count, of which 63 already shifts every bit out.
#[inline(always)]
fn count(value: Value) -> u64 {
    value.as_word().min(63)
}

/// The quotient rounded toward zero, and the remainder. Neither overflows 64 bits.
#[inline(always)]
fn truncating(a: Value, b: Value) -> Result<(i64, i64), Trap> {
    let (a, b) = (a.as_int(), b.as_int());
    a.checked_div(b).zip(a.checked_rem(b)).or_raise(DivideByZero)
}

/// The quotient rounded down, and the remainder.
#[inline(always)]
pub(super) fn flooring(a: Value, b: Value) -> Result<(i64, i64), Trap> {
    let (quotient, remainder) = truncating(a, b)?;
    let is_rounded_up = remainder != 0 && (remainder ^ b.as_int()) < 0;
    Ok(if is_rounded_up { (quotient - 1, remainder + b.as_int()) } else { (quotient, remainder) })
}

macro_rules! operators {
    ($($name:ident |$a:ident, $b:ident| $result:expr;)*) => {
        ops! {$(
            $name<A: Source, B: Source> { dst: Reg, a: A, b: B } => |m| {
                let ($a, $b) = (a.get(m), b.get(m));
                Ok(m.set(*dst, $result))
            }
        )*}
    };
}

operators! {
    Add |a, b| checked(odd(a).checked_add(even(b)))?;
    Sub |a, b| checked(odd(a).checked_sub(even(b)))?;
    Mul |a, b| checked(even(a).checked_mul(b.as_int()))?;
    Div |a, b| Value::checked_int(flooring(a, b)?.0).or_raise(Overflow)?;
    Mod |a, b| Value::int(flooring(a, b)?.1);
    Quot |a, b| Value::checked_int(truncating(a, b)?.0).or_raise(Overflow)?;
    Rem |a, b| Value::int(truncating(a, b)?.1);
    WordAdd |a, b| Value::tagged(odd(a).wrapping_add(even(b)));
    WordSub |a, b| Value::tagged(odd(a).wrapping_sub(even(b)));
    WordMul |a, b| Value::tagged(even(a).wrapping_mul(b.as_int()));
    WordDiv |a, b| word(a.as_word().checked_div(b.as_word()).or_raise(DivideByZero)?);
    WordMod |a, b| word(a.as_word().checked_rem(b.as_word()).or_raise(DivideByZero)?);
    And |a, b| Value::tagged(a.signed() & b.signed());
    Or |a, b| Value::tagged(a.signed() | b.signed());
    Xor |a, b| Value::tagged(a.signed() ^ b.signed());
    ShiftLeft |a, b| Value::tagged(even(a) << count(b));
    ShiftRight |a, b| Value::tagged((a.bits() >> count(b)) as i64);
    ShiftRightSigned |a, b| Value::tagged(a.signed() >> count(b));
}

/// A positive constant, prepared so that dividing by it is a multiplication (Granlund and
/// Montgomery's method).
#[derive(Clone, Copy)]
pub struct Divisor {
    pub number: i64,
    pub reciprocal: u64,
    pub shift: u32,
}

impl Divisor {
    pub fn new(number: i64) -> Option<Self> {
        let divisor = u128::try_from(number).ok().filter(|&divisor| divisor > 0)?;
        let shift = divisor.next_power_of_two().ilog2();
        Some(Self { number, reciprocal: (1_u128 << (62 + shift)).div_ceil(divisor) as u64, shift })
    }

    /// Rounds down. A negative number is complemented before and after, which does just that.
    #[inline(always)]
    fn divide(&self, dividend: i64) -> i64 {
        let sign = dividend >> 63;
        let scaled = ((dividend ^ sign) << 2) as u64;
        let high = (u128::from(scaled) * u128::from(self.reciprocal)) >> 64;
        (high as u64 >> self.shift) as i64 ^ sign
    }
}

ops! {
    /// Adds a constant, which is held doubled.
    AddInt<A: Source> { dst: Reg, a: A, twice: i64 } => |m| {
        let sum = checked(a.get(m).signed().checked_add(*twice))?;
        Ok(m.set(*dst, sum))
    }

    DivBy<A: Source> { dst: Reg, a: A, divisor: Divisor } => |m| {
        Ok(m.set(*dst, Value::int(divisor.divide(a.get(m).as_int()))))
    }

    ModBy<A: Source> { dst: Reg, a: A, divisor: Divisor } => |m| {
        let a = a.get(m).as_int();
        Ok(m.set(*dst, Value::int(a - divisor.divide(a) * divisor.number)))
    }

    Abs<A: Source> { dst: Reg, a: A } => |m| {
        let magnitude = checked(even(a.get(m)).checked_abs())?;
        Ok(m.set(*dst, magnitude))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prepared_divisor_rounds_down() {
        let (min, max) = (i64::MIN >> 1, i64::MAX >> 1);
        let near_powers = (1..62).flat_map(|n| [(1 << n) - 1, 1 << n, (1 << n) + 1]);
        for number in near_powers.chain([7, 10, 1_000_003, max / 3, max]) {
            let divisor = Divisor::new(number).unwrap();
            for around in [0, number, -number, max / number * number, min / number * number, max] {
                for dividend in (around - 1..=around + 1).filter(|it| (min..=max).contains(it)) {
                    assert_eq!(divisor.divide(dividend), dividend.div_euclid(number));
                }
            }
        }
    }
}
