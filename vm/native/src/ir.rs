//! Writes Cranelift's intermediate form, tersely. It knows nothing of ML.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I32, I64};
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, ExtFuncData, ExternalName, FuncRef, Function, Inst, InstBuilder,
    InstructionData, JumpTableData, MemFlagsData, Opcode, SigRef, Signature, SourceLoc, TrapCode,
    Type, UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;
use miniml_runtime::tier::Address;
use smallvec::SmallVec;

use crate::processor::{CARRIED, RESULT_OF_ARGUMENT, TRANSFER_CONVENTION};

/// The words of a transfer before this one stay in their registers, and need no copy.
const FIRST_COPIED: usize = 3;

/// An operand: a value, or a constant that is made where it is used.
pub trait Input: Copy {
    fn value(self, ir: &mut Ir, of_type: Type) -> Value;

    fn constant(self) -> Option<i64> {
        None
    }
}

impl Input for Value {
    fn value(self, _: &mut Ir, _: Type) -> Value {
        self
    }
}

impl Input for i64 {
    fn constant(self) -> Option<i64> {
        Some(self)
    }

    fn value(self, ir: &mut Ir, of_type: Type) -> Value {
        ir.cursor.ins().iconst(of_type, self & (u64::MAX >> (64 - of_type.bits())) as i64)
    }
}

/// Where a transfer goes.
#[derive(Clone, Copy)]
pub enum Target {
    Address(Value),
    /// Where the given transfer comes back to. It has been written before or will be.
    Own(Transfer),
}

/// Names a transfer, and the place just after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transfer(pub u32);

/// Each call has a transfer's name for its place in the source, or else this: it is to stay a call.
pub const REAL_CALL: u32 = 0;

pub struct Ir<'f> {
    pub cursor: FuncCursor<'f>,
    transfers: u32,
    signatures: Vec<(Signature, SigRef)>,
}

macro_rules! operators {
    ($($name:ident $instruction:ident)*) => {$(
        pub fn $name(&mut self, a: Value, b: impl Input) -> Value {
            let b = b.value(self, self.type_of(a));
            self.cursor.ins().$instruction(a, b)
        }
    )*};
}

