//! Checks the host functions that round, in each mode and precision, against exact fractions.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::{Format, Rounding};
use crate::{Datum, Host, Options};

const CASES: usize = 1_500;

/// A numerator and a positive denominator.
#[derive(Clone)]
struct Fraction(BigInt, BigInt);

impl Fraction {
    fn of(x: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(x);
        Self(BigInt::from(mantissa) * sign, 1.into()).scaled(2, exponent.into())
    }

    fn scaled(self, base: u32, exponent: i64) -> Self {
        let power = BigInt::from(base).pow(exponent.unsigned_abs() as u32);
        if exponent < 0 { Self(self.0, self.1 * power) } else { Self(self.0 * power, self.1) }
    }

    fn add(&self, other: &Self) -> Self {
        Self(&self.0 * &other.1 + &other.0 * &self.1, &self.1 * &other.1)
    }

    fn mul(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0, &self.1 * &other.1)
    }

    fn div(&self, other: &Self) -> Self {
        self.mul(&Self(&other.1 * other.0.signum(), other.0.abs()))
    }

    fn compare(&self, other: &Self) -> Ordering {
        (&self.0 * &other.1).cmp(&(&other.0 * &self.1))
    }
}

/// One precision in one mode. Its reals that are not negative rise with their bits.
struct Trial {
    host: Host,
    format: Format,
    mode: Rounding,
    rng: Rng,
}

impl Trial {
    fn each(test: impl Fn(&mut Self)) {
        for format in [Format::Single, Format::Double] {
            for mode in Rounding::ALL {
                let host = Host::new(Options::captured());
                let mut trial = Self { host, format, mode, rng: Rng::with_seed(754) };
                trial.host.rounding = mode;
                (0..CASES).for_each(|_| test(&mut trial));
            }
        }
    }

    fn pick<T>(&self, single: T, double: T) -> T {
        if self.format == Format::Single { single } else { double }
    }

    fn real(&self, bits: u64) -> f64 {
        self.pick(f32::from_bits(bits as u32).into(), f64::from_bits(bits))
    }

    fn bits(&self, x: f64) -> u64 {
        self.pick((x.abs() as f32).to_bits().into(), x.abs().to_bits())
    }

    /// An infinity stands for the power of two that would come next.
    fn value(&self, bits: u64) -> Fraction {
        let beyond = || Fraction::of(1.0).scaled(2, self.pick(128, 1024));
        if self.real(bits).is_finite() { Fraction::of(self.real(bits)) } else { beyond() }
    }

    /// A finite real, often with few digits or at an end of the range.
    fn operand(&mut self) -> f64 {
        let (width, top) = self.pick((23, 254), (52, 2046));
        let exponent = match self.rng.u8(..6) {
            0 => self.rng.u64(..3),
            1 => top - self.rng.u64(..3),
            2 | 3 => top / 2 - 30 + self.rng.u64(..60),
            _ => self.rng.u64(..=top),
        };
        let fraction = match self.rng.u8(..5) {
            0 => self.rng.u64(..3),
            1 => (1 << width) - 1 - self.rng.u64(..3),
            2 => self.rng.u64(..8) << (width - 3),
            _ => self.rng.u64(..1 << width),
        };
        let magnitude = self.real(exponent << width | fraction);
        if self.rng.bool() { -magnitude } else { magnitude }
    }

    fn call(&mut self, name: &str, arguments: &[Datum]) -> f64 {
        let function = self.host.link(name).unwrap();
        match self.host.call(function, arguments) {
            Ok(Datum::Real(result)) => result,
            other => panic!("{name} gave {other:?}"),
        }
    }

    /// Requires the call to give the rounding of a value whose size compares with others by `size`.
    fn check_by(
        &mut self,
        name: &str,
        arguments: &[Datum],
        negative: bool,
        size: impl Fn(&Fraction) -> Ordering,
    ) {
        let result = self.call(name, arguments);
        let (bits, is_last) = (self.bits(result), result.is_infinite());
        let against = |other: u64| size(&self.value(other));
        let against_middle = |low: u64| {
            let middle = self.value(low).add(&self.value(low + 1)).scaled(2, -1);
            size(&middle)
        };
        let is_right = match (self.mode, negative) {
            (Rounding::Nearest, _) => {
                let allows = |side, inside| side == inside || (side == Equal && bits % 2 == 0);
                (bits == 0 || allows(against_middle(bits - 1), Greater))
                    && (is_last || allows(against_middle(bits), Less))
            }
            (Rounding::Up, false) | (Rounding::Down, true) => {
                (bits == 0 || against(bits - 1).is_gt()) && (is_last || against(bits).is_le())
            }
            _ => {
                let is_greatest = self.real(bits + 1).is_infinite();
                !is_last && against(bits).is_ge() && (is_greatest || against(bits + 1).is_lt())
            }
        };
        assert!(
            is_right && self.real(bits) == result.abs() && result.is_sign_negative() == negative,
            "{name} {arguments:?} gave {result:e} in {:?}",
            self.mode
        );
    }

    /// If `exact` is zero, it has the sign that `negative_zero` says.
    fn check(&mut self, name: &str, arguments: &[Datum], exact: Fraction, negative_zero: bool) {
        let negative = if exact.0.is_zero() { negative_zero } else { exact.0.is_negative() };
        let size = Fraction(exact.0.abs(), exact.1);
        self.check_by(name, arguments, negative, |other| size.compare(other));
    }
}

