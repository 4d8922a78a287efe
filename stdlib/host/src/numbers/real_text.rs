//! Reals to and from decimal digits, always correctly rounded, in the notations of `Real.fmt`.

use super::real::exponent_field;
use crate::adapter::host_functions;
use crate::{Failure, Host, Work};

host_functions! {
    "real_format_fixed" [Own] =>
        |host: &mut Host, x: f64, places: i64| padded(host, fixed, x, places),
    "real_format_scientific" [Own] =>
        |host: &mut Host, x: f64, places: i64| padded(host, scientific, x, places),
    "real_format_general" [Own] => format_general,
    "real_to_digits" [Own] => |host: &mut Host, x: f64| {
        host.meter.work(work(x, TO_STRING_DIGITS)).map(|()| to_digits(x))
    },
    "real_from_digits" [Own] => read,
}

pub(crate) const TO_STRING_DIGITS: usize = 12;

/// No real has a digit other than 0 this many places after its point, in any notation.
pub(super) const EXACT_PLACES: usize = 1075;

/// `Real.toString`.
pub(crate) fn to_string(x: f64) -> String {
    general(x, TO_STRING_DIGITS)
}

/// The work of writing `x` to this many places. Exact digits come from arithmetic on integers that
/// are as long as its exponent is large.
pub(crate) fn work(x: f64, places: usize) -> Work {
    let bits = if x == 0.0 { 0 } else { exponent_field(x).abs_diff(1023) };
    let digits = places.min(EXACT_PLACES) as Work + bits / 3;
    400 + digits * (16 + bits / 8) + places as Work
}

fn format_general(host: &mut Host, x: f64, digits: i64) -> Result<String, Failure> {
    let digits = count(digits)?;
    host.meter.work(work(x, digits.min(EXACT_PLACES)))?;
    Ok(general(x, digits))
}

fn count(digits: i64) -> Result<usize, Failure> {
    usize::try_from(digits).map_err(|_| Failure::BadArgument)
}

/// Applies a notation that writes all of its `places`, however many.
fn padded(
    host: &mut Host,
    notation: fn(f64, usize) -> String,
    x: f64,
    places: i64,
) -> Result<String, Failure> {
    let places = count(places)?;
    host.admit_string(places)?;
    host.meter.admit(places.saturating_mul(3))?;
    host.meter.work(work(x, places))?;
    Ok(notation(x, places))
}

/// Leaves to `spell` only the magnitude of a finite real.
fn signed(x: f64, spell: impl FnOnce(f64) -> String) -> String {
    if x.is_nan() {
        return "nan".to_owned();
    }
    let magnitude = if x.is_finite() { spell(x.abs()) } else { "inf".to_owned() };
    if x.is_sign_negative() { format!("~{magnitude}") } else { magnitude }
}

fn fixed(x: f64, places: usize) -> String {
    let computed = places.min(EXACT_PLACES);
    signed(x, |x| format!("{x:.computed$}") + &"0".repeat(places - computed))
}

fn scientific(x: f64, places: usize) -> String {
    let computed = places.min(EXACT_PLACES);
    signed(x, |x| {
        let (digits, exponent) = decompose(&format!("{x:.computed$e}"));
        with_exponent(&(digits + &"0".repeat(places - computed)), exponent)
    })
}

/// At most `significant` digits. As in C's `%g`, an exponent is written only if it is below -4 or
/// would otherwise take more digits than that.
fn general(x: f64, significant: usize) -> String {
    let places = significant.saturating_sub(1).min(EXACT_PLACES);
    signed(x, |x| {
        let (digits, exponent) = decompose(&format!("{x:.places$e}"));
        let digits = digits.trim_end_matches('0');
        let shift = exponent.unsigned_abs() as usize;
        match exponent {
            -4..0 => format!("0.{}{digits}", "0".repeat(shift - 1)),
            0.. if shift <= places => match digits.split_at_checked(shift + 1) {
                Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
                _ => format!("{digits:0<width$}.0", width = shift + 1),
            },
            _ => with_exponent(digits, exponent),
        }
    })
}

/// The digits and the exponent of Rust's `d.ddde-n`.
pub(super) fn decompose(text: &str) -> (String, i64) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// Standard ML's `d.dddE~n`, of one or more digits.
fn with_exponent(digits: &str, exponent: i64) -> String {
    let (first, rest) = digits.split_at(1);
    let point = if rest.is_empty() { "" } else { "." };
    let sign = if exponent < 0 { "~" } else { "" };
    format!("{first}{point}{rest}E{sign}{}", exponent.unsigned_abs())
}

/// The fewest digits, and the exponent, for which `0.digits * 10^exponent` reads back as `abs x`.
fn to_digits(x: f64) -> (String, i64) {
    if x == 0.0 || !x.is_finite() {
        return (String::new(), 0);
    }
    let (digits, exponent) = decompose(&format!("{:e}", x.abs()));
    (digits, exponent + 1)
}

fn read(host: &mut Host, digits: &[u8], exponent: i64) -> Result<f64, Failure> {
    from_digits(pay_to_read(host, digits)?, exponent)
}

/// A numeral that is nearly halfway between two reals takes the longest, and only a long one can
/// be.
pub(super) fn pay_to_read<'d>(host: &mut Host, digits: &'d [u8]) -> Result<&'d str, Failure> {
    const QUICK_DIGITS: usize = 19;
    let halfway = if digits.len() > QUICK_DIGITS { 30_000 } else { 0 };
    host.meter.admit(digits.len())?;
    host.meter.work(200 + halfway + 4 * digits.len() as Work)?;
    str::from_utf8(digits).map_err(|_| Failure::BadArgument)
}

/// The real nearest to `0.digits * 10^exponent`.
fn from_digits(digits: &str, exponent: i64) -> Result<f64, Failure> {
    format!("0.{digits}e{exponent}").parse().map_err(|_| Failure::BadArgument)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn to_string_keeps_twelve_digits() {
        let cases = [
            (0.0, "0.0"),
            (-0.0, "~0.0"),
            (1.0, "1.0"),
            (100.0, "100.0"),
            (-1234.5678, "~1234.5678"),
            (2.0 / 3.0, "0.666666666667"),
            (0.99999999999999, "1.0"),
            (0.0001, "0.0001"),
            (1.5e-7, "1.5E~7"),
            (123456789012.0, "123456789012.0"),
            (1e12, "1E12"),
            (f64::NEG_INFINITY, "~inf"),
            (-f64::NAN, "nan"),
        ];
        for (x, text) in cases {
            assert_eq!(to_string(x), text);
        }
    }

    #[test]
    fn ties_round_to_even() {
        assert_eq!([0.5, 1.5, 2.5].map(|x| fixed(x, 0)), ["0", "2", "2"]);
        assert_eq!(scientific(0.125, 1), "1.2E~1");
    }

    #[test]
    fn places_past_the_exact_digits_are_zeros() {
        assert_eq!(fixed(0.5, 70_000), format!("0.5{}", "0".repeat(69_999)));
        assert_eq!(scientific(25.0, 70_000), format!("2.5{}E1", "0".repeat(69_999)));
        assert_eq!(general(0.25, usize::MAX), "0.25");
    }

    #[test]
    fn digits_read_back_exactly() {
        assert_eq!(to_digits(-12.5), ("125".to_owned(), 2));
        for x in [0.0, 0.1, 1.0 / 3.0, 5e-324, f64::MAX] {
            let (digits, exponent) = to_digits(x);
            assert_eq!(from_digits(&digits, exponent), Ok(x));
        }
        assert_eq!(from_digits("1", 1 << 61), Ok(f64::INFINITY));
    }
}
