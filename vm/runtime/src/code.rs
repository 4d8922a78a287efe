//! Loaded code, and what the machine looks up about it.
//!
//! Code is a run of *ops*. Each is the address of its handler followed by its operands, and takes a
//! whole number of words.

mod address;
mod map;
mod mask;

pub use address::{Arm, Pc, Reg, ReturnAddress, ReturnPoint, Table};
pub use map::{CodeMap, LineTable, Point, Segment, Word};
pub use mask::{Mask, Masks};
