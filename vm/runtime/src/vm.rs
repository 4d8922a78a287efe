//! The machine as its users see it.

mod step;

mod shared;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::iter;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use miniml_bytecode::Verified;
use miniml_host::{Host, WORK_PER_UNIT};

pub use self::step::{Activation, Paused};
use crate::code::{Pc, Reg};
use crate::load::{LoadError, Loader};
use crate::machine::{self, State, Stop};
use crate::memory::Value;
use crate::profile::{Profile, Profiler};
use crate::tier::Tier;
use crate::{Fault, Outcome, Stats, Uncaught, ops};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The most bytes that the heap and the stack may take together. If absent, it is
    /// [`default_max_heap`](crate::default_max_heap).
    pub max_heap: Option<usize>,
    /// A bound on work that is the same on every machine. A call, a turn of a loop and a throw cost
    /// one unit each, and an instruction that works on many words costs one for every sixteen.
    /// Other work costs more only if it outgrows that: see [`miniml_host::Meter`].
    pub fuel: Option<u64>,
    /// Collects very often, poisons what is freed, and checks the heap.
    pub gc_stress: bool,
    /// Setting this flag, from any thread, soon ends the run. The machine then clears it.
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// A loaded module. It belongs to the machine that loaded it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit(usize);

/// A virtual machine. It stays usable however a run ends, and keeps its globals.
pub struct Vm {
    state: Box<State>,
    loader: Loader,
    entries: Vec<Pc>,
}

// SAFETY: every raw pointer in a machine points at memory that it alone owns, and its host is
// `Send`.
unsafe impl Send for Vm {}

impl Vm {
    pub fn new(options: Options, host: Host) -> Self {
        Self::with_tier(options, host, None)
    }

    /// A machine that has hot code compiled by `tier`.
    #[doc(hidden)]
    pub fn with_tier(options: Options, host: Host, tier: Option<Box<dyn Tier>>) -> Self {
        let state = Box::new(State::new(options, host, tier));
        Self { state, loader: Loader::default(), entries: Vec::new() }
    }

    /// Links a module to the host and to the shared globals, and translates it. Nothing runs.
    pub fn load(&mut self, module: &Verified) -> Result<Unit, LoadError> {
        self.entries.push(self.loader.load(&mut self.state, module)?);
        Ok(Unit(self.entries.len() - 1))
    }

    /// Runs a whole program: [`Self::run_entry`], and then, after a normal end or an uncaught
    /// exception, [`Self::finish`].
    pub fn run(&mut self, unit: Unit) -> Outcome {
        match self.run_entry(unit) {
            Outcome::Done => self.finish(),
            uncaught @ Outcome::Uncaught(_) => {
                self.finish();
                uncaught
            }
            other => other,
        }
    }

    /// Runs the first function of a unit. A throw to a continuation of an earlier run does the rest
    /// of that run again, and so ends this one.
    ///
    /// # Panics
    /// If another machine loaded the unit, it may.
    pub fn run_entry(&mut self, unit: Unit) -> Outcome {
        // SAFETY: the first function of a module takes no arguments.
        unsafe { self.run_from(self.entries[unit.0]) }
    }

    /// Applies, once, the closure that the program has asked to be applied at its end.
    pub fn finish(&mut self) -> Outcome {
        // SAFETY: the call has been readied.
        self.take_at_exit().map_or(Outcome::Done, |pc| unsafe { self.run_from(pc) })
    }

    /// Readies the call of that closure, if there is one, and gives the address that makes it.
    fn take_at_exit(&mut self) -> Option<Pc> {
        let closure = self.state.at_exit.get();
        if closure == Value::UNIT {
            return None;
        }
        self.state.at_exit.clear();
        let bottom = self.state.stack.bottom();
        // SAFETY: nothing is running, and the stack's margin has two registers.
        unsafe {
            bottom.set(Reg::new(0), Value::UNIT);
            bottom.set(Reg::new(1), closure);
        }
        Some(self.state.stubs.apply_rest(1).pc())
    }

    /// Replaces the fuel that is left. It has no effect on a machine that was made with neither
    /// fuel nor an interrupt flag, whose code does not count.
    pub fn set_fuel(&mut self, fuel: u64) {
        self.state.host.meter.refuel(fuel);
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.state.heap.stats(self.state.regs.hp);
        stats.fuel_used = self.state.host.meter.used();
        stats.work_in_fuel = self.state.host.meter.work_done().map(|work| work / WORK_PER_UNIT);
        (stats.compiled_instructions, stats.compile_time) = self.state.tiering.effort();
        stats
    }

