//! What `IntInf` has beyond the overloaded operators.
//!
//! A result too large for the heap is refused before any of it is computed.

use std::borrow::Cow;
use std::ops::{BitAnd, BitOr, BitXor};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{big, shift_count};
use crate::adapter::host_functions;
use crate::{BuiltinException, Datum, Failure, Host, MAX_LENGTH, Reply};

host_functions! {
    "int_inf_quot" [Own] Checked => |host: &mut Host, a: Big, b: Big| quot(host, &a, &b),
    "int_inf_rem" [Own] Checked => |host: &mut Host, a: Big, b: Big| rem(host, &a, &b),
    "int_inf_and" [Constant] Pure => |a: &Datum, b: &Datum| bitwise(a, b, i64::bitand, |a, b| a & b),
    "int_inf_or" [Constant] Pure => |a: &Datum, b: &Datum| bitwise(a, b, i64::bitor, |a, b| a | b),
    "int_inf_xor" [Constant] Pure => |a: &Datum, b: &Datum| bitwise(a, b, i64::bitxor, |a, b| a ^ b),
    "int_inf_shift_left" [Own] Checked => |host: &mut Host, n: Big, count: i64| shift_left(host, &n, count),
    "int_inf_shift_right" [Constant] Pure => |n: Big, count: i64| shift_right(&n, count),
    "int_inf_pow" [Own] Checked => |host: &mut Host, base: Big, exponent: i64| pow(host, &base, exponent),
    "int_inf_log2" [Constant] Checked => |n: Big| log2(&n),
}

type Big<'a> = Cow<'a, BigInt>;
type BigOperator = fn(&BigInt, &BigInt) -> BigInt;

fn quot(host: &mut Host, a: &BigInt, b: &BigInt) -> Result<BigInt, Failure> {
    Ok(if is_free(host, a, b)? { a / b } else { big::divide(a, b, &mut host.meter)?.0 })
}

fn rem(host: &mut Host, a: &BigInt, b: &BigInt) -> Result<BigInt, Failure> {
    Ok(if is_free(host, a, b)? { a % b } else { big::divide(a, b, &mut host.meter)?.1 })
}

/// Whether a division may ignore the meter, if it has a result at all.
fn is_free(host: &Host, a: &BigInt, b: &BigInt) -> Result<bool, BuiltinException> {
    if b.is_zero() {
        Err(BuiltinException::Div)
    } else {
        Ok(big::is_free(big::words(a), &host.meter))
    }
}

fn bitwise(a: &Datum, b: &Datum, on_small: fn(i64, i64) -> i64, on_big: BigOperator) -> Reply {
    Ok(match (a, b) {
        (Datum::Int(a), Datum::Int(b)) => Datum::Int(on_small(*a, *b)),
        (Datum::Big(a), Datum::Big(b)) => Datum::Big(on_big(a, b)),
        (Datum::Big(big), Datum::Int(small)) | (Datum::Int(small), Datum::Big(big)) => {
            Datum::Big(on_big(big, &BigInt::from(*small)))
        }
        _ => return Err(Failure::BadArgument),
    })
}

/// Checks that there is room for a number of this many bits, both here and in the engine's heap.
fn admit(host: &Host, bits: f64) -> Result<(), Failure> {
    let most_bytes = (host.max_bytes() / 2).min(MAX_LENGTH);
    if bits / 8.0 > most_bytes as f64 { Err(Failure::OutOfMemory) } else { Ok(()) }
}

fn shift_left(host: &mut Host, n: &BigInt, count: i64) -> Result<BigInt, Failure> {
    if n.is_zero() {
        return Ok(BigInt::ZERO);
    }
    let count = shift_count(count);
    admit(host, n.bits() as f64 + count as f64)?;
    big::pay_for_copies(big::words(n) + (count / 64) as usize, &mut host.meter)?;
    Ok(n << count)
}

fn shift_right(n: &BigInt, count: i64) -> BigInt {
    n >> shift_count(count).min(n.bits())
}

fn pow(host: &mut Host, base: &BigInt, exponent: i64) -> Result<BigInt, Failure> {
    if exponent == 0 || base.magnitude().is_one() {
        return Ok(if exponent.is_even() { BigInt::one() } else { base.clone() });
    }
    if base.is_zero() && exponent < 0 {
        return Err(BuiltinException::Div.into());
    }
    if base.is_zero() || exponent < 0 {
        return Ok(BigInt::ZERO);
    }
    admit(host, big::power_bits(base, exponent.cast_unsigned()))?;
    Ok(big::power(base, exponent.cast_unsigned(), &mut host.meter)?)
}

fn log2(n: &BigInt) -> Result<i64, BuiltinException> {
    if n.is_positive() { Ok(n.bits().cast_signed() - 1) } else { Err(BuiltinException::Domain) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    fn small_host() -> Host {
        Host::new(Options { max_bytes: 1 << 20, ..Options::captured() })
    }

    #[test]
    fn pow_follows_the_table_of_special_cases() {
        let pow = |base: i64, exponent| pow(&mut small_host(), &base.into(), exponent);
        let cases = [(0, 0, 1), (0, 5, 0), (7, -1, 0), (1, -3, 1), (-1, -3, -1), (-2, 5, -32)];
        for (base, exponent, power) in cases {
            assert_eq!(pow(base, exponent), Ok(power.into()), "{base} to the {exponent}");
        }
        assert_eq!(pow(-1, 1 << 61), Ok(1.into()));
        assert_eq!(pow(0, -1), Err(BuiltinException::Div.into()));
    }

    #[test]
    fn huge_results_are_refused() {
        let mut host = small_host();
        assert_eq!(pow(&mut host, &3.into(), 1 << 40), Err(Failure::OutOfMemory));
        assert_eq!(shift_left(&mut host, &1.into(), 1 << 24), Err(Failure::OutOfMemory));
        assert_eq!(shift_left(&mut host, &1.into(), -1), Err(Failure::OutOfMemory));
        assert_eq!(shift_left(&mut host, &0.into(), -1), Ok(0.into()));
    }

    #[test]
    fn a_right_shift_rounds_down() {
        assert_eq!(shift_right(&(-5).into(), 1), (-3).into());
        assert_eq!(shift_right(&(-5).into(), -1), (-1).into());
        assert_eq!(shift_right(&5.into(), 100), 0.into());
    }
}
