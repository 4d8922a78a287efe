//! The application of closures.
//!
//! As a rule a closure takes just the arguments that it is given. Where one has been seen not to, the
//! commonest adaptations are compiled too, each just as the op does it; and the rest are left to the op.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, Value};
use miniml_bytecode::{Def, MAX_CURRIED, Operand, Window};
use miniml_runtime::tier::layout::{ADAPTATION_WORDS, Kind, Stamp, TAG_MASK, WORD};
use miniml_runtime::tier::{Address, EntryKind};

use super::call::{Callee, IN_REGISTERS};
use super::frame::{Frame, Held, offset};
use super::object::FIELDS;
use super::{Lowering, Shared, WayIn};
use crate::ir::Target;
use crate::processor::{self, CARRIED};

/// No adaptation is compiled that makes, spreads, lacks or defers more arguments than this.
const MOST_ADAPTED: u32 = 3;

#[derive(Clone, Copy)]
pub struct Application {
    pub convention: Kind,
    /// The register of the first argument, and their number.
    first: u32,
    count: u32,
    /// Absent in a tail call.
    dst: Option<u32>,
}

impl Application {
    pub fn call(convention: Kind, Def(dst): Def, Window { base, count }: Window) -> Self {
        Self { convention, first: base + 1, count, dst: Some(dst) }
    }

    pub fn tail(convention: Kind, count: u32) -> Self {
        Self { convention, first: 0, count, dst: None }
    }
}

