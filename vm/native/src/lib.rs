//! The native tier of miniml's virtual machine: it compiles hot bytecode with Cranelift, as the
//! program runs. `docs/internals/native.md` is the guide to its design.
#![allow(unsafe_code, reason = "this crate and the runtime are the places for it")]
#![cfg(all(target_arch = "x86_64", unix))]

mod compile;
mod facts;
mod heat;
mod ir;
mod link;
mod lower;
mod perf_map;
mod processor;
mod region;
mod tier;
mod worker;

pub use perf_map::PerfMap;
pub use tier::{Mode, tier};
