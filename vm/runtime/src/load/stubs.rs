//! The code and the constants that every machine has before any module is loaded.

use miniml_bytecode::{Label, MAX_CURRIED};
use miniml_host::BuiltinException;

use super::assembler::Assembler;
use crate::code::{CodeMap, Mask, Pc, Point, Reg, ReturnAddress, ReturnPoint};
use crate::machine::Stop;
use crate::memory::{Immortal, Kind, Room, Stamp, Value, words_for_bytes};
use crate::ops::*;
use crate::tier::{Address, Tiering};

const ARITIES: usize = MAX_CURRIED as usize;

pub struct Stubs {
    /// Leaves the dispatch loop.
    pub halt: Pc,
    /// Raises the packet in the first register, from a frame that does not handle it.
    pub reraise: Pc,
    /// The return address of the bottom frame.
    pub underflow: ReturnAddress,
    /// The return address that is a barrier.
    pub barrier: ReturnAddress,
    /// The empty continuation: a return to it, or a raise, ends the run.
    pub last_frame: Value,
    apply_rest: [ReturnAddress; ARITIES],
    complete: [[Pc; ARITIES]; ARITIES],
    /// The name and the packet of each.
    exceptions: [(Value, Value); BuiltinException::ALL.len()],
}

impl Stubs {
    pub fn new(
        code: &mut CodeMap,
        immortal: &mut Immortal,
        tiering: &mut Tiering,
        is_metered: bool,
    ) -> Self {
        let exception_words = |it: &BuiltinException| words_for_bytes(it.name().len()) + 3 + 2;
        let words: usize = BuiltinException::ALL.iter().map(exception_words).sum();
        let mut room = immortal.reserve(words + Room::LAST_FRAME_WORDS);
        // SAFETY: each use of this is replaced below.
        let unknown = unsafe { ReturnAddress::new(Pc::UNKNOWN) };
        let mut stubs = Self {
            halt: Pc::UNKNOWN,
            reraise: Pc::UNKNOWN,
            underflow: unknown,
            barrier: unknown,
            last_frame: Value::UNIT,
            apply_rest: [unknown; ARITIES],
            complete: [[Pc::UNKNOWN; ARITIES]; ARITIES],
            exceptions: BuiltinException::ALL.map(|exception| {
                // SAFETY: the words were counted, and the fields are constants.
                unsafe {
                    let spelling = room.string(exception.name().as_bytes());
                    let name = room.block(Stamp::TUPLE, [spelling, Value::UNIT]);
                    (name, room.block(Stamp::TUPLE, [name]))
                }
            }),
        };
        let mut done = unknown;
        let assembler = Assembler::assemble(|assembler| {
            done = stubs.assemble_control(assembler, tiering, is_metered);
            stubs.assemble_applications(assembler, tiering);
        });
        code.add(assembler.finish());
        // SAFETY: the words were counted, and nothing is live where a stub lands in place.
        Self { last_frame: unsafe { room.last_frame(done) }, ..stubs }
    }

    /// Gives the return address of the last frame.
    fn assemble_control(
        &mut self,
        a: &mut Assembler,
        tiering: &mut Tiering,
        is_metered: bool,
    ) -> ReturnAddress {
        let native = tiering.gates.interpret_return;
        self.halt = here(a);
        a.emit(Halt {});

        let lift_and_raise = head(a, tiering);
        a.emit(LiftBarrier {});
        self.reraise = here(a);
        a.emit(Reraise { packet: Reg::FIRST });
        self.barrier = land_in_place(a, lift_and_raise, native);
        a.emit(LiftBarrier {});
        a.emit(Return { value: Reg::FIRST });

        let raise_below = head(a, tiering);
        if is_metered {
            a.emit(Toll::RaiseBelow);
        }
        a.emit(RaiseBelow {});
        self.underflow = land_in_place(a, raise_below, native);
        if is_metered {
            a.emit(Toll::Underflow);
            // A toll may lose the accumulator, which holds the result.
            a.emit(Move { dst: Reg::FIRST, src: Reg::FIRST });
        }
        a.emit(Underflow {});

        let uncaught = head(a, tiering);
        a.emit(End { stop: Stop::Uncaught });
        let done = land_in_place(a, uncaught, native);
        a.emit(End { stop: Stop::Done });
        done
    }