impl<'f> Ir<'f> {
    pub fn new(function: &'f mut Function) -> Self {
        // Places are kept as distances from this one, and -1 would read as none.
        function.params.ensure_base_srcloc(SourceLoc::new(REAL_CALL));
        Self { cursor: FuncCursor::new(function), transfers: REAL_CALL, signatures: Vec::new() }
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    pub fn int(&mut self, number: i64) -> Value {
        number.value(self, I64)
    }

    pub fn address(&mut self, address: Address) -> Value {
        self.int(address.cast_signed())
    }

    /// Two constants in a row become one, which Cranelift's choice of addresses would not see to.
    pub fn add(&mut self, a: Value, b: impl Input) -> Value {
        if let Some(second) = b.constant()
            && let Some(&InstructionData::Binary { opcode: Opcode::Iadd, args: [base, first] }) =
                self.definition(a)
            && let Some(InstructionData::UnaryImm { imm: first, .. }) = self.definition(first)
            && first.bits() != 0
        {
            return self.add(base, first.bits().wrapping_add(second));
        }
        let b = b.value(self, I64);
        self.cursor.ins().iadd(a, b)
    }

    fn definition(&self, value: Value) -> Option<&InstructionData> {
        let dfg = &self.cursor.func.dfg;
        Some(&dfg.insts[dfg.value_def(value).inst()?])
    }

    operators! {
        sub isub  mul imul  and band  or bor  xor bxor
        shift_left ishl  shift_right ushr  shift_signed sshr  rotate_left rotl  rotate_right rotr
    }

    pub fn compare(&mut self, a: Value, relation: IntCC, b: impl Input) -> Value {
        let b = b.value(self, self.type_of(a));
        self.cursor.ins().icmp(relation, a, b)
    }

    /// Not zero if the word has any of these bits, which are in its low byte.
    pub fn test(&mut self, word: Value, bits: u64) -> Value {
        let byte = self.cursor.ins().ireduce(I8, word);
        self.and(byte, bits as i64)
    }

    pub fn select(&mut self, condition: Value, yes: impl Input, no: impl Input) -> Value {
        let (yes, no) = (yes.value(self, I64), no.value(self, I64));
        self.cursor.ins().select(condition, yes, no)
    }

    pub fn widen(&mut self, narrow: Value) -> Value {
        self.cursor.ins().uextend(I64, narrow)
    }

    /// The same bits as a word or as a real.
    pub fn cast(&mut self, value: Value, to: Type) -> Value {
        if self.type_of(value) == to {
            return value;
        }
        self.cursor.ins().bitcast(to, MemFlagsData::new(), value)
    }

    pub fn load(&mut self, of_type: Type, base: Value, offset: i32) -> Value {
        self.cursor.ins().load(of_type, MemFlagsData::trusted(), base, offset)
    }

    /// Loads 32 bits, as a word.
    pub fn load_half(&mut self, base: Value, offset: i32) -> Value {
        self.cursor.ins().uload32(MemFlagsData::trusted(), base, offset)
    }

    pub fn store(&mut self, value: impl Input, base: Value, offset: i32) {
        let value = value.value(self, I64);
        self.cursor.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    /// The address of the machine's state, which stays in a register of its own.
    pub fn state(&mut self) -> Value {
        self.cursor.ins().get_pinned_reg(I64)
    }

    pub fn load_state(&mut self, offset: i32) -> Value {
        let state = self.state();
        self.load(I64, state, offset)
    }

    pub fn store_state(&mut self, value: impl Input, offset: i32) {
        let state = self.state();
        self.store(value, state, offset);
    }

    pub fn block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        block
    }

    /// A block that is put out of the way.
    pub fn cold_block(&mut self) -> Block {
        let block = self.block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    /// A block that is as cold as the current one.
    pub fn next_block(&mut self) -> Block {
        if self.is_cold(self.current()) { self.cold_block() } else { self.block() }
    }

    pub fn is_cold(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    pub fn parameter(&mut self, block: Block, of_type: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, of_type)
    }

    pub fn current(&self) -> Block {
        self.cursor.current_block().expect("a block has been entered")
    }

    /// Goes on writing at the end of `block`.
    pub fn enter(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub fn jump(&mut self, to: Block, arguments: &[Value]) {
        self.cursor.ins().jump(to, &block_arguments(arguments));
    }

    /// Goes to `to` if the condition is not zero, and else on in a new block.
    pub fn jump_if(&mut self, condition: Value, to: Block, arguments: &[Value]) {
        let next = self.next_block();
        self.cursor.ins().brif(condition, to, &block_arguments(arguments), next, &[]);
        self.enter(next);
    }

    /// Goes to `targets[index]`, or to `otherwise` if there is none. The index has 32 bits.
    pub fn jump_by_table(&mut self, index: Value, targets: &[Block], otherwise: Block) {
        debug_assert_eq!(self.type_of(index), I32);
        let dfg = &mut self.cursor.func.dfg;
        let calls: Vec<_> = targets.iter().map(|&block| dfg.block_call(block, &[])).collect();
        let table = JumpTableData::new(dfg.block_call(otherwise, &[]), &calls);
        let table = self.cursor.func.create_jump_table(table);
        self.cursor.ins().br_table(index, table);
    }

    /// Ends a block whose end control never reaches. Cranelift takes one that ends in a trap for cold.
    pub fn unreachable(&mut self) {
        if !self.is_cold(self.current()) {
            let end = self.cold_block();
            self.jump(end, &[]);
            self.enter(end);
        }
        self.cursor.ins().trap(TrapCode::unwrap_user(1));
    }

    fn signature(&mut self, convention: CallConv, arguments: &[Value], results: &[Type]) -> SigRef {
        let signature = Signature {
            params: arguments.iter().map(|&it| AbiParam::new(self.type_of(it))).collect(),
            returns: results.iter().copied().map(AbiParam::new).collect(),
            call_conv: convention,
        };
        if let Some(&(_, known)) = self.signatures.iter().find(|it| it.0 == signature) {
            return known;
        }
        let new = self.cursor.func.import_signature(signature.clone());
        self.signatures.push((signature, new));
        new
    }

    /// Calls a function of the runtime, which has the convention of C.
    pub fn call(&mut self, function: Address, arguments: &[Value], result: Type) -> Value {
        debug_assert!(result == I64 || result == F64);
        let signature = self.signature(CallConv::SystemV, arguments, &[result]);
        let function = self.address(function);
        let call = self.cursor.ins().call_indirect(signature, function, arguments);
        self.cursor.func.set_srcloc(call, SourceLoc::new(REAL_CALL));
        self.cursor.func.dfg.first_result(call)
    }

    /// A name for a transfer that is yet to be written.
    pub fn new_transfer(&mut self) -> Transfer {
        self.transfers += 1;
        Transfer(self.transfers)
    }

    /// Writes a call that [linking](crate::link) will turn into a jump. It gives what the argument
    /// registers hold when some other transfer comes to the place after it. No other value may be used
    /// from there on.
    pub fn transfer(
        &mut self,
        name: Transfer,
        target: Target,
        arguments: &[Value],
    ) -> [Value; CARRIED] {
        let results = [I64; CARRIED + 1];
        let call = self.jump_as_call(name, target, arguments, &results);
        let mut carried =
            RESULT_OF_ARGUMENT.map(|result| self.cursor.func.dfg.inst_results(call)[result]);
        carried[FIRST_COPIED..].iter_mut().for_each(|value| *value = self.copy(*value));
        carried
    }

    /// A value that is tied to one register at both of its ends is cut into many pieces by Cranelift's
    /// allocator, with a move between each. A copy at each end prevents that.
    pub fn copy(&mut self, value: Value) -> Value {
        let opcode = self.definition(value).map(InstructionData::opcode);
        if self.type_of(value) != I64 || matches!(opcode, Some(Opcode::Load | Opcode::Iconst)) {
            return value;
        }
        let zero = self.int(0);
        self.add(value, zero)
    }

    /// A transfer to whose end nothing comes.
    pub fn final_transfer(&mut self, target: Target, arguments: &[Value]) {
        let name = self.new_transfer();
        self.jump_as_call(name, target, arguments, &[]);
        self.unreachable();
    }

    fn jump_as_call(
        &mut self,
        name: Transfer,
        target: Target,
        arguments: &[Value],
        results: &[Type],
    ) -> Inst {
        let signature = self.signature(TRANSFER_CONVENTION, arguments, results);
        let mut arguments = arguments.to_vec();
        // On a cold path, the frame and the allocation pointer must not disturb their hot uses either.
        let first = if self.is_cold(self.current()) { 1 } else { FIRST_COPIED };
        arguments.iter_mut().skip(first).for_each(|value| *value = self.copy(*value));
        let call = match target {
            Target::Address(address) => {
                self.cursor.ins().call_indirect(signature, address, &arguments)
            }
            Target::Own(to) => {
                let callee = self.own_function(to, signature);
                self.cursor.ins().call(callee, &arguments)
            }
        };
        self.cursor.func.set_srcloc(call, SourceLoc::new(name.0));
        call
    }

    fn own_function(&mut self, Transfer(index): Transfer, signature: SigRef) -> FuncRef {
        let function = &mut self.cursor.func;
        let name = function.declare_imported_user_function(UserExternalName::new(0, index));
        let name = ExternalName::user(name);
        function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
    }
}

fn block_arguments(values: &[Value]) -> SmallVec<[BlockArg; 8]> {
    values.iter().copied().map(BlockArg::Value).collect()
}
