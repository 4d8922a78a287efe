//! The forms that an operand can take in an op.

use crate::FaultKind;
pub use crate::code::Reg;
use crate::machine::{Machine, Registers, Serving, Trap};
use crate::memory::{Room, Value};

/// Where an op finds a value.
pub trait Source: Copy + 'static {
    /// Whether the value never changes, and so is never young.
    const IS_CONSTANT: bool = false;

    /// # Safety
    /// This must be an operand of the op that the registers are running.
    unsafe fn value(&self, regs: &Registers) -> Value;

    #[inline(always)]
    fn get(&self, m: &Machine) -> Value {
        // SAFETY: only the running op has a machine, and by its contract this is its operand.
        unsafe { self.value(&m.regs) }
    }

    /// The value, in a service. The operand must not be [`Acc`], which a service loses.
    #[inline(always)]
    fn of(self, state: &Serving) -> Value {
        // SAFETY: as in `get`.
        unsafe { self.value(&state.regs) }
    }

    /// As [`Self::get`], and leaves the value in the accumulator, for what reads it after a test.
    #[inline(always)]
    fn fetch(&self, m: &mut Machine) -> Value {
        m.regs.acc = self.get(m);
        m.regs.acc
    }

    /// The long that the operand carries.
    #[inline(always)]
    fn long(&self, m: &Machine) -> i64 {
        self.get(m).signed()
    }
}

/// Where an op finds a bare real.
pub trait RealSource: Copy + 'static {
    fn real(&self, m: &Machine) -> f64;
}

/// The accumulator, which the loader knows to hold a copy of the register.
#[derive(Clone, Copy)]
pub struct Acc;

/// An integer, a constant or a long, held in the op.
#[derive(Clone, Copy)]
pub struct Imm(pub Value);

/// A constant shift count, which the optimiser can see to be in range.
#[derive(Clone, Copy)]
pub struct Shift(pub u8);

/// A bare real, held in the op.
#[derive(Clone, Copy)]
pub struct Lit(pub f64);

/// A register or an immediate, told apart as the op runs: for ops too rare to specialise.
#[derive(Clone, Copy)]
pub enum Any {
    Reg(Reg),
    Imm(Value),
}

/// As [`Any`], for a bare real.
#[derive(Clone, Copy)]
pub enum AnyReal {
    Reg(Reg),
    Lit(f64),
}

impl AnyReal {
    /// The real, in a service.
    #[inline(always)]
    pub fn of(self, state: &Serving) -> f64 {
        match self {
            // SAFETY: as in `Source::get`.
            Self::Reg(register) => unsafe { state.regs.fp.get_real(register) },
            Self::Lit(number) => number,
        }
    }
}

impl Source for Reg {
    #[inline(always)]
    unsafe fn value(&self, regs: &Registers) -> Value {
        // SAFETY: the verifier proves that a register which is read holds a value.
        unsafe { regs.fp.get(*self) }
    }
}

impl Source for Acc {
    #[inline(always)]
    unsafe fn value(&self, regs: &Registers) -> Value {
        regs.acc
    }
}

impl Source for Imm {
    const IS_CONSTANT: bool = true;

    #[inline(always)]
    unsafe fn value(&self, _: &Registers) -> Value {
        self.0
    }
}

impl Source for Shift {
    #[inline(always)]
    unsafe fn value(&self, _: &Registers) -> Value {
        Value::int((self.0 % 64).into())
    }
}

impl Source for Any {
    #[inline(always)]
    unsafe fn value(&self, regs: &Registers) -> Value {
        match *self {
            // SAFETY: the caller's promise.
            Self::Reg(register) => unsafe { register.value(regs) },
            Self::Imm(value) => value,
        }
    }
}

impl RealSource for Reg {
    #[inline(always)]
    fn real(&self, m: &Machine) -> f64 {
        // SAFETY: as in `Source::get`.
        unsafe { m.regs.fp.get_real(*self) }
    }
}

impl RealSource for Acc {
    #[inline(always)]
    fn real(&self, m: &Machine) -> f64 {
        m.regs.real
    }
}

impl RealSource for Lit {
    #[inline(always)]
    fn real(&self, _: &Machine) -> f64 {
        self.0
    }
}

/// The fields of a new object: one source, an array of them, or two such groups in a row.
pub trait FieldSources: 'static {
    const COUNT: usize;

    /// # Safety
    /// The room must have [`Self::COUNT`] words left.
    unsafe fn push_to(&self, room: &mut Room, m: &Machine);
}

impl<S: Source> FieldSources for S {
    const COUNT: usize = 1;

    #[inline(always)]
    unsafe fn push_to(&self, room: &mut Room, m: &Machine) {
        // SAFETY: the caller's promise.
        unsafe { room.push(self.get(m)) };
    }
}

impl<S: Source, const N: usize> FieldSources for [S; N] {
    const COUNT: usize = N;

    #[inline(always)]
    unsafe fn push_to(&self, room: &mut Room, m: &Machine) {
        for source in self {
            // SAFETY: the caller's promise.
            unsafe { room.push(source.get(m)) };
        }
    }
}

impl<A: FieldSources, B: FieldSources> FieldSources for (A, B) {
    const COUNT: usize = A::COUNT + B::COUNT;

    #[inline(always)]
    unsafe fn push_to(&self, room: &mut Room, m: &Machine) {
        // SAFETY: the caller's promise.
        unsafe {
            self.0.push_to(room, m);
            self.1.push_to(room, m);
        }
    }
}

/// Turns the failure of a check into a trap.
pub(super) trait OrTrap<T> {
    fn or_fault(self, kind: FaultKind) -> Result<T, Trap>;
    fn or_raise(self, exception: miniml_host::BuiltinException) -> Result<T, Trap>;
}

impl<T> OrTrap<T> for Option<T> {
    #[inline(always)]
    fn or_fault(self, kind: FaultKind) -> Result<T, Trap> {
        Trap::Fault(kind).unless(self)
    }

    #[inline(always)]
    fn or_raise(self, exception: miniml_host::BuiltinException) -> Result<T, Trap> {
        Trap::Raise(exception).unless(self)
    }
}
