//! The application of closures, by eval/apply.
//!
//! The caller compares the closure's convention and arity with its own, in one test. If they differ
//! it adapts the arguments, and then a function is always entered with just what it expects, and
//! with its closure in the register after them.

use std::hint::cold_path;

use miniml_bytecode::{MAX_CURRIED, MAX_TUPLED};

use super::{OrTrap, Reg, Source};
use crate::FaultKind;
use crate::code::{ReturnAddress, ReturnPoint};
use crate::machine::{Control, Machine, Op, Step, Trap, handler};
use crate::memory::{Frame, Header, Kind, Object, Stamp, Value};

/// The arguments of an application.
#[derive(Clone, Copy)]
pub struct Arguments {
    /// That of a closure which takes just these.
    stamp: Stamp,
    /// The register after them.
    end: Reg,
}

impl Arguments {
    pub fn new(convention: Kind, count: u32) -> Self {
        assert!(matches!(convention, Kind::Curried | Kind::Tupled));
        Self { stamp: Stamp::new(convention, count), end: Reg::new(count) }
    }
}

/// The two kinds of application: they differ only in the frame that the closure gets.
pub trait Application: Op {
    fn closure(&self, m: &Machine) -> Value;
    fn arguments(&self) -> &Arguments;
    /// The frame that holds the arguments, checked to be within the stack.
    fn callee(&self, m: &Machine) -> Result<Frame, Trap>;
    /// Makes that frame the running one.
    ///
    /// # Safety
    /// The running op must be a `Self`, and the frame must have come from its [`Self::callee`].
    unsafe fn push(m: &mut Machine, callee: Frame);

    #[inline(always)]
    fn apply(&self, m: &mut Machine) -> Step {
        let Some(closure) = self.closure(m).with_stamp(self.arguments().stamp) else {
            cold_path();
            return Ok(Control::Divert(handler::<Adapt<Self>>));
        };
        let callee = self.callee(m)?;
        // SAFETY: the stamp is that of a closure which takes these arguments.
        unsafe {
            Self::push(m, callee);
            Ok(enter(m, closure, self.arguments().end))
        }
    }
}

#[repr(C)]
pub struct Apply<C> {
    pub closure: C,
    pub arguments: Arguments,
    pub back: ReturnPoint,
}

impl<C: Source> Application for Apply<C> {
    #[inline(always)]
    fn closure(&self, m: &Machine) -> Value {
        self.closure.get(m)
    }

    #[inline(always)]
    fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    #[inline(always)]
    fn callee(&self, m: &Machine) -> Result<Frame, Trap> {
        m.check_stack().and(Ok(m.regs.fp.callee(self.back.frame)))
    }

    #[inline(always)]
    unsafe fn push(m: &mut Machine, callee: Frame) {
        // SAFETY: the caller's promise; and this op ends in its return point.
        unsafe { callee.set_return_address(ReturnAddress::new(m.regs.pc.after::<Self>())) };
        m.regs.fp = callee;
    }
}

// SAFETY: it enters a closure only with the arguments that it takes.
unsafe impl<C: Source> Op for Apply<C> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        self.apply(m)
    }
}

pub struct TailApply<C> {
    pub closure: C,
    pub arguments: Arguments,
}

impl<C: Source> Application for TailApply<C> {
    #[inline(always)]
    fn closure(&self, m: &Machine) -> Value {
        self.closure.get(m)
    }

    #[inline(always)]
    fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    #[inline(always)]
    fn callee(&self, m: &Machine) -> Result<Frame, Trap> {
        Ok(m.regs.fp)
    }

    #[inline(always)]
    unsafe fn push(_: &mut Machine, _: Frame) {}
}

// SAFETY: it enters a closure only with the arguments that it takes.
unsafe impl<C: Source> Op for TailApply<C> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        self.apply(m)
    }
}

/// # Safety
/// The object must be a closure, and the running frame must hold just its arguments, up to `end`.
#[inline(always)]
unsafe fn enter(m: &mut Machine, closure: Object, end: Reg) -> Control {
    // SAFETY: the caller's promise.
    unsafe {
        m.regs.fp.set(end, closure.value());
        Control::Jump(closure.entry())
    }
}

/// What an application asks to be free before it adapts its arguments: room for a tuple of them all,
/// and a partial application that holds it.
pub const ADAPTATION_WORDS: usize = 1 + MAX_TUPLED as usize + 4;

/// An application whose closure does not take just its arguments.
#[repr(transparent)]
struct Adapt<A>(A);

