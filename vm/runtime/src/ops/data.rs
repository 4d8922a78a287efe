//! Moves, globals, and the making and reading of blocks, closures and references.

use super::{Any, FieldSources, OrTrap, Reg, Source, ops, services};
use crate::FaultKind;
use crate::code::Table;
use crate::machine::{Control, Machine, Op, Step};
use crate::memory::{Header, Place};

/// Writes a place, with a barrier unless the value cannot be young.
#[inline(always)]
pub(super) fn store<S: Source>(m: &mut Machine, place: Place, source: &S) -> Step {
    let value = source.get(m);
    if S::IS_CONSTANT {
        // SAFETY: a constant is never young.
        unsafe { place.set(value) };
        Ok(Control::Next)
    } else {
        m.store(place, value)
    }
}

ops! {
    Move<S: Source> { dst: Reg, src: S } => |m| {
        Ok(m.set(*dst, src.get(m)))
    }

    GetGlobal { dst: Reg, global: Place } => |m| {
        Ok(m.set(*dst, global.get()))
    }

    SetGlobal<S: Source> { global: Place, value: S } => |m| {
        store(m, *global, value)
    }

    /// Makes a block, a reference, or a closure, whose first field is its entry.
    Make<S: FieldSources> { dst: Reg, header: Header, fields: S } => |m| {
        let mut room = m.reserve(1 + S::COUNT)?;
        // SAFETY: the words have been reserved, and the loader made the header for these fields.
        let object = unsafe {
            let object = room.open(*header);
            fields.push_to(&mut room, m);
            object
        };
        Ok(m.set(*dst, object))
    }

    /// Reads a field of a block or a closure, or what a reference holds.
    Field<S: Source> { dst: Reg, block: S, index: u32 } => |m| {
        let field = block.get(m).field(*index).or_fault(FaultKind::Field)?;
        Ok(m.set(*dst, field))
    }

    RefSet<C: Source, V: Source> { cell: C, value: V } => |m| {
        store(m, cell.get(m).as_reference().or_fault(FaultKind::Array)?, value)
    }

    SetCapture { closure: Any, index: u32, value: Any } => |m| {
        let place = closure.get(m).capture(*index).or_fault(FaultKind::Closure)?;
        store(m, place.or_fault(FaultKind::Field)?, value)
    }
}

services! {
    /// As [`Make`], with any number of fields.
    MakeLarge { dst: Reg, header: Header, fields: Table<Any> } => |state| {
        let fields = fields.items();
        // SAFETY: as for `Make`; and the fields are read after the collection.
        let object = unsafe {
            let mut room = state.reserve(1 + fields.len())?;
            let object = room.open(header);
            fields.iter().for_each(|field| room.push(field.of(state)));
            object
        };
        state.finish(dst, object)
    }
}

/// An op whose result only the next op reads, and from an accumulator. So it is not stored.
#[repr(transparent)]
pub struct Pass<O>(pub O);

// SAFETY: it has the layout of that op, and does no more. The loader has proved the rest.
unsafe impl<O: Op> Op for Pass<O> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        m.without_storing(&self.0)
    }
}

/// A run of moves between registers, one after another: each is `(dst, src)`.
pub struct Moves<const N: usize>(pub [(Reg, Reg); N]);

// SAFETY: it touches only its operands.
unsafe impl<const N: usize> Op for Moves<N> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        for (dst, src) in &self.0 {
            m.set(*dst, src.get(m));
        }
        Ok(Control::Next)
    }
}

/// Reads several fields of one block, with one check.
pub struct Fields<S, const N: usize> {
    block: S,
    /// Invariant: no index in `reads` is greater.
    last: u32,
    reads: [(Reg, u32); N],
}

impl<S, const N: usize> Fields<S, N> {
    /// Each read is a destination and an index.
    pub fn new(block: S, reads: [(Reg, u32); N]) -> Self {
        Self { block, last: reads.iter().map(|&(_, index)| index).max().unwrap_or(0), reads }
    }
}

// SAFETY: it touches only its operands.
unsafe impl<S: Source, const N: usize> Op for Fields<S, N> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let block = self.block.get(m).object_if(|it| it.field_count() > self.last as usize);
        let fields = block.or_fault(FaultKind::Field)?.fields();
        for (dst, index) in &self.reads {
            // SAFETY: by the invariant, and the check of `last`.
            m.set(*dst, unsafe { fields.get_unchecked(*index as usize) });
        }
        Ok(Control::Next)
    }
}

/// Reads the first `N` fields of a block, in order. The accumulator keeps the first or the last.
pub struct Unpack<S, const N: usize, const KEEPS_FIRST: bool> {
    pub block: S,
    pub dsts: [Reg; N],
}

// SAFETY: it touches only its operands.
unsafe impl<S: Source, const N: usize, const KEEPS_FIRST: bool> Op for Unpack<S, N, KEEPS_FIRST> {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        let fields = self.block.get(m).leading_fields(N).or_fault(FaultKind::Field)?;
        // SAFETY: what follows writes only to the stack.
        let fields = unsafe { fields.as_slice() };
        let first = fields[0];
        for (dst, field) in self.dsts.iter().zip(fields) {
            m.set(*dst, *field);
        }
        if KEEPS_FIRST {
            m.regs.acc = first;
        }
        Ok(Control::Next)
    }
}