impl Lowering<'_> {
    pub(super) fn apply(&mut self, operand: Operand, application: Application) {
        let Application { convention, first, count, dst } = application;
        let (closure, exit) = (self.value(operand), self.exit());
        let mut mismatch = exit;
        if self.is_thorough() {
            mismatch = self.ir.next_block();
            self.aside(mismatch, |this| this.adapt(closure, application));
        }
        self.jump_unless_stamp(operand, closure, Stamp::new(convention, count), mismatch);
        match dst {
            Some(_) => self.call(Callee::Closure(closure), Window { base: first - 1, count }),
            None => self.go_into(Callee::Closure(closure), 0, count),
        }
    }

    fn adapt(&mut self, closure: Value, application: Application) {
        let is_immediate = self.ir.test(closure, TAG_MASK);
        self.exit_if(is_immediate);
        self.check_stack();
        self.check_room(ADAPTATION_WORDS);
        let stamp = self.ir.load_half(closure, 0);
        let case = |this: &mut Self, kind, arity, body: &dyn Fn(&mut Self)| {
            let block = this.ir.next_block();
            this.aside(block, body);
            let is_case =
                this.ir.compare(stamp, IntCC::Equal, i64::from(Stamp::new(kind, arity).bits()));
            this.ir.jump_if(is_case, block, &[]);
        };

        let count = application.count;
        if application.convention == Kind::Tupled {
            if count <= MOST_ADAPTED {
                case(self, Kind::Curried, 1, &|this| this.pass_tuple(closure, application));
            }
        } else if count <= MOST_ADAPTED + 1 {
            for now in 1..count {
                case(self, Kind::Curried, now, &|this| this.defer(closure, application, now));
            }
            for width in (2..=MOST_ADAPTED).filter(|_| count == 1) {
                case(self, Kind::Tupled, width, &|this| this.spread(closure, application, width));
            }
            for arity in count + 1..=MAX_CURRIED.min(count + MOST_ADAPTED) {
                case(self, Kind::Curried, arity, &|this| this.hold(closure, application, arity));
            }
        }
        let exit = self.exit();
        self.ir.jump(exit, &[]);
    }

    fn arguments(&mut self, Application { first, count, .. }: Application) -> Vec<Value> {
        (first..first + count).map(|register| self.bits(register)).collect()
    }

    /// Goes to a closure with these arguments, in a frame that starts at register `first`.
    fn enter_with(&mut self, closure: Value, first: u32, arguments: &[Value]) {
        (first..).zip(arguments).for_each(|(register, &argument)| self.set(register, argument));
        self.go_into(Callee::Closure(closure), first, arguments.len() as u32);
    }

    fn suspend_for(&mut self, application: Application) {
        if application.dst.is_some() {
            self.suspend();
        }
    }

    /// The closure takes one argument, and is given the fields of a tuple.
    fn pass_tuple(&mut self, closure: Value, application: Application) {
        let fields = self.arguments(application);
        let tuple = self.new_object(Stamp::TUPLE, &fields);
        self.suspend_for(application);
        self.enter_with(closure, application.first, &[tuple]);
    }

    /// The closure takes the fields of a tuple, and is given the tuple.
    fn spread(&mut self, closure: Value, application: Application, width: u32) {
        let (tuple, exit) = (self.bits(application.first), self.exit());
        let fields = self.leading_fields(tuple, width, exit);
        self.suspend_for(application);
        self.enter_with(closure, application.first, &fields);
    }

    /// The first fields of a value. It goes to `otherwise` if there are not so many.
    fn leading_fields(&mut self, value: Value, count: u32, otherwise: Block) -> Vec<Value> {
        let is_immediate = self.ir.test(value, TAG_MASK);
        self.ir.jump_if(is_immediate, otherwise, &[]);
        let found = self.field_count(value);
        let is_short = self.ir.compare(found, IntCC::UnsignedLessThan, i64::from(count));
        self.ir.jump_if(is_short, otherwise, &[]);
        (0..count).map(|index| self.ir.load(I64, value, FIELDS + offset(index))).collect()
    }

    /// The closure takes more arguments than it is given, so the result is a partial application.
    fn hold(&mut self, closure: Value, application: Application, arity: u32) {
        let (held, rest) = (application.count, arity - application.count);
        self.shared(Shared::Complete { held, rest }, false, |this, block| {
            this.complete(block, held, rest)
        });
        let entry = self.listing.machine().complete[held as usize][rest as usize];
        let fields =
            [vec![self.ir.address(entry | 1), closure], self.arguments(application)].concat();
        let partial = self.new_object(Stamp::new(Kind::Curried, rest), &fields);
        match application.dst {
            Some(dst) => {
                self.set(dst, partial);
                self.go_to(self.index + 1);
            }
            None => self.return_value(partial),
        }
    }

    /// The closure takes fewer, so the others wait in a frame that applies its result to them.
    fn defer(&mut self, closure: Value, application: Application, now: u32) {
        let (later, arguments) = (application.count - now, self.arguments(application));
        self.shared(Shared::ApplyRest(later), false, |this, block| this.apply_rest(block, later));
        self.suspend_for(application);
        let return_address = self.ir.address(self.listing.machine().apply_rest[later as usize]);
        let (arguments, waiting) = arguments.split_at(now as usize);
        for (register, &word) in (application.first..).zip(waiting.iter().chain([&return_address]))
        {
            self.ir.store(word, self.frame.fp, offset(register));
        }
        self.enter_with(closure, application.first + later + 1, arguments);
    }

    /// Starts the code that stands in for a stub. Gives what is carried to it, and a block that passes
    /// that on to the stub's ops.
    pub(super) fn open_stub(
        &mut self,
        block: Block,
        at: Address,
        kind: EntryKind,
    ) -> ([Value; CARRIED], Block) {
        let transfer = self.ir.new_transfer();
        self.openings.push(block);
        self.ways_in.push(WayIn { at, kind, transfer });
        let carried = self.ir.transfer(transfer, Target::Own(transfer), &[]);
        self.frame = Frame::new(carried[1], carried[2]);
        let decline = self.ir.cold_block();
        self.aside(decline, |this| {
            let (gate, count) = match kind {
                EntryKind::StubHead => (processor::interpreted_head(), CARRIED),
                _ => (processor::interpreted_return(), 4),
            };
            let gate = this.ir.address(gate);
            this.ir.final_transfer(Target::Address(gate), &carried[..count]);
        });
        (carried, decline)
    }

    fn jump_unless_curried(&mut self, value: Value, arity: u32, to: Block) {
        let is_immediate = self.ir.test(value, TAG_MASK);
        self.ir.jump_if(is_immediate, to, &[]);
        let stamp = self.ir.load_half(value, 0);
        let differs = self.ir.compare(
            stamp,
            IntCC::NotEqual,
            i64::from(Stamp::new(Kind::Curried, arity).bits()),
        );
        self.ir.jump_if(differs, to, &[]);
    }

    /// The entry of a partial application.
    fn complete(&mut self, block: Block, held: u32, rest: u32) {
        let at = self.listing.machine().complete[held as usize][rest as usize];
        let ([_, _, _, first @ ..], decline) = self.open_stub(block, at, EntryKind::StubHead);
        (0..IN_REGISTERS)
            .zip(first)
            .for_each(|(register, value)| self.frame.hold(Held::new(register, value)));
        let partial = self.bits(rest);
        let mut arguments = self.leading_fields(partial, 2 + held, decline).split_off(1);
        let closure = arguments.remove(0);
        // Altered bytecode may have replaced it.
        self.jump_unless_curried(closure, held + rest, decline);
        arguments.extend((0..rest).map(|register| self.bits(register)));
        self.enter_with(closure, 0, &arguments);
    }

    /// What a frame of deferred arguments is returned to.
    fn apply_rest(&mut self, block: Block, count: u32) {
        let at = self.listing.machine().apply_rest[count as usize];
        let ([_, callee, _, closure, ..], decline) =
            self.open_stub(block, at, EntryKind::StubReturn);
        self.jump_unless_curried(closure, count, decline);
        self.frame.fp = self.ir.add(callee, -i64::from(count + 1) * WORD as i64);
        self.go_into(Callee::Closure(closure), 0, count);
    }
}
