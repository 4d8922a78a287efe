//! Loaded functions as a tier sees them: their instructions, and where the ops for each one are.

use std::array::from_fn;
use std::sync::Arc;

use cranelift_entity::{EntityRef, PrimaryMap};
use miniml_bytecode::{
    Archive, ConstantId, Convention, Function, FunctionId, GlobalId, Instruction, Label, Module,
    RegisterSet, Verified,
};
use miniml_host::Work;

use super::Address;
use super::layout::{Header, Nursery, Stamp, WORD};
use crate::code::Pc;
use crate::load::{Links, closure_stamp};
use crate::machine::{Callable, State};
use crate::ops::RealHost;

/// A function with more of either is always interpreted.
pub const MOST_REGISTERS: u32 = 4096;
pub const MOST_INSTRUCTIONS: usize = 50_000;

/// Where the ops of an instruction are, in words, and what they expect. Every instruction of a
/// module has one, so it is small.
#[derive(Clone, Copy, Default)]
pub struct Landmark {
    /// From the start of the module's code.
    pub start: u32,
    /// These three are from `start`. An instruction that shares the op of the one before has no `end`.
    pub tolls: u8,
    pub op: u8,
    pub end: u8,
    pub ticks: bool,
    /// The work that a toll for the code before it pays, or [`Self::VARIABLE_TOLL`].
    pub toll: u16,
    /// One more than the register in an accumulator, or 0.
    pub accumulated: u16,
}

impl Landmark {
    /// Stands for a toll that depends on the operands.
    pub const VARIABLE_TOLL: u16 = u16::MAX;
}

/// What the loader notes for a tier, as it goes.
#[derive(Default)]
pub struct Recorder {
    /// Empty for a function that is too large.
    pub landmarks: PrimaryMap<FunctionId, Box<[Landmark]>>,
    /// By the address of the op, in order.
    pub callables: Vec<(Pc, Callable)>,
}

const ARITIES: usize = miniml_bytecode::MAX_CURRIED as usize;

/// What stays the same for as long as a machine lasts.
pub struct Fixtures {
    pub nursery: Nursery,
    pub max_heap: usize,
    /// The return address of the bottom frame.
    pub underflow: Address,
    /// By the number of arguments, the return address of a frame that holds some for the result.
    pub apply_rest: [Address; ARITIES],
    /// By the numbers of arguments that it holds and that it lacks, the entry of a partial application.
    pub complete: [[Address; ARITIES]; ARITIES],
    /// Whether it counts fuel. Its stubs then have tolls.
    pub is_metered: bool,
}

impl Fixtures {
    pub(crate) fn of(state: &State) -> Self {
        Self {
            nursery: state.heap.nursery(),
            max_heap: state.heap.max_bytes(),
            underflow: state.stubs.underflow.pc().to_bits(),
            apply_rest: from_fn(|count| state.stubs.apply_rest(count as u32).pc().to_bits()),
            complete: from_fn(|held| {
                from_fn(|rest| state.stubs.complete(held as u32, (held + rest) as u32).to_bits())
            }),
            is_metered: state.host.meter.is_counting(),
        }
    }
}

/// What is known of a function without its code.
#[derive(Clone, Copy)]
pub struct Callee {
    /// The head at which it starts.
    pub entry: Address,
    /// That of its closures, if it has any.
    pub stamp: Option<Stamp>,
    /// Whether the first thing that it does is to capture its continuation, as for a `callcc`.
    pub captures_at_once: bool,
}

/// What the ids of a module stand for.
struct Linkage {
    archive: Archive,
    /// Each value, and its header if it has one.
    constants: PrimaryMap<ConstantId, (u64, Option<Header>)>,
    globals: PrimaryMap<GlobalId, Address>,
    functions: PrimaryMap<FunctionId, Callee>,
    machine: Fixtures,
}

pub struct LoadedModule {
    linkage: Arc<Linkage>,
    recorded: Recorder,
    code: std::ops::Range<Address>,
}

impl LoadedModule {
    pub(crate) fn new(
        verified: &Verified,
        links: &Links,
        entry: impl Fn(FunctionId) -> Pc,
        recorded: Recorder,
        code: std::ops::Range<Address>,
        machine: Fixtures,
    ) -> Self {
        let constants = links.constants.values();
        let constants = constants.map(|it| (it.bits(), it.as_object().map(|it| it.header())));
        let functions = verified.module().functions.iter().map(|(id, function)| {
            let has_closures = function.convention != Convention::Direct;
            Callee {
                entry: entry(id).to_bits(),
                stamp: has_closures.then(|| closure_stamp(function)),
                captures_at_once: matches!(function.code[0], Instruction::Continuation { .. }),
            }
        });
        let linkage = Linkage {
            archive: verified.archive(),
            constants: constants.collect(),
            globals: links.globals.values().map(|global| global.address()).collect(),
            functions: functions.collect(),
            machine,
        };
        Self { linkage: Arc::new(linkage), recorded, code }
    }

    pub(super) fn start(&self) -> Address {
        self.code.start
    }

