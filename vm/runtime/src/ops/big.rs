//! Unbounded integers, and the 64-bit types that are held as them.
//!
//! Each op has up to four tiers: small operands inline, operands of one digit in 128 bits, what can
//! be done [in place](super::digits), and the rest through `BigInt`. The wrapping operators on 64
//! bits serve bytecode of format 1, which has no longs.

use std::cmp::Ordering;
use std::marker::PhantomData;

use miniml_host::BuiltinException::{Div as DivideByZero, Overflow};
use miniml_host::{BigInt, Cutoff, Meter, Work, big};
use num_integer::Integer as _;

use super::digits::{InPlace, Signed, compare_magnitudes};
use super::{Any, OrTrap, Reg, Source, flooring, services};
use crate::FaultKind;
use crate::code::Pc;
use crate::machine::{
    Callable, Control, Machine, Op, Service, Serving, Step, Stop, callable, served,
};
use crate::memory::{Integer, Room, Value};

fn integer(operand: Any, state: &Serving) -> Result<Integer, FaultKind> {
    Integer::of(operand.of(state)).ok_or(FaultKind::Integer)
}

/// An operator at each tier. `None` from one of the first two passes the work to the next.
pub trait BigOperator: 'static {
    const IN_PLACE: Option<InPlace> = None;
    const DIVIDES: bool = false;
    /// Whether the work is the product of the operands' lengths, and not their sum.
    const IS_QUADRATIC: bool = Self::DIVIDES;

    fn small(a: Value, b: Value) -> Option<i64>;
    fn wide(a: i128, b: i128) -> Option<i128>;
    fn big(a: BigInt, b: BigInt) -> BigInt;

    /// As [`Self::big`], under a meter that has been paid only for linear work.
    fn metered(a: BigInt, b: BigInt, _: &mut Meter) -> Result<BigInt, Cutoff> {
        Ok(Self::big(a, b))
    }
}

macro_rules! operators {
    ($(
        $name:ident $(= $in_place:ident)? $(, $flag:ident)? |$a:ident, $b:ident| $small:expr, $wide:expr, $big:expr
        $(, |$meter:ident| $metered:expr)?;
    )*) => {$(
        pub struct $name;

        impl BigOperator for $name {
            $(const IN_PLACE: Option<InPlace> = Some(InPlace::$in_place);)?
            $(const $flag: bool = true;)?

            #[inline(always)]
            fn small($a: Value, $b: Value) -> Option<i64> {
                $small
            }

            fn wide($a: i128, $b: i128) -> Option<i128> {
                $wide
            }

            fn big($a: BigInt, $b: BigInt) -> BigInt {
                $big
            }

            $(fn metered($a: BigInt, $b: BigInt, $meter: &mut Meter) -> Result<BigInt, Cutoff> {
                Ok($metered)
            })?
        }
    )*};
}

operators! {
    Plus = Sum |a, b| Some(a.as_int() + b.as_int()), Some(a + b), a + b;
    Minus = Difference |a, b| Some(a.as_int() - b.as_int()), Some(a - b), a - b;
    Times = Product, IS_QUADRATIC |a, b| a.as_int().checked_mul(b.as_int()), a.checked_mul(b), a * b,
        |meter| big::multiply(a, b, meter)?;
    Quotient = Quotient, DIVIDES |a, b| flooring(a, b).ok().map(|(quotient, _)| quotient),
        Some(num_integer::div_floor(a, b)), a.div_floor(&b),
        |meter| big::divide_flooring(&a, &b, meter)?.0;
    Modulus = Modulus, DIVIDES |a, b| flooring(a, b).ok().map(|(_, remainder)| remainder),
        Some(num_integer::mod_floor(a, b)), a.mod_floor(&b),
        |meter| big::divide_flooring(&a, &b, meter)?.1;
    Plus64 |a, b| natural(a.as_int() + b.as_int()), wrapped(a + b), wrapped_big(a + b);
    Minus64 |a, b| natural(a.as_int() - b.as_int()), wrapped(a - b), wrapped_big(a - b);
    Times64, IS_QUADRATIC |a, b| a.as_int().checked_mul(b.as_int()).and_then(natural),
        wrapped(a.wrapping_mul(b)), wrapped_big(a * b),
        |meter| wrapped_big(big::multiply(a, b, meter)?);
}

