//! Lays out ops in memory.
//!
//! Ops hold absolute addresses, so a segment is generated twice: a draft finds where everything
//! goes, and then the same ops are written with the addresses known.

use std::any::TypeId;
use std::{ptr, slice};

use crate::code::{Arm, Pc, Point, Segment, Table, Word};
use crate::machine::{Callable, Handler, Op, handler};
use crate::memory::WORD;
use crate::ops::Halt;

/// What the loader knows of a type of op.
pub struct OpType {
    pub id: TypeId,
    handler: Handler,
    callable: Option<Callable>,
    bytes: usize,
    #[cfg(feature = "count-ops")]
    pub name: fn() -> &'static str,
}

impl OpType {
    const fn of<O: Op>() -> &'static Self {
        const {
            assert!(align_of::<O>() <= WORD);
            &Self {
                id: TypeId::of::<O>(),
                handler: handler::<O>,
                callable: O::CALLABLE,
                bytes: size_of::<O>(),
                #[cfg(feature = "count-ops")]
                name: std::any::type_name::<O>,
            }
        }
    }
}

/// An op that has been written.
pub struct Placed {
    pub kind: &'static OpType,
    pub at: Pc,
    /// Its successor, if that is not the next op.
    pub successor: Option<Pc>,
}

/// A position in the code, in words.
#[derive(Clone, Copy, Default)]
pub struct Offset(pub usize);

#[derive(Default)]
pub struct Assembler {
    /// Empty in the draft.
    segment: Segment,
    is_final: bool,
    code_words: usize,
    table_words: usize,
    placed: Vec<Placed>,
    /// Where each jump table starts among the tables, and its length.
    jump_tables: Vec<(usize, usize)>,
}

impl Assembler {
    /// Runs `generate` twice. It must choose the same ops each time.
    pub fn assemble(mut generate: impl FnMut(&mut Self)) -> Self {
        let mut draft = Self::default();
        generate(&mut draft);
        let mut assembler = Self { is_final: true, ..Self::default() };
        assembler.segment.words.resize(draft.code_words, Word::uninit());
        assembler.segment.tables.resize(draft.table_words, Word::uninit());
        generate(&mut assembler);
        assert_eq!(assembler.code_words, draft.code_words);
        assembler
    }

    /// Copies each handler to the jump tables that lead to its op, now that none will change.
    pub fn finish(mut self) -> Segment {
        for (start, length) in self.jump_tables {
            let first = self.segment.tables[start..].as_mut_ptr().cast::<Arm>();
            // SAFETY: `jump_table` wrote that many arms there, each with the address of an op.
            unsafe {
                let arms = slice::from_raw_parts_mut(first, length);
                arms.iter_mut().for_each(|arm| arm.handler = arm.pc.handler());
            }
        }
        self.segment
    }

    /// Whether this is the second run, whose addresses are true.
    pub fn is_final(&self) -> bool {
        self.is_final
    }

    /// Where the next op will go.
    pub fn here(&self) -> Offset {
        Offset(self.code_words)
    }

    pub fn address(&self, Offset(words): Offset) -> Pc {
        let start = self.segment.words.as_ptr().expose_provenance();
        // SAFETY: an offset is where an op goes, and the addresses of the draft are never run.
        unsafe { Pc::from_bits((start + words * WORD) as u64) }
    }

    pub fn emit<O: Op>(&mut self, op: O) {
        // SAFETY: the operands are an `O`.
        unsafe { self.place(OpType::of::<O>(), (&raw const op).cast(), op.successor()) };
    }

    /// The part of [`Self::emit`] that is the same for all its hundreds of types.
    ///
    /// # Safety
    /// `operands` must point at an op of that kind.
    #[inline(never)]
    unsafe fn place(&mut self, kind: &'static OpType, operands: *const u8, successor: Option<Pc>) {
        if self.is_final {
            self.placed.push(Placed { kind, at: self.address(self.here()), successor });
        }
        self.data(kind.handler);
        // SAFETY: the caller's promise.
        unsafe { self.write(operands, kind.bytes) };
    }

    /// Puts something that is not an op among the code.
    pub fn data<T: Copy>(&mut self, data: T) {
        // SAFETY: that is the size of the data.
        unsafe { self.write((&raw const data).cast(), size_of::<T>()) };
    }

    /// # Safety
    /// `source` must point at that many bytes.
    unsafe fn write(&mut self, source: *const u8, bytes: usize) {
        let range = self.code_words..self.code_words + bytes.div_ceil(WORD);
        self.code_words = range.end;
        if self.is_final {
            // SAFETY: the caller's promise; and the range holds them.
            unsafe { ptr::copy(source, self.segment.words[range].as_mut_ptr().cast(), bytes) }
        }
    }

    pub fn table<T: Copy>(&mut self, items: &[T]) -> Table<T> {
        const { assert!(align_of::<T>() <= WORD) };
        let range = self.table_words..self.table_words + size_of_val(items).div_ceil(WORD);
        self.table_words = range.end;
        let start = self.segment.tables.as_mut_ptr().wrapping_add(range.start).cast::<T>();
        if self.is_final {
            assert!(range.end <= self.segment.tables.len());
            // SAFETY: just checked.
            unsafe { ptr::copy(items.as_ptr(), start, items.len()) }
        }
        // SAFETY: the segment's memory never moves, and the tables of the draft are never read.
        unsafe { Table::new(start, items.len()) }
    }

    pub fn jump_table(&mut self, targets: &[Pc]) -> Table<Arm> {
        if self.is_final {
            self.jump_tables.push((self.table_words, targets.len()));
        }
        let arms: Vec<Arm> =
            targets.iter().map(|&pc| Arm { pc, handler: handler::<Halt> }).collect();
        self.table(&arms)
    }

    /// Records a point for the next op.
    pub fn point(&mut self, point: Point) {
        if self.is_final {
            self.segment.points.push(point);
        }
    }

    /// Each op that native code can call.
    pub fn callables(&self) -> Vec<(Pc, Callable)> {
        self.placed.iter().filter_map(|op| Some((op.at, op.kind.callable?))).collect()
    }

    pub fn placed(&self) -> &[Placed] {
        &self.placed
    }

    /// # Safety
    /// The handler must be fit to run the op at that index of [`Self::placed`].
    pub unsafe fn replace_handler(&mut self, index: usize, handler: Handler) {
        let start = self.address(Offset(0));
        let offset = (self.placed[index].at.to_bits() - start.to_bits()) as usize / WORD;
        // SAFETY: a word has room for a handler.
        unsafe { self.segment.words[offset].as_mut_ptr().cast::<Handler>().write(handler) }
    }
}
