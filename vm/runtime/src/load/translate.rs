//! The walk over one function's instructions. It keeps what the choice of an op depends on: the
//! addresses of labels, what the accumulators hold, and the verifier's safepoints.

use std::iter::Peekable;
use std::slice;

use cranelift_entity::PrimaryMap;
use miniml_bytecode::{
    Def, Flow, Function, FunctionId, Instruction, Label, LongOperand, Mention, Module, Operand,
    RealOperand, Representation, Safepoint, SiteId, Verified, Window,
};

use super::assembler::{Assembler, Offset};
use super::link::Links;
use super::tolls::{self, Tolls};
use crate::code::{Mask, Pc, Point, Reg, ReturnPoint};
use crate::machine::{Op, State};
use crate::memory::Value;
use crate::ops::{Acc, Any, Imm, Lit, Pause, Tick, Toll};
use crate::tier::{Landmark, MOST_INSTRUCTIONS, MOST_REGISTERS};

/// Where each instruction of a module starts. The draft fills it in.
pub struct Addresses(pub PrimaryMap<FunctionId, Vec<Offset>>);

impl Addresses {
    pub fn new(module: &Module) -> Self {
        Self(module.functions.values().map(|it| vec![Offset::default(); it.code.len()]).collect())
    }

    pub fn entry(&self, function: FunctionId) -> Offset {
        self.0[function][0]
    }
}

/// The forms in which an op can take an operand: `I` is that of a constant.
#[derive(Clone, Copy)]
pub enum Form<I> {
    Acc(Acc),
    Reg(Reg),
    Imm(I),
}

impl<I> Form<I> {
    pub fn rank(&self) -> u8 {
        match self {
            Self::Acc(_) => 0,
            Self::Reg(_) => 1,
            Self::Imm(_) => 2,
        }
    }
}

/// What is known where paths meet, at the start of an instruction.
#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    /// Only the instruction before leads here.
    Straight,
    /// Jumps lead here, from earlier instructions of which none has been translated yet.
    Awaited,
    /// On every jump so far, the accumulator holds this register, or else none.
    Holding(Option<u32>),
    /// A loop or a call may lead here.
    Repeated,
}

impl Arrival {
    fn meet(self, accumulated: Option<u32>) -> Self {
        match self {
            Self::Straight | Self::Awaited => Self::Holding(accumulated),
            Self::Holding(other) if other != accumulated => Self::Holding(None),
            Self::Holding(_) | Self::Repeated => self,
        }
    }
}

pub struct Translator<'a> {
    pub module: &'a Module,
    pub links: &'a Links,
    pub assembler: &'a mut Assembler,
    pub state: &'a mut State,
    id: FunctionId,
    function: &'a Function,
    addresses: &'a mut Addresses,
    safepoints: Peekable<slice::Iter<'a, Safepoint>>,
    lines: Peekable<slice::Iter<'a, (Label, SiteId)>>,
    arrivals: Vec<Arrival>,
    is_head: Vec<bool>,
    frame_size: u32,
    /// The instruction being translated, its place, and its safepoint.
    index: usize,
    site: Option<SiteId>,
    safepoint: Option<&'a Safepoint>,
    landmark: Landmark,
    /// The register that was written or tested last, if the accumulator of its kind still has a copy.
    accumulated: Option<u32>,
    /// What the op just chosen leaves in the accumulator, if that is not its last result.
    pub kept: Option<u32>,
    is_fleeting: &'a [bool],
    /// The instruction that must read the accumulator, because the op before it stores nothing.
    unstored_before: Option<usize>,
    /// No pause, tick, toll or charge comes between the ops of instructions.
    is_plain: bool,
    /// Present if the machine counts fuel.
    tolls: Option<Tolls>,
}

impl<'a> Translator<'a> {
    pub fn new(
        verified: &'a Verified,
        id: FunctionId,
        links: &'a Links,
        addresses: &'a mut Addresses,
        assembler: &'a mut Assembler,
        state: &'a mut State,
    ) -> Self {
        let function = &verified.module().functions[id];
        let is_metered = state.host.meter.is_counting();
        let arrivals = arrivals(function);
        Self {
            module: verified.module(),
            links,
            assembler,
            state,
            id,
            function,
            addresses,
            safepoints: verified.layout(id).safepoints.iter().peekable(),
            lines: function.lines.iter().peekable(),
            is_head: heads(function, &arrivals),
            arrivals,
            frame_size: verified.layout(id).frame_size,
            index: 0,
            site: None,
            safepoint: None,
            landmark: Landmark::default(),
            accumulated: None,
            kept: None,
            is_fleeting: &verified.layout(id).is_fleeting,
            unstored_before: None,
            is_plain: false,
            tolls: is_metered.then(|| Tolls::new(function, verified.layout(id).frame_size)),
        }
    }

