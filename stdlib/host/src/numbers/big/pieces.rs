//! Long operations on natural numbers, halved until `num_bigint` can do each piece in a few
//! milliseconds. The interrupt flag is polled between pieces.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Pow};

use crate::{Cutoff, Meter};

/// The size of the largest piece. The tests make it small, to halve many times.
const BITS: u64 = if cfg!(test) { 1 << 9 } else { 1 << 19 };
/// With an operand this short, an operation takes linear time, and is one piece.
const SHORT_BITS: u64 = BITS >> 7;
/// The most digits that are read as one piece.
pub const DIGITS: usize = if cfg!(test) { 64 } else { 1 << 14 };

/// The bits from `at` up, and those below.
fn split(number: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = number >> at;
    let low = number - (&high << at);
    (high, low)
}

/// Karatsuba's method.
pub fn multiply(a: &BigUint, b: &BigUint, meter: &Meter) -> Result<BigUint, Cutoff> {
    let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
    if long.bits() <= BITS || short.bits() <= SHORT_BITS {
        return Ok(long * short);
    }
    meter.poll()?;
    let half = long.bits() / 2;
    let (high, low) = split(long, half);
    if short.bits() <= half {
        return Ok((multiply(&high, short, meter)? << half) + multiply(&low, short, meter)?);
    }
    let (other_high, other_low) = split(short, half);
    let (highs, lows) = (multiply(&high, &other_high, meter)?, multiply(&low, &other_low, meter)?);
    let middle = multiply(&(high + low), &(other_high + other_low), meter)? - &highs - &lows;
    Ok((((highs << half) + middle) << half) + lows)
}

/// The quotient and the remainder.
pub fn divide(a: &BigUint, b: &BigUint, meter: &Meter) -> Result<(BigUint, BigUint), Cutoff> {
    /// With this many bits more than the quotient, the top of a divisor misleads by one at most.
    const GUARD: u64 = 64;
    if a.bits() <= BITS || b.bits() <= SHORT_BITS || a < b {
        return Ok(a.div_rem(b));
    }
    meter.poll()?;
    let quotient_bits = a.bits() - b.bits();
    if b.bits() > quotient_bits + 2 * GUARD {
        let dropped = b.bits() - quotient_bits - GUARD;
        let estimate = divide(&(a >> dropped), &(b >> dropped), meter)?.0;
        let product = multiply(&estimate, b, meter)?;
        return Ok(if product > *a {
            (estimate - BigUint::one(), a + b - product)
        } else {
            (estimate, a - product)
        });
    }
    // Long division, with a quotient of two huge digits.
    let half = quotient_bits / 2;
    let (high, low) = split(a, half);
    let (upper, carried) = divide(&high, b, meter)?;
    let (lower, remainder) = divide(&((carried << half) + low), b, meter)?;
    Ok(((upper << half) + lower, remainder))
}

pub fn power(base: &BigUint, exponent: u64, meter: &Meter) -> Result<BigUint, Cutoff> {
    if exponent <= 1 || base.bits().saturating_mul(exponent) <= BITS || base.is_one() {
        return Ok(Pow::pow(base, exponent));
    }
    let root = power(base, exponent / 2, meter)?;
    let square = multiply(&root, &root, meter)?;
    if exponent.is_odd() { multiply(&square, base, meter) } else { Ok(square) }
}

/// Appends the digits to `text`, with zeros before them to make `width` at least.
pub fn write(
    number: &BigUint,
    base: u32,
    width: usize,
    text: &mut String,
    meter: &Meter,
) -> Result<(), Cutoff> {
    if number.bits() <= BITS {
        let digits = number.to_str_radix(base);
        text.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
        text.push_str(&digits);
        return Ok(());
    }
    let places = (number.bits() as f64 / f64::from(base).log2() / 2.0) as usize;
    let (high, low) = divide(number, &power(&base.into(), places as u64, meter)?, meter)?;
    write(&high, base, width.saturating_sub(places), text, meter)?;
    write(&low, base, places, text, meter)
}

/// # Panics
/// Unless there is a digit, and each byte is one.
pub fn read(digits: &[u8], base: u32, meter: &Meter) -> Result<BigUint, Cutoff> {
    if digits.len() <= DIGITS || base.is_power_of_two() {
        return Ok(BigUint::parse_bytes(digits, base).expect("the caller has checked the digits"));
    }
    meter.poll()?;
    let (high, low) = digits.split_at(digits.len() / 2);
    let scale = power(&base.into(), low.len() as u64, meter)?;
    Ok(multiply(&read(high, base, meter)?, &scale, meter)? + read(low, base, meter)?)
}
