//! Running an instruction at a time, for `miniml step --machine vm`.
//!
//! A module that is loaded for this has a [`Pause`] before each instruction, and no op that does
//! the work of two. Its other ops, the stack and the heap are those of any run. Code that is loaded
//! in the ordinary way has no pauses, and so pays nothing.

use std::iter;
use std::ops::ControlFlow;

use cranelift_entity::SecondaryMap;
use miniml_bytecode::{FunctionId, Label, RegisterSet, Representation, Verified};

use super::Vm;
use crate::code::{Pc, Reg, ReturnAddress};
use crate::load::Start;
use crate::machine::{self, State, Stop};
use crate::memory::{Continuation, Frame, Kind, Value};
use crate::ops::Pause;
use crate::{LoadError, Outcome};

/// A machine that is about to run an instruction.
///
/// Invariant: it has stopped at the pause `at`, in `code`.
pub struct Paused<'a, 'm> {
    state: &'a mut State,
    code: &'a mut Code<'m>,
    at: Pc,
}

/// A function that is running, or waiting for a call to return.
#[derive(Clone, Debug)]
pub struct Activation {
    pub function: FunctionId,
    /// The instruction that is about to run, or the call.
    pub at: Label,
    /// The live registers, each with its contents as text.
    pub registers: Vec<(u32, String)>,
}

struct Code<'a> {
    module: &'a Verified,
    /// Where each instruction starts, in order of address.
    starts: Vec<Start>,
    /// The live registers at each instruction of the functions that have been looked at.
    live: SecondaryMap<FunctionId, Vec<RegisterSet>>,
}

impl Vm {
    /// Loads and runs a whole program as [`Self::run`] does, and calls `watch` before each of its
    /// instructions. If that breaks, the outcome is [`Outcome::Interrupted`].
    #[doc(hidden)]
    pub fn run_stepwise(
        &mut self,
        module: &Verified,
        mut watch: impl FnMut(&mut Paused) -> ControlFlow<()>,
    ) -> Result<Outcome, LoadError> {
        let starts = self.loader.load_paused(&mut self.state, module)?;
        let mut code = Code { module, starts, live: SecondaryMap::new() };
        // SAFETY: the first function of a module takes no arguments.
        let outcome = unsafe { self.step_from(code.starts[0].0, &mut code, &mut watch) };
        let (Outcome::Done | Outcome::Uncaught(_), Some(pc)) = (&outcome, self.take_at_exit())
        else {
            return Ok(outcome);
        };
        // SAFETY: the call has been readied.
        let last = unsafe { self.step_from(pc, &mut code, &mut watch) };
        Ok(if let Outcome::Done = outcome { last } else { outcome })
    }

    /// # Safety
    /// As for [`Self::run_from`].
    unsafe fn step_from(
        &mut self,
        pc: Pc,
        code: &mut Code,
        watch: &mut dyn FnMut(&mut Paused) -> ControlFlow<()>,
    ) -> Outcome {
        self.begin(pc);
        // SAFETY: the caller's promise. A pause changes nothing, and nor does `watch`.
        unsafe {
            loop {
                let (stop, at) = machine::run(&mut self.state);
                if stop != Stop::Paused
                    || watch(&mut Paused { state: &mut self.state, code, at }).is_break()
                {
                    return self.conclude(stop, at);
                }
                self.state.regs.pc = at.after::<Pause>();
            }
        }
    }
}

/// How many fields and levels of an object are shown.
const FIELDS: usize = 6;
const DEPTH: usize = 4;
const STRING_BYTES: usize = 40;
/// How many frames on the heap are counted.
const HEAP_FRAMES: usize = 10_000;

impl Paused<'_, '_> {
    /// The function and the instruction that are about to run.
    pub fn position(&self) -> Option<(FunctionId, Label)> {
        self.code.locate(self.at.to_bits())
    }

    /// The words that the frames take, on the stack or, once captured, on the heap.
    pub fn words(&self) -> usize {
        let top = self.position().map_or(0, |(id, _)| self.code.module.layout(id).frame_size);
        let captured = captured(self.state.stack.rest).take(HEAP_FRAMES);
        let captured: usize = captured.map(|frame| 1 + frame.register_count()).sum();
        self.state.stack.depth(self.state.regs.fp) + 1 + top as usize + captured
    }

    /// The running function and then its callers, `most` at most.
    pub fn activations(&mut self, most: usize) -> Vec<Activation> {
        self.state.stack.lift_barriers();
        let (top, rest) = (self.state.regs.fp, self.state.stack.rest);
        // SAFETY: by the invariant.
        let on_stack = unsafe { self.state.stack.callers(top) };
        let on_heap = captured(rest).map(|frame| (frame.registers(), frame.return_address()));
        let running = self.position().map(|(function, at)| {
            let live = self.code.live_at(function, at).clone();
            // SAFETY: the verifier found those to be live here.
            Activation { function, at, registers: unsafe { self.registers(top, &live) } }
        });
        // SAFETY: each frame comes with its own address.
        let caller = |(frame, address)| unsafe { self.caller(frame, address) };
        let callers = on_stack.chain(on_heap).filter_map(caller);
        running.into_iter().chain(callers).take(most).collect()
    }

