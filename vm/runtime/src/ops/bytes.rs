//! Strings and arrays of bytes. What only reads them takes either.

use std::cmp::Ordering;

use miniml_host::BuiltinException::Subscript;

use super::{
    Any, OrTrap, Reg, Source, checked_length, list_items, measure_list, ops, part, services,
};
use crate::FaultKind;
use crate::machine::{Control, Serving, Stop};
use crate::memory::{Items, Kind, Value, WORD, words_for_bytes};

#[inline(always)]
fn mutable_bytes(array: Value) -> Option<Items<u8>> {
    array.of_kind(Kind::Bytes).and(array.as_bytes())
}

ops! {
    BytesLength<S: Source> { dst: Reg, bytes: S } => |m| {
        let bytes = bytes.get(m).as_bytes().or_fault(FaultKind::Bytes)?;
        Ok(m.set(*dst, Value::int(bytes.len() as i64)))
    }

    StringCompare<A: Source, B: Source> { dst: Reg, a: A, b: B } => |m| {
        let order = a.get(m).compare_string(b.get(m)).or_fault(FaultKind::Bytes)?;
        Ok(m.set(*dst, Value::int(order as i64)))
    }

    BytesSub<S: Source, I: Source> { dst: Reg, bytes: S, index: I } => |m| {
        let bytes = bytes.get(m).as_bytes().or_fault(FaultKind::Bytes)?;
        let byte = bytes.get(index.get(m).as_word()).or_raise(Subscript)?;
        Ok(m.set(*dst, Value::int(byte.into())))
    }

    BytesUpdate<S: Source, I: Source, V: Source> { bytes: S, index: I, value: V } => |m| {
        let bytes = mutable_bytes(bytes.get(m)).or_fault(FaultKind::Bytes)?;
        bytes.set(index.get(m).as_word(), value.get(m).as_word() as u8).or_raise(Subscript)?;
        Ok(Control::Next)
    }
}

#[inline]
fn bytes_of(operand: Any, state: &Serving) -> Result<Items<u8>, FaultKind> {
    operand.of(state).as_bytes().ok_or(FaultKind::Bytes)
}

/// The order of two runs of one length, and at least how many bytes it took to tell. Like a search,
/// this is paid for afterwards, since long runs often differ early.
#[inline(always)]
fn compare(a: &[u8], b: &[u8]) -> (Ordering, usize) {
    let ((a_words, a_rest), (b_words, b_rest)) = (a.as_chunks::<WORD>(), b.as_chunks::<WORD>());
    match a_words.iter().zip(b_words).position(|(a, b)| a != b) {
        Some(at) => {
            (u64::from_be_bytes(a_words[at]).cmp(&u64::from_be_bytes(b_words[at])), at * WORD)
        }
        None => (a_rest.iter().cmp(b_rest), a.len()),
    }
}

/// A new string or array.
///
/// # Safety
/// It may collect, as [`Serving::reserve`] does; and the bytes must all be written next.
#[inline]
unsafe fn allocate<'a>(
    state: &mut Serving,
    kind: Kind,
    length: u64,
) -> Result<(Value, &'a mut [u8]), Stop> {
    let length = checked_length(length)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { state.reserve(words_for_bytes(length))?.bytes(kind, length) })
}

services! {
    BytesNew { dst: Reg, length: Any, value: Any } => |state| {
        let length = length.of(state).as_word();
        // SAFETY: the value is read afterwards, and fills the array.
        let (array, bytes) = unsafe { allocate(state, Kind::Bytes, length)? };
        bytes.fill(value.of(state).as_word() as u8);
        state.finish(dst, array)
    }

    BytesCopy { source: Any, from: Any, target: Any, to: Any, count: Any } => |state| {
        let target = mutable_bytes(target.of(state)).ok_or(FaultKind::Bytes)?;
        let source = part(bytes_of(source, state)?, from, count, state)?;
        let target = part(target, to, count, state)?;
        state.host.meter.spend_on_words(source.len() / WORD)?;
        target.copy_from(source);
        Ok(None)
    }

    BytesCompare { dst: Reg, a: Any, a_from: Any, b: Any, b_from: Any, count: Any } => |state| {
        let a = part(bytes_of(a, state)?, a_from, count, state)?;
        let b = part(bytes_of(b, state)?, b_from, count, state)?;
        // SAFETY: the slices are only read, and here.
        let (order, read) = unsafe { compare(a.as_slice(), b.as_slice()) };
        if state.host.meter.is_counting() {
            state.host.meter.spend_on_words(read / WORD)?;
        }
        state.finish(dst, Value::int(order as i64))
    }

    StringExtract { dst: Reg, source: Any, from: Any, count: Any } => |state| {
        let chosen = |state: &Serving| part(bytes_of(source, state)?, from, count, state);
        let length = chosen(state)?.len() as u64;
        // SAFETY: the source is read again, and is not the new string.
        unsafe {
            let (string, bytes) = allocate(state, Kind::String, length)?;
            bytes.copy_from_slice(chosen(state)?.as_slice());
            state.finish(dst, string)
        }
    }

    StringAppend { dst: Reg, a: Any, b: Any } => |state| {
        let (first, second) = (bytes_of(a, state)?.len(), bytes_of(b, state)?.len());
        // SAFETY: both parts are read again, and neither is the new string.
        unsafe {
            let (string, bytes) = allocate(state, Kind::String, first as u64 + second as u64)?;
            let (front, back) = bytes.split_at_mut(first);
            front.copy_from_slice(bytes_of(a, state)?.as_slice());
            back.copy_from_slice(bytes_of(b, state)?.as_slice());
            state.finish(dst, string)
        }
    }

    StringConcat { dst: Reg, list: Any } => |state| {
        let length_of = |item: Value| Ok(item.as_bytes().ok_or(FaultKind::Bytes)?.len() as u64);
        let length = measure_list(list, state, length_of)?;
        // SAFETY: the list is read again. Its items fill the new string, and none is that string.
        unsafe {
            let (string, mut rest) = allocate(state, Kind::String, length)?;
            for item in list_items(list.of(state)).filter_map(Value::as_bytes) {
                let (front, back) = rest.split_at_mut(item.len());
                front.copy_from_slice(item.as_slice());
                rest = back;
            }
            state.finish(dst, string)
        }
    }

    StringImplode { dst: Reg, list: Any } => |state| {
        let length = measure_list(list, state, |_| Ok(1))?;
        let length = checked_length(length).map_err(|_| Stop::HeapFull)?;
        // SAFETY: the list is read again, and has an item for each byte.
        let (string, bytes) = unsafe { allocate(state, Kind::String, length as u64)? };
        for (byte, item) in bytes.iter_mut().zip(list_items(list.of(state))) {
            *byte = item.as_word() as u8;
        }
        state.finish(dst, string)
    }
}
