//! Where the registers of the running frame are: in the processor's, in memory, or in both.
//!
//! A register is loaded when it is first read, and stored only when something must find it in the
//! frame. An integer gets its tag only when something needs that.

use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use miniml_bytecode::{LongOperand, Operand, RealOperand, RegisterSet, Representation};
use miniml_runtime::tier::layout::{Stamp, WORD};

use super::Lowering;
use crate::ir::Ir;

/// How the bits that are held stand to those of the register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Exact,
    /// An integer, with 0 for its tag.
    Even,
    /// An integer, with anything for its tag.
    Loose,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Held {
    pub register: u32,
    pub value: Value,
    pub form: Form,
    /// Whether the frame has it too.
    pub is_stored: bool,
}

impl Held {
    pub fn new(register: u32, value: Value) -> Self {
        Self { register, value, form: Form::Exact, is_stored: false }
    }

    pub fn exact(self, ir: &mut Ir) -> Value {
        if self.form == Form::Exact { self.value } else { ir.or(self.value, 1) }
    }
}

/// What a test has shown, on whose failure the code has left.
#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    SmallReal,
    Stamp(Stamp),
    /// An array of bare reals that has an element at this index.
    HasReal(i64),
    /// An object that has at least so many fields.
    Fields(u32),
}

/// Invariant: a live register that is not held, or is stored, has its value in memory.
#[derive(Clone)]
pub struct Frame {
    pub fp: Value,
    pub hp: Value,
    /// The oldest first.
    pub held: Vec<Held>,
    /// So many words from `hp` are known to be free.
    pub free_words: usize,
    /// The latest findings about held values. Unlike facts, they hold only in native code.
    findings: Vec<(Value, Finding)>,
}

pub fn offset(register: u32) -> i32 {
    (register as usize * WORD) as i32
}

/// The type in which a register is live, if it is.
pub fn live_type(live: &RegisterSet, register: u32) -> Option<Type> {
    let held = Representation::ALL.into_iter().find(|&held| live.contains(register, held))?;
    Some(type_of(held))
}

pub fn type_of(held: Representation) -> Type {
    if held == Representation::Real { F64 } else { I64 }
}

impl Frame {
    pub fn new(fp: Value, hp: Value) -> Self {
        Self { fp, hp, held: Vec::new(), free_words: 0, findings: Vec::new() }
    }

    pub fn find(&self, register: u32) -> Option<Held> {
        self.held.iter().copied().find(|held| held.register == register)
    }

    pub fn hold(&mut self, held: Held) {
        self.held.retain(|other| other.register != held.register);
        self.held.push(held);
    }

    pub fn note(&mut self, value: Value, finding: Finding) {
        const MOST_FINDINGS: usize = 32;
        self.findings.truncate(MOST_FINDINGS);
        self.findings.insert(0, (value, finding));
    }

    pub fn has_found(&self, value: Value, finding: Finding) -> bool {
        self.findings.iter().filter(|it| it.0 == value).any(|it| match (it.1, finding) {
            (Finding::Fields(found), Finding::Fields(needed)) => found >= needed,
            (found, needed) => found == needed,
        })
    }

    pub fn keep_live(&mut self, live: &RegisterSet) {
        self.held.retain(|held| live_type(live, held.register).is_some());
    }

    /// The exact value of a register, with no note taken of it.
    pub fn read(&self, ir: &mut Ir, register: u32, of_type: Type) -> Value {
        match self.find(register) {
            Some(held) => held.exact(ir),
            None => ir.load(of_type, self.fp, offset(register)),
        }
    }

    /// Writes the chosen registers to memory, with no note taken of it.
    pub fn store(&self, ir: &mut Ir, is_chosen: impl Fn(u32) -> bool) {
        for held in self.held.iter().filter(|held| !held.is_stored && is_chosen(held.register)) {
            let value = held.exact(ir);
            ir.store(value, self.fp, offset(held.register));
        }
    }
}

