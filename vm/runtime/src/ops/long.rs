//! Arithmetic on longs, the bare form of `Word64.word` and `Int64.int`, and the conversions to and
//! from values. Longs are moved and compared by the ops that do so for values.

use miniml_host::BuiltinException::{Div as DivideByZero, Overflow};

use super::{OrTrap, Reg, Source, ops};
use crate::FaultKind;
use crate::machine::{Machine, Step, Trap};
use crate::memory::{Integer, Room, Value};

/// The quotient rounded down, which is `None` if it overflows, and the remainder.
#[inline(always)]
fn floor_division(a: i64, b: i64) -> Result<(Option<i64>, i64), Trap> {
    (b != 0).then_some(()).or_raise(DivideByZero)?;
    let (quotient, remainder) = (a.checked_div(b), a.checked_rem(b).unwrap_or(0));
    let is_rounded_up = remainder != 0 && (remainder ^ b) < 0;
    Ok(if is_rounded_up {
        (quotient.map(|it| it - 1), remainder + b)
    } else {
        (quotient, remainder)
    })
}

macro_rules! operators {
    ($($name:ident |$a:ident, $b:ident| $result:expr;)*) => {
        ops! {$(
            $name<A: Source, B: Source> { dst: Reg, a: A, b: B } => |m| {
                let ($a, $b) = (a.long(m), b.long(m));
                Ok(m.set_long(*dst, $result))
            }
        )*}
    };
}

operators! {
    LongAdd |a, b| a.wrapping_add(b);
    LongSub |a, b| a.wrapping_sub(b);
    LongMul |a, b| a.wrapping_mul(b);
    LongDiv |a, b| (a as u64).checked_div(b as u64).or_raise(DivideByZero)? as i64;
    LongMod |a, b| (a as u64).checked_rem(b as u64).or_raise(DivideByZero)? as i64;
    LongAnd |a, b| a & b;
    LongOr |a, b| a | b;
    LongXor |a, b| a ^ b;
    Int64Add |a, b| a.checked_add(b).or_raise(Overflow)?;
    Int64Sub |a, b| a.checked_sub(b).or_raise(Overflow)?;
    Int64Mul |a, b| a.checked_mul(b).or_raise(Overflow)?;
    Int64Div |a, b| floor_division(a, b)?.0.or_raise(Overflow)?;
    Int64Mod |a, b| floor_division(a, b)?.1;
}

macro_rules! shifts {
    ($($name:ident |$a:ident, $count:ident| $result:expr;)*) => {
        ops! {$(
            $name<A: Source, B: Source> { dst: Reg, a: A, b: B } => |m| {
                let ($a, $count) = (a.long(m), b.get(m).as_word().min(64) as u32);
                Ok(m.set_long(*dst, $result))
            }
        )*}
    };
}

shifts! {
    LongShiftLeft |a, count| a.unbounded_shl(count);
    LongShiftRight |a, count| (a as u64).unbounded_shr(count) as i64;
    LongShiftRightSigned |a, count| a.unbounded_shr(count);
}

/// Writes the integer of this sign and magnitude, which is `small` if it needs no object.
#[inline(always)]
fn boxed(
    m: &mut Machine,
    dst: Reg,
    small: Option<Value>,
    is_negative: bool,
    magnitude: u64,
) -> Step {
    let value = match small {
        Some(value) => value,
        None => {
            m.note_unusual();
            // SAFETY: the words are reserved here, and the number is not small.
            unsafe { m.reserve(Room::LONG_WORDS)?.long(is_negative, magnitude) }
        }
    };
    Ok(m.set(dst, value))
}

ops! {
    LongFromBig<A: Source> { dst: Reg, a: A } => |m| {
        let integer = Integer::of(a.get(m)).or_fault(FaultKind::Integer)?;
        Ok(m.set_long(*dst, integer.to_long()))
    }

    LongFromInt<A: Source> { dst: Reg, a: A } => |m| {
        Ok(m.set_long(*dst, a.get(m).as_int()))
    }

    LongToWord<A: Source> { dst: Reg, a: A } => |m| {
        Ok(m.set(*dst, Value::int(a.long(m))))
    }

    BoxWord64<A: Source> { dst: Reg, a: A } => |m| {
        let long = a.long(m);
        boxed(m, *dst, (long >> 62 == 0).then(|| Value::int(long)), false, long as u64)
    }

    BoxInt64<A: Source> { dst: Reg, a: A } => |m| {
        let long = a.long(m);
        boxed(m, *dst, Value::checked_int(long), long < 0, long.unsigned_abs())
    }
}
