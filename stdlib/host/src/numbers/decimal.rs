//! Decimal numerals to reals of either precision in any rounding mode, and singles to numerals.
//!
//! A numeral is `0.digits * 10^exponent`, and neither its first digit nor its last is 0.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::real_text::{EXACT_PLACES, TO_STRING_DIGITS, decompose, pay_to_read, work};
use super::rounding::{Format, Rounding};
use crate::adapter::host_functions;
use crate::{Failure, Host};

host_functions! {
    "rounded_from_digits" [Own] =>
        |host: &mut Host, negative: bool, digits: &[u8], exponent: Cow<BigInt>| {
            read(host, Format::Double, host.rounding, negative, digits, &exponent)
        },
    "real32_from_digits" [Own] =>
        |host: &mut Host, mode: Rounding, negative: bool, digits: &[u8], exponent: Cow<BigInt>| {
            read(host, Format::Single, mode, negative, digits, &exponent)
        },
    "real32_to_digits" [Own] => |host: &mut Host, x: f64| {
        host.meter.work(work(x, TO_STRING_DIGITS)).map(|()| single_to_digits(x as f32))
    },
}

/// Rounds once, straight to `format`.
fn read(
    host: &mut Host,
    format: Format,
    mode: Rounding,
    negative: bool,
    digits: &[u8],
    exponent: &BigInt,
) -> Result<f64, Failure> {
    // This is far outside the range of any real, so that nothing is lost by stopping there.
    const HUGE: i64 = 10_000;
    let beyond = if exponent.is_negative() { -HUGE } else { HUGE };
    let exponent = exponent.to_i64().unwrap_or(beyond).clamp(-HUGE, HUGE);
    let digits = pay_to_read(host, digits)?;
    let text = format!("{}0.{digits}e{exponent}", if negative { "-" } else { "" });
    let nearest = match format {
        Format::Single => text.parse::<f32>().map(f64::from),
        Format::Double => text.parse(),
    };
    let nearest = nearest.map_err(|_| Failure::BadArgument)?;
    if mode != Rounding::Nearest {
        host.meter.work(work(nearest, EXACT_PLACES))?;
    }
    Ok(mode.adjust(format, nearest, || {
        let side = compare(digits, exponent, nearest.abs());
        if negative { side.reverse() } else { side }
    }))
}

/// Compares a numeral with all the digits of a real that is not negative.
fn compare(digits: &str, exponent: i64, x: f64) -> Ordering {
    if x == 0.0 {
        return Ordering::Greater;
    } else if x.is_infinite() {
        return Ordering::Less;
    }
    let (exact, power) = decompose(&format!("{x:.EXACT_PLACES$e}"));
    (exponent, digits).cmp(&(power + 1, exact.trim_end_matches('0')))
}

/// The shortest numeral that reads back as `abs x`.
fn single_to_digits(x: f32) -> (String, i64) {
    if x == 0.0 || !x.is_finite() {
        return (String::new(), 0);
    }
    let (digits, exponent) = decompose(&format!("{:e}", x.abs()));
    (digits, exponent + 1)
}
