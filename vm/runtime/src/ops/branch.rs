//! Jumps, and the branches on integers, tags and strings.

use std::ops::Range;

use super::{OrTrap, Source, ops};
use crate::FaultKind;
use crate::code::{Arm, Pc, Table};
use crate::hint::keep_branch;
use crate::machine::{Control, Machine, Op, Step};
use crate::memory::Stamp;

#[inline(always)]
pub(super) fn jump_if(condition: bool, to: &Pc) -> Step {
    if condition {
        keep_branch();
        Ok(Control::Jump(*to))
    } else {
        Ok(Control::Next)
    }
}

pub struct Jump {
    pub to: Pc,
}

// SAFETY: it goes where its operand says.
unsafe impl Op for Jump {
    #[inline(always)]
    fn run(&self, _: &mut Machine) -> Step {
        Ok(Control::Next)
    }

    #[inline(always)]
    fn successor(&self) -> Option<Pc> {
        Some(self.to)
    }
}

macro_rules! comparisons {
    ($($name:ident |$a:ident, $b:ident| $test:expr;)*) => {
        ops! {$(
            $name<A: Source, B: Source> { a: A, b: B, to: Pc } => |m| {
                let ($a, $b) = (a.get(m), b.get(m));
                jump_if($test, to)
            }
        )*}
    };
}

comparisons! {
    IfSame |a, b| a == b;
    IfNotSame |a, b| a != b;
    IfLess |a, b| a.signed() < b.signed();
    IfLessEq |a, b| a.signed() <= b.signed();
    IfBelow |a, b| a.bits() < b.bits();
    IfBelowEq |a, b| a.bits() <= b.bits();
    IfString |a, b| a.equals_string(b).or_fault(FaultKind::Bytes)?;
    IfNotString |a, b| !a.equals_string(b).or_fault(FaultKind::Bytes)?;
}

/// A run of words, which may wrap round. Every comparison with a constant is a test for one, so a
/// single op stands for them all, and a fused sequence that has it fits many more places.
pub struct Interval {
    start: u64,
    count: u64,
}

impl Interval {
    pub fn new(words: Range<i128>) -> Self {
        let count = u64::try_from((words.end - words.start).max(0));
        Self { start: words.start as u64, count: count.expect("some word is not a value") }
    }
}

ops! {
    IfWithin<S: Source> { value: S, interval: Interval, to: Pc } => |m| {
        jump_if(value.fetch(m).bits().wrapping_sub(interval.start) < interval.count, to)
    }

    IfTag<S: Source> { value: S, stamp: Stamp, to: Pc } => |m| {
        jump_if(value.fetch(m).with_stamp(*stamp).is_some(), to)
    }

    IfNotTag<S: Source> { value: S, stamp: Stamp, to: Pc } => |m| {
        jump_if(value.fetch(m).with_stamp(*stamp).is_none(), to)
    }

    Switch<S: Source> { value: S, first: i64, targets: Table<Arm>, otherwise: Pc } => |m| {
        let value = value.fetch(m);
        let number = match value.as_object() {
            Some(block) => i64::from(block.header().stamp().tag()),
            None => value.as_int(),
        };
        let index = usize::try_from(number.wrapping_sub(*first) as u64).ok();
        match index.and_then(|index| targets.items().get(index)) {
            Some(&arm) => {
                keep_branch();
                Ok(Control::Enter(arm))
            }
            None => Ok(Control::Jump(*otherwise)),
        }
    }
}
