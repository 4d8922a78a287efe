//! The running machine: its state, how ops are dispatched, and the slow paths that they share.

mod collect;
mod dispatch;
mod registers;
mod serving;
mod state;
mod trace;

pub use dispatch::{Control, Handler, Op, Service, Step, Trap, handler, run, served};
pub use registers::{Machine, Registers};
pub use serving::Serving;
pub use state::{State, Stop};
pub use trace::Trace;
