//! Raising: to a handler of this function by a jump, and to any other by a walk down the frames.

use cranelift_codegen::ir::Block;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use miniml_bytecode::{Instruction, Operand};
use miniml_runtime::tier::layout::{HEAD_NATIVE, TRACE_HALF, WORD, return_point, state};

use super::call::IN_REGISTERS;
use super::frame::offset;
use super::{Lowering, Shared};
use crate::ir::Target;

impl Lowering<'_> {
    pub(super) fn raise(&mut self, packet: Operand) {
        let handler = self.handler();
        if handler.is_none() && !self.is_thorough() {
            return self.interpret();
        }
        if let Instruction::Raise { .. } = self.instruction() {
            self.ir.store_state(self.site().end.cast_signed(), state::TRACE_ENDS);
            self.ir.store_state(1, state::TRACE_LENGTH);
        }
        let packet = self.value(packet);
        if let Some(handler) = handler {
            self.set(handler.packet, packet);
            return self.go_to(handler.target.0 as usize);
        }
        let unwind = self.shared(Shared::Unwind, false, Self::unwind);
        self.ir.jump(unwind, &[self.frame.fp, self.frame.hp, packet]);
        self.is_open = false;
    }

    /// Leaves one frame, notes it in the trace, and goes round again unless its caller has a handler.
    fn unwind(&mut self, block: Block) {
        let ir = &mut self.ir;
        let [callee, hp, packet] = [(); 3].map(|()| ir.parameter(block, I64));
        let return_address = ir.load(I64, callee, -(WORD as i32));
        let size = ir.load_half(return_address, return_point::FRAME);
        let fp = ir.sub(callee, size);

        let length = ir.load_state(state::TRACE_LENGTH);
        let longer = ir.add(length, 1);
        ir.store_state(longer, state::TRACE_LENGTH);
        let is_short = ir.compare(length, IntCC::UnsignedLessThan, 2 * TRACE_HALF as i64);
        let turned = ir.and(length, TRACE_HALF as i64 - 1);
        let in_ring = ir.add(turned, TRACE_HALF as i64);
        let position = ir.select(is_short, length, in_ring);
        let (state, distance) = (ir.state(), ir.shift_left(position, i64::from(WORD.ilog2())));
        let place = ir.add(state, distance);
        ir.store(return_address, place, state::TRACE_ENDS);

        let catch = ir.load(I64, return_address, return_point::CATCH);
        let is_unhandled = ir.compare(catch, IntCC::Equal, 0);
        ir.jump_if(is_unhandled, block, &[fp, hp, packet]);
        let register = ir.load_half(return_address, return_point::PACKET);
        let place = ir.add(fp, register);
        ir.store(packet, place, 0);
        let first = (0..IN_REGISTERS).map(|register| ir.load(I64, fp, offset(register)));
        let carried: Vec<_> = [catch, fp, hp].into_iter().chain(first).collect();
        let native = ir.load(I64, catch, HEAD_NATIVE);
        ir.final_transfer(Target::Address(native), &carried);
    }
}
