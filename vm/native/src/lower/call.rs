//! Calls and returns. Each is a transfer: a jump, with the return address in the frame.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Type, Value};
use miniml_bytecode::{
    FunctionId, Handler, Instruction as I, Label, Leading, Representation, Window,
};
use miniml_runtime::tier::layout::{HEAD_NATIVE, WORD, return_point, state};
use miniml_runtime::tier::{Door, EntryKind};

use super::frame::{Frame, Held, live_type, offset, type_of};
use super::object::FIELDS;
use super::{Lowering, WayIn};
use crate::ir::{Ir, Target, Transfer};

/// So many of a function's first arguments are passed in the processor's registers.
pub const IN_REGISTERS: u32 = 3;

/// A function to go to.
#[derive(Clone, Copy)]
pub enum Callee {
    Known(FunctionId),
    /// One that takes just the arguments that are given.
    Closure(Value),
}

/// The head at which a closure is entered.
pub fn entry_of(ir: &mut Ir, closure: Value) -> Value {
    let tagged = ir.load(I64, closure, FIELDS);
    ir.add(tagged, -1)
}

impl Lowering<'_> {
    /// Puts the arguments that start at register `first` where `callee` expects them. Gives the target,
    /// and what the transfer is to carry.
    fn pass(&mut self, callee: Callee, first: u32, mut count: u32) -> (Target, Vec<Value>) {
        let is_own =
            matches!(callee, Callee::Known(id) if id == self.listing.id && self.region.contains(0));
        let head = match callee {
            Callee::Known(_) if is_own => self.ir.int(0),
            Callee::Known(id) => self.ir.address(self.listing.callee(id).entry),
            Callee::Closure(closure) => {
                self.set(first + count, closure);
                count += 1;
                entry_of(&mut self.ir, closure)
            }
        };
        let target = if is_own {
            Target::Own(self.start)
        } else {
            Target::Address(self.ir.load(I64, head, HEAD_NATIVE))
        };

        let in_memory = first + IN_REGISTERS..first + count;
        self.frame.store(&mut self.ir, |register| in_memory.contains(&register));
        let arguments: Vec<Value> =
            (first..first + count.min(IN_REGISTERS)).map(|register| self.bits(register)).collect();
        let fp = if first == 0 {
            self.frame.fp
        } else {
            self.ir.add(self.frame.fp, i64::from(offset(first)))
        };
        (target, [head, fp, self.frame.hp].into_iter().chain(arguments).collect())
    }

    /// What a register holds, as a word.
    pub(super) fn bits(&mut self, register: u32) -> Value {
        let value = self.frame.read(&mut self.ir, register, I64);
        self.ir.cast(value, I64)
    }

    /// Ends the current block by going to a function, whose frame starts at register `first`.
    pub(super) fn go_into(&mut self, callee: Callee, first: u32, count: u32) {
        let (target, carried) = self.pass(callee, first, count);
        self.ir.final_transfer(target, &carried);
        self.is_open = false;
    }

    pub(super) fn check_stack(&mut self) {
        if !self.facts.may_call {
            let limit = self.ir.load_state(state::STACK_LIMIT);
            let is_full = self.ir.compare(self.frame.fp, IntCC::UnsignedGreaterThan, limit);
            self.exit_if(is_full);
        }
    }

    /// The type in which a register is live while this call's callee runs, if it is.
    pub(super) fn type_during_call(&self, register: u32) -> Option<Type> {
        let (dst, _, window) = self.result_of_call(self.index);
        let kept = |index, unless| {
            live_type(self.live(index), register)
                .filter(|_| register != unless && register < window.base)
        };
        kept(self.index + 1, dst)
            .or_else(|| self.handler().and_then(|it| kept(it.target.0 as usize, it.packet)))
    }

    /// Stores those registers, and the return address.
    pub(super) fn suspend(&mut self) {
        let (_, _, window) = self.result_of_call(self.index);
        let held = self.frame.held.iter().map(|held| held.register);
        let kept: Vec<u32> = held.filter(|&it| self.type_during_call(it).is_some()).collect();
        self.frame.store(&mut self.ir, |register| kept.contains(&register));
        self.ir.store(self.site().end.cast_signed(), self.frame.fp, offset(window.base));
    }

    pub(super) fn call(&mut self, callee: Callee, Window { base, count }: Window) {
        self.check_stack();
        if matches!(callee, Callee::Known(id) if self.listing.callee(id).captures_at_once) {
            self.capture_early(callee, Window { base, count });
        }
        self.suspend();
        if !self.region.contains(self.index + 1) {
            return self.go_into(callee, base + 1, count);
        }
        let (target, carried) = self.pass(callee, base + 1, count);
        let transfer = self.ir.new_transfer();
        self.await_return(self.index, transfer, target, &carried);
    }

    /// Writes a transfer, after which the call at `index` has returned.
    pub(super) fn await_return(
        &mut self,
        index: usize,
        transfer: Transfer,
        target: Target,
        carried: &[Value],
    ) {
        let (dst, held, window) = self.result_of_call(index);
        let at = self.listing.sites[index].expect("a call has an op of its own").end;
        let kind = EntryKind::Door(Door::Return(Label(index as u32 + 1)));
        if self.advice[index].is_thrown_to
            && !matches!(self.listing.function.code[index], I::CallMany { .. })
        {
            self.await_throw(index + 1, at, dst);
        }
        self.ways_in.push(WayIn { at, kind, transfer });
        let [_, callee_fp, hp, bits, ..] = self.ir.transfer(transfer, target, carried);
        self.frame = Frame::new(self.ir.add(callee_fp, -i64::from(offset(window.base + 1))), hp);
        let value = self.ir.cast(bits, type_of(held));
        self.frame.hold(Held::new(dst, value));
    }

    /// The register for the first result of the call at `index`, what it holds, and the call's window.
    fn result_of_call(&self, index: usize) -> (u32, Representation, Window) {
        match self.listing.function.code[index] {
            I::Call { dst, window, .. }
            | I::Apply { dst, window, .. }
            | I::ApplyTupled { dst, window, .. } => (dst.0, Representation::Value, window),
            I::CallMany { function, window } => {
                (window.base + 1, self.listing.outline().results(function)[0], window)
            }
            _ => unreachable!("only a call has a return address"),
        }
    }

    pub(super) fn return_value(&mut self, value: Value) {
        let return_address = self.ir.load(I64, self.frame.fp, -(WORD as i32));
        let native = self.ir.load(I64, return_address, return_point::NATIVE);
        let carried = [return_address, self.frame.fp, self.frame.hp, value];
        self.ir.final_transfer(Target::Address(native), &carried);
        self.is_open = false;
    }

    /// The first result is returned as any value is. The others stay in the frame.
    pub(super) fn return_many(&mut self, Leading(count): Leading) {
        self.frame.store(&mut self.ir, |register| (1..count).contains(&register));
        let first = self.bits(0);
        self.return_value(first);
    }

    pub(super) fn handler(&self) -> Option<Handler> {
        self.listing.function.handler_at(Label(self.index as u32)).copied()
    }
}
