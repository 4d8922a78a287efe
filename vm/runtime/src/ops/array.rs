//! Arrays and vectors. A vector is a block, and what only reads them takes either.
//!
//! An array whose first element is a real holds them all bare, and is for [`real_array`].

use std::iter;

use miniml_host::BuiltinException::{Size, Subscript};
use miniml_host::{MAX_LENGTH, Work};

use super::{Any, OrTrap, Reg, Source, on_reals, ops, real_array, services, store};
use crate::FaultKind;
use crate::machine::{Serving, Stop};
use crate::memory::{Items, Stamp, Value};

#[inline(always)]
pub(super) fn elements(sequence: Value) -> Option<Items<Value>> {
    Some(sequence.as_object()?.fields())
}

ops! {
    ArrayLength<A: Source> { dst: Reg, array: A } => |m| {
        let array = array.get(m);
        let length = match elements(array).or_fault(FaultKind::Array)?.len() {
            0 => array.as_reals().map_or(0, Items::len),
            length => length,
        };
        Ok(m.set(*dst, Value::int(length as i64)))
    }

    ArraySub<A: Source, I: Source> { dst: Reg, array: A, index: I } => |m| {
        match elements(array.get(m)).and_then(|all| all.get(index.get(m).as_word())) {
            Some(element) => Ok(m.set(*dst, element)),
            None => on_reals::<Self>(),
        }
    }

    ArrayUpdate<A: Source, I: Source, V: Source> { array: A, index: I, value: V } => |m| {
        match array.get(m).as_cells().and_then(|all| all.place(index.get(m).as_word())) {
            Some(place) => store(m, place, value),
            None => on_reals::<Self>(),
        }
    }
}

/// A length that a sequence can have.
pub(super) fn checked_length(length: u64) -> Result<usize, Stop> {
    if length <= MAX_LENGTH as u64 { Ok(length as usize) } else { Err(Size.into()) }
}

/// The part of `whole` that two operands choose.
#[inline]
pub(super) fn part<T: Copy>(
    whole: Items<T>,
    from: Any,
    count: Any,
    state: &Serving,
) -> Result<Items<T>, Stop> {
    Ok(whole.part(from.of(state).as_word(), count.of(state).as_word()).ok_or(Subscript)?)
}

/// Checks a list, sums a measure of its items, and pays for this walk and for the next.
#[inline(always)]
pub(super) fn measure_list(
    list: Any,
    state: &mut Serving,
    mut measure: impl FnMut(Value) -> Result<u64, FaultKind>,
) -> Result<u64, Stop> {
    const ITEM_WORK: Work = 12;
    let (mut list, mut total, mut items) = (list.of(state), 0_u64, 0);
    while let Some((head, tail)) = list.uncons().ok_or(FaultKind::List)? {
        (total, items, list) = (total.saturating_add(measure(head)?), items + 1, tail);
    }
    if state.host.meter.is_counting() {
        state.host.meter.work(ITEM_WORK * items)?;
    }
    Ok(total)
}

/// The items of a list that has been checked.
#[inline]
pub(super) fn list_items(mut list: Value) -> impl Iterator<Item = Value> {
    iter::from_fn(move || {
        let (head, tail) = list.uncons()??;
        list = tail;
        Some(head)
    })
}

/// A new array or vector.
///
/// # Safety
/// It may collect, as [`Serving::reserve`] does; and the elements must all be written next.
#[inline(always)]
unsafe fn allocate<'a>(
    state: &mut Serving,
    stamp: Stamp,
    length: usize,
) -> Result<(Value, &'a mut [Value]), Stop> {
    // SAFETY: the caller's promise.
    Ok(unsafe { state.reserve(1 + length)?.fields(stamp, length as u32) })
}

services! {
    ArrayNew { dst: Reg, length: Any, value: Any } => |state| {
        let length = checked_length(length.of(state).as_word())?;
        if let Some(real) = value.of(state).as_real().filter(|_| length > 0) {
            return real_array::filled(state, dst, length, real);
        }
        // SAFETY: the value is read afterwards, and fills the array.
        let (array, elements) = unsafe { allocate(state, Stamp::CELLS, length)? };
        elements.fill(value.of(state));
        state.finish(dst, array)
    }

    /// Makes an array or a vector.
    FromList { dst: Reg, stamp: Stamp, list: Any } => |state| {
        let length = measure_list(list, state, |_| Ok(1))?;
        let length = checked_length(length).map_err(|_| Stop::HeapFull)?;
        let first = list_items(list.of(state)).next();
        if stamp == Stamp::CELLS && first.and_then(Value::as_real).is_some() {
            return real_array::from_list(state, dst, length, list);
        }
        // SAFETY: the list is read again, and has an item for each element.
        let (sequence, elements) = unsafe { allocate(state, stamp, length)? };
        for (element, item) in elements.iter_mut().zip(list_items(list.of(state))) {
            *element = item;
        }
        state.finish(dst, sequence)
    }

    VectorExtract { dst: Reg, source: Any, from: Any, count: Any } => |state| {
        if source.of(state).as_reals().is_some() {
            return real_array::extract(state, dst, source, from, count);
        }
        let chosen = |state: &Serving| {
            part(elements(source.of(state)).ok_or(FaultKind::Array)?, from, count, state)
        };
        let length = chosen(state)?.len();
        // SAFETY: the source is read again, and is not the new vector.
        unsafe {
            let (vector, elements) = allocate(state, Stamp::TUPLE, length)?;
            elements.copy_from_slice(chosen(state)?.as_slice());
            state.finish(dst, vector)
        }
    }

    ArrayCopy { source: Any, from: Any, target: Any, to: Any, count: Any } => |state| {
        if source.of(state).as_reals().is_some() || target.of(state).as_reals().is_some() {
            return real_array::copy(state, [source, from, target, to, count]);
        }
        let chosen = |state: &Serving| -> Result<_, Stop> {
            let source = elements(source.of(state)).ok_or(FaultKind::Array)?;
            let target = target.of(state).as_cells().ok_or(FaultKind::Array)?;
            Ok((part(source, from, count, state)?, part(target, to, count, state)?))
        };
        let (mut source, mut target) = chosen(state)?;
        state.host.meter.spend_on_words(source.len())?;
        while state.heap.copy(source, target).is_none() {
            // SAFETY: both runs are found again.
            unsafe { state.collect(0, 0)? };
            (source, target) = chosen(state)?;
        }
        Ok(None)
    }
}
