//! Pattern matching and equality, in the plainest way: rule by rule and part by part.

use std::slice;

use miniml_host::{Cutoff, Meter, Work};
use miniml_syntax::with_stack;
use smallvec::{SmallVec, smallvec};

use crate::term::{ExceptionName, Form, Term};
use crate::usage;

/// The body of the first of `rules` whose patterns match `subjects`, with the matched values put
/// for their variables.
pub(crate) fn select(subjects: &[Term], rules: &[Term]) -> Option<Term> {
    rules.iter().find_map(|rule| {
        let (body, patterns) = rule.parts().split_last()?;
        instantiate(patterns, subjects, body, rule.place().level)
    })
}

/// `body`, if `patterns` match `subjects`, with the matched values put for the variables of the
/// patterns, whose levels start at `first`.
pub(crate) fn instantiate(
    patterns: &[Term],
    subjects: &[Term],
    body: &Term,
    first: u32,
) -> Option<Term> {
    let mut bound = Bound::new();
    bind(patterns, subjects, &mut bound)?;
    Some(body.substitute(first, bound.len(), |index| bound[index].clone()))
}

/// The values of the variables that have been met.
type Bound = SmallVec<[Term; 8]>;

/// Adds to `bound` if `patterns` match `subjects`.
fn bind(patterns: &[Term], subjects: &[Term], bound: &mut Bound) -> Option<()> {
    usage::note_parts(patterns.len());
    // The leftmost pair is on top, so variables are met in the order of their levels.
    let mut pending: SmallVec<[_; 8]> =
        patterns.iter().zip(subjects.iter().cloned()).rev().collect();
    while let Some((pattern, value)) = pending.pop() {
        let parts = pattern.parts().iter();
        usage::note_parts(parts.len() + pattern.form().scalar_bytes() / 32);
        match (pattern.form(), value.form()) {
            (Form::Any, _) => {}
            (Form::Bind(_), _) => {
                pending.extend(parts.map(|layered| (layered, value.clone())));
                bound.push(value);
            }
            (Form::Fields(positions), Form::Record(_)) => {
                for (field, &position) in parts.zip(positions.iter()).rev() {
                    pending.push((field, value.parts().get(position as usize)?.clone()));
                }
            }
            (Form::Contents, Form::Ref(contents)) => {
                pending.extend(parts.map(|inner| (inner, contents.borrow().clone())));
            }
            (Form::Or(orders), _) => {
                let own = |(alternative, order): (_, &Vec<u32>)| {
                    let (mut own, value) = (Bound::new(), slice::from_ref(&value));
                    with_stack(|| bind(slice::from_ref(alternative), value, &mut own))?;
                    Some(order.iter().map(move |&at| own[at as usize].clone()).collect::<Bound>())
                };
                bound.extend(parts.zip(orders.iter()).find_map(own)?);
            }
            _ if same_head(pattern, &value) => {
                pending.extend(parts.zip(value.parts().iter().cloned()).rev());
            }
            _ => return None,
        }
    }
    Some(())
}

/// Standard ML's `=`. Shared data can take exponential time, so it is paid for as it goes.
pub(crate) fn equal(left: &Term, right: &Term, meter: &mut Meter) -> Result<bool, Cutoff> {
    const PAIR_WORK: Work = 24;
    let pairs = |left, right| <[Term]>::iter(left).zip(<[Term]>::iter(right));
    let mut pending: SmallVec<[_; 8]> =
        smallvec![pairs(slice::from_ref(left), slice::from_ref(right))];
    while let Some(mut siblings) = pending.pop() {
        let Some((left, right)) = siblings.next() else { continue };
        if siblings.len() > 0 {
            pending.push(siblings);
        }
        meter.admit(size_of_val(&pending[..]))?;
        meter.work(PAIR_WORK)?;
        if left.identity() != right.identity() {
            pay_to_compare(left, right, meter)?;
            if !same_head(left, right) {
                return Ok(false);
            }
            pending.push(pairs(left.parts(), right.parts()));
        }
    }
    Ok(true)
}

/// Pays for reading two strings or big integers, as far as the shorter goes.
pub(crate) fn pay_to_compare(left: &Term, right: &Term, meter: &mut Meter) -> Result<(), Cutoff> {
    meter.work(left.form().scalar_bytes().min(right.form().scalar_bytes()) as Work / 8)
}

/// Whether two terms are alike but for their parts.
fn same_head(left: &Term, right: &Term) -> bool {
    use ExceptionName::Builtin;
    match (left.form(), right.form()) {
        (Form::Int(left, _), Form::Int(right, _)) => left == right,
        (Form::Big(left), Form::Big(right)) => left == right,
        (Form::String(left), Form::String(right)) => left == right,
        (Form::Construct(left), Form::Construct(right)) => left.tag == right.tag,
        (Form::Name(Builtin(left)), Form::Name(Builtin(right))) => left == right,
        (Form::Record(_), Form::Record(_)) | (Form::Packet, Form::Packet) => true,
        (Form::Vector, Form::Vector) => left.parts().len() == right.parts().len(),
        _ => left.identity() == right.identity(),
    }
}
