//! Arithmetic on bare reals, and the conversions to and from values.

use std::hint::cold_path;

use miniml_host::BuiltinException::{Domain, Overflow};

use super::{OrTrap, RealSource, Reg, Source, jump_if, ops};
use crate::FaultKind;
use crate::code::Pc;
use crate::machine::{Machine, Trap};
use crate::memory::{Room, Value};

macro_rules! unary {
    ($($name:ident |$a:ident| $result:expr;)*) => {
        ops! {$(
            $name<A: RealSource> { dst: Reg, a: A } => |m| {
                let $a = a.real(m);
                Ok(m.set_real(*dst, $result))
            }
        )*}
    };
}

unary! {
    RealMove |a| a;
    RealNeg |a| -a;
    RealAbs |a| a.abs();
    RealSqrt |a| a.sqrt();
}

macro_rules! binary {
    ($($name:ident $operator:tt;)*) => {
        ops! {$(
            $name<A: RealSource, B: RealSource> { dst: Reg, a: A, b: B } => |m| {
                Ok(m.set_real(*dst, a.real(m) $operator b.real(m)))
            }
        )*}
    };
}

binary! {
    RealAdd +;
    RealSub -;
    RealMul *;
    RealDiv /;
}

macro_rules! comparisons {
    ($($name:ident $operator:tt is $truth:literal;)*) => {
        ops! {$(
            $name<A: RealSource, B: RealSource> { a: A, b: B, to: Pc } => |m| {
                jump_if((a.real(m) $operator b.real(m)) == $truth, to)
            }
        )*}
    };
}

comparisons! {
    IfRealLess < is true;
    IfRealNotLess < is false;
    IfRealLessEq <= is true;
    IfRealNotLessEq <= is false;
    IfRealEqual == is true;
    IfRealNotEqual == is false;
}

/// As with [`Machine::reserve`], the op may be run again.
#[inline(always)]
pub(super) fn box_real(m: &mut Machine, number: f64) -> Result<Value, Trap> {
    match Value::small_real(number) {
        Some(value) => Ok(value),
        None => {
            cold_path();
            m.note_unusual();
            // SAFETY: the words are reserved here.
            Ok(unsafe { m.reserve(Room::REAL_WORDS)?.real(number) })
        }
    }
}

ops! {
    Unbox<S: Source> { dst: Reg, a: S } => |m| {
        let value = a.get(m);
        if !value.is_small_real() {
            cold_path();
            m.note_unusual();
        }
        let number = value.as_real().or_fault(FaultKind::Real)?;
        Ok(m.set_real(*dst, number))
    }

    BoxReal<S: RealSource> { dst: Reg, a: S } => |m| {
        let value = box_real(m, a.real(m))?;
        Ok(m.set(*dst, value))
    }

    RealFromInt<S: Source> { dst: Reg, a: S } => |m| {
        Ok(m.set_real(*dst, a.get(m).as_int() as f64))
    }

    RealFloor<S: RealSource> { dst: Reg, a: S } => |m| {
        const BOUND: f64 = (1_u64 << 62) as f64;
        let number = a.real(m);
        if !(-BOUND..BOUND).contains(&number) {
            cold_path();
            return Err(Trap::Raise(if number.is_nan() { Domain } else { Overflow }));
        }
        // `f64::floor` would be a call, on processors that have no instruction for it.
        let truncated = number as i64;
        Ok(m.set(*dst, Value::int(truncated - i64::from(truncated as f64 > number))))
    }
}
