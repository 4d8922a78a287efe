//! The ops of each [`Intrinsic`](miniml_host::Intrinsic): what a program may ask of its own heap.

use miniml_host::Datum;

use super::host::import;
use super::{Any, Reg, Source, services};
use crate::FaultKind;
use crate::memory::{Stamp, Value, Weak};

services! {
    IsSame { dst: Reg, a: Any, b: Any } => |state| {
        let is_same = a.of(state) == b.of(state);
        state.finish(dst, Value::int(is_same.into()))
    }

    WeakNew { dst: Reg, target: Any } => |state| {
        // SAFETY: the operand is read afterwards. So few words are in the nursery.
        let weak = unsafe {
            let mut room = state.reserve(Weak::WORDS)?;
            let target = target.of(state);
            state.heap.weak.add(&mut room, target)
        };
        state.finish(dst, weak)
    }

    WeakGet { dst: Reg, weak: Any } => |state| {
        // SAFETY: the operand is read afterwards.
        let mut room = unsafe { state.reserve(3)? };
        let target = Weak::of(weak.of(state)).ok_or(FaultKind::HostArgument)?.target();
        // SAFETY: those are the three words.
        let list = target.map(|target| unsafe { room.block(Stamp::CONS, [target, Value::UNIT]) });
        state.finish(dst, list.unwrap_or(Value::UNIT))
    }

    Collect { dst: Reg } => |state| {
        // SAFETY: this op holds no value.
        unsafe { state.collect_on_request()? };
        state.finish(dst, Value::UNIT)
    }

    ReportCollections { dst: Reg, wanted: Any } => |state| {
        state.reports_collections = wanted.of(state) != Value::UNIT;
        state.finish(dst, Value::UNIT)
    }

    HeapCounts { dst: Reg } => |state| {
        let stats = state.heap.stats(state.regs.hp);
        let counts = [
            stats.allocated_bytes,
            stats.promoted_bytes,
            stats.minor_collections,
            stats.major_collections,
            (stats.minor_time + stats.major_time).as_nanos() as u64,
        ];
        let counts = Datum::Tuple(counts.map(|count| Datum::Int(count as i64)).into());
        // SAFETY: the datum borrows nothing.
        let counts = unsafe { import(state, &counts)? };
        state.finish(dst, counts)
    }
}