#[inline(always)]
fn natural(number: i64) -> Option<i64> {
    (number >= 0).then_some(number)
}

fn wrapped(number: i128) -> Option<i128> {
    Some(i128::from(number as u64))
}

fn wrapped_big(number: BigInt) -> BigInt {
    number & BigInt::from(u64::MAX)
}

pub struct Big<O> {
    pub dst: Reg,
    pub a: Any,
    pub b: Any,
    pub operator: PhantomData<O>,
}

// SAFETY: it touches only its operands.
unsafe impl<O: BigOperator> Op for Big<O> {
    const CALLABLE: Option<Callable> = Some(callable::<Self>);

    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let (a, b) = (self.a.get(m), self.b.get(m));
        let small = if a.is_int() && b.is_int() { O::small(a, b) } else { None };
        match small.and_then(Value::checked_int) {
            Some(result) => Ok(m.set(self.dst, result)),
            None => served(self),
        }
    }
}

impl<O: BigOperator> Service for Big<O> {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        let (a, b) = (integer(self.a, state)?, integer(self.b, state)?);
        if O::DIVIDES && matches!(b, Integer::Small(0)) {
            return Err(DivideByZero.into());
        }
        if let Some(result) = a.to_wide().zip(b.to_wide()).and_then(|(a, b)| O::wide(a, b)) {
            // SAFETY: the operands are not used again.
            let result = unsafe { state.reserve(Room::WIDE_WORDS)?.wide(result) };
            return state.finish(self.dst, result);
        }
        if let Some(operation) = O::IN_PLACE
            && let Some(length) = operation.result_length(a.words(), b.words())
        {
            if state.host.meter.is_counting() {
                let words = if O::IS_QUADRATIC { a.words() * b.words() } else { length };
                state.host.meter.spend_on_words(words)?;
                state.host.meter.work(DIGIT_WORK * words as Work)?;
            }
            // SAFETY: the operands are found again, and are only read while the digits are written.
            unsafe {
                let mut room = state.reserve(2 + length)?;
                let (mut a_digit, mut b_digit) = (0, 0);
                let a = signed(integer(self.a, state)?, &mut a_digit);
                let b = signed(integer(self.b, state)?, &mut b_digit);
                let result = room.computed(length, |digits| operation.compute(a, b, digits));
                return state.finish(self.dst, result);
            }
        }
        let result = if big::is_free(a.words() + b.words(), &state.host.meter) {
            O::big(a.to_big(), b.to_big())
        } else {
            pay_and_compute::<O>(a, b, &mut state.host.meter)?
        };
        // SAFETY: the operands are not used again.
        unsafe { finish_big(state, self.dst, &result) }
    }
}

/// The work of a step of an operation in place. The dearest is a division.
const DIGIT_WORK: Work = 8;

/// A small number is given `spare` for its one digit.
///
/// # Safety
/// For as long as the result is used, nothing may collect.
#[inline(always)]
unsafe fn signed(number: Integer, spare: &mut u64) -> Signed<'_> {
    match number {
        Integer::Small(small) => {
            *spare = small.unsigned_abs();
            Signed { is_negative: small < 0, digits: std::slice::from_ref(spare) }
        }
        Integer::Big { is_negative, digits } => {
            // SAFETY: the caller's promise; and an integer never changes.
            Signed { is_negative, digits: unsafe { digits.as_slice() } }
        }
    }
}

#[inline(never)]
fn pay_and_compute<O: BigOperator>(
    a: Integer,
    b: Integer,
    meter: &mut Meter,
) -> Result<BigInt, Cutoff> {
    let words = a.words() + b.words();
    big::pay_for_copies(words, meter)?;
    meter.spend_on_words(if O::IS_QUADRATIC {
        a.words().saturating_mul(b.words())
    } else {
        words
    })?;
    O::metered(a.to_big(), b.to_big(), meter)
}