    /// If `pauses`, each instruction has ops of its own, the first of them a [`Pause`].
    ///
    /// Gives the landmarks of the instructions if it `records` them and the tier could use them.
    pub fn run(mut self, pauses: bool, records: bool) -> Box<[Landmark]> {
        if pauses {
            // Nothing is joined with an instruction that a loop may lead to.
            self.arrivals.fill(Arrival::Repeated);
        }
        let code = &self.function.code;
        self.is_plain = !pauses && self.tolls.is_none() && self.state.profiler.is_none();
        let fits = self.frame_size <= MOST_REGISTERS && code.len() <= MOST_INSTRUCTIONS;
        let mut landmarks = vec![Landmark::default(); if records && fits { code.len() } else { 0 }];
        while let Some(instruction) = code.get(self.index) {
            self.arrive(instruction);
            if pauses {
                self.emit(Pause);
            }
            self.record_point(instruction);
            let copy = self.short_switch().filter(|_| self.is_plain);
            self.landmark.op = self.words_emitted();
            self.landmark.accumulated = self.accumulated.map_or(0, |it| (it + 1) as u16);
            if let (Some(_), &Instruction::Jump { to }) = (copy, instruction) {
                self.count(to);
            }
            let count = self.select(copy.unwrap_or(instruction));
            if let Some(run) = landmarks.get_mut(self.index..self.index + count) {
                run.fill(self.landmark);
                run[0].end = self.words_emitted();
            }
            if let Some(tolls) = &mut self.tolls {
                (self.index..self.index + count).for_each(|it| tolls.depart(it, &code[it]));
            }
            self.index += count;
            self.depart(&code[self.index - 1]);
            self.accumulated = self.kept.take().or(self.accumulated);
            if self.is_plain {
                self.switch_early();
            }
        }
        landmarks.into()
    }

    /// The size of this instruction's ops so far.
    fn words_emitted(&self) -> u8 {
        (self.assembler.here().0 - self.landmark.start as usize) as u8
    }

    /// Emits the count for the instruction at `label`, if it is a head.
    fn count(&mut self, label: Label) {
        if self.is_head[label.0 as usize]
            && let Some(count) = self.state.tiering.count(label)
        {
            self.emit(count);
        }
    }

