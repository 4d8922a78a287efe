//! Values, and the memory that they live in: the heap, its collectors, and the stack.

mod buffer;
mod build;
mod check;
mod frame;
mod heap;
mod immortal;
mod items;
mod major;
mod minor;
mod object;
mod place;
mod remembered;
mod roots;
mod sizing;
mod slot;
mod stack;
mod value;
mod weak;

pub use buffer::SPARE_WORDS;
pub use build::{Integer, Room, words_for_bytes};
pub use frame::Frame;
pub use heap::{Heap, HeapFull};
pub use immortal::Immortal;
pub use items::Items;
pub use object::{Continuation, Header, Kind, Object, Stamp};
pub use place::{Mutable, Place};
pub use roots::Roots;
pub use slot::{Slot, WORD};
pub use stack::Stack;
pub use value::{REAL_BIAS, REAL_ROTATION, REAL_TAG, TAG_MASK, Value};
pub use weak::Weak;