/// # Safety
/// It may collect, as [`Serving::reserve`] does.
#[inline]
unsafe fn finish_big(state: &mut Serving, dst: Reg, number: &BigInt) -> Result<Option<Pc>, Stop> {
    // SAFETY: the caller's promise.
    let result = unsafe { state.reserve(Room::big_words(number))?.big(number) };
    state.finish(dst, result)
}

services! {
    BigAbs { dst: Reg, a: Any } => |state| {
        match integer(a, state)? {
            Integer::Small(0..) | Integer::Big { is_negative: false, .. } => {
                let natural = a.of(state);
                state.finish(dst, natural)
            }
            negative => {
                big::pay_for_copies(negative.words(), &mut state.host.meter)?;
                // SAFETY: the operand is not used again.
                unsafe { finish_big(state, dst, &-negative.to_big()) }
            }
        }
    }
}

pub struct BigCompare {
    pub dst: Reg,
    pub a: Any,
    pub b: Any,
}

// SAFETY: it touches only its operands.
unsafe impl Op for BigCompare {
    const CALLABLE: Option<Callable> = Some(callable::<Self>);

    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let (a, b) = (self.a.get(m), self.b.get(m));
        let order =
            match (Integer::of(a), Integer::of(b)) {
                (Some(Integer::Small(a)), Some(Integer::Small(b))) => a.cmp(&b) as i64,
                (Some(Integer::Small(_)), Some(Integer::Big { is_negative, .. })) => {
                    if is_negative { 1 } else { -1 }
                }
                _ => return served(self),
            };
        Ok(m.set(self.dst, Value::int(order)))
    }
}

impl Service for BigCompare {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        let (a, b) = (integer(self.a, state)?, integer(self.b, state)?);
        state.host.meter.work(2 * a.words().min(b.words()) as Work)?;
        state.finish(self.dst, Value::int(compare(a, b) as i64))
    }
}

fn compare(a: Integer, b: Integer) -> Ordering {
    match (a, b) {
        (Integer::Small(a), Integer::Small(b)) => a.cmp(&b),
        (Integer::Small(_), _) => compare(b, a).reverse(),
        (Integer::Big { is_negative, digits }, _) => {
            let by_magnitude = match b {
                Integer::Big { is_negative: other_sign, digits: other }
                    if other_sign == is_negative =>
                {
                    // SAFETY: the slices are only read, and here.
                    unsafe { compare_magnitudes(digits.as_slice(), other.as_slice()) }
                }
                _ => Ordering::Greater,
            };
            if is_negative { by_magnitude.reverse() } else { by_magnitude }
        }
    }
}

pub struct CheckFits<A> {
    pub a: A,
    pub bits: Any,
}

// SAFETY: it touches only its operands.
unsafe impl<A: Source> Op for CheckFits<A> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let bits = self.bits.get(m).as_word();
        // A number fits if its length without the sign, complemented if negative, is less.
        let length = match Integer::of(self.a.get(m)).or_fault(FaultKind::Integer)? {
            Integer::Small(number) => u64::from(64 - (number ^ number >> 63).leading_zeros()),
            Integer::Big { is_negative, digits } => {
                std::hint::cold_path();
                // SAFETY: the slice is only read, and here.
                let digits = unsafe { digits.as_slice() };
                let (top, rest) = digits.split_last().or_fault(FaultKind::Integer)?;
                // The lower digits are read only if the number may fit.
                let may_fit = 64 * rest.len() as u64 <= bits;
                let borrow = is_negative && may_fit && rest.iter().all(|&digit| digit == 0);
                64 * digits.len() as u64 - u64::from((top - u64::from(borrow)).leading_zeros())
            }
        };
        (length < bits).then_some(Control::Next).or_raise(Overflow)
    }
}