    /// The instruction that runs after this many more, looking through a jump.
    pub fn following(&self, count: usize) -> Option<&'a Instruction> {
        let code = &self.function.code;
        match code.get(self.index + count)? {
            &Instruction::Jump { to: Label(to) } => Some(&code[to as usize]),
            other => Some(other),
        }
    }

    /// The switch that is here or that a jump here leads to, if it is small enough to copy.
    fn short_switch(&self) -> Option<&'a Instruction> {
        const MAX_TARGETS: usize = 24;
        let next = self.following(0)?;
        let Instruction::Switch { targets, .. } = next else { return None };
        (targets.len() <= MAX_TARGETS).then_some(next)
    }

    /// A switch at the head of a loop must read its subject from the frame. On the way in, a copy
    /// of it can take that from the accumulator, and so find a wrong guess sooner.
    fn switch_early(&mut self) {
        if let Some(switch @ &Instruction::Switch { value: Operand::Register(subject), .. }) =
            self.short_switch()
            && self.arrivals[self.index] == Arrival::Repeated
            && self.accumulated == Some(subject)
            && self.function.code[self.index - 1].flow() != Flow::Leaves
        {
            self.select(switch);
        }
    }

    fn arrive(&mut self, instruction: &Instruction) {
        self.addresses.0[self.id][self.index] = self.assembler.here();
        self.landmark = Landmark { start: self.assembler.here().0 as u32, ..Landmark::default() };
        self.count(Label(self.index as u32));
        self.landmark.tolls = self.words_emitted();
        let before = self.index.checked_sub(1).map(|index| &self.function.code[index]);
        let mut arrival = self.arrivals[self.index];
        if before.is_some_and(|before| before.flow() != Flow::Leaves) {
            arrival = arrival.meet(self.accumulated);
        }
        self.accumulated = if let Arrival::Holding(register) = arrival { register } else { None };

        // A call is a safepoint, and `self.safepoint` is still that of the instruction before.
        let is_entered = self.arrivals[self.index] != Arrival::Straight || self.safepoint.is_some();
        if let Some(profiler) = &mut self.state.profiler
            && let Some(charge) = profiler.charge(self.id, self.index, is_entered)
        {
            self.emit(charge);
        }

        self.meter(instruction, arrival);
    }

    /// Emits the tick and the tolls that come before an instruction, if the machine counts fuel.
    fn meter(&mut self, instruction: &Instruction, arrival: Arrival) {
        let Some(tolls) = &mut self.tolls else { return };
        let may_repeat = may_repeat(arrival, instruction);
        let for_code = tolls.arrive(self.index, may_repeat);
        if may_repeat {
            self.emit(Tick);
            self.landmark.ticks = true;
            self.accumulated = None;
        }
        let for_operands = tolls::for_operands(instruction, self.module, |it| self.any(it));
        for toll in for_code.into_iter().chain(for_operands) {
            self.emit(toll);
            self.landmark.toll =
                if let Toll::Code(work) = toll { work as u16 } else { Landmark::VARIABLE_TOLL };
            self.accumulated = None;
        }
    }

    fn record_point(&mut self, instruction: &Instruction) {
        let at = Label(self.index as u32);
        self.safepoint = self.safepoints.next_if(|safepoint| safepoint.at == at);
        if !self.assembler.is_final() || self.safepoint.is_none() && !instruction.effects().raises {
            return;
        }
        while let Some(&(_, site)) = self.lines.next_if(|(start, _)| start.0 <= at.0) {
            self.site = Some(site);
        }
        let masks = &mut self.state.code.masks;
        let point = Point {
            live: self.safepoint.map(|it| masks.add(&it.before)),
            at: self.assembler.address(self.assembler.here()),
            accumulated: self.accumulated.map(Reg::new),
            catch: self.catch().filter(|_| instruction.effects().raises),
            site: self.site.into(),
        };
        self.assembler.point(point);
    }

    /// Follows the accumulators through an instruction. Its result is in one of them; and without
    /// a result they survive only a branch that never runs out of line.
    fn depart(&mut self, instruction: &Instruction) {
        use Instruction::{JumpEqual, JumpNotEqual};
        let is_inline = !matches!(instruction, JumpEqual { .. } | JumpNotEqual { .. });
        let is_stored = self.unstored_before != Some(self.index - 1);
        let before = self.accumulated.take().filter(|_| is_inline && is_stored);
        if let Instruction::CallMany { function, window } = *instruction {
            let is_real = self.module.results(function)[0] == Representation::Real;
            self.accumulated = (!is_real).then_some(window.base + 1);
        }
        instruction.for_each_mention(|mention| match mention {
            Mention::Writes(register, _) => self.accumulated = Some(register),
            Mention::Label(Label(to)) => {
                self.arrivals[to as usize] = self.arrivals[to as usize].meet(before);
                self.accumulated = before;
            }
            _ => {}
        });
    }

    pub fn emit(&mut self, op: impl Op) {
        self.assembler.emit(op);
    }

    /// The next instruction, if nothing else can read this one's result, or come between them.
    pub fn only_reader(&self) -> Option<&'a Instruction> {
        self.straight_line().nth(1).filter(|_| self.is_plain && self.is_fleeting[self.index])
    }

    pub fn note_unstored(&mut self) {
        self.unstored_before = Some(self.index + 1);
    }

    /// This instruction and those after it, as far as one that a jump leads to.
    pub fn straight_line(&self) -> impl Iterator<Item = &'a Instruction> {
        let code = self.function.code.iter().enumerate().skip(self.index);
        code.take_while(|&(index, _)| {
            index == self.index || self.arrivals[index] == Arrival::Straight
        })
        .map(|(_, instruction)| instruction)
    }

    pub fn label(&self, Label(index): Label) -> Pc {
        self.assembler.address(self.addresses.0[self.id][index as usize])
    }

    /// What this function returns by `ReturnMany`.
    pub fn results(&self) -> &'a [Representation] {
        self.module.results(self.id)
    }

    pub fn entry(&self, function: FunctionId) -> Pc {
        self.assembler.address(self.addresses.entry(function))
    }

    /// The handler of this instruction, and the register for its packet.
    pub fn catch(&self) -> Option<(Pc, Reg)> {
        let handler = self.function.handler_at(Label(self.index as u32))?;
        Some((self.label(handler.target), Reg::new(handler.packet)))
    }

    /// The safepoint of this instruction, which must be one that may collect.
    pub fn safepoint(&self) -> &'a Safepoint {
        self.safepoint.expect("the verifier finds one for each such instruction")
    }

    pub fn return_point(&mut self, Def(dst): Def, window: Window) -> ReturnPoint {
        let (catch, during) = (self.catch(), &self.safepoint().during);
        let is_final = self.assembler.is_final();
        ReturnPoint {
            catch: catch.map(|(target, _)| target),
            packet: catch.map_or(Reg::FIRST, |(_, packet)| packet),
            live: if is_final { self.state.code.masks.add(during) } else { Mask::first(0) },
            dst: Reg::new(dst),
            frame: Reg::new(window.base + 1),
            resume: 0,
            native: self.state.tiering.gates.interpret_return,
        }
    }

    pub fn any(&self, operand: Operand) -> Any {
        match operand {
            Operand::Register(register) => Any::Reg(Reg::new(register)),
            Operand::Int(number) => Any::Imm(Value::int(number)),
            Operand::Constant(id) => Any::Imm(self.links.constants[id]),
        }
    }

    pub fn form(&self, operand: Operand) -> Form<Imm> {
        match self.any(operand) {
            Any::Reg(register) => self.register_form(register.words() as u32),
            Any::Imm(value) => Form::Imm(Imm(value)),
        }
    }

    /// The form of an operand that its op [fetches](crate::ops::Source::fetch).
    pub fn tested(&mut self, operand: Operand) -> Form<Imm> {
        let form = self.form(operand);
        self.accumulated = if let Operand::Register(it) = operand { Some(it) } else { None };
        form
    }

    pub fn long_form(&self, operand: LongOperand) -> Form<Imm> {
        match operand {
            LongOperand::Register(register) => self.register_form(register),
            // SAFETY: the operand is one for a long.
            LongOperand::Long(long) => Form::Imm(Imm(unsafe { Value::carrying(long) })),
        }
    }

    pub fn real_form(&self, operand: RealOperand) -> Form<Lit> {
        match operand {
            RealOperand::Register(register) => self.register_form(register),
            RealOperand::Real(number) => Form::Imm(Lit(number)),
        }
    }

    /// The verifier has proved that a register is read as the kind that it was written as.
    fn register_form<I>(&self, register: u32) -> Form<I> {
        if self.accumulated == Some(register) {
            Form::Acc(Acc)
        } else {
            Form::Reg(Reg::new(register))
        }
    }
}

