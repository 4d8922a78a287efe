//! The rounding modes of IEEE 754, and the operations on doubles that obey them.
//!
//! The processor always rounds to nearest. Each operation takes that result, finds exactly on which
//! side of it the true value lies, and steps to its neighbour if the mode asks. An overflow needs
//! no case of its own: the true value lies on the finite side of the infinity.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use libm::{frexp, scalbn};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::adapter::{Argument, host_functions};
use crate::{Datum, Host};

host_functions! {
    "rounding_set" [Constant] => |host: &mut Host, mode: Rounding| host.rounding = mode,
    "rounding_get" [Constant] => |host: &mut Host| host.rounding as i64,
    "rounding_is_nearest" [Constant] => |host: &mut Host| host.rounding == Rounding::Nearest,
    "rounded_add" [Constant] => |host: &mut Host, a: f64, b: f64| host.rounding.add(a, b),
    "rounded_sub" [Constant] => |host: &mut Host, a: f64, b: f64| host.rounding.sub(a, b),
    "rounded_mul" [Fixed(40)] => |host: &mut Host, a: f64, b: f64| host.rounding.mul(a, b),
    "rounded_div" [Fixed(40)] => |host: &mut Host, a: f64, b: f64| host.rounding.div(a, b),
    "rounded_sqrt" [Fixed(40)] => |host: &mut Host, x: f64| host.rounding.sqrt(x),
    "rounded_from_int" [Constant] => |host: &mut Host, n: i64| host.rounding.int(n),
}

/// The library passes a mode as its number here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Nearest = 0,
    Down = 1,
    Up = 2,
    ToZero = 3,
}

/// The precision of a result. A single is held as the double of the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Single,
    Double,
}

impl<'a> Argument<'a> for Rounding {
    fn from_datum(datum: &'a Datum<'a>) -> Option<Self> {
        let number = i64::from_datum(datum)?;
        Self::ALL.into_iter().find(|&mode| mode as i64 == number)
    }
}

impl Rounding {
    pub(super) const ALL: [Self; 4] = [Self::Nearest, Self::Down, Self::Up, Self::ToZero];

    /// Rounds a value, given the real `nearest` to it and how the value compares with that.
    pub(super) fn adjust(
        self,
        format: Format,
        nearest: f64,
        side: impl FnOnce() -> Ordering,
    ) -> f64 {
        let direction = match self {
            Self::Nearest => return nearest,
            Self::Down => Less,
            Self::Up => Greater,
            Self::ToZero if nearest.is_sign_negative() => Greater,
            Self::ToZero => Less,
        };
        match (format, direction) {
            _ if side() != direction => nearest,
            (Format::Single, Less) => (nearest as f32).next_down().into(),
            (Format::Single, _) => (nearest as f32).next_up().into(),
            (Format::Double, Less) => nearest.next_down(),
            (Format::Double, _) => nearest.next_up(),
        }
    }

    /// As `adjust`, for a double whose `error` has the sign of the true value less `nearest`. With
    /// a zero, an infinity or a NaN among its operands, every operation is exact.
    fn correct(self, operands: &[f64], nearest: f64, error: impl FnOnce() -> f64) -> f64 {
        self.adjust(Format::Double, nearest, || {
            let is_exact = operands.iter().any(|&x| x == 0.0 || !x.is_finite());
            if is_exact { Equal } else { compare(error(), 0.0) }
        })
    }

    pub(super) fn add(self, a: f64, b: f64) -> f64 {
        let sum = a + b;
        if sum == 0.0 && self == Self::Down {
            // In this mode alone, numbers that cancel give the negative zero.
            return if a.is_sign_negative() || b.is_sign_negative() { -0.0 } else { 0.0 };
        }
        // Dekker's error of a sum, which is exact if the larger operand is taken away first.
        let (larger, smaller) = if a.abs() < b.abs() { (b, a) } else { (a, b) };
        self.correct(&[a, b], sum, || smaller - (sum - larger))
    }

    pub(super) fn sub(self, a: f64, b: f64) -> f64 {
        if b.is_nan() { a - b } else { self.add(a, -b) }
    }

    // The next three find a residue by a fused multiplication. They first scale their operands to
    // about 1, where it cannot underflow.

    pub(super) fn mul(self, a: f64, b: f64) -> f64 {
        let product = a * b;
        self.correct(&[a, b], product, || {
            let ((a, a_exponent), (b, b_exponent)) = (frexp(a), frexp(b));
            a.mul_add(b, -scalbn(product, -a_exponent - b_exponent))
        })
    }

    pub(super) fn div(self, a: f64, b: f64) -> f64 {
        let quotient = a / b;
        self.correct(&[a, b], quotient, || {
            let ((a, a_exponent), (b, b_exponent)) = (frexp(a), frexp(b));
            scalbn(quotient, b_exponent - a_exponent).mul_add(-b, a) * b.signum()
        })
    }

    pub(super) fn sqrt(self, x: f64) -> f64 {
        let root = x.sqrt();
        self.correct(&[root], root, || {
            let (root, exponent) = frexp(root);
            root.mul_add(-root, scalbn(x, -2 * exponent))
        })
    }

    /// `x * 2^exponent`.
    pub(super) fn scale(self, x: f64, exponent: i64) -> f64 {
        // This carries any real far out of range.
        const FARTHEST: i64 = 10_000;
        let exponent = exponent.clamp(-FARTHEST, FARTHEST) as i32;
        let scaled = scalbn(x, exponent);
        self.correct(&[x], scaled, || x - scalbn(scaled, -exponent))
    }

    pub(super) fn int(self, n: i64) -> f64 {
        let nearest = n as f64;
        self.adjust(Format::Double, nearest, || i128::from(n).cmp(&(nearest as i128)))
    }

    /// As the Basis asks, an integer that is out of range gives an infinity in every mode.
    pub(super) fn big_int(self, format: Format, n: &BigInt) -> f64 {
        let nearest = match format {
            Format::Single => n.to_f32().map(f64::from),
            Format::Double => n.to_f64(),
        };
        let nearest = nearest.expect("every integer has a nearest real, if only an infinity");
        self.adjust(format, nearest, || BigInt::from_f64(nearest).map_or(Equal, |it| n.cmp(&it)))
    }

    /// The single for a double.
    pub(super) fn narrow(self, x: f64) -> f64 {
        let nearest = f64::from(x as f32);
        self.adjust(Format::Single, nearest, || compare(x, nearest))
    }
}

/// A NaN counts as exact.
fn compare(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or(Equal)
}

#[cfg(test)]
mod tests;
