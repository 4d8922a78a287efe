//! All that is particular to x86-64 under Unix: the gates, and how a call becomes a jump.
//!
//! Native code runs in one frame of the host's stack, which a gate makes on the way in and drops on
//! the way out. The state's address is in `r15`, and a transfer carries the rest:
//!
//! | To | `rdi` | `rsi` | `rdx` | `rcx` | `r8` | `r9` |
//! | --- | --- | --- | --- | --- | --- | --- |
//! | A head | The head | The frame | The allocation pointer | Register 0 | Register 1 | Register 2 |
//! | A return point | The return address | The callee's frame | The same | The result | | |
//! | The same, from a throw | The frame on the heap | The bottom frame | The same | The result | | |
//! | [`leave`] | The op | The frame | The same | Its handler | The accumulator | |
//!
//! A handler takes the last of those rows, with the state in `rcx` and the other accumulator in `xmm0`.

use std::arch::naked_asm;

use cranelift_codegen::isa::CallConv;
use miniml_runtime::tier::layout::{HEAD_NATIVE, finish_return, return_point};
use miniml_runtime::tier::{Address, Gates};

/// How many words a transfer carries.
pub const CARRIED: usize = 6;

/// The one that has the most registers for results.
pub const TRANSFER_CONVENTION: CallConv = CallConv::Tail;

/// For each argument of that convention, the result that is in the same register.
pub const RESULT_OF_ARGUMENT: [usize; CARRIED] = [4, 3, 2, 1, 5, 6];

/// What native code may use of the host's stack, for values that the registers have no room for.
pub const FRAME_BYTES: u32 = 2048;

macro_rules! way_in {
    () => {
        "push rbx; push r12; push r13; push r14; push r15; sub rsp, {frame}; mov r15, rcx"
    };
}

macro_rules! way_out {
    () => {
        "mov rcx, r15; add rsp, {frame}; pop r15; pop r14; pop r13; pop r12; pop rbx"
    };
}

pub fn gates() -> Gates {
    let handlers = [enter_at_head, enter_at_return].map(|gate| gate as *const () as Address);
    let defaults = [interpret_head, interpret_return].map(|gate| gate as *const () as Address);
    // SAFETY: each does what its name says.
    unsafe { Gates::new(handlers, defaults) }
}

/// The gate to any op.
pub fn leave() -> Address {
    leave_to_handler as *const () as Address
}

/// The gate to the op at a head.
pub fn interpreted_head() -> Address {
    interpret_head as *const () as Address
}

/// The gate to the op at a return address.
pub fn interpreted_return() -> Address {
    interpret_return as *const () as Address
}

// SAFETY, for all five: between them they keep the convention of C. A way in saves the registers that
// it must, and native code changes neither `rsp` nor `rbp`. Every frame has a margin, so three
// registers can be read and written whatever the function.

#[unsafe(naked)]
unsafe extern "C" fn enter_at_head() {
    naked_asm!(
        way_in!(),
        "mov rcx, [rsi]; mov r8, [rsi + 8]; mov r9, [rsi + 16]",
        "jmp [rdi + {native}]",
        frame = const FRAME_BYTES,
        native = const HEAD_NATIVE,
    )
}

/// The result is read from the frame, since a jump may lead to this op too.
#[unsafe(naked)]
unsafe extern "C" fn enter_at_return() {
    naked_asm!(
        way_in!(),
        "mov eax, [rdi + {dst}]; mov rcx, [rsi + rax]",
        "mov eax, [rdi + {callee}]; add rsi, rax",
        "jmp [rdi + {native}]",
        frame = const FRAME_BYTES,
        dst = const return_point::DST,
        callee = const return_point::FRAME,
        native = const return_point::NATIVE,
    )
}

#[unsafe(naked)]
unsafe extern "C" fn interpret_head() {
    naked_asm!(
        "mov [rsi], rcx; mov [rsi + 8], r8; mov [rsi + 16], r9",
        way_out!(),
        "jmp [rdi]",
        frame = const FRAME_BYTES,
    )
}

#[unsafe(naked)]
unsafe extern "C" fn interpret_return() {
    naked_asm!(
        "mov r8, rcx",
        way_out!(),
        "jmp {finish_return}",
        frame = const FRAME_BYTES,
        finish_return = sym finish_return,
    )
}

#[unsafe(naked)]
unsafe extern "C" fn leave_to_handler() {
    naked_asm!("mov rax, rcx", way_out!(), "jmp rax", frame = const FRAME_BYTES)
}

/// Makes a jump of the call through a register with which `code` ends. Fails if it ends otherwise.
pub fn redirect_indirect(code: &mut [u8]) -> Option<()> {
    let [.., 0xFF, operand @ 0xD0..=0xD7] = code else { return None };
    *operand += 0x10;
    Some(())
}

/// The same for a direct call, which is to go `distance` bytes from its end.
pub fn redirect_direct(code: &mut [u8], distance: i32) -> Option<()> {
    let [opcode @ 0xE8, operand @ ..] = code.last_chunk_mut::<5>()? else { return None };
    (*opcode, *operand) = (0xE9, distance.to_le_bytes());
    Some(())
}
