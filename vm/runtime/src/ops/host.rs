//! Calls of host functions: values go out as [`Datum`]s, and the result is copied into the heap.

use std::borrow::Cow;
use std::mem::{self, ManuallyDrop};

use miniml_host::{Datum, Failure, HostFunction, Meter, big};

use super::{Any, AnyReal, Reg, Source, checked_length, services};
use crate::FaultKind;
use crate::code::{Pc, Table};
use crate::machine::{Callable, Machine, Op, Service, Serving, Step, Stop, callable, served};
use crate::memory::{Integer, Room, Stamp, Value, words_for_bytes};

services! {
    CallHost { dst: Reg, function: HostFunction, arguments: Table<Any> } => |state| {
        match *arguments.items() {
            [] => call(state, dst, function, &mut [], &[]),
            [a] => call(state, dst, function, &mut *unit_data::<1>(), &[a]),
            [a, b] => call(state, dst, function, &mut *unit_data::<2>(), &[a, b]),
            [a, b, c] => call(state, dst, function, &mut *unit_data::<3>(), &[a, b, c]),
            ref all => call(state, dst, function, &mut vec![Datum::Unit; all.len()], all),
        }
    }

    /// Calls a function on reals, whose `code` is there to run if it has nothing to pay.
    RealHost {
        dst: Reg, function: HostFunction, code: Option<fn(f64, f64) -> f64>, a: AnyReal, b: AnyReal
    } => |state| {
        let (a, b) = (a.of(state), b.of(state));
        let result = match code {
            Some(code) => code(a, b),
            None => call_on_reals(state, function, [a, b])?,
        };
        state.finish_real(dst, result)
    }
}

/// Puts a byte in a stream's buffer. Only when there is more to do is the host called.
pub struct WriteByte {
    pub dst: Reg,
    pub function: HostFunction,
    pub stream: Any,
    pub byte: Any,
}

// SAFETY: it touches only its operands.
unsafe impl Op for WriteByte {
    const CALLABLE: Option<Callable> = Some(callable::<Self>);

    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let (stream, byte) = (self.stream.get(m), self.byte.get(m));
        let is_written = stream.is_int()
            && byte.is_int()
            && m.state.host.try_write_byte(stream.as_int(), byte.as_int() as u8);
        if is_written { Ok(m.set(self.dst, Value::UNIT)) } else { served(self) }
    }
}

impl Service for WriteByte {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        call(state, self.dst, self.function, &mut *unit_data::<2>(), &[self.stream, self.byte])
    }
}

#[inline(never)]
fn call_on_reals(
    state: &mut Serving,
    function: HostFunction,
    reals: [f64; 2],
) -> Result<f64, Stop> {
    match state.host.call(function, &reals.map(Datum::Real)[..function.arity()])? {
        Datum::Real(result) => Ok(result),
        _ => Err(FaultKind::Real.into()),
    }
}

/// Room for arguments, which [`call`] leaves with nothing to drop.
#[inline(always)]
fn unit_data<'a, const N: usize>() -> ManuallyDrop<[Datum<'a>; N]> {
    ManuallyDrop::new([const { Datum::Unit }; N])
}

/// A datum is large, slow to move just after it is made, and dropped by a call. So each is written
/// in its place in `data`, the reply is read where it lies, and only what owns memory is dropped.
#[inline(always)]
fn call(
    state: &mut Serving,
    dst: Reg,
    function: HostFunction,
    data: &mut [Datum],
    operands: &[Any],
) -> Result<Option<Pc>, Stop> {
    let exported = data.iter_mut().zip(operands).try_for_each(|(datum, operand)| {
        // SAFETY: the host cannot reach the heap, and the data are not used after it returns.
        unsafe { export(operand.of(state), datum, &mut state.host.meter) }
    });
    let reply = exported.and_then(|()| state.host.call(function, data));
    data.iter_mut().filter(|it| matches!(it, Datum::Big(_))).for_each(|it| *it = Datum::Unit);
    let datum = reply.as_ref().map_err(Failure::clone)?;
    if let Some(result) = immediate(datum) {
        mem::forget(reply);
        return state.finish(dst, result);
    }
    // SAFETY: a reply borrows nothing from the heap.
    let result = unsafe { import(state, datum)? };
    state.finish(dst, result)
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Raise(exception) => Self::Raise(exception),
            Failure::Exit(status) => Self::Exit(status),
            Failure::OutOfMemory => Self::HeapFull,
            Failure::Cutoff(cutoff) => cutoff.into(),
            Failure::BadArgument => Self::Fault(FaultKind::HostArgument),
        }
    }
}

