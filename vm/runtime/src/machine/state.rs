//! All that a machine holds, and how it goes on when an op has not finished.

use miniml_host::{BuiltinException, Cutoff, Host, Meter};

use super::{Registers, Trace, Trap};
use crate::code::{CodeMap, Pc, Reg};
use crate::load::Stubs;
use crate::memory::{Heap, HeapFull, Immortal, Place, Stack, Value};
use crate::profile::Profiler;
use crate::tier::{Tier, Tiering};
use crate::{FaultKind, Options, default_max_heap};

/// Why a service has not finished. All but the first two end the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Raise(BuiltinException),
    /// It needs more memory outside the heap, and is run again once the heap has given some up.
    NoRoom,
    Fault(FaultKind),
    HeapFull,
    OutOfFuel,
    Interrupted,
    /// Only a module that is being stepped through pauses, and it can go on.
    Paused,
    Exit(u8),
    Done,
    /// The packet is in the first register.
    Uncaught,
}

impl From<BuiltinException> for Stop {
    fn from(exception: BuiltinException) -> Self {
        Self::Raise(exception)
    }
}

impl From<FaultKind> for Stop {
    fn from(kind: FaultKind) -> Self {
        Self::Fault(kind)
    }
}

impl From<HeapFull> for Stop {
    fn from(HeapFull: HeapFull) -> Self {
        Self::HeapFull
    }
}

impl From<Cutoff> for Stop {
    fn from(cutoff: Cutoff) -> Self {
        match cutoff {
            Cutoff::OutOfFuel => Self::OutOfFuel,
            Cutoff::Interrupted => Self::Interrupted,
            Cutoff::NoRoom => Self::NoRoom,
        }
    }
}

pub struct State {
    /// Up to date only in a service or a trap, and between runs.
    pub regs: Registers,
    pub heap: Heap,
    pub stack: Stack,
    pub trace: Trace,
    /// Why the run has ended, and at which op.
    pub stopped: Option<(Stop, Pc)>,
    pub stubs: Stubs,
    pub code: CodeMap,
    pub(crate) tiering: Tiering,
    pub immortal: Immortal,
    /// The global that holds the closure to apply when the program ends, or `()`.
    pub at_exit: Place,
    pub host: Host,
    /// Whether the program has asked for a line on standard error at each major collection.
    pub reports_collections: bool,
    pub profiler: Option<Box<Profiler>>,
    #[cfg(feature = "count-ops")]
    pub counts: crate::counts::Counts,
}

impl State {
    pub fn new(options: Options, mut host: Host, tier: Option<Box<dyn Tier>>) -> Self {
        host.meter = Meter::new(options.fuel, options.interrupt);
        let (mut code, mut immortal) = (CodeMap::default(), Immortal::default());
        let mut tiering = Tiering::new(tier);
        let stubs = Stubs::new(&mut code, &mut immortal, &mut tiering, host.meter.is_counting());
        let heap = Heap::new(options.max_heap.unwrap_or_else(default_max_heap), options.gc_stress);
        // SAFETY: both stubs land in place.
        let stack = unsafe { Stack::new(stubs.underflow, stubs.barrier) };
        let (pc, fp, hp) = (stubs.halt, stack.bottom(), heap.first());
        Self {
            regs: Registers { pc, fp, hp, acc: Value::UNIT, real: 0.0 },
            heap,
            stack,
            trace: Trace::new(),
            stopped: None,
            stubs,
            code,
            tiering,
            at_exit: immortal.new_globals(1)[0],
            immortal,
            host,
            reports_collections: false,
            profiler: None,
            #[cfg(feature = "count-ops")]
            counts: Default::default(),
        }
    }

    /// Deals with a trap at the running op, and leaves `regs` where the machine is to go on.
    ///
    /// # Safety
    /// As for [`Self::collect`].
    #[inline(never)]
    pub(super) unsafe fn recover(&mut self, trap: Trap) {
        // SAFETY: the caller's promise. The accumulated register was the last to be written, and
        // the op reads only the accumulator of its kind.
        unsafe {
            let cured = match trap {
                Trap::Raise(exception) => Err(exception.into()),
                Trap::Fault(kind) => Err(kind.into()),
                Trap::Collect(words) => self.collect(words.into(), 0),
                Trap::GrowStack => self.grow_stack(),
            };
            if let Err(stop) = cured {
                return self.stop(stop);
            }
            if let Some(register) = self.code.point(self.regs.pc).accumulated {
                self.regs.acc = self.regs.fp.get(register);
                self.regs.real = self.regs.fp.get_real(register);
            }
        }
    }

    /// As [`Self::recover`], for a service.
    ///
    /// # Safety
    /// As for [`Self::collect`].
    #[cold]
    pub(super) unsafe fn stop(&mut self, stop: Stop) {
        let pc = self.regs.pc;
        // SAFETY: the caller's promise. An op has a word at least, and any address within it will
        // do for its end. The verifier has checked the register for the packet.
        unsafe {
            match stop {
                Stop::Raise(exception) => {
                    self.trace.start(pc.after::<()>());
                    let catch = self.code.point(pc).catch;
                    let (target, packet) = catch.unwrap_or((self.stubs.reraise, Reg::FIRST));
                    self.regs.set(packet, self.stubs.packet(exception));
                    self.regs.pc = target;
                }
                Stop::NoRoom => self.make_room().unwrap_or_else(|failure| self.stop(failure)),
                _ => (self.stopped, self.regs.pc) = (Some((stop, pc)), self.stubs.halt),
            }
        }
    }
}
