//! The functions of `Real` and `Math` that are not primitives, less those on text.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::rounding::Format;
use crate::adapter::host_functions;
use crate::{BuiltinException, Cutoff, Host, Work};

host_functions! {
    "real_sin" [Fixed(60)] OnReals => f64::sin,
    "real_cos" [Fixed(60)] OnReals => f64::cos,
    "real_tan" [Fixed(60)] OnReals => f64::tan,
    "real_asin" [Fixed(60)] OnReals => f64::asin,
    "real_acos" [Fixed(60)] OnReals => f64::acos,
    "real_atan" [Fixed(60)] OnReals => f64::atan,
    "real_atan2" [Fixed(60)] OnReals => f64::atan2,
    "real_exp" [Fixed(60)] OnReals => f64::exp,
    "real_pow" [Fixed(60)] OnReals => pow,
    "real_ln" [Fixed(60)] OnReals => f64::ln,
    "real_log10" [Fixed(60)] OnReals => f64::log10,
    "real_sinh" [Fixed(60)] OnReals => f64::sinh,
    "real_cosh" [Fixed(60)] OnReals => f64::cosh,
    "real_tanh" [Fixed(60)] OnReals => f64::tanh,
    "real_sign_bit" [Constant] Pure => f64::is_sign_negative,
    "real_copy_sign" [Constant] OnReals => f64::copysign,
    "real_rem" [Own] => remainder,
    "real_next_after" [Constant] OnReals => next_after,
    "real_to_man_exp" [Fixed(60)] Pure => to_man_exp,
    "real_from_man_exp" [Constant] =>
        |host: &mut Host, x: f64, exponent: i64| host.rounding.scale(x, exponent),
    "real_round_down" [Constant] OnReals => f64::floor,
    "real_round_up" [Constant] OnReals => f64::ceil,
    "real_round_to_zero" [Constant] OnReals => f64::trunc,
    "real_round_to_nearest" [Constant] OnReals => f64::round_ties_even,
    "real_to_int_inf" [Fixed(60)] Checked => to_int_inf,
    "real_from_int_inf" [Fixed(60)] =>
        |host: &mut Host, n: Cow<BigInt>| host.rounding.big_int(Format::Double, &n),
}

/// Where C gives 1 for a base of 1 or -1 and an exponent that is not finite, the Basis gives NaN.
fn pow(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}

/// It may take a step for each bit of the quotient.
fn remainder(host: &mut Host, x: f64, y: f64) -> Result<f64, Cutoff> {
    const BIT_WORK: Work = 4;
    host.meter.work(BIT_WORK * exponent_field(x).saturating_sub(exponent_field(y)))?;
    Ok(x % y)
}

/// The exponent as it is stored, which is 1023 for 1.0.
pub(super) fn exponent_field(x: f64) -> u64 {
    x.abs().to_bits() >> (f64::MANTISSA_DIGITS - 1)
}

/// Unlike C's, this stays at an infinity, and keeps the sign of `from` between zeros.
fn next_after(from: f64, toward: f64) -> f64 {
    let stays = from == toward || (from.is_infinite() && !toward.is_nan());
    if stays { from } else { libm::nextafter(from, toward) }
}

fn to_man_exp(x: f64) -> (f64, i64) {
    let (mantissa, exponent) = libm::frexp(x);
    (mantissa, exponent.into())
}

fn to_int_inf(x: f64) -> Result<BigInt, BuiltinException> {
    let failure = if x.is_nan() { BuiltinException::Domain } else { BuiltinException::Overflow };
    BigInt::from_f64(x).ok_or(failure)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numbers::rounding::Rounding;

    #[test]
    fn the_basis_differs_from_c_at_the_edges() {
        assert!(pow(1.0, f64::NAN).is_nan() && pow(-1.0, f64::INFINITY).is_nan());
        assert_eq!(pow(f64::NAN, 0.0), 1.0);
        assert_eq!(next_after(f64::INFINITY, 0.0), f64::INFINITY);
        assert_eq!(next_after(1.0, 2.0), 1.0 + f64::EPSILON);
    }

    #[test]
    fn exponents_reach_past_the_range_of_reals() {
        let from_man_exp = |x, exponent| Rounding::Nearest.scale(x, exponent);
        assert_eq!(to_man_exp(5e-324), (0.5, -1073));
        assert_eq!(from_man_exp(0.5, -1073), 5e-324);
        assert_eq!(from_man_exp(0.5, 1 << 40), f64::INFINITY);
        assert_eq!(from_man_exp(0.5, -(1 << 40)), 0.0);
    }

    #[test]
    fn only_finite_reals_become_integers() {
        assert_eq!(to_int_inf(-1e19), Ok((-10_000_000_000_000_000_000_i128).into()));
        assert_eq!(to_int_inf(f64::NAN), Err(BuiltinException::Domain));
        assert_eq!(to_int_inf(f64::NEG_INFINITY), Err(BuiltinException::Overflow));
    }
}