/// Writes a number, a string or an array of bytes as the host sees it, over a datum that owns
/// nothing.
///
/// # Safety
/// Bytes are lent: for as long as the datum is used, nothing may write to them, or collect.
#[inline(always)]
pub(super) unsafe fn export(
    value: Value,
    datum: &mut Datum,
    meter: &mut Meter,
) -> Result<(), Failure> {
    let mut put = |new| mem::forget(mem::replace(datum, new));
    if value.is_int() {
        put(Datum::Int(value.as_int()));
    } else if let Some(bytes) = value.as_bytes() {
        // SAFETY: the caller's promise.
        put(Datum::Bytes(Cow::Borrowed(unsafe { bytes.as_slice() })));
    } else if let Some(number) = value.as_real() {
        put(Datum::Real(number));
    } else {
        let number = Integer::of(value).ok_or(Failure::BadArgument)?;
        big::pay_for_copies(number.words(), meter)?;
        put(Datum::Big(number.to_big()));
    }
    Ok(())
}

/// Copies a datum into the heap.
///
/// # Safety
/// It may collect, as [`Serving::reserve`] does. So the datum must borrow nothing from the heap.
#[inline(always)]
pub(super) unsafe fn import(state: &mut Serving, datum: &Datum) -> Result<Value, Stop> {
    match immediate(datum) {
        Some(value) => Ok(value),
        // SAFETY: the caller's promise; and the words are counted.
        None => Ok(unsafe { build(&mut state.reserve(words(datum)?)?, datum) }),
    }
}

#[inline(always)]
fn immediate(datum: &Datum) -> Option<Value> {
    match *datum {
        Datum::Unit => Some(Value::UNIT),
        Datum::Bool(truth) => Some(Value::int(truth.into())),
        Datum::Int(number) => Value::checked_int(number),
        Datum::Real(number) => Value::small_real(number),
        _ => None,
    }
}

/// The most that [`build`] takes. A datum is only as deep as a host function's type.
fn words(datum: &Datum) -> Result<usize, Stop> {
    let total = |items: &[Datum]| items.iter().map(words).sum::<Result<usize, Stop>>();
    Ok(match datum {
        _ if immediate(datum).is_some() => 0,
        Datum::Big(number) => Room::big_words(number),
        Datum::Bytes(bytes) => words_for_bytes(checked_length(bytes.len() as u64)?),
        Datum::Tuple(fields) => 1 + checked_length(fields.len() as u64)? + total(fields)?,
        Datum::List(items) => 3 * items.len() + total(items)?,
        _ => Room::WIDE_WORDS.max(Room::REAL_WORDS),
    })
}

/// # Safety
/// The room must be on the heap, and hold the datum's [`words`].
unsafe fn build(room: &mut Room, datum: &Datum) -> Value {
    // SAFETY: the caller's promise; and each field is written.
    unsafe {
        match datum {
            Datum::Unit => Value::UNIT,
            Datum::Bool(truth) => Value::int((*truth).into()),
            Datum::Int(number) => room.wide((*number).into()),
            Datum::Real(number) => room.real(*number),
            Datum::Big(number) => room.big(number),
            Datum::Bytes(bytes) => room.string(bytes),
            Datum::Tuple(items) => {
                let (tuple, fields) = room.fields(Stamp::TUPLE, items.len() as u32);
                fields.iter_mut().zip(items).for_each(|(field, item)| *field = build(room, item));
                tuple
            }
            Datum::List(items) => items.iter().rfold(Value::UNIT, |tail, item| {
                let head = build(room, item);
                room.block(Stamp::CONS, [head, tail])
            }),
        }
    }
}
