//! Arrays that hold bare reals, at the same cost whatever their magnitudes.
//!
//! `real array` is one type however it was made, so the choice is made as the program runs. Such an
//! array has no fields. The ops for any array therefore miss on it, and only then come here. The ops
//! for reals take an array or a vector of boxed ones too.

use std::hint::cold_path;

use miniml_host::BuiltinException::Subscript;

use super::{
    Any, ArraySub, ArrayUpdate, OrTrap, RealSource, Reg, Source, box_real, elements, list_items,
    ops, part,
};
use crate::FaultKind;
use crate::code::Pc;
use crate::machine::{Control, Machine, Op, Serving, Step, Stop, Trap, handler};
use crate::memory::{Items, Room, Stamp, Value, WORD, words_for_bytes};

type Served = Result<Option<Pc>, Stop>;

/// An op for any array, once it has found no such field.
#[repr(transparent)]
pub struct OnReals<O>(O);

#[inline(always)]
pub(super) fn on_reals<O>() -> Step
where
    OnReals<O>: Op,
{
    cold_path();
    Ok(Control::Divert(handler::<OnReals<O>>))
}

/// The elements of `array`. If it is only `of_values`, then the index was out of range.
#[inline(always)]
fn reals(array: Value, of_values: bool) -> Result<Items<f64>, Trap> {
    if of_values {
        array.as_reals().or_raise(Subscript)
    } else {
        array.as_reals().or_fault(FaultKind::Array)
    }
}

// SAFETY: it has the layout of that op, and touches only its operands.
unsafe impl<A: Source, I: Source> Op for OnReals<ArraySub<A, I>> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        m.note_unusual();
        let (array, index) = (self.0.array.get(m), self.0.index.get(m).as_word());
        let real = reals(array, elements(array).is_some())?.get(index).or_raise(Subscript)?;
        let value = box_real(m, real)?;
        Ok(m.set(self.0.dst, value))
    }
}

// SAFETY: as above.
unsafe impl<A: Source, I: Source, V: Source> Op for OnReals<ArrayUpdate<A, I, V>> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        m.note_unusual();
        let (array, index) = (self.0.array.get(m), self.0.index.get(m).as_word());
        let reals = reals(array, array.as_cells().is_some())?;
        let real = self.0.value.get(m).as_real().or_fault(FaultKind::Real)?;
        reals.set(index, real).or_raise(Subscript).and(Ok(Control::Next))
    }
}

ops! {
    RealArraySub<A: Source, I: Source> { dst: Reg, array: A, index: I } => |m| {
        let (array, index) = (array.get(m), index.get(m).as_word());
        let real = match array.as_reals() {
            Some(reals) => reals.get(index).or_raise(Subscript)?,
            None => {
                m.note_unusual();
                let element = elements(array).or_fault(FaultKind::Array)?.get(index);
                element.or_raise(Subscript)?.as_real().or_fault(FaultKind::Real)?
            }
        };
        Ok(m.set_real(*dst, real))
    }

    RealArrayUpdate<A: Source, I: Source, V: RealSource> { array: A, index: I, value: V } => |m| {
        let Some(reals) = array.get(m).as_reals() else {
            cold_path();
            return Ok(Control::Divert(handler::<OnValues<Self>>));
        };
        reals.set(index.get(m).as_word(), value.real(m)).or_raise(Subscript).and(Ok(Control::Next))
    }
}

/// An op for bare reals, on an array of values. The compiler makes one only if it is empty.
#[repr(transparent)]
struct OnValues<O>(O);

// SAFETY: as for `OnReals`. If the store runs it again, the box is only garbage.
unsafe impl<A: Source, I: Source, V: RealSource> Op for OnValues<RealArrayUpdate<A, I, V>> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let cells = self.0.array.get(m).as_cells().or_fault(FaultKind::Array)?;
        let place = cells.place(self.0.index.get(m).as_word()).or_raise(Subscript)?;
        let value = box_real(m, self.0.value.real(m))?;
        m.store(place, value)
    }
}

pub(super) fn filled(state: &mut Serving, dst: Reg, length: usize, real: f64) -> Served {
    // SAFETY: no operand is used again, and the elements are written next.
    let (array, reals) = unsafe { state.reserve(words_for_bytes(length * WORD))?.reals(length) };
    reals.fill(real);
    state.finish(dst, array)
}

/// The list has been checked, and has `length` items.
pub(super) fn from_list(state: &mut Serving, dst: Reg, length: usize, list: Any) -> Served {
    // SAFETY: the list is read again, and the array is used only if all of it is written.
    let (array, reals) = unsafe { state.reserve(words_for_bytes(length * WORD))?.reals(length) };
    for (real, item) in reals.iter_mut().zip(list_items(list.of(state))) {
        *real = item.as_real().ok_or(FaultKind::Real)?;
    }
    state.finish(dst, array)
}

fn chosen(array: Any, from: Any, count: Any, state: &Serving) -> Result<Items<f64>, Stop> {
    part(array.of(state).as_reals().ok_or(FaultKind::Array)?, from, count, state)
}

/// Makes a vector, whose reals are values.
pub(super) fn extract(state: &mut Serving, dst: Reg, source: Any, from: Any, count: Any) -> Served {
    // SAFETY: the source is found again after the words are counted and reserved, and the vector is
    // filled.
    unsafe {
        let reals = chosen(source, from, count, state)?.as_slice();
        let boxes = reals.iter().filter(|&&real| Value::small_real(real).is_none()).count();
        let length = reals.len();
        let mut room = state.reserve(1 + length + boxes * Room::REAL_WORDS)?;
        let (vector, elements) = room.fields(Stamp::TUPLE, length as u32);
        let reals = chosen(source, from, count, state)?.as_slice();
        elements.iter_mut().zip(reals).for_each(|(element, &real)| *element = room.real(real));
        state.finish(dst, vector)
    }
}

/// Copies where at least one of the two sequences holds bare reals.
pub(super) fn copy(state: &mut Serving, [source, from, target, to, count]: [Any; 5]) -> Served {
    if let Some(cells) = target.of(state).as_cells() {
        // An array of another type, unless it is empty.
        let (reals, _) = (chosen(source, from, count, state)?, part(cells, to, count, state)?);
        return if reals.len() == 0 { Ok(None) } else { Err(FaultKind::Array.into()) };
    }
    let target = chosen(target, to, count, state)?;
    state.host.meter.spend_on_words(target.len())?;
    if source.of(state).as_reals().is_some() {
        target.copy_from(chosen(source, from, count, state)?);
        return Ok(None);
    }
    let values = part(elements(source.of(state)).ok_or(FaultKind::Array)?, from, count, state)?;
    for index in 0..values.len() as u64 {
        target.set(index, values.get(index).and_then(Value::as_real).ok_or(FaultKind::Real)?);
    }
    Ok(None)
}