/// Operands must be fetched before an instruction's code forks, for what is loaded is noted as held.
impl Lowering<'_> {
    fn held(&mut self, register: u32, of_type: Type) -> Held {
        self.frame.find(register).unwrap_or_else(|| {
            let value = self.frame.read(&mut self.ir, register, of_type);
            let held = Held { is_stored: true, ..Held::new(register, value) };
            self.frame.hold(held);
            held
        })
    }

    pub(super) fn value(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Int(number) => self.ir.int(number << 1 | 1),
            Operand::Constant(id) => self.ir.int(self.listing.constant(id).0.cast_signed()),
            Operand::Register(register) => {
                let held = self.held(register, I64);
                let value = held.exact(&mut self.ir);
                self.frame.hold(Held { value, form: Form::Exact, ..held });
                value
            }
        }
    }

    /// An operand as an integer, and its tag if that is known. Arithmetic takes anything for one.
    pub(super) fn loose(&mut self, operand: Operand) -> (Value, Option<i64>) {
        let tag = self.fact(operand).is_int().then_some(1);
        let Operand::Register(register) = operand else { return (self.value(operand), tag) };
        let held = self.held(register, I64);
        match held.form {
            Form::Exact => (held.value, tag),
            Form::Even => (held.value, Some(0)),
            Form::Loose => (held.value, None),
        }
    }

    /// Twice the number that an operand stands for.
    pub(super) fn even(&mut self, operand: Operand) -> Value {
        if let Operand::Int(number) = operand {
            return self.ir.int(number << 1);
        }
        match self.loose(operand) {
            (value, Some(0)) => value,
            (value, Some(_)) => self.ir.add(value, -1),
            (value, None) => self.ir.and(value, !1),
        }
    }

    /// The number that an operand stands for.
    pub(super) fn number(&mut self, operand: Operand) -> Value {
        if let Operand::Int(number) = operand {
            return self.ir.int(number);
        }
        let (value, _) = self.loose(operand);
        self.ir.shift_signed(value, 1)
    }

    /// The same without a sign, so that a negative index is a huge one.
    pub(super) fn word(&mut self, operand: Operand) -> Value {
        if let Operand::Int(number) = operand {
            return self.ir.int(number & i64::MAX);
        }
        let (value, _) = self.loose(operand);
        self.ir.shift_right(value, 1)
    }

    pub(super) fn real(&mut self, operand: RealOperand) -> Value {
        match operand {
            RealOperand::Register(register) => self.held(register, F64).value,
            RealOperand::Real(number) => self.ir.cursor.ins().f64const(number),
        }
    }

    pub(super) fn long(&mut self, operand: LongOperand) -> Value {
        match operand {
            LongOperand::Register(register) => self.held(register, I64).value,
            LongOperand::Long(long) => self.ir.int(long),
        }
    }

    pub(super) fn set(&mut self, register: u32, value: Value) {
        self.frame.hold(Held::new(register, value));
    }

    /// Writes an integer, whose tag is given if it is known.
    pub(super) fn set_loose(&mut self, register: u32, value: Value, tag: Option<i64>) {
        let form = tag.map_or(Form::Loose, |tag| if tag == 0 { Form::Even } else { Form::Exact });
        self.frame.hold(Held { form, ..Held::new(register, value) });
    }

    /// Writes the integer for a number, whose top bit is dropped.
    pub(super) fn set_number(&mut self, register: u32, number: Value) {
        let twice = self.ir.add(number, number);
        self.set_loose(register, twice, Some(0));
    }

    pub(super) fn copy(&mut self, dst: u32, src: u32, of_type: Type) {
        let held = self.held(src, of_type);
        self.frame.hold(Held { register: dst, is_stored: held.is_stored && dst == src, ..held });
    }

    /// Stores the oldest registers if there are many, since each exit would.
    pub(super) fn relieve(&mut self) {
        const MOST_HELD: usize = 28;
        while self.frame.held.len() > MOST_HELD {
            let oldest = self.frame.held[0].register;
            self.frame.store(&mut self.ir, |register| register == oldest);
            self.frame.held.remove(0);
        }
    }
}
