//! The registers of one call of a function.

use std::mem::MaybeUninit;

use miniml_bytecode::MAX_RESULTS;

use super::{Items, Slot, Stack, Value};
use crate::code::{Pc, Reg, ReturnAddress};
use crate::hint::opaque;

/// Only an address, like a [`Slot`].
///
/// A frame is *on the stack* if [`Stack::has_room`] for its caller, and the stack has not been resized
/// since. It then *has* every register that a loaded function names, and a margin above them. It
/// has been *called* once a return address lies just below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Frame(Slot);

/// The registers in which a function may leave results. Some may be unwritten.
type Results = MaybeUninit<[u64; MAX_RESULTS as usize]>;

impl Frame {
    #[inline(always)]
    pub(super) fn at(first: Slot) -> Self {
        Self(first)
    }

    #[inline(always)]
    pub(super) fn start(self) -> Slot {
        self.0
    }

    #[inline(always)]
    pub(super) fn slot(self, register: Reg) -> Slot {
        Slot::new(self.0.pointer().wrapping_byte_add(register.offset()))
    }

    /// The frame that starts at one of this frame's registers.
    #[inline(always)]
    pub fn callee(self, first: Reg) -> Self {
        Self(self.slot(first))
    }

    /// # Safety
    /// The register must hold a value: it is live, and not as a bare real. A long may be read
    /// as the value that [carries](Value::carrying) it.
    #[inline(always)]
    pub unsafe fn get(self, register: Reg) -> Value {
        // SAFETY: the caller's promise.
        unsafe { self.slot(register).get() }
    }

    /// # Safety
    /// The frame must be on the stack and have the register, which no waiting call may be using.
    #[inline(always)]
    pub unsafe fn set(self, register: Reg, value: Value) {
        // SAFETY: the caller's promise. The stack needs no write barrier.
        unsafe { self.slot(register).set(value) }
    }

    /// # Safety
    /// The register must have been written.
    #[inline(always)]
    pub unsafe fn get_real(self, register: Reg) -> f64 {
        // SAFETY: the caller's promise.
        unsafe { self.slot(register).pointer().cast::<f64>().read() }
    }

    /// # Safety
    /// As for [`Self::set`]; and the register must not be read as a value next.
    #[inline(always)]
    pub unsafe fn set_real(self, register: Reg, number: f64) {
        // SAFETY: the caller's promise.
        unsafe { self.slot(register).pointer().cast::<f64>().write(number) }
    }

    /// The first registers, whatever they hold.
    ///
    /// # Safety
    /// The frame must be on the stack.
    #[inline(always)]
    pub unsafe fn results(self) -> Results {
        // SAFETY: the caller's promise; they are within the margin.
        unsafe { self.0.pointer().cast::<Results>().read() }
    }

    /// # Safety
    /// The frame must start within one that is on the stack, above all of its live registers.
    #[inline(always)]
    pub unsafe fn set_results(self, results: Results) {
        // SAFETY: the caller's promise; they are within the margin.
        unsafe { self.0.pointer().cast::<Results>().write(results) }
    }

    /// Copies a few arguments to a lower frame, which may overlap them.
    ///
    /// # Safety
    /// Both frames must have that many registers, and no waiting call may be using the target's.
    #[inline(always)]
    pub unsafe fn copy_down(self, target: Self, count: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.0.copy_to(target.0, count) }
    }

    /// Copies a few arguments to a higher frame, which may overlap them.
    ///
    /// # Safety
    /// As for [`Self::copy_down`]; and the registers must hold values.
    #[inline(always)]
    pub unsafe fn copy_up(self, target: Self, count: usize) {
        let mut index = count;
        while index > 0 {
            index = opaque(index - 1);
            // SAFETY: the caller's promise.
            unsafe { target.0.add(index).set(self.0.add(index).get()) }
        }
    }

    /// Puts a few arguments in the first registers.
    ///
    /// # Safety
    /// As for [`Self::set`], with each of those registers.
    #[inline(always)]
    pub unsafe fn fill(self, arguments: Items<Value>) {
        debug_assert!(arguments.len() < Stack::MARGIN);
        // SAFETY: the caller's promise.
        unsafe { arguments.start().copy_to(self.0, arguments.len()) }
    }

    #[inline(always)]
    fn return_slot(self) -> Slot {
        Slot::new(self.0.pointer().wrapping_sub(1))
    }

    /// # Safety
    /// The frame must be on the stack, and have been called.
    #[inline(always)]
    pub unsafe fn return_address(self) -> ReturnAddress {
        // SAFETY: the caller's promise. No register of the frame below that is this high is written
        // until the call returns.
        unsafe { ReturnAddress::new(Pc::from_bits(self.return_slot().bits())) }
    }

    /// # Safety
    /// The frame must be on the stack, and the return point must describe the frame below it.
    #[inline(always)]
    pub unsafe fn set_return_address(self, address: ReturnAddress) {
        // SAFETY: the caller's promise.
        unsafe { self.return_slot().set_bits(address.pc().to_bits()) }
    }

    /// The frame that this one returns to. The stubs for barriers and underflow stay in this one.
    ///
    /// # Safety
    /// As for [`Self::return_address`].
    #[inline(always)]
    pub unsafe fn caller(self) -> Self {
        // SAFETY: the caller's promise.
        self.below(unsafe { self.return_address() }.point().frame)
    }

    /// The frame at whose register `first` this one starts.
    #[inline(always)]
    pub fn below(self, first: Reg) -> Self {
        Self(Slot::new(self.0.pointer().wrapping_byte_sub(first.offset())))
    }
}
