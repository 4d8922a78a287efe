//! Arithmetic on big integers where they lie in the heap, with the result written into its place.
//!
//! These are the operations that take about as long as copying their operands would: sums,
//! products with a short factor, and division by one digit. Digits come least significant first.

use std::cmp::Ordering;

/// A product whose shorter factor has more digits than this is quicker by Karatsuba's method.
const SHORT_FACTOR: usize = 32;

/// An integer, by its sign and its magnitude. Only zero ends in a zero digit.
#[derive(Clone, Copy)]
pub struct Signed<'a> {
    pub is_negative: bool,
    pub digits: &'a [u64],
}

/// An operation that is done in place.
#[derive(Clone, Copy)]
pub enum InPlace {
    Sum,
    Difference,
    Product,
    /// Rounded down.
    Quotient,
    Modulus,
}

impl InPlace {
    /// The most digits of the result, given those of the operands, if they are few enough.
    pub fn result_length(self, a: usize, b: usize) -> Option<usize> {
        match self {
            Self::Sum | Self::Difference => Some(a.max(b) + 1),
            Self::Product => (a.min(b) <= SHORT_FACTOR).then_some(a + b),
            Self::Quotient => (b == 1).then_some(a),
            Self::Modulus => (b == 1).then_some(1),
        }
    }

    /// Writes all of `result`, which has that length, and says whether it is negative. A divisor
    /// must not be zero.
    #[inline(always)]
    pub fn compute(self, a: Signed, b: Signed, result: &mut [u64]) -> bool {
        let signs_differ = a.is_negative != b.is_negative;
        match self {
            Self::Sum => add(a, b, result),
            Self::Difference => add(a, Signed { is_negative: !b.is_negative, ..b }, result),
            Self::Product => {
                multiply(a.digits, b.digits, result);
                signs_differ
            }
            Self::Quotient => {
                let remainder = divide(a.digits, b.digits[0], |at, digit| result[at] = digit);
                if signs_differ && remainder != 0 {
                    increment(result);
                }
                signs_differ
            }
            Self::Modulus => {
                let remainder = divide(a.digits, b.digits[0], |_, _| ());
                let is_turned = signs_differ && remainder != 0;
                result[0] = if is_turned { b.digits[0] - remainder } else { remainder };
                b.is_negative
            }
        }
    }
}

pub fn compare_magnitudes(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

fn add(a: Signed, b: Signed, result: &mut [u64]) -> bool {
    let (large, small) =
        if compare_magnitudes(a.digits, b.digits).is_lt() { (b, a) } else { (a, b) };
    if a.is_negative == b.is_negative {
        combine(large.digits, small.digits, result, u64::carrying_add);
    } else {
        combine(large.digits, small.digits, result, u64::borrowing_sub);
    }
    large.is_negative
}

/// Adds or subtracts, as `step` does with two digits and a carry.
#[inline(always)]
fn combine(
    long: &[u64],
    short: &[u64],
    result: &mut [u64],
    step: fn(u64, u64, bool) -> (u64, bool),
) {
    let ((low, high), mut carry) = (result.split_at_mut(short.len()), false);
    for ((digit, &a), &b) in low.iter_mut().zip(long).zip(short) {
        (*digit, carry) = step(a, b, carry);
    }
    for (digit, &a) in high.iter_mut().zip(&long[short.len()..]) {
        (*digit, carry) = step(a, 0, carry);
    }
    result[long.len()] = carry.into();
}

fn multiply(a: &[u64], b: &[u64], result: &mut [u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    result[..long.len()].fill(0);
    for (shift, &factor) in short.iter().enumerate() {
        let mut carry = 0;
        for (sum, &digit) in result[shift..].iter_mut().zip(long) {
            (*sum, carry) = digit.carrying_mul_add(factor, *sum, carry);
        }
        result[shift + long.len()] = carry;
    }
}

/// Hands each digit of the quotient to `keep`, with its place, and gives the remainder.
#[inline(always)]
fn divide(digits: &[u64], divisor: u64, mut keep: impl FnMut(usize, u64)) -> u64 {
    digits.iter().enumerate().rfold(0, |remainder, (at, &digit)| {
        let quotient =
            ((u128::from(remainder) << 64 | u128::from(digit)) / u128::from(divisor)) as u64;
        keep(at, quotient);
        digit.wrapping_sub(quotient.wrapping_mul(divisor))
    })
}

/// There is room for the carry: the number is a quotient by two or more.
fn increment(digits: &mut [u64]) {
    for digit in digits {
        *digit = digit.wrapping_add(1);
        if *digit != 0 {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use miniml_host::BigInt;
    use num_bigint::Sign;
    use num_integer::Integer;

    use super::*;

    /// `num_bigint` is the judge, on numbers whose digits carry and borrow as far as they can.
    #[test]
    fn each_operation_agrees_with_the_crate() {
        let power = |base: u32, exponent| BigInt::from(base).pow(exponent);
        let sized = |n| [power(2, n), power(2, n) - 1, power(2, n) + 1, power(3, n)];
        let positive = [1, 31, 63, 64, 128, 200].into_iter().flat_map(sized);
        let samples: Vec<BigInt> = positive.flat_map(|number| [-&number, number]).collect();
        for (a, b) in samples.iter().flat_map(|a| samples.iter().map(move |b| (a, b))) {
            let [(a_sign, a_digits), (b_sign, b_digits)] = [a, b].map(BigInt::to_u64_digits);
            let signed = |sign, digits| Signed { is_negative: sign == Sign::Minus, digits };
            for (operation, expected) in [
                (InPlace::Sum, a + b),
                (InPlace::Difference, a - b),
                (InPlace::Product, a * b),
                (InPlace::Quotient, a.div_floor(b)),
                (InPlace::Modulus, a.mod_floor(b)),
            ] {
                let Some(length) = operation.result_length(a_digits.len(), b_digits.len()) else {
                    continue;
                };
                let mut digits = vec![u64::MAX; length];
                let is_negative = operation.compute(
                    signed(a_sign, &a_digits),
                    signed(b_sign, &b_digits),
                    &mut digits,
                );
                let magnitude = digits.iter().rfold(BigInt::ZERO, |high, &low| (high << 64) + low);
                assert_eq!(if is_negative { -magnitude } else { magnitude }, expected, "{a}, {b}");
            }
        }
    }
}
