//! Structural equality, with no deep recursion on the host's stack.

use miniml_host::{Cutoff, Meter, Work};
use smallvec::SmallVec;

use super::{Source, jump_if};
use crate::code::Pc;
use crate::machine::{Callable, Machine, Op, Service, Serving, Step, Stop, callable, served};
use crate::memory::{Kind, Value};

/// Jumps if the equality of `a` and `b` is `WHEN`.
pub struct IfEqual<A, B, const WHEN: bool> {
    pub a: A,
    pub b: B,
    pub to: Pc,
}

// SAFETY: it touches only its operands.
unsafe impl<A: Source, B: Source, const WHEN: bool> Op for IfEqual<A, B, WHEN> {
    const CALLABLE: Option<Callable> = Some(callable::<Self>);

    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        match plain_answer(self.a.get(m), self.b.get(m)) {
            Some(is_equal) => jump_if(is_equal == WHEN, &self.to),
            None => served(self),
        }
    }
}

impl<A: Source, B: Source, const WHEN: bool> Service for IfEqual<A, B, WHEN> {
    fn serve(&self, state: &mut Serving) -> Result<Option<Pc>, Stop> {
        let is_equal = are_equal(self.a.of(state), self.b.of(state), &mut state.host.meter)?;
        Ok((is_equal == WHEN).then_some(self.to))
    }
}

/// Settles most searches with no call: by identity, by the headers, or by the first two fields.
#[inline(always)]
fn plain_answer(a: Value, b: Value) -> Option<bool> {
    if a == b {
        return Some(true);
    }
    let (Some(a), Some(b)) = (a.as_object(), b.as_object()) else { return Some(false) };
    if a.header() != b.header() {
        return Some(false);
    }
    for index in [0, 1] {
        let (a, b) = a.fields().get(index).zip(b.fields().get(index))?;
        if a != b {
            return a.is_int().then_some(false);
        }
    }
    (a.header().field_count() == 2).then(|| a.header().is(Kind::Block))
}

/// Shared data can take exponential time, so it is paid for as it goes.
fn are_equal(a: Value, b: Value, meter: &mut Meter) -> Result<bool, Stop> {
    if meter.is_counting() {
        return walk::<true>(a, b, meter);
    }
    shallow_answer(a, b, SHALLOW).map_or_else(|| walk::<false>(a, b, meter), Ok)
}

const SHALLOW: u32 = 16;

/// For native code that counts no fuel: 1 if two values are equal, 0 if not, and -1 if the op must tell.
///
/// # Safety
/// Both must be values.
pub unsafe extern "C" fn compare_shallow(a: Value, b: Value) -> i64 {
    shallow_answer(a, b, SHALLOW).map_or(-1, i64::from)
}

/// Needs no work list, but gives up where fields other than the last nest more than `depth` deep.
#[inline(always)]
fn shallow_answer(mut a: Value, mut b: Value, depth: u32) -> Option<bool> {
    #[inline(never)]
    fn nested(a: Value, b: Value, depth: u32) -> Option<bool> {
        shallow_answer(a, b, depth.checked_sub(1)?)
    }

    while a != b {
        let (Some(left), Some(right)) = (a.as_object(), b.as_object()) else { return Some(false) };
        if left.header() != right.header() {
            return Some(false);
        }
        if !left.header().is(Kind::Block) {
            return Some(left.is_same_scalar(right));
        }
        // SAFETY: blocks never change, and nothing here collects.
        let (left, right) = unsafe { (left.fields().as_slice(), right.fields().as_slice()) };
        let Some(last) = left.len().checked_sub(1) else { break };
        for (&left, &right) in left[..last].iter().zip(right) {
            if left != right && (left.is_int() || !nested(left, right, depth)?) {
                return Some(false);
            }
        }
        (a, b) = (left[last], right[last]);
    }
    Some(true)
}

/// The fields that are yet to be compared. Few values are so deep that this allocates.
type Pending<'a> = SmallVec<[(&'a [Value], &'a [Value]); 32]>;

#[inline(never)]
fn walk<const PAYS: bool>(a: Value, b: Value, meter: &mut Meter) -> Result<bool, Stop> {
    const BLOCKS_PER_PAYMENT: usize = 256;
    const WORD_WORK: Work = 2;
    let (a, b) = ([a], [b]);
    let mut rest = (&a[..], &b[..]);
    let mut pending = Pending::new();
    let mut blocks = 0;
    loop {
        let (Some(&a), Some(&b)) = (rest.0.split_off_first(), rest.1.split_off_first()) else {
            let Some(outer) = pending.pop() else { return Ok(true) };
            rest = outer;
            continue;
        };
        if a == b {
            continue;
        }
        let (Some(a), Some(b)) = (a.as_object(), b.as_object()) else { return Ok(false) };
        if PAYS && a.header() == b.header() && !a.header().is(Kind::Cells) {
            meter.work(WORD_WORK * a.words().min(b.words()) as Work)?;
        }
        if a.header().is(Kind::Block) && a.header() == b.header() {
            if !rest.0.is_empty() {
                if pending.len() == pending.capacity() {
                    grow(&mut pending, meter)?;
                }
                pending.push(rest);
            }
            // SAFETY: blocks never change, and nothing here collects.
            rest = unsafe { (a.fields().as_slice(), b.fields().as_slice()) };
            blocks += 1;
            if PAYS && blocks % BLOCKS_PER_PAYMENT == 0 {
                meter.spend_on_words(4 * BLOCKS_PER_PAYMENT)?;
            }
        } else if !a.is_same_scalar(b) {
            return Ok(false);
        }
    }
}

/// Doubles a work list, or takes all the room that the heap limit leaves.
#[inline(never)]
fn grow(list: &mut Pending, meter: &Meter) -> Result<(), Stop> {
    let spare = (meter.room() / size_of_val(&list[0])).saturating_sub(list.len());
    match list.len().min(spare) {
        0 => Err(Cutoff::NoRoom.into()),
        more => list.try_reserve_exact(more).map_err(|_| Stop::HeapFull),
    }
}