fn arrivals(function: &Function) -> Vec<Arrival> {
    let mut arrivals = vec![Arrival::Straight; function.code.len()];
    for (index, instruction) in function.code.iter().enumerate() {
        instruction.for_each_label(|Label(to)| {
            arrivals[to as usize] =
                if to as usize > index { Arrival::Awaited } else { Arrival::Repeated };
        });
    }
    arrivals[0] = Arrival::Repeated;
    for handler in &function.handlers {
        let arrival = &mut arrivals[handler.target.0 as usize];
        let is_forward = handler.target.0 >= handler.end.0;
        *arrival = if is_forward { arrival.meet(None) } else { Arrival::Repeated };
    }
    arrivals
}

/// Whether each instruction is the entry, the start of a loop, a handler or a throw.
fn heads(function: &Function, arrivals: &[Arrival]) -> Vec<bool> {
    let mut is_head: Vec<bool> = arrivals
        .iter()
        .zip(&function.code)
        .map(|(&arrival, instruction)| may_repeat(arrival, instruction))
        .collect();
    function.handlers.iter().for_each(|handler| is_head[handler.target.0 as usize] = true);
    is_head
}

/// Every cycle in a run passes such an instruction.
fn may_repeat(arrival: Arrival, instruction: &Instruction) -> bool {
    arrival == Arrival::Repeated || matches!(instruction, Instruction::Throw { .. })
}