// SAFETY: it enters a closure only with the arguments that it takes.
unsafe impl<A: Application> Op for Adapt<A> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        m.note_unusual();
        let closure = self.0.closure(m).object_if(Header::is_closure);
        let closure = closure.or_fault(FaultKind::Closure)?;
        let (given, wanted) = (self.0.arguments().stamp, closure.header().stamp());

        // Whatever may run the op again comes first.
        let callee = self.0.callee(m)?;
        m.check_stack()?;
        let has_room = m.state.heap.has_room(m.regs.hp, ADAPTATION_WORDS);
        Trap::Collect(ADAPTATION_WORDS as u8).unless(has_room.then_some(()))?;

        // SAFETY: the callee's frame is checked, with its margin, and at each step its first
        // `count` registers hold the arguments. `Complete` expects this partial application.
        unsafe {
            A::push(m, callee);
            let mut count = given.tag();
            if given.is(Kind::Tupled) {
                let tuple = make(m, Stamp::TUPLE, [], count)?;
                m.regs.fp.set(Reg::FIRST, tuple);
                count = 1;
            }
            let takes = if wanted.is(Kind::Tupled) { 1 } else { wanted.tag() };
            if count < takes {
                let (stamp, entry) = (
                    Stamp::new(Kind::Curried, takes - count),
                    m.state.stubs.complete(count, takes),
                );
                let partial = make(m, stamp, [entry.to_value(), closure.value()], count)?;
                return Ok(m.return_value(partial));
            }
            if count > takes {
                defer(m, takes, count - takes);
            }
            if wanted.is(Kind::Tupled) {
                unpack(m.regs.fp, wanted.tag())?;
            }
            Ok(enter(m, closure, Reg::new(wanted.tag())))
        }
    }
}

/// Makes an object of the `leading` fields and the first `count` registers.
///
/// # Safety
/// Those registers must hold values, and the fields must suit the stamp.
#[inline(always)]
unsafe fn make<const N: usize>(
    m: &mut Machine,
    stamp: Stamp,
    leading: [Value; N],
    count: u32,
) -> Result<Value, Trap> {
    let mut room = m.reserve(1 + N + count as usize)?;
    // SAFETY: the caller's promise; and the words have just been reserved.
    unsafe {
        let object = room.open(stamp.with_fields(N as u32 + count));
        leading.into_iter().for_each(|field| room.push(field));
        room.push_registers(m.regs.fp, count as usize);
        Ok(object)
    }
}

/// Keeps the first `now` arguments for the callee, and puts the `later` ones in a stub frame below
/// it, which applies the result to them.
///
/// # Safety
/// The running frame must hold that many arguments, and have been checked against the stack.
#[inline(always)]
unsafe fn defer(m: &mut Machine, now: u32, later: u32) {
    let stub = m.regs.fp;
    let callee = stub.callee(Reg::new(later + 1));
    // SAFETY: the caller's promise. The stack's margin has room for the stub's frame.
    unsafe {
        stub.copy_up(callee, (now + later) as usize);
        callee.callee(Reg::new(now)).copy_down(stub, later as usize);
        callee.set_return_address(m.state.stubs.apply_rest(later));
    }
    m.regs.fp = callee;
}

/// Spreads the tuple in the first register over the first `count`.
///
/// # Safety
/// The frame must be the running one, with one argument; and `count` must be an arity.
#[inline(always)]
unsafe fn unpack(frame: Frame, count: u32) -> Result<(), Trap> {
    // SAFETY: the caller's promise. The stack's margin has room for any arity.
    unsafe {
        let fields = frame.get(Reg::FIRST).leading_fields(count as usize);
        frame.fill(fields.or_fault(FaultKind::Field)?);
    }
    Ok(())
}

/// The entry of a partial application that holds a closure and `HELD` arguments for it. It puts
/// them before the `rest` that have now come.
pub struct Complete<const HELD: u32> {
    pub rest: u32,
}

// SAFETY: it enters a closure only with the arguments that it takes.
unsafe impl<const HELD: u32> Op for Complete<HELD> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        const { assert!(HELD < MAX_CURRIED) };
        let (frame, arity) = (m.regs.fp, HELD + self.rest);
        // SAFETY: this is entered as any closure is, with itself after its arguments. The stack's
        // margin has room for the held ones, and nothing here writes to the heap.
        unsafe {
            let partial = frame.get(Reg::new(self.rest)).leading_fields(2 + HELD as usize);
            let fields = partial.or_fault(FaultKind::Closure)?.as_slice();
            // Altered bytecode may have replaced the closure.
            let closure = fields[1].with_stamp(Stamp::new(Kind::Curried, arity));
            let closure = closure.or_fault(FaultKind::Closure)?;
            frame.copy_up(frame.callee(Reg::new(HELD)), self.rest as usize);
            for index in 0..HELD {
                frame.set(Reg::new(index), fields[2 + index as usize]);
            }
            Ok(enter(m, closure, Reg::new(arity)))
        }
    }
}
