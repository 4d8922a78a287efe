//! Calls of host functions: values go out as [`Datum`]s, and the result is copied into the heap.

use std::borrow::Cow;

use miniml_host::{Datum, Failure, HostFunction, Meter, big};

use super::{Any, Reg, checked_length, services};
use crate::FaultKind;
use crate::code::{Pc, Table};
use crate::machine::{Serving, Stop};
use crate::memory::{Integer, Room, Stamp, Value, words_for_bytes};

services! {
    CallHost { dst: Reg, function: HostFunction, arguments: Table<Any> } => |state| {
        match *arguments.items() {
            [] => call(state, dst, function, [], &[]),
            [a] => call(state, dst, function, [const { Datum::Unit }; 1], &[a]),
            [a, b] => call(state, dst, function, [const { Datum::Unit }; 2], &[a, b]),
            [a, b, c] => call(state, dst, function, [const { Datum::Unit }; 3], &[a, b, c]),
            ref all => call(state, dst, function, vec![Datum::Unit; all.len()], all),
        }
    }
}

/// A datum is large, and slow to move just after it is made. So each is written in its place in
/// `data`, and the reply is read where it lies.
#[inline(always)]
fn call<'a>(
    state: &mut Serving,
    dst: Reg,
    function: HostFunction,
    mut data: impl AsMut<[Datum<'a>]>,
    operands: &[Any],
) -> Result<Option<Pc>, Stop> {
    for (datum, operand) in data.as_mut().iter_mut().zip(operands) {
        // SAFETY: the host cannot reach the heap, and the data are not used after it returns.
        unsafe { export(operand.of(state), datum, &mut state.host.meter)? };
    }
    let reply = state.host.call(function, data.as_mut());
    // SAFETY: a reply borrows nothing from the heap.
    let result = unsafe { import(state, reply.as_ref().map_err(Failure::clone)?)? };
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

/// Writes a number, a string or an array of bytes as the host sees it.
///
/// # Safety
/// Bytes are lent: for as long as the datum is used, nothing may write to them, or collect.
#[inline(always)]
pub(super) unsafe fn export(
    value: Value,
    datum: &mut Datum,
    meter: &mut Meter,
) -> Result<(), Failure> {
    if value.is_int() {
        *datum = Datum::Int(value.as_int());
    } else if let Some(bytes) = value.as_bytes() {
        // SAFETY: the caller's promise.
        *datum = Datum::Bytes(Cow::Borrowed(unsafe { bytes.as_slice() }));
    } else if let Some(number) = value.as_real() {
        *datum = Datum::Real(number);
    } else {
        let number = Integer::of(value).ok_or(Failure::BadArgument)?;
        big::pay_for_copies(number.words(), meter)?;
        *datum = Datum::Big(number.to_big());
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
