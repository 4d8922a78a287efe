//! The ways from native code to the interpreter: leaving to an op, calling one, and failing.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Value};
use miniml_bytecode::Label;
use miniml_runtime::tier::layout::{go_elsewhere, report_mishap, state};
use miniml_runtime::tier::{Address, Mishap, Sequel, Step};

use super::frame::{Frame, live_type};
use super::{Lowering, Shared};
use crate::ir::Target;
use crate::processor;

impl Lowering<'_> {
    /// Ends the current block by leaving to one of the ops of the instruction at `index`.
    pub(super) fn leave_to(&mut self, step: Step, index: usize) {
        let live = self.live(index);
        self.frame.store(&mut self.ir, |register| live_type(live, register).is_some());
        let (pc, handler) = (self.ir.address(step.at), self.ir.address(step.handler));
        let mut arguments = vec![pc, self.frame.fp, self.frame.hp, handler];
        if let Some(register) = self.listing.sites[index].and_then(|site| site.accumulated)
            && let Some(of_type) = live_type(live, register)
        {
            arguments.push(self.frame.read(&mut self.ir, register, of_type));
        }
        self.leave(&arguments);
    }

    fn leave(&mut self, arguments: &[Value]) {
        let gate = self.ir.address(processor::leave());
        self.ir.final_transfer(Target::Address(gate), arguments);
        self.is_open = false;
    }

    /// Has the interpreter do this instruction, and go on from there.
    pub(super) fn interpret(&mut self) {
        self.leave_to(self.site().op, self.index);
    }

    /// A block that does [`Self::interpret`]. The instruction must have had no effect when it is reached.
    pub(super) fn exit(&mut self) -> Block {
        if let Some(exit) = self.exit {
            return exit;
        }
        let exit = self.ir.cold_block();
        self.aside(exit, Self::interpret);
        *self.exit.insert(exit)
    }

    pub(super) fn exit_if(&mut self, condition: Value) {
        let exit = self.exit();
        self.ir.jump_if(condition, exit, &[]);
    }

    /// A mishap needs no registers unless this function handles it, so it costs less than an exit.
    pub(super) fn fail_if(&mut self, condition: Value, mishap: Mishap) {
        let (fp, hp) = (self.frame.fp, self.frame.hp);
        if mishap.is_fault() {
            let report = self.report(mishap);
            return self.ir.jump_if(condition, report, &[hp]);
        }
        if self.listing.function.handler_at(Label(self.index as u32)).is_some() {
            return self.exit_if(condition);
        }
        let (report, failure) = (self.report(mishap), self.ir.cold_block());
        self.aside(failure, |this| {
            let pc = this.ir.address(this.site().op.at);
            this.ir.jump(report, &[hp, pc, fp]);
        });
        self.ir.jump_if(condition, failure, &[]);
    }

    /// The block that reports a mishap. It takes `hp`, and for an exception the op and `fp`.
    fn report(&mut self, mishap: Mishap) -> Block {
        self.shared(Shared::Report(mishap), true, |this, block| {
            let hp = this.ir.parameter(block, I64);
            let (pc, fp) = if mishap.is_fault() {
                (this.ir.address(this.listing.callee(this.listing.id).entry), this.ir.int(0))
            } else {
                (this.ir.parameter(block, I64), this.ir.parameter(block, I64))
            };
            let handler = this.ir.address(report_mishap as *const () as Address);
            let number = this.ir.int(mishap as i64);
            this.leave(&[pc, fp, hp, handler, number]);
        })
    }

    /// Calls this instruction's op, which may collect. Afterwards every register is in the frame.
    pub(super) fn call_op(&mut self) {
        let Some(callable) = self.site().callable else { return self.interpret() };
        self.frame.store(&mut self.ir, |_| true);
        let (pc, state) = (self.ir.address(self.site().op.at), self.ir.state());
        let sequel = self.ir.call(callable, &[pc, self.frame.fp, self.frame.hp, state], I64);
        self.frame = Frame::new(self.ir.load_state(state::FP), self.ir.load_state(state::HP));

        self.instruction().for_each_label(|Label(to)| {
            let has_jumped = self.ir.compare(sequel, IntCC::Equal, Sequel::Jump as i64);
            let jump = self.ir.next_block();
            self.aside(jump, |this| this.go_to(to as usize));
            self.ir.jump_if(has_jumped, jump, &[]);
        });
        let has_strayed = self.ir.compare(sequel, IntCC::NotEqual, Sequel::Next as i64);
        let stray = self.stray();
        self.ir.jump_if(has_strayed, stray, &[]);
    }

    /// The block that goes on from the registers that an op has saved.
    fn stray(&mut self) -> Block {
        self.shared(Shared::Stray, true, |this, _| {
            let handler = this.ir.address(go_elsewhere as *const () as Address);
            this.leave(&[handler; 4]);
        })
    }

    /// A block that does [`Self::call_op`], and goes on to the next instruction.
    pub(super) fn slow_path(&mut self) -> Block {
        let block = self.ir.cold_block();
        self.aside(block, |this| {
            this.call_op();
            if this.is_open {
                this.go_to(this.index + 1);
            }
        });
        block
    }

    /// Pays the tick and the toll before this instruction, or else has the interpreter pay.
    pub(super) fn pay(&mut self) {
        let Some(site) = self.listing.sites[self.index] else { return };
        let Some(toll) = site.toll else { return self.leave_to(site.tolls, self.index) };
        let dues = [(state::FUEL_SLICE, i64::from(site.ticks)), (state::WORK_SLICE, toll as i64)];
        if dues.iter().all(|&(_, due)| due == 0) {
            return;
        }
        let short = self.ir.cold_block();
        self.aside(short, |this| this.leave_to(site.tolls, this.index));
        let dues = dues.into_iter().filter(|&(_, due)| due > 0).map(|(slice, due)| {
            let left = self.ir.load_state(slice);
            let is_short = self.ir.compare(left, IntCC::UnsignedLessThan, due);
            self.ir.jump_if(is_short, short, &[]);
            (slice, self.ir.sub(left, due))
        });
        for (slice, left) in dues.collect::<Vec<_>>() {
            self.ir.store_state(left, slice);
        }
    }
}
