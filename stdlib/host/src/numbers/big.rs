//! The operations on unbounded integers that take more than linear time, under a [`Meter`].
//!
//! Each has its memory admitted and pays for its work before it starts. `num_bigint` does that
//! work; but it cannot be stopped, so a counting meter has it done in pieces.

mod pieces;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};

use crate::{Cutoff, Meter, Work};

const WORD: usize = size_of::<u64>();

/// How many times the size of its operands or its result each kind of operation may hold at once.
const LINEAR_COPIES: usize = 4;
const PRODUCT_COPIES: usize = 8;
const QUOTIENT_COPIES: usize = 16;

/// The size in words.
pub fn words(number: &BigInt) -> usize {
    number.iter_u64_digits().len()
}

/// Whether any operation on numbers of this many words in all may ignore the meter: it counts
/// nothing, and they need no memory to speak of.
#[inline(always)]
pub fn is_free(words: usize, meter: &Meter) -> bool {
    const FEW_WORDS: usize = 1 << 10;
    words <= FEW_WORDS && !meter.is_counting()
}

/// Pays for an operation that only copies and passes over numbers of this many words in all.
#[inline(always)]
pub fn pay_for_copies(words: usize, meter: &mut Meter) -> Result<(), Cutoff> {
    if is_free(words, meter) { Ok(()) } else { pay_for_counted_copies(words, meter) }
}

#[cold]
fn pay_for_counted_copies(words: usize, meter: &mut Meter) -> Result<(), Cutoff> {
    const START_WORK: Work = 50;
    const WORD_WORK: Work = 16;
    meter.admit(words.saturating_mul(LINEAR_COPIES * WORD))?;
    meter.work(WORD_WORK.saturating_mul(words as Work).saturating_add(START_WORK))
}

/// The work of a multiplication: by the schoolbook's method when a factor is short, and otherwise
/// by Toom and Cook's, whose exponent is near 1.5.
fn product_work(a: usize, b: usize) -> Work {
    let (short, long) = (a.min(b) as Work, a.max(b) as Work);
    long.saturating_mul(2 + (2 * short).min(24 * short.isqrt()))
}

/// Admits `copies` times `words` words, and pays what `work` says.
#[inline]
fn pay(
    words: usize,
    copies: usize,
    meter: &mut Meter,
    work: impl FnOnce() -> Work,
) -> Result<(), Cutoff> {
    meter.admit(words.saturating_mul(copies * WORD))?;
    if meter.is_counting() { meter.work(work()) } else { Ok(()) }
}

pub fn multiply(a: BigInt, b: BigInt, meter: &mut Meter) -> Result<BigInt, Cutoff> {
    let sizes = (words(&a), words(&b));
    let copies = if sizes.0.min(sizes.1) == 1 { LINEAR_COPIES } else { PRODUCT_COPIES };
    pay(sizes.0 + sizes.1, copies, meter, || product_work(sizes.0, sizes.1))?;
    if !meter.is_counting() {
        return Ok(a * b);
    }
    let magnitude = pieces::multiply(a.magnitude(), b.magnitude(), meter)?;
    Ok(BigInt::from_biguint(a.sign() * b.sign(), magnitude))
}

/// The quotient rounded toward zero, and the remainder.
///
/// # Panics
/// If `b` is zero.
pub fn divide(a: &BigInt, b: &BigInt, meter: &mut Meter) -> Result<(BigInt, BigInt), Cutoff> {
    let sizes = (words(a), words(b));
    let copies = if sizes.1 == 1 { LINEAR_COPIES } else { QUOTIENT_COPIES };
    pay(sizes.0, copies, meter, || 4 * product_work(sizes.0, sizes.1))?;
    if !meter.is_counting() {
        return Ok(a.div_rem(b));
    }
    let (quotient, remainder) = pieces::divide(a.magnitude(), b.magnitude(), meter)?;
    let signed = BigInt::from_biguint;
    Ok((signed(a.sign() * b.sign(), quotient), signed(a.sign(), remainder)))
}

/// As [`divide`], rounding down.
pub fn divide_flooring(
    a: &BigInt,
    b: &BigInt,
    meter: &mut Meter,
) -> Result<(BigInt, BigInt), Cutoff> {
    let (quotient, remainder) = divide(a, b, meter)?;
    let is_rounded_up = !remainder.is_zero() && remainder.sign() != b.sign();
    Ok(if is_rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

/// About how many bits a power has. The base must not be zero.
pub(crate) fn power_bits(base: &BigInt, exponent: u64) -> f64 {
    let small = base.magnitude().to_u64();
    small.map_or(base.bits() as f64, |small| libm::log2(small as f64)) * exponent as f64
}

/// The base must not be zero.
pub(crate) fn power(base: &BigInt, exponent: u64, meter: &mut Meter) -> Result<BigInt, Cutoff> {
    let size = (power_bits(base, exponent) / 64.0) as usize;
    // The powers of two in the base come by a shift.
    let zeros = base.trailing_zeros().unwrap_or(0);
    let odd = base >> zeros;
    let odd_size = (power_bits(&odd, exponent) / 64.0) as usize;
    pay_for_copies(size, meter)?;
    pay(odd_size, PRODUCT_COPIES, meter, || product_work(odd_size, odd_size))?;
    let power = if meter.is_counting() {
        let power = pieces::power(odd.magnitude(), exponent, meter)?;
        BigInt::from_biguint(if exponent.is_odd() { base.sign() } else { Sign::Plus }, power)
    } else {
        Pow::pow(odd, exponent)
    };
    Ok(power << (zeros * exponent))
}

/// The work of changing the base of a number of this many words, either way.
fn conversion_work(words: usize, base: u32) -> Work {
    let digits = words as Work * Work::from(64 / base.ilog2());
    let divisions = if base.is_power_of_two() { 0 } else { product_work(words, words) };
    (8 * digits).saturating_add(divisions.saturating_mul(3))
}

/// The digits, in lower case, after a `-` if the number is negative.
pub(crate) fn to_text(number: &BigInt, base: u32, meter: &mut Meter) -> Result<String, Cutoff> {
    let size = words(number);
    let text_copies = 2 * 8 / base.ilog2() as usize;
    pay(size, QUOTIENT_COPIES + text_copies, meter, || conversion_work(size, base))?;
    if !meter.is_counting() || base.is_power_of_two() {
        return Ok(number.to_str_radix(base));
    }
    let mut text = String::from(if number.sign() == Sign::Minus { "-" } else { "" });
    pieces::write(number.magnitude(), base, 0, &mut text, meter)?;
    Ok(text)
}

/// The number that these digits spell, if they are all digits.
pub(crate) fn from_digits(
    digits: &[u8],
    base: u32,
    meter: &mut Meter,
) -> Result<Option<BigInt>, Cutoff> {
    let size = digits.len() / 64 * base.next_power_of_two().ilog2() as usize;
    pay(size, QUOTIENT_COPIES, meter, || conversion_work(size, base))?;
    // `num_bigint` reads in quadratic time, so the pieces are the quicker way with any meter.
    if digits.len() <= pieces::DIGITS {
        return Ok(BigInt::parse_bytes(digits, base));
    }
    if !digits.iter().all(|&byte| char::from(byte).is_digit(base)) {
        return Ok(None);
    }
    Ok(Some(pieces::read(digits, base, meter)?.into()))
}

#[cfg(test)]
mod tests;
