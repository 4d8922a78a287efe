//! The loader: verified bytecode to ops.
//!
//! It links constants, globals and host functions, selects ops for each function's instructions,
//! and fuses common sequences of them. The file format knows nothing of any of this.

mod assembler;
mod fuse;
mod link;
mod select;
mod sequences;
mod stubs;
mod tolls;
mod translate;

use cranelift_entity::PrimaryMap;
use miniml_bytecode::{FunctionId, Label, Verified};
use rustc_hash::FxHashMap;

use self::assembler::{Assembler, Offset};
pub use self::link::{Links, closure_stamp};
pub use self::stubs::Stubs;
use self::translate::{Addresses, Translator};
use crate::code::{LineTable, Pc};
use crate::machine::State;
use crate::memory::Place;
use crate::tier::{Fixtures, LoadedModule, Recorder};

/// Why a verified module cannot be loaded into this machine.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    #[error("the bytecode needs the host function `{}`, which does not exist", .0.escape_debug())]
    UnknownHost(String),
    #[error(
        "the bytecode gives {given} arguments to the host function `{name}`, which takes {arity}"
    )]
    HostArity { name: String, arity: usize, given: usize },
    #[error("the bytecode needs the exception `{}`, which is not built in", .0.escape_debug())]
    UnknownException(String),
    #[error("there is not enough memory to load the bytecode")]
    OutOfMemory,
}

/// The address of an instruction.
pub type Start = (Pc, FunctionId, Label);

/// What the units of one machine share.
#[derive(Default)]
pub struct Loader {
    pub shared_globals: FxHashMap<u32, Place>,
}

impl Loader {
    /// Gives the address of the module's first function.
    pub fn load(&mut self, state: &mut State, verified: &Verified) -> Result<Pc, LoadError> {
        self.translate(state, verified, None)
    }

    /// Loads the module with a pause before each instruction, and gives the address of each.
    pub fn load_paused(
        &mut self,
        state: &mut State,
        verified: &Verified,
    ) -> Result<Vec<Start>, LoadError> {
        let mut starts = Vec::new();
        self.translate(state, verified, Some(&mut starts)).and(Ok(starts))
    }

    fn translate(
        &mut self,
        state: &mut State,
        verified: &Verified,
        pauses: Option<&mut Vec<Start>>,
    ) -> Result<Pc, LoadError> {
        let module = verified.module();
        let largest = module.functions.keys().map(|id| verified.layout(id).frame_size).max();
        if !state.stack.admit_frames(largest.unwrap_or(0) as usize) {
            return Err(LoadError::OutOfMemory);
        }
        let links = Links::new(module, state, &mut self.shared_globals)?;

        if let Some(profiler) = &mut state.profiler {
            profiler.admit(module);
        }
        let mut addresses = Addresses::new(module);
        // Native code neither pauses nor keeps accounts.
        let is_compilable = state.tiering.is_on() && pauses.is_none() && state.profiler.is_none();
        let mut landmarks = PrimaryMap::new();
        let mut assembler = Assembler::assemble(|assembler| {
            let is_recorded = is_compilable && assembler.is_final();
            let translate = |function| {
                Translator::new(verified, function, &links, &mut addresses, assembler, state)
                    .run(pauses.is_some(), is_recorded)
            };
            landmarks = module.functions.keys().map(translate).collect();
        });
        fuse::fuse(&mut assembler);
        #[cfg(feature = "count-ops")]
        state.counts.watch(fuse::outline(&assembler));
        // SAFETY: those are the entries of the module's functions.
        unsafe {
            links.set_entries(module, |function| assembler.address(addresses.entry(function)));
        }

        if let Some(starts) = pauses {
            for (function, offsets) in &addresses.0 {
                let start = |(index, &offset)| (assembler.address(offset), function, Label(index));
                starts.extend((0..).zip(offsets).map(start));
            }
        }

        let entry_of = |function| assembler.address(addresses.entry(function));
        if is_compilable {
            let recorded = Recorder { landmarks, callables: assembler.callables() };
            let [start, end] =
                [Offset(0), assembler.here()].map(|it| assembler.address(it).to_bits());
            let machine = Fixtures::of(state);
            let loaded =
                LoadedModule::new(verified, &links, entry_of, recorded, start..end, machine);
            state.tiering.admit(loaded);
        }
        let functions: Vec<_> =
            module.functions.iter().map(|(id, it)| (entry_of(id), it.name.clone())).collect();
        let entry = functions[0].0;
        let mut segment = assembler.finish();
        segment.functions = functions;
        segment.lines = LineTable { sites: module.sites.clone(), names: module.names.clone() };
        state.code.add(segment);
        Ok(entry)
    }
}
