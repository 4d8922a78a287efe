//! A region of bytecode to Cranelift's intermediate form, in one pass over the instructions.
//!
//! The code does only what is common. For the rest it stores its registers and leaves to the op of
//! that instruction, which has not yet had any effect. It allocates and pays just as the ops do, so a
//! run collects and ends at the same points in either tier.

mod apply;
mod branch;
mod call;
mod continuation;
mod exception;
mod exit;
mod frame;
mod integer;
mod join;
mod long;
mod object;
mod real;
mod select;
mod sequence;
mod usage;

use cranelift_codegen::ir::{Block, Function};
use miniml_bytecode::{Instruction, Operand, RegisterSet};
use miniml_runtime::tier::{Address, EntryKind, Listing, Mishap, Site};
use rustc_hash::FxHashMap;

use self::frame::Frame;
use self::join::{Edge, Meeting};
use self::usage::Usage;
use crate::compile::Job;
use crate::facts::{Analysis, Fact, Facts};
use crate::ir::{Ir, Transfer};
use crate::region::Region;

/// How much of an instruction to compile. Any advice gives the same results.
#[derive(Clone, Copy, Debug)]
pub struct Advice {
    /// Its uncommon case too, such as a real that needs an object.
    pub is_thorough: bool,
    /// For a call, a way to return to it straight from a continuation.
    pub is_thrown_to: bool,
    /// None of it. This is for tests of the ways out.
    pub is_left: bool,
}

/// A place at which the code can be entered: the end of a transfer.
pub struct WayIn {
    /// The head or the return address that it stands for.
    pub at: Address,
    pub kind: EntryKind,
    pub transfer: Transfer,
}

/// A block that is written once, for all the instructions that need it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Report(Mishap),
    Stray,
    Unwind,
    Reinstate,
    Underflow,
    Complete { held: u32, rest: u32 },
    ApplyRest(u32),
}

struct Lowering<'a> {
    listing: &'a Listing,
    region: &'a Region,
    advice: &'a [Advice],
    analysis: Analysis,
    usage: Usage,
    ir: Ir<'a>,

    /// The instruction being lowered, and what holds as it starts.
    index: usize,
    facts: Facts,
    frame: Frame,
    /// Whether control goes on from the current block.
    is_open: bool,
    /// The block that leaves to this instruction's op, once there is one.
    exit: Option<Block>,

    /// The jumps to each later instruction, and the loops that have begun.
    waiting: FxHashMap<usize, Vec<Edge>>,
    loops: FxHashMap<usize, Meeting>,
    shared: FxHashMap<Shared, Block>,
    /// The blocks that nothing leads to but a transfer from elsewhere.
    openings: Vec<Block>,
    ways_in: Vec<WayIn>,
    /// The transfer at whose end the function starts.
    start: Transfer,
}

/// Writes the job's region into `function`, which must be empty.
pub fn lower(job: &Job, function: &mut Function) -> Vec<WayIn> {
    let Job { listing, region, advice } = job;
    let mut ir = Ir::new(function);
    let prologue = ir.block();
    ir.enter(prologue);
    let never_run = ir.int(0);
    let mut lowering = Lowering {
        listing,
        region,
        advice,
        analysis: Analysis::new(listing),
        usage: Usage::new(listing, region),
        start: ir.new_transfer(),
        ir,
        index: 0,
        facts: Facts::default(),
        frame: Frame::new(never_run, never_run),
        is_open: false,
        exit: None,
        waiting: FxHashMap::default(),
        loops: FxHashMap::default(),
        shared: FxHashMap::default(),
        openings: Vec::new(),
        ways_in: Vec::new(),
    };
    for (index, instruction) in listing.function.code.iter().enumerate() {
        if lowering.analysis.is_label(index) {
            lowering.facts = lowering.analysis.at_label(index);
        }
        if region.contains(index) {
            lowering.lower_instruction(index);
        }
        lowering.facts.step(instruction, listing);
    }
    lowering.reach_openings(prologue);
    lowering.ways_in
}

impl<'a> Lowering<'a> {
    fn lower_instruction(&mut self, index: usize) {
        self.index = index;
        self.arrive();
        if self.is_open {
            self.pay();
        }
        self.exit = None;
        if self.is_open && self.advice[index].is_left && self.listing.sites[index].is_some() {
            self.leave_to(self.site().op, index);
        }
        if self.is_open {
            self.select(self.instruction());
        }
        if self.is_open {
            self.frame.keep_live(self.live(index + 1));
            self.relieve();
            if !self.region.contains(index + 1) {
                self.go_to(index + 1);
            }
        }
    }

    fn instruction(&self) -> &'a Instruction {
        &self.listing.function.code[self.index]
    }

    fn site(&self) -> Site {
        self.listing.sites[self.index].expect("only a move or a read of a field has none")
    }

    fn live(&self, index: usize) -> &'a RegisterSet {
        &self.listing.live[index]
    }

    fn fact(&self, operand: Operand) -> Fact {
        self.facts.of(operand, self.listing)
    }

    /// The block for a shared job, which `write` fills the first time.
    fn shared(
        &mut self,
        job: Shared,
        is_cold: bool,
        write: impl FnOnce(&mut Self, Block),
    ) -> Block {
        if let Some(&block) = self.shared.get(&job) {
            return block;
        }
        let block = if is_cold { self.ir.cold_block() } else { self.ir.block() };
        self.aside(block, |this| write(this, block));
        self.shared.insert(job, block);
        block
    }

    fn is_thorough(&self) -> bool {
        self.advice[self.index].is_thorough
    }

    /// This instruction and those after it, as far as one that a jump leads to.
    fn straight_line(&self) -> impl Iterator<Item = (usize, &'a Instruction)> {
        let code = self.listing.function.code.iter().enumerate().skip(self.index);
        code.take_while(|&(index, _)| {
            index == self.index || !self.analysis.is_label(index) && self.region.contains(index)
        })
    }
}
