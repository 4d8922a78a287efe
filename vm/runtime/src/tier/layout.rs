//! Where things are, for native code. Each figure is taken from the type that the interpreter uses.

use std::mem::offset_of;

use miniml_host::Meter;

use super::Address;
use crate::code::ReturnPoint;
use crate::machine::{State, Trace};
pub use crate::machine::{finish_return, go_elsewhere, report_mishap};
use crate::memory::{Continuation, Heap, Stack, Value};
pub use crate::memory::{Header, Kind, REAL_BIAS, REAL_ROTATION, REAL_TAG, Stamp, TAG_MASK, WORD};
use crate::ops::Count;
pub use crate::ops::{ADAPTATION_WORDS, Divisor, compare_shallow};

/// Offsets from the machine's state.
pub mod state {
    use super::*;

    const HEAP: usize = offset_of!(State, heap);
    const STACK: usize = offset_of!(State, stack);
    const METER: usize = offset_of!(State, host.meter);
    const TRACE: usize = offset_of!(State, trace);

    /// Where an op that was called leaves the frame and the allocation pointer.
    pub const FP: i32 = offset_of!(State, regs.fp) as i32;
    pub const HP: i32 = offset_of!(State, regs.hp) as i32;
    pub const HEAP_LIMIT: i32 = (HEAP + Heap::LIMIT_OFFSET) as i32;
    /// The next free place in the list of remembered slots, and the end of the list.
    pub const REMEMBERED_NEXT: i32 = (HEAP + Heap::REMEMBERED_OFFSETS[0]) as i32;
    pub const REMEMBERED_END: i32 = (HEAP + Heap::REMEMBERED_OFFSETS[1]) as i32;
    pub const STACK_LIMIT: i32 = (STACK + Stack::LIMIT_OFFSET) as i32;
    pub const STACK_BOTTOM: i32 = (STACK + Stack::BOTTOM_OFFSET) as i32;
    pub const STACK_BARRIERS: i32 = (STACK + Stack::PLANTED_OFFSET) as i32;
    /// The continuation that the bottom frame returns to.
    pub const STACK_REST: i32 = (STACK + offset_of!(Stack, rest)) as i32;
    pub const FUEL_SLICE: i32 = (METER + Meter::FUEL_SLICE_OFFSET) as i32;
    pub const WORK_SLICE: i32 = (METER + Meter::WORK_SLICE_OFFSET) as i32;
    pub const TRACE_LENGTH: i32 = (TRACE + Trace::LENGTH_OFFSET) as i32;
    pub const TRACE_ENDS: i32 = (TRACE + Trace::ENDS_OFFSET) as i32;
}

/// Offsets from a return address.
pub mod return_point {
    use super::*;

    const START: i32 = -(size_of::<ReturnPoint>() as i32);

    /// The head of the handler, or 0.
    pub const CATCH: i32 = START + offset_of!(ReturnPoint, catch) as i32;
    /// These three are 32 bits each, and count bytes.
    pub const PACKET: i32 = START + offset_of!(ReturnPoint, packet) as i32;
    pub const DST: i32 = START + offset_of!(ReturnPoint, dst) as i32;
    pub const FRAME: i32 = START + offset_of!(ReturnPoint, frame) as i32;
    pub const RESUME: i32 = START + offset_of!(ReturnPoint, resume) as i32;
    pub const NATIVE: i32 = START + offset_of!(ReturnPoint, native) as i32;
}

/// Offsets from a frame on the heap.
pub mod heap_frame {
    use super::*;

    pub const LINK: i32 = (Continuation::LINK * WORD) as i32;
    pub const RETURN_ADDRESS: i32 = (Continuation::RETURN_ADDRESS * WORD) as i32;
    pub const REGISTERS: i32 = (Continuation::OVERHEAD * WORD) as i32;
}

/// So many words may be read or written past the end of any object, or of the nursery.
pub const SPARE_WORDS: usize = crate::memory::SPARE_WORDS;

/// Of a long backtrace, so many entries are kept from the start, and a ring of as many from the end.
pub const TRACE_HALF: usize = Trace::HALF;

/// The offset from a head to the address of its native code.
pub const HEAD_NATIVE: i32 = (WORD + offset_of!(Count, native)) as i32;

/// The addresses that young objects may have. They stay the same for as long as the machine lasts.
#[derive(Clone, Copy, Debug)]
pub struct Nursery {
    pub start: Address,
    pub bytes: u64,
}

/// The order of two strings: -1, 0 or 1.
///
/// # Safety
/// Both must be values.
pub unsafe extern "C" fn compare_strings(a: Value, b: Value) -> i64 {
    a.compare_string(b).map_or(0, |order| order as i64)
}

/// Calls the host function that a [`Site`](super::Site) names as its `on_reals`.
#[allow(improper_ctypes_definitions, reason = "native code only passes the address on")]
pub extern "C" fn call_on_reals(code: fn(f64, f64) -> f64, a: f64, b: f64) -> f64 {
    code(a, b)
}
