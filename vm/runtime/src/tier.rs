//! What a native tier must give the machine, and what the machine tells it.
//!
//! Native code stands in for ops, and keeps the same frames. Control passes into it at a *door*: a
//! head, which has an op that counts, or a return address. It may come back at any op.

pub mod layout;
mod listing;
mod tiering;

use std::time::Duration;

use miniml_bytecode::Label;

pub use self::listing::{
    Fixtures, Listing, LoadedModule, MOST_INSTRUCTIONS, MOST_REGISTERS, Site, Step,
};
pub(crate) use self::listing::{Landmark, Recorder};
pub use self::tiering::{Notice, Tiering};
use crate::machine::{Handler, handler};
pub use crate::machine::{Mishap, Sequel};
use crate::ops::Halt;

/// Of an op, of machine code or of data.
pub type Address = u64;

/// The machine gives notice of a return address after about so many returns from native code.
pub const RETURNS_PER_NOTICE: u32 = 2039;

/// A compiler of loaded functions to machine code.
///
/// # Safety
/// Its gates and its entries must do just what the ops that they stand in for would do, and must
/// stay in memory until it is dropped.
pub unsafe trait Tier: Send {
    fn gates(&self) -> Gates;

    /// How often a head is passed before the first [`Self::notice`] of it.
    fn first_patience(&mut self) -> u32;

    /// Hears that the interpreter has often come through a door. It adds to `finished` any entries
    /// that are ready, of whatever function.
    fn notice(&mut self, notice: Notice, finished: &mut Vec<Entry>) -> Patience;

    /// How many instructions it has compiled, and in what time.
    fn effort(&self) -> (u64, Duration);
}

/// The ways between the interpreter and native code.
#[derive(Clone, Copy)]
pub struct Gates {
    /// A handler for a head, which goes to the native code that the op there names.
    pub(crate) enter_at_head: Handler,
    /// The same for the op at a return address.
    pub(crate) enter_at_return: Handler,
    /// What a head names until it has native code.
    pub(crate) interpret_head: Address,
    /// The same for a return point.
    pub(crate) interpret_return: Address,
}

impl Gates {
    const NONE: Self = Self {
        enter_at_head: handler::<Halt>,
        enter_at_return: handler::<Halt>,
        interpret_head: 0,
        interpret_return: 0,
    };

    /// # Safety
    /// Each must be the address of code that does what the field of its name says.
    pub unsafe fn new(
        [enter_at_head, enter_at_return]: [Address; 2],
        [interpret_head, interpret_return]: [Address; 2],
    ) -> Self {
        // SAFETY: the caller's promise.
        let as_handler = |code| unsafe { std::mem::transmute::<usize, Handler>(code as usize) };
        let [enter_at_head, enter_at_return] = [enter_at_head, enter_at_return].map(as_handler);
        Self { enter_at_head, enter_at_return, interpret_head, interpret_return }
    }
}

/// A place in a function at which native code can be entered, by the instruction that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Door {
    Head(Label),
    Return(Label),
}

impl Door {
    pub fn index(self) -> usize {
        let (Self::Head(Label(index)) | Self::Return(Label(index))) = self;
        index as usize
    }
}

/// What a head is to do from now on.
#[derive(Clone, Copy, Debug)]
pub enum Patience {
    /// Give notice again after so many passes.
    Passes(u32),
    Enter(Address),
}

impl Patience {
    pub const ENDLESS: Self = Self::Passes(u32::MAX);
}

/// Native code that stands in for the ops from `at` on.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub at: Address,
    pub native: Address,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    Door(Door),
    /// A return address, for a frame that is still on the heap.
    Resume,
    /// A head or a return address among the machine's stubs, which only native code is to enter.
    StubHead,
    StubReturn,
}