#[test]
fn sums_and_differences() {
    Trial::each(|trial| {
        let a = trial.operand();
        let b = if trial.rng.u8(..10) == 0 { -a } else { trial.operand() };
        let sum = Fraction::of(a).add(&Fraction::of(b));
        let negative_zero = match (a.is_sign_negative(), b.is_sign_negative()) {
            (left, right) if left == right => left,
            _ => trial.mode == Rounding::Down,
        };
        let add = trial.pick("real32_add", "rounded_add");
        trial.check(add, &[a, b].map(Datum::Real), sum.clone(), negative_zero);
        let sub = trial.pick("real32_sub", "rounded_sub");
        trial.check(sub, &[a, -b].map(Datum::Real), sum, negative_zero);
    });
}

#[test]
fn products_and_quotients() {
    Trial::each(|trial| {
        let (a, b) = (trial.operand(), trial.operand());
        let (left, right, operands) = (Fraction::of(a), Fraction::of(b), [a, b].map(Datum::Real));
        let negative = a.is_sign_negative() != b.is_sign_negative();
        trial.check(trial.pick("real32_mul", "rounded_mul"), &operands, left.mul(&right), negative);
        if b != 0.0 {
            let div = trial.pick("real32_div", "rounded_div");
            trial.check(div, &operands, left.div(&right), negative);
        }
    });
}

#[test]
fn square_roots() {
    Trial::each(|trial| {
        let (x, sqrt) = (trial.operand().abs(), trial.pick("real32_sqrt", "rounded_sqrt"));
        trial.check_by(sqrt, &[Datum::Real(x)], false, |it| Fraction::of(x).compare(&it.mul(it)));
    });
}

#[test]
fn scaling_and_narrowing() {
    Trial::each(|trial| {
        let (x, reach) = (trial.operand(), trial.pick(300, 2200));
        let reach = if trial.rng.bool() { reach } else { 30 };
        let exponent = trial.rng.i64(-reach..reach);
        let scale = trial.pick("real32_from_man_exp", "real_from_man_exp");
        let exact = Fraction::of(x).scaled(2, exponent);
        trial.check(scale, &[Datum::Real(x), Datum::Int(exponent)], exact, x.is_sign_negative());
        if trial.format == Format::Single {
            let wide = x * (1.0 + f64::from(trial.rng.i32(-8..8)) / f64::from(1 << 26));
            let arguments = [Datum::Int(trial.mode as i64), Datum::Real(wide)];
            trial.check("real32_from_real", &arguments, Fraction::of(wide), x.is_sign_negative());
        }
    });
}

#[test]
fn integers() {
    Trial::each(|trial| {
        // With few bits at each end, many are at or next to a tie.
        let (digits, longest) = trial.pick((24, 100), (53, 960));
        let high = BigInt::from(trial.rng.i64(-(2 << digits)..2 << digits));
        let big: BigInt = (high << trial.rng.u32(..longest)) + trial.rng.i32(-1..=1);
        let name = trial.pick("real32_from_int_inf", "real_from_int_inf");
        trial.check(name, &[Datum::Big(big.clone())], Fraction(big, 1.into()), false);
        let small = trial.rng.i64(..) >> trial.rng.u32(1..64);
        let name = trial.pick("real32_from_int_inf", "rounded_from_int");
        trial.check(name, &[Datum::Int(small)], Fraction(small.into(), 1.into()), false);
    });
}

#[test]
fn numerals() {
    Trial::each(|trial| {
        // A real or a tie, written in full, a little more or less, or cut short.
        let x = trial.operand();
        let (low, step) = (trial.bits(x), trial.rng.u64(..2));
        let near = trial.value(low).add(&trial.value(low + step)).scaled(2, -1);
        let places = trial.pick(160, 1090);
        let near = near.scaled(10, places);
        let full = ((near.0 / near.1 + trial.rng.i32(-1..=1)) as BigInt).max(1.into()).to_string();
        let kept = if trial.rng.bool() { full.len() } else { trial.rng.usize(1..25) };
        let digits = full[..kept.min(full.len())].trim_end_matches('0');
        let exponent = full.len() as i64 - places + i64::from(trial.rng.u8(..10) == 0);
        let sign = if x.is_sign_negative() { -1 } else { 1 };
        let exact = Fraction(digits.parse::<BigInt>().unwrap() * sign, 1.into())
            .scaled(10, exponent - digits.len() as i64);
        let arguments = [
            Datum::Int(trial.mode as i64),
            Datum::Bool(sign < 0),
            Datum::Bytes(digits.as_bytes().into()),
            Datum::Int(exponent),
        ];
        let (name, first) = trial.pick(("real32_from_digits", 0), ("rounded_from_digits", 1));
        trial.check(name, &arguments[first..], exact, false);
    });
}

#[test]
fn what_is_not_finite_is_exact() {
    let (infinity, nan) = (f64::INFINITY, f64::NAN);
    for mode in Rounding::ALL {
        let infinities = [
            mode.add(infinity, -1.0),
            mode.mul(-infinity, -2.0),
            mode.div(1.0, 0.0),
            mode.sqrt(infinity),
            mode.scale(infinity, -5),
            mode.narrow(infinity),
            mode.big_int(Format::Double, &(BigInt::from(1) << 1024)),
        ];
        assert_eq!(infinities, [infinity; 7]);
        let nans = [mode.sub(infinity, infinity), mode.mul(0.0, infinity), mode.sqrt(-1.0)];
        assert!(nans.into_iter().chain([mode.narrow(nan)]).all(f64::is_nan));
        let zeros = [mode.div(-1.0, infinity), mode.sqrt(-0.0)];
        assert_eq!(zeros.map(f64::to_bits), [(-0.0_f64).to_bits(); 2]);
    }
}
