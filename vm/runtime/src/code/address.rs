//! The things that ops use to point at code, at registers, and at their own tables.

use std::num::NonZero;
use std::ptr::NonNull;
use std::slice;

use super::{Mask, Word};
use crate::machine::Handler;
use crate::memory::{Value, WORD};
use crate::tier::Address;

/// Invariant: is [`Self::UNKNOWN`], or points at the start of an op, in code that lasts as long as
/// the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Pc(NonNull<Word>);

impl Pc {
    /// Stands for an address that is not yet known. It is never run.
    pub const UNKNOWN: Self = Self(NonNull::dangling());

    /// # Safety
    /// The bits must be the address of an op, by the time that the result is run.
    #[inline(always)]
    pub unsafe fn from_bits(bits: u64) -> Self {
        // SAFETY: no op is at address zero.
        Self(NonNull::with_exposed_provenance(unsafe { NonZero::new_unchecked(bits as usize) }))
    }

    #[inline(always)]
    pub fn to_bits(self) -> u64 {
        self.0.expose_provenance().get() as u64
    }

    /// The address disguised as an integer, which the collector leaves alone.
    #[inline(always)]
    pub fn to_value(self) -> Value {
        Value::tagged(self.to_bits() as i64)
    }

    /// # Safety
    /// The value must have come from [`Self::to_value`].
    #[inline(always)]
    pub unsafe fn from_value(value: Value) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Self::from_bits(value.bits() - 1) }
    }

    /// # Safety
    /// The address must be known.
    #[inline(always)]
    pub unsafe fn handler(self) -> Handler {
        // SAFETY: by the invariant.
        unsafe { self.0.cast().read() }
    }

    /// # Safety
    /// The address must be known, and the handler fit to run the op here.
    pub unsafe fn set_handler(self, handler: Handler) {
        // SAFETY: the caller's promise.
        unsafe { self.0.cast().write(handler) }
    }

    /// # Safety
    /// The op here must be an `O`.
    #[inline(always)]
    pub unsafe fn operands<'a, O>(self) -> &'a O {
        // SAFETY: the caller's promise. Only cells among the operands ever change.
        unsafe { self.0.add(1).cast().as_ref() }
    }

    /// The words that an `O` takes, with its handler.
    pub const fn words_of<O>() -> usize {
        1 + size_of::<O>().div_ceil(WORD)
    }

    /// The op after this one.
    ///
    /// # Safety
    /// The op here must be an `O`.
    #[inline(always)]
    pub unsafe fn after<O>(self) -> Self {
        // SAFETY: the verifier proves that no function runs off its end.
        Self(unsafe { self.0.add(Self::words_of::<O>()) })
    }
}

/// Invariant: a [`ReturnPoint`] lies just before this op.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct ReturnAddress(Pc);

impl ReturnAddress {
    /// # Safety
    /// The address must meet the invariant, by the time that the result is used.
    #[inline(always)]
    pub unsafe fn new(pc: Pc) -> Self {
        Self(pc)
    }

    #[inline(always)]
    pub fn pc(self) -> Pc {
        self.0
    }

    /// What is known about the call that returns here.
    #[inline(always)]
    pub fn point(&self) -> &ReturnPoint {
        // SAFETY: by the invariant. It changes only while native code is installed.
        unsafe { self.0.0.cast::<ReturnPoint>().sub(1).as_ref() }
    }

    /// # Safety
    /// The point must not be borrowed, and what is written must be as its fields say.
    pub unsafe fn change_point(self, change: impl FnOnce(&mut ReturnPoint)) {
        // SAFETY: by the invariant, and the caller's promise.
        change(unsafe { self.0.0.cast::<ReturnPoint>().sub(1).as_mut() })
    }
}

/// A register, as its distance in bytes from the start of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Reg(u32);

impl Reg {
    pub const FIRST: Self = Self(0);

    #[inline(always)]
    pub const fn new(index: u32) -> Self {
        Self(index * WORD as u32)
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn words(self) -> usize {
        self.offset() / WORD
    }
}

/// The last operand of a call, and so what lies just before its return address.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct ReturnPoint {
    /// Where an exception from the call goes, with the packet in `packet`.
    pub catch: Option<Pc>,
    pub packet: Reg,
    /// The caller's live registers while the callee runs.
    pub live: Mask,
    pub dst: Reg,
    /// The register at which the callee's frame starts.
    pub frame: Reg,
    /// Native code that returns here while the frame is still on the heap, or 0.
    pub resume: Address,
    /// Where native code goes to return here: to more of it, or to the gate that comes back.
    pub native: Address,
}

/// An entry of a jump table. A wrong guess of it is found out one load sooner with the handler here.
///
/// Invariant: once its module is loaded, the handler is fit to run the op at `pc`.
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub pc: Pc,
    pub handler: Handler,
}

/// An operand that is a list.
///
/// Invariant: that many items, which last as long as the machine.
#[derive(Clone, Copy, Debug)]
pub struct Table<T> {
    start: *const T,
    length: usize,
}

impl<T> Table<T> {
    /// # Safety
    /// The arguments must meet the invariant by the time that the result is read.
    pub unsafe fn new(start: *const T, length: usize) -> Self {
        Self { start, length }
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        // SAFETY: by the invariant.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }
}