    /// The function that has the op at `address`, and its entry.
    pub(super) fn function_at(&self, address: Address) -> Option<(FunctionId, Address)> {
        let functions = self.linkage.functions.as_values_slice();
        let index = functions.partition_point(|it| it.entry <= address).checked_sub(1)?;
        self.code.contains(&address).then(|| (FunctionId::new(index), functions[index].entry))
    }

    /// The number of a function's instructions, or 0 if it is too large to list.
    pub(super) fn length(&self, function: FunctionId) -> usize {
        self.recorded.landmarks[function].len()
    }

    /// The instruction to which a return address of a function leads.
    pub(super) fn label_at(&self, function: FunctionId, address: Address) -> Label {
        let words = (address - self.code.start) / WORD as u64;
        let landmarks = &self.recorded.landmarks[function];
        Label(landmarks.partition_point(|landmark| u64::from(landmark.start) < words) as u32)
    }

    /// # Safety
    /// The module's code must still be there.
    pub(super) unsafe fn list(&self, id: FunctionId) -> Option<Listing> {
        let landmarks = Some(&self.recorded.landmarks[id]).filter(|it| !it.is_empty())?;
        let (function, live) = self.linkage.archive.restore(id);
        // SAFETY: the caller's promise.
        let site = |(landmark, instruction)| unsafe { self.site(landmark, instruction) };
        let sites = landmarks.iter().zip(&function.code).map(site).collect();
        Some(Listing { id, function, live, sites, linkage: self.linkage.clone() })
    }

    /// # Safety
    /// As for [`Self::list`]; and the landmark must be that of the instruction.
    unsafe fn site(&self, landmark: &Landmark, instruction: &Instruction) -> Option<Site> {
        let address = |words: u8| {
            self.code.start + (u64::from(landmark.start) + u64::from(words)) * WORD as u64
        };
        // SAFETY: the loader has put an op at each of those places.
        let step = |words| unsafe {
            let at = address(words);
            Step { at, handler: Pc::from_bits(at).handler() as usize as Address }
        };
        let callables = &self.recorded.callables;
        let callable = callables.binary_search_by_key(&address(landmark.op), |it| it.0.to_bits());
        let on_reals = matches!(instruction, Instruction::RealHost { .. })
            // SAFETY: that is the op for such an instruction.
            .then(|| unsafe { Pc::from_bits(address(landmark.op)).operands::<RealHost>() }.code);
        (landmark.end != 0).then(|| Site {
            start: step(0),
            tolls: step(landmark.tolls),
            op: step(landmark.op),
            end: address(landmark.end),
            ticks: landmark.ticks,
            toll: (landmark.toll != Landmark::VARIABLE_TOLL).then_some(landmark.toll.into()),
            accumulated: u32::from(landmark.accumulated).checked_sub(1),
            on_reals: on_reals.flatten().map(|code| code as usize as Address),
            callable: callable.ok().map(|index| callables[index].1 as usize as Address),
        })
    }
}

/// An op at which the interpreter can go on.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub at: Address,
    pub handler: Address,
}

/// The ops of one instruction: a count if it is a head, a tick and tolls, and then its own.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub start: Step,
    /// The first after the count.
    pub tolls: Step,
    pub op: Step,
    /// The address after its op. For a call, that is the return address.
    pub end: Address,
    pub ticks: bool,
    /// The work that its tolls pay for, unless that depends on the operands.
    pub toll: Option<Work>,
    /// The register that these ops may read from an accumulator.
    pub accumulated: Option<u32>,
    /// A function that runs its op, and gives a [`Sequel`](super::Sequel).
    pub callable: Option<Address>,
    /// The host function that its op calls, if that needs only two reals and is not paid for.
    pub on_reals: Option<Address>,
}

impl Site {
    pub fn is_head(&self) -> bool {
        self.start.at != self.tolls.at
    }
}

/// A function. It holds only numbers, so it may outlive its machine on another thread.
pub struct Listing {
    pub id: FunctionId,
    pub function: Function,
    /// As each instruction starts.
    pub live: Vec<RegisterSet>,
    /// A move or the reading of a field has none if it shares an op with the instruction before.
    pub sites: Vec<Option<Site>>,
    linkage: Arc<Linkage>,
}

impl Listing {
    /// The module, with nothing but its signatures.
    pub fn outline(&self) -> &Module {
        self.linkage.archive.outline()
    }

    /// The bits of a constant, and its header if it is an object.
    pub fn constant(&self, id: ConstantId) -> (u64, Option<Header>) {
        self.linkage.constants[id]
    }

    pub fn global(&self, id: GlobalId) -> Address {
        self.linkage.globals[id]
    }

    pub fn callee(&self, id: FunctionId) -> Callee {
        self.linkage.functions[id]
    }

    /// That of the closures of a function, which the verifier has found to have some.
    pub fn closure_stamp(&self, id: FunctionId) -> Stamp {
        self.linkage.functions[id].stamp.expect("only such a function is put in a closure")
    }

    pub fn machine(&self) -> &Fixtures {
        &self.linkage.machine
    }
}
