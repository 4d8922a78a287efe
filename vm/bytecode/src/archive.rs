//! A verified module's functions, packed small, for whoever needs a few of them again later.

use cranelift_entity::PrimaryMap;

use crate::verify::live_everywhere;
use crate::{Function, FunctionId, Module, RegisterSet, Verified, file};

/// Invariant: holds the functions and the signatures of a module that has passed the verifier.
#[derive(Debug)]
pub struct Archive {
    /// Has only the signatures.
    outline: Module,
    bytes: Vec<u8>,
    starts: PrimaryMap<FunctionId, usize>,
}

impl Verified {
    pub fn archive(&self) -> Archive {
        let module = self.module();
        let (bytes, starts) = file::pack(module.functions.values());
        let outline = Module { signatures: module.signatures.clone(), ..Module::default() };
        Archive { outline, bytes, starts: starts.into() }
    }
}

impl Archive {
    /// The module with nothing but its signatures.
    pub fn outline(&self) -> &Module {
        &self.outline
    }

    /// A function without its lines, and the live registers as each of its instructions starts.
    pub fn restore(&self, id: FunctionId) -> (Function, Vec<RegisterSet>) {
        let function = file::unpack(&self.bytes[self.starts[id]..]);
        let live = live_everywhere(&self.outline, id, &function);
        (function, live)
    }
}