    fn assemble_applications(&mut self, a: &mut Assembler, tiering: &mut Tiering) {
        let native = tiering.gates.interpret_return;
        for count in 1..MAX_CURRIED {
            let (live, dst, frame) = (Mask::first(count), Reg::new(count), Reg::new(count + 1));
            let point = ReturnPoint {
                catch: None,
                packet: Reg::FIRST,
                live,
                dst,
                frame,
                resume: 0,
                native,
            };
            self.apply_rest[count as usize] = land(a, point);
            let (at, live) = (here(a), Some(Mask::first(count + 1)));
            a.point(Point { at, live, accumulated: None, catch: None, site: None.into() });
            a.emit(TailApply { closure: dst, arguments: Arguments::new(Kind::Curried, count) });
        }
        // No frame holds no arguments, but the table must have a return address there.
        self.apply_rest[0] = self.apply_rest[1];
        self.assemble_completions::<1>(a, tiering);
        self.assemble_completions::<2>(a, tiering);
        self.assemble_completions::<3>(a, tiering);
        self.assemble_completions::<4>(a, tiering);
        self.assemble_completions::<5>(a, tiering);
        self.assemble_completions::<6>(a, tiering);
        self.assemble_completions::<{ MAX_CURRIED - 1 }>(a, tiering);
    }

    fn assemble_completions<const HELD: u32>(&mut self, a: &mut Assembler, tiering: &mut Tiering) {
        for arity in HELD + 1..=MAX_CURRIED {
            self.complete[HELD as usize][arity as usize % ARITIES] = head(a, tiering);
            a.emit(Complete::<HELD> { rest: arity - HELD });
        }
    }

    /// Applies the closure in register `count` to the registers before it. It is also the return
    /// address for a frame that holds those arguments.
    #[inline(always)]
    pub fn apply_rest(&self, count: u32) -> ReturnAddress {
        self.apply_rest[count as usize % ARITIES]
    }

    /// The entry of a partial application that holds `held` of a function's `arity` arguments.
    #[inline(always)]
    pub fn complete(&self, held: u32, arity: u32) -> Pc {
        self.complete[held as usize % ARITIES][arity as usize % ARITIES]
    }

    pub fn name(&self, exception: BuiltinException) -> Value {
        self.exceptions[exception as usize].0
    }

    pub fn packet(&self, exception: BuiltinException) -> Value {
        self.exceptions[exception as usize].1
    }
}

fn here(assembler: &Assembler) -> Pc {
    assembler.address(assembler.here())
}

/// Starts the entry of a closure, or a handler. Native code takes any of those for a head.
fn head(assembler: &mut Assembler, tiering: &mut Tiering) -> Pc {
    let start = here(assembler);
    if let Some(count) = tiering.count(Label(0)).filter(|_| tiering.is_on()) {
        assembler.emit(count);
    }
    start
}

/// Makes the next op a return address that pops nothing: a result or a packet arrives in the first
/// register of the frame that gave it.
fn land_in_place(assembler: &mut Assembler, catch: Pc, native: Address) -> ReturnAddress {
    let (first, live) = (Reg::FIRST, Mask::first(0));
    let point = ReturnPoint {
        catch: Some(catch),
        packet: first,
        live,
        dst: first,
        frame: first,
        resume: 0,
        native,
    };
    land(assembler, point)
}

/// Makes the next op a return address.
fn land(assembler: &mut Assembler, point: ReturnPoint) -> ReturnAddress {
    assembler.data(point);
    // SAFETY: the return point has just been written.
    unsafe { ReturnAddress::new(here(assembler)) }
}
