//! What δ needs for arrays, vectors and strings: lengths, indices and ranges, each checked.

use std::cell::RefCell;
use std::ops::Range;

use miniml_core::BuiltinException::{Size, Subscript};
use miniml_host::{MAX_LENGTH, Meter, Work};

use crate::term::{Form, IntStyle, Term};
use crate::value::{Fault, Partial};

/// What a sequence holds: terms, or bytes.
pub(crate) trait Element: Clone {
    /// The work of copying sixteen.
    const WORK: Work;
    /// How many copies there are while a sequence is made: a string is copied into its term.
    const COPIES: usize;

    /// Reads a sequence of these, be it mutable or not.
    fn read<R>(sequence: &Term, reader: impl FnOnce(&[Self]) -> Partial<R>) -> Partial<R>;
    fn cells(array: &Term) -> Partial<&RefCell<Vec<Self>>>;
    fn of(value: &Term) -> Partial<Self>;
}

impl Element for Term {
    const WORK: Work = 256;
    const COPIES: usize = 1;

    fn read<R>(sequence: &Term, reader: impl FnOnce(&[Self]) -> Partial<R>) -> Partial<R> {
        match sequence.form() {
            Form::Vector => reader(sequence.parts()),
            _ => reader(&sequence.as_array()?.borrow()),
        }
    }

    fn cells(array: &Term) -> Partial<&RefCell<Vec<Self>>> {
        array.as_array()
    }

    fn of(value: &Term) -> Partial<Self> {
        Ok(value.clone())
    }
}

impl Element for u8 {
    const WORK: Work = 16;
    const COPIES: usize = 2;

    fn read<R>(sequence: &Term, reader: impl FnOnce(&[Self]) -> Partial<R>) -> Partial<R> {
        match sequence.form() {
            Form::String(bytes) => reader(bytes),
            _ => reader(&sequence.as_bytes()?.borrow()),
        }
    }

    fn cells(array: &Term) -> Partial<&RefCell<Vec<Self>>> {
        array.as_bytes()
    }

    fn of(value: &Term) -> Partial<Self> {
        value.as_int()?.try_into().map_err(|_| Fault::Stuck)
    }
}

/// Checks that a sequence of `length` elements may be made, and pays for it.
fn admit<T: Element>(length: usize, meter: &mut Meter) -> Partial<usize> {
    if length > MAX_LENGTH {
        return Err(Size.into());
    }
    meter.admit(length.saturating_mul(T::COPIES * size_of::<T>()))?;
    meter.work(T::WORK * length as Work / 16)?;
    Ok(length)
}

/// The length of a list, which is paid for with the walks that follow.
fn count(list: &Term, meter: &mut Meter) -> Partial<usize> {
    const ITEM_WORK: Work = 200;
    list.items().try_fold(0, |count, _| Ok(meter.work(ITEM_WORK).map(|()| count + 1)?))
}

fn range(from: &Term, count: i64, length: usize) -> Partial<Range<usize>> {
    let from = from.as_int()?;
    if from < 0 || count < 0 || from + count > length as i64 {
        return Err(Subscript.into());
    }
    Ok(from as usize..(from + count) as usize)
}

pub(crate) fn filled<T: Element>(
    length: &Term,
    element: &Term,
    meter: &mut Meter,
) -> Partial<Vec<T>> {
    let length = usize::try_from(length.as_int()?).map_err(|_| Size)?;
    Ok(vec![T::of(element)?; admit::<T>(length, meter)?])
}

pub(crate) fn from_list<T: Element>(list: &Term, meter: &mut Meter) -> Partial<Vec<T>> {
    admit::<T>(count(list, meter)?, meter)?;
    list.items().map(T::of).collect()
}

pub(crate) fn length<T: Element>(sequence: &Term) -> Partial {
    T::read(sequence, |elements| Ok(Term::int(elements.len() as i64)))
}

pub(crate) fn sub<T: Element>(sequence: &Term, index: &Term) -> Partial<T> {
    T::read(sequence, |elements| Ok(elements[range(index, 1, elements.len())?.start].clone()))
}

pub(crate) fn byte(sequence: &Term, index: &Term, style: IntStyle) -> Partial {
    Ok(Term::leaf(Form::Int(sub::<u8>(sequence, index)?.into(), style)))
}

pub(crate) fn extract<T: Element>(operands: &[Term], meter: &mut Meter) -> Partial<Vec<T>> {
    let [source, from, count] = operands else { return Err(Fault::Stuck) };
    read(source, from, count, meter)
}

pub(crate) fn update<T: Element>(operands: &[Term]) -> Partial {
    let [array, index, value] = operands else { return Err(Fault::Stuck) };
    write(array, index, &[T::of(value)?])
}

pub(crate) fn copy<T: Element>(operands: &[Term], meter: &mut Meter) -> Partial {
    let [source, from, target, to, count] = operands else { return Err(Fault::Stuck) };
    write(target, to, &read::<T>(source, from, count, meter)?)
}

pub(crate) fn compare_parts(operands: &[Term], meter: &mut Meter) -> Partial {
    let [a, a_from, b, b_from, count] = operands else { return Err(Fault::Stuck) };
    let (a, b, count) = (a.as_string()?, b.as_string()?, count.as_int()?);
    let (a, b) = (&a[range(a_from, count, a.len())?], &b[range(b_from, count, b.len())?]);
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    meter.work(same as Work)?;
    Ok(Term::int(a.get(same).cmp(&b.get(same)) as i64))
}

fn read<T: Element>(
    source: &Term,
    from: &Term,
    count: &Term,
    meter: &mut Meter,
) -> Partial<Vec<T>> {
    T::read(source, |elements| {
        let chosen = &elements[range(from, count.as_int()?, elements.len())?];
        admit::<T>(chosen.len(), meter)?;
        Ok(chosen.to_vec())
    })
}

/// Writes `elements` into `array` from index `to` on.
fn write<T: Element>(array: &Term, to: &Term, elements: &[T]) -> Partial {
    let mut cells = T::cells(array)?.borrow_mut();
    let range = range(to, elements.len() as i64, cells.len())?;
    cells[range].clone_from_slice(elements);
    Ok(Term::unit())
}

pub(crate) fn concat_list(list: &Term, meter: &mut Meter) -> Partial {
    count(list, meter)?;
    concat(|| list.items(), meter)
}

/// Joins the strings that `strings` gives, each time that it is called.
pub(crate) fn concat<'a, I: Iterator<Item = &'a Term>>(
    strings: impl Fn() -> I,
    meter: &mut Meter,
) -> Partial {
    let length = strings().map(|string| Ok(string.as_string()?.len())).sum::<Partial<_>>()?;
    let mut joined = Vec::with_capacity(admit::<u8>(length, meter)?);
    for string in strings() {
        joined.extend_from_slice(string.as_string()?);
    }
    Ok(Term::string(&joined))
}
