//! The verifier: [`Module`] to [`Verified`].
//!
//! It proves that
//! - every id, label, tag and integer is in range, and no function runs off its end;
//! - calls and closures agree with the functions that they name, and arities are within limits;
//! - handlers and lines are in order, and constants and sites refer only to earlier ones;
//! - what a function returns, by a tail call too, is what its callers wait for;
//! - no register is read before it is written, or in another representation than it was written
//!   in, and none from a window's base up is live across the call.
//!
//! It knows no types. Whether a value is a block, a closure or a string is checked as it is used.

mod blocks;
mod error;
mod liveness;
mod registers;
mod structure;

use cranelift_entity::PrimaryMap;

pub use self::error::{Place, VerifyError, Violation};
pub(crate) use self::liveness::everywhere as live_everywhere;
use self::liveness::{Budget, Findings};
pub use self::registers::RegisterSet;
use crate::{FunctionId, Label, Module};

/// A module that has passed the verifier, and what the verifier learnt about it.
#[derive(Clone, Debug)]
pub struct Verified {
    module: Module,
    layouts: PrimaryMap<FunctionId, Layout>,
}

/// How a function uses its frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The function names no register from this one up.
    pub frame_size: u32,
    /// One for each instruction that [may collect](crate::Effects::may_collect), in order.
    pub safepoints: Vec<Safepoint>,
    /// For each instruction, whether it has a result that only the next one may read, and that one
    /// cannot collect.
    pub is_fleeting: Vec<bool>,
}

/// The live registers at an instruction where the collector may run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Safepoint {
    pub at: Label,
    /// As the instruction starts.
    pub before: RegisterSet,
    /// For a call, while the callee runs; otherwise empty.
    pub during: RegisterSet,
}

impl Verified {
    pub fn module(&self) -> &Module {
        &self.module
    }

    pub fn into_module(self) -> Module {
        self.module
    }

    pub fn layout(&self, function: FunctionId) -> &Layout {
        &self.layouts[function]
    }

    /// The live registers as each instruction of `function` starts. It is worked out on demand.
    pub fn live_registers(&self, function: FunctionId) -> Vec<RegisterSet> {
        live_everywhere(&self.module, function, &self.module.functions[function])
    }
}

impl Module {
    pub fn verify(self) -> Result<Verified, VerifyError> {
        structure::check_tables(&self)?;
        let mut budget = Budget::for_module(&self);
        let mut layouts = PrimaryMap::with_capacity(self.functions.len());
        for (id, function) in &self.functions {
            let layout = structure::check_function(&self, id).and_then(|frame_size| {
                let Findings { safepoints, is_fleeting } = liveness::check(&self, id, &mut budget)?;
                Ok(Layout { frame_size, safepoints, is_fleeting })
            });
            layouts.push(layout.map_err(|(at, violation)| VerifyError {
                place: Place::Function { id, name: function.name.clone(), at },
                violation,
            })?);
        }
        Ok(Verified { module: self, layouts })
    }
}
