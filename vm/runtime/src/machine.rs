//! The running machine: its state, how ops are dispatched, and the slow paths that they share.

mod bridge;
mod collect;
mod dispatch;
mod registers;
mod serving;
mod state;
mod trace;

pub use bridge::{Callable, Mishap, Sequel, callable, finish_return, go_elsewhere, report_mishap};
pub use dispatch::{Control, Handler, Op, Service, Step, Trap, handler, run, served};
pub use registers::{Machine, Registers};
pub use serving::Serving;
pub use state::{State, Stop};
pub use trace::Trace;