    /// `None` for the frame of a stub.
    ///
    /// # Safety
    /// The frame must be waiting at that address.
    unsafe fn caller(&self, frame: Frame, waiting: ReturnAddress) -> Option<Activation> {
        let return_address = waiting.pc();
        self.state.code.function(return_address)?;
        let (function, at) = self.code.locate(return_address.to_bits() - 1)?;
        let safepoints = &self.code.module.layout(function).safepoints;
        let call = safepoints.binary_search_by_key(&at.0, |safepoint| safepoint.at.0).ok()?;
        // SAFETY: the verifier found those to be live during the call.
        let registers = unsafe { self.registers(frame, &safepoints[call].during) };
        Some(Activation { function, at, registers })
    }

    /// # Safety
    /// Those registers must be live in the frame.
    unsafe fn registers(&self, frame: Frame, live: &RegisterSet) -> Vec<(u32, String)> {
        let mut registers = Vec::new();
        // SAFETY: the caller's promise.
        let value = |n| unsafe { frame.get(Reg::new(n)) };
        // SAFETY: the caller's promise.
        let real = |n| unsafe { frame.get_real(Reg::new(n)) };
        live.for_each(Representation::Value, |n| {
            registers.push((n, self.describe(value(n), DEPTH)))
        });
        live.for_each(Representation::Long, |n| registers.push((n, value(n).signed().to_string())));
        live.for_each(Representation::Real, |n| registers.push((n, format!("{:?}", real(n)))));
        registers.sort();
        registers
    }

    fn describe(&self, value: Value, depth: usize) -> String {
        if value.is_int() {
            return value.as_int().to_string();
        }
        let Some(object) = value.as_object().filter(|_| value.as_real().is_none()) else {
            return format!("{:?}", value.as_real().unwrap_or(f64::NAN));
        };
        let header = object.header();
        let fields = |first: u32| {
            let shown = (first..).map_while(|index| value.field(index));
            let most = if depth == 0 { 0 } else { FIELDS.min(2 * depth) };
            let mut texts: Vec<_> =
                shown.take(most).map(|it| self.describe(it, depth - 1)).collect();
            texts.extend(
                (first as usize + texts.len() < header.field_count()).then(|| "…".to_owned()),
            );
            texts.join(", ")
        };
        if header.is_closure() {
            // SAFETY: the object is a closure.
            let entry = unsafe { object.entry() };
            format!("⟨{:.60}: {}⟩", self.state.code.function(entry).unwrap_or("partial"), fields(1))
                .replace(": ⟩", "⟩")
        } else if let Some(bytes) = value.as_bytes() {
            // SAFETY: the slice is only read, and here.
            let start = &unsafe { bytes.as_slice() }[..bytes.len().min(STRING_BYTES)];
            format!(
                "\"{}\"{}",
                start.escape_ascii(),
                if start.len() < bytes.len() { "…" } else { "" }
            )
        } else if let Some(reals) = value.as_reals() {
            let shown = (0..FIELDS as u64).map_while(|index| reals.get(index));
            let mut texts: Vec<_> = shown.map(|real| format!("{real:?}")).collect();
            texts.extend((texts.len() < reals.len()).then(|| "…".to_owned()));
            format!("[|{}|]", texts.join(", "))
        } else if header.is(Kind::Block) {
            format!("#{}({})", header.stamp().tag(), fields(0))
        } else if header.is(Kind::Cells) {
            format!("[|{}|]", fields(0))
        } else {
            String::from(if header.is(Kind::Frame) { "continuation" } else { "big integer" })
        }
    }
}

/// The frames of a continuation on the heap, innermost first.
fn captured(continuation: Value) -> impl Iterator<Item = Continuation> {
    iter::successors(Continuation::of(continuation), |frame| Continuation::of(frame.below()))
}

impl Code<'_> {
    /// The instruction whose ops hold `address`.
    fn locate(&self, address: u64) -> Option<(FunctionId, Label)> {
        let count = self.starts.partition_point(|(start, ..)| start.to_bits() <= address);
        self.starts[..count].last().map(|&(_, function, at)| (function, at))
    }

    fn live_at(&mut self, function: FunctionId, at: Label) -> &RegisterSet {
        if self.live[function].is_empty() {
            self.live[function] = self.module.live_registers(function);
        }
        &self.live[function][at.0 as usize]
    }
}
