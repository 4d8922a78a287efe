//! Where paths meet: labels, loops, and the heads at which the code is entered.
//!
//! A jump forward waits, with its block unfinished, until its label is reached. Then all the ways in
//! are known, and each is made to leave the registers in the same places.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, Type, Value};
use miniml_bytecode::Label;
use miniml_runtime::tier::{Door, EntryKind};

use super::call::IN_REGISTERS;
use super::frame::{Form, Frame, Held, live_type};
use super::{Lowering, WayIn};
use crate::ir::{Ir, Target};

/// A way to an instruction.
pub struct Edge {
    block: Block,
    frame: Frame,
    /// A rare way has no say in where the registers are.
    is_rare: bool,
}

/// A block that several edges lead to. Its parameters are `fp`, `hp` and the carried registers.
pub struct Meeting {
    block: Block,
    carried: Vec<Carried>,
}

#[derive(Clone, Copy)]
struct Carried {
    register: u32,
    of_type: Type,
    is_stored: bool,
}

impl Lowering<'_> {
    /// Ends the current block with a jump to an instruction.
    pub(super) fn go_to(&mut self, index: usize) {
        self.is_open = false;
        if !self.region.contains(index) {
            let site = self.listing.sites[index].expect("a region ends only where an op starts");
            return self.leave_to(site.start, index);
        }
        let block = self.ir.current();
        let mut edge = Edge { block, frame: self.frame.clone(), is_rare: self.ir.is_cold(block) };
        edge.frame.keep_live(self.live(index));
        match self.loops.get(&index) {
            Some(meeting) => meeting.take(&edge, &mut self.ir),
            None => self.waiting.entry(index).or_default().push(edge),
        }
    }

    /// Writes `body` in another block, and then goes on where this was.
    pub(super) fn aside(&mut self, block: Block, body: impl FnOnce(&mut Self)) {
        let (current, frame, is_open) = (self.ir.current(), self.frame.clone(), self.is_open);
        self.ir.enter(block);
        self.is_open = true;
        body(self);
        self.ir.enter(current);
        (self.frame, self.is_open) = (frame, is_open);
    }

    /// A new block that jumps to an instruction.
    pub(super) fn block_for(&mut self, index: usize) -> Block {
        let block =
            if self.region.contains(index) { self.ir.block() } else { self.ir.cold_block() };
        self.aside(block, |this| this.go_to(index));
        block
    }

    /// Joins the ways to the current instruction.
    pub(super) fn arrive(&mut self) {
        let index = self.index;
        let is_head = self.listing.sites[index].is_some_and(|site| site.is_head());
        let door = EntryKind::Door(Door::Return(Label(index as u32)));
        let is_resumed =
            self.region.is_resumed(index) && self.ways_in.last().is_none_or(|it| it.kind != door);
        if !is_head && !is_resumed && !self.waiting.contains_key(&index) {
            return;
        }
        if self.is_open {
            self.go_to(index);
        }
        if is_resumed {
            let block = self.ir.block();
            self.openings.push(block);
            self.ir.enter(block);
            let transfer = self.ir.new_transfer();
            self.await_return(index - 1, transfer, Target::Own(transfer), &[]);
            self.go_to(index);
        }
        let mut edges = self.waiting.remove(&index).unwrap_or_default();
        if is_head {
            edges.push(self.opening(index != 0 && !edges.is_empty()));
        }
        self.is_open = true;

        let is_loop = self.usage.loops.contains_key(&index);
        if let ([edge], false) = (&edges[..], is_loop) {
            self.ir.enter(edge.block);
            self.frame = edge.frame.clone();
            return;
        }
        let meeting = Meeting { block: self.ir.block(), carried: self.choose_carried(&edges) };
        self.frame = meeting.open(&mut self.ir);
        edges.iter().for_each(|edge| meeting.take(edge, &mut self.ir));
        self.ir.enter(meeting.block);
        if is_loop {
            self.loops.insert(index, meeting);
        }
    }

    fn choose_carried(&self, edges: &[Edge]) -> Vec<Carried> {
        let has_common = edges.iter().any(|edge| !edge.is_rare);
        let voters = || edges.iter().filter(|edge| !edge.is_rare || !has_common);
        let (live, wanted) = (self.live(self.index), self.usage.wanted[self.index]);
        let candidates = (0..live.limit().min(u128::BITS)).filter(|&it| wanted.contains(it));
        let carried = candidates.filter_map(|register| {
            let mut held = voters().filter_map(|edge| edge.frame.find(register)).peekable();
            let is_stored = match self.usage.loops.get(&self.index) {
                Some(body) if body.writes.contains(register) => false,
                Some(body) if body.reads.contains(register) => {
                    body.flushes || held.all(|it| it.is_stored)
                }
                Some(_) => return None,
                None => held.peek().is_some().then(|| held.all(|it| it.is_stored))?,
            };
            Some(Carried { register, of_type: live_type(live, register)?, is_stored })
        });
        carried.collect()
    }

    /// The way to the current head from outside.
    fn opening(&mut self, is_rare: bool) -> Edge {
        let block = if is_rare { self.ir.cold_block() } else { self.ir.block() };
        let transfer = if self.index == 0 { self.start } else { self.ir.new_transfer() };
        self.openings.push(block);
        self.ways_in.push(WayIn {
            at: self.site().start.at,
            kind: EntryKind::Door(Door::Head(Label(self.index as u32))),
            transfer,
        });
        self.ir.enter(block);
        let [_, fp, hp, first @ ..] = self.ir.transfer(transfer, Target::Own(transfer), &[]);
        let mut frame = Frame::new(fp, hp);
        for (register, bits) in (0..IN_REGISTERS).zip(first) {
            if let Some(of_type) = live_type(self.live(self.index), register) {
                let value = self.ir.cast(bits, of_type);
                // Only a call leaves them out of the frame.
                frame.hold(Held { is_stored: self.index != 0, ..Held::new(register, value) });
            }
        }
        Edge { block, frame, is_rare }
    }

    /// Cranelift would drop the openings if nothing led to them. This code never runs.
    pub(super) fn reach_openings(&mut self, prologue: Block) {
        self.ir.enter(prologue);
        let Some((&first, others)) = self.openings.split_first() else {
            return self.ir.unreachable();
        };
        if others.is_empty() {
            return self.ir.jump(first, &[]);
        }
        let state = self.ir.state();
        let anything = self.ir.load(I32, state, 0);
        self.ir.jump_by_table(anything, others, first);
    }
}

impl Meeting {
    /// Gives the block its parameters, and says where the registers are as it starts.
    fn open(&self, ir: &mut Ir) -> Frame {
        let mut frame = Frame::new(ir.parameter(self.block, I64), ir.parameter(self.block, I64));
        for &Carried { register, of_type, is_stored } in &self.carried {
            let value = ir.parameter(self.block, of_type);
            frame.held.push(Held { register, value, form: Form::Exact, is_stored });
        }
        frame
    }

    /// Finishes the block of an edge.
    fn take(&self, Edge { block, frame, .. }: &Edge, ir: &mut Ir) {
        ir.enter(*block);
        frame.store(ir, |register| {
            !self.carried.iter().any(|carried| carried.register == register && !carried.is_stored)
        });
        let carried = self.carried.iter().map(|it| {
            let value = frame.read(ir, it.register, it.of_type);
            if ir.is_cold(*block) { ir.copy(value) } else { value }
        });
        let arguments: Vec<Value> = [frame.fp, frame.hp].into_iter().chain(carried).collect();
        ir.jump(self.block, &arguments);
    }
}
