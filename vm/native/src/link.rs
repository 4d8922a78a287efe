//! From Cranelift's output to code that can run.
//!
//! Cranelift knows only functions with one entry, which call and return. So each *transfer* of control
//! is written as a call across which nothing is live, and is made a jump here. The place after such a
//! call then expects just its results, in known registers, and so can be entered from anywhere. The
//! function's prologue never runs: the [gates](crate::processor) give it its frame.

use cranelift_codegen::ir::{ExternalName, Function};
use cranelift_codegen::{CompiledCode, FinalizedRelocTarget};
use memmap2::{Mmap, MmapMut};
use miniml_runtime::tier::Address;
use rustc_hash::FxHashMap;

use crate::ir::{REAL_CALL, Transfer};
use crate::processor::{FRAME_BYTES, redirect_direct, redirect_indirect};

/// Machine code, in pages that were writable before and are only executable now.
pub struct Code {
    pages: Mmap,
    start: usize,
    length: usize,
    /// The offset of the place after each transfer.
    ends: FxHashMap<u32, u32>,
}

/// Why there is no code.
#[derive(Debug)]
pub enum Refusal {
    /// It is too large, or not as this module needs it.
    Unsuitable,
    /// The system gives no memory that can be executed, or there is no compiler.
    Unavailable,
}

impl Code {
    /// `main` is the transfer whose end is entered most, and `turn` counts compilations.
    pub fn link(
        compiled: &CompiledCode,
        function: &Function,
        main: Transfer,
        turn: usize,
    ) -> Result<Self, Refusal> {
        if compiled.buffer.frame_layout().is_none_or(|frame| frame.frame_to_fp_offset > FRAME_BYTES)
        {
            return Err(Refusal::Unsuitable);
        }
        let mut bytes = compiled.code_buffer().to_vec();
        let ends = redirect(compiled, function, &mut bytes);
        debug_assert!(ends.is_some(), "Cranelift has written a call in an unforeseen way");
        let ends = ends.ok_or(Refusal::Unsuitable)?;
        let start = placement(bytes.len(), ends[&main.0] as usize, turn);
        let mut pages = MmapMut::map_anon(start + bytes.len()).map_err(|_| Refusal::Unavailable)?;
        pages[start..].copy_from_slice(&bytes);
        let pages = pages.make_exec().map_err(|_| Refusal::Unavailable)?;
        Ok(Self { pages, start, length: bytes.len(), ends })
    }

    pub fn start(&self) -> Address {
        (self.pages.as_ptr().addr() + self.start) as Address
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// What it takes of memory.
    pub fn footprint(&self) -> usize {
        self.pages.len().next_multiple_of(PAGE)
    }

    /// The place after a transfer, unless nothing leads to that.
    pub fn after(&self, Transfer(name): Transfer) -> Option<Address> {
        Some(self.start() + Address::from(*self.ends.get(&name)?))
    }
}

const PAGE: usize = 4096;

/// Where in its pages code starts. If all started alike, they would crowd the same sets of the cache.
fn placement(length: usize, entry: usize, turn: usize) -> usize {
    const LINE: usize = 64;
    /// Cranelift's constants are aligned to this.
    const ALIGNMENT: usize = 16;
    let padding = (LINE - entry % LINE).next_multiple_of(ALIGNMENT) % LINE;
    let spare = (padding + length).next_multiple_of(PAGE) - (padding + length);
    padding + turn * 23 % (spare / LINE + 1) * LINE
}

/// Makes jumps of the transfers, and says where each ends.
fn redirect(
    compiled: &CompiledCode,
    function: &Function,
    bytes: &mut [u8],
) -> Option<FxHashMap<u32, u32>> {
    let buffer = &compiled.buffer;

    let places = buffer.get_srclocs_sorted();
    let name_at = |end: u32| {
        let place = places[..places.partition_point(|place| place.start < end)].last()?;
        (end <= place.end && !place.loc.is_default()).then(|| place.loc.bits())
    };
    let calls = buffer.call_sites().map(|call| call.ret_addr);
    let mut ends =
        calls.map(|end| Some((name_at(end)?, end))).collect::<Option<FxHashMap<_, _>>>()?;
    ends.remove(&REAL_CALL);

    let mut targets = FxHashMap::default();
    for relocation in buffer.relocs() {
        let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = relocation.target else {
            return None;
        };
        let target = ends.get(&function.params.user_named_funcs()[name].index)?;
        targets.insert(name_at(relocation.offset + 1)?, *target);
    }
    for (name, &end) in &ends {
        let code = &mut bytes[..end as usize];
        match targets.get(name) {
            Some(target) => redirect_direct(code, target.wrapping_sub(end).cast_signed())?,
            None => redirect_indirect(code)?,
        }
    }
    Some(ends)
}