    /// Starts to measure the modules that are loaded from now on, which then run more slowly.
    pub fn start_profile(&mut self) -> std::io::Result<()> {
        if self.state.profiler.is_none() {
            self.state.profiler = Some(Box::new(Profiler::start()?));
        }
        Ok(())
    }

    /// Ends the measuring, if it was started.
    pub fn finish_profile(&mut self) -> Option<Profile> {
        Some(self.state.profiler.take()?.finish(self.stats().allocated_bytes))
    }

    /// The machine never flushes the host's output: do that after each run.
    pub fn host_mut(&mut self) -> &mut Host {
        &mut self.state.host
    }

    pub fn into_host(self) -> Host {
        self.state.host
    }

    #[cfg(feature = "count-ops")]
    #[doc(hidden)]
    pub fn op_counts(&self) -> &[crate::OpCount] {
        &self.state.counts.ops
    }

    /// # Safety
    /// The bottom frame must hold what the op at `pc` expects.
    unsafe fn run_from(&mut self, pc: Pc) -> Outcome {
        self.begin(pc);
        // SAFETY: the caller's promise.
        unsafe {
            let (stop, at) = machine::run(&mut self.state);
            self.conclude(stop, at)
        }
    }

    fn begin(&mut self, pc: Pc) {
        let state = &mut *self.state;
        state.measure_room();
        state.regs.pc = pc;
        state.regs.fp = state.stack.reset(state.stubs.last_frame);
    }

    /// # Safety
    /// The machine must have just stopped, for that reason.
    unsafe fn conclude(&mut self, stop: Stop, at: Pc) -> Outcome {
        let state = &mut *self.state;
        // SAFETY: the caller's promise.
        let outcome = unsafe { outcome(state, stop, at) };
        state.regs.fp = state.stack.reset(state.stubs.last_frame);
        if stop == Stop::HeapFull {
            state.trim_stack();
        }
        outcome
    }
}

/// # Safety
/// As for [`Vm::conclude`].
unsafe fn outcome(state: &mut State, stop: Stop, at: Pc) -> Outcome {
    match stop {
        Stop::Done => Outcome::Done,
        Stop::Exit(status) => Outcome::Exit(status),
        Stop::OutOfFuel => Outcome::OutOfFuel,
        Stop::Interrupted | Stop::Paused => Outcome::Interrupted,
        Stop::HeapFull | Stop::NoRoom => {
            state.stack.lift_barriers();
            // SAFETY: the frames are as the run left them.
            let callers = unsafe { state.stack.callers(state.regs.fp) };
            let waiting = callers.map(|(_, address)| address.pc());
            Outcome::HeapLimit { function: busiest_function(state, iter::once(at).chain(waiting)) }
        }
        Stop::Fault(kind) => {
            let function = state.code.function(at).unwrap_or(UNKNOWN_FUNCTION).to_owned();
            Outcome::Fault(Fault { kind, function })
        }
        Stop::Uncaught => {
            // SAFETY: the stub that stops for this reason has the packet there.
            let (name, message) = ops::describe_exception(unsafe { state.regs.fp.get(Reg::FIRST) });
            let (backtrace, omitted, omitted_at) = state.trace.describe(&state.code);
            Outcome::Uncaught(Uncaught { name, message, backtrace, omitted, omitted_at })
        }
        Stop::Raise(_) => unreachable!("a raise goes to a handler, and does not stop the machine"),
    }
}

const UNKNOWN_FUNCTION: &str = "?";

/// The function with the most frames near the top of the stack; of equals, the innermost.
fn busiest_function(state: &State, frames: impl Iterator<Item = Pc>) -> String {
    const FRAMES: usize = 10_000;
    let functions = frames.take(FRAMES).filter_map(|pc| state.code.function(pc));
    let mut ranks = BTreeMap::new();
    for (depth, function) in functions.enumerate() {
        ranks.entry(function).or_insert((0, Reverse(depth))).0 += 1;
    }
    let busiest = ranks.into_iter().max_by_key(|&(_, rank)| rank);
    busiest.map_or(UNKNOWN_FUNCTION, |(function, _)| function).to_owned()
}
