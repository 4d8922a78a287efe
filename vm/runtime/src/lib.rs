//! The virtual machine of miniml: it loads verified bytecode and runs it. `docs/internals/machine.md` is the
//! guide to its design.
//!
//! ```
//! use miniml_bytecode::{Convention, Def, Function, Instruction, Module, Operand};
//! use miniml_runtime::{Options, Outcome, Vm};
//!
//! let mut module = Module::default();
//! module.functions.push(Function {
//!     name: "main".to_owned(),
//!     parameters: 0,
//!     convention: Convention::Direct,
//!     captures: 0,
//!     code: vec![
//!         Instruction::Div { dst: Def(0), a: Operand::Int(1), b: Operand::Int(0) },
//!         Instruction::Return { value: Operand::Register(0) },
//!     ],
//!     handlers: Vec::new(),
//!     lines: Vec::new(),
//! });
//! let host = miniml_host::Host::new(miniml_host::Options::captured());
//! let mut vm = Vm::new(Options::default(), host);
//! let unit = vm.load(&module.verify()?)?;
//! assert!(matches!(vm.run(unit), Outcome::Uncaught(exception) if exception.name == "Div"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Safety
//!
//! The public interface is safe whatever the bytecode. Inside, each rule that the compiler cannot
//! check is the invariant of a type, or the contract of something marked `unsafe`:
//!
//! | Rule | Where it is stated |
//! | --- | --- |
//! | An op's operands are those of a verified instruction | `load`, which takes only a `Verified`. Nothing else can emit an op |
//! | An op uses only the registers that the verifier has checked for it | `unsafe trait Op`. Nothing else is lent a `Machine` or a `Serving` |
//! | No `Value`, nor any view of an object, is held across a collection | Each function that may collect |
//! | A `Slot` or a `Frame` is only an address | Each function that reads or writes through one |
//! | A young pointer is stored through the write barrier | `Place`, the only thing that safe code can store to |
//! | An object is whole before it is used | The methods of `Room` that start one |
//! | A return point lies before a return address | `ReturnAddress` |

#![allow(unsafe_code, reason = "this crate and the native tier are the places for it")]

mod code;
#[cfg(feature = "count-ops")]
mod counts;
mod hint;
mod limit;
mod load;
mod machine;
mod memory;
mod ops;
mod outcome;
mod profile;
#[cfg(target_os = "linux")]
mod raw_calls;
mod stats;
#[doc(hidden)]
pub mod tier;
mod vm;

#[cfg(feature = "count-ops")]
#[doc(hidden)]
pub use counts::OpCount;
pub use limit::{default_max_heap, return_freed_memory, share_one_arena, trim_allocator};
pub use load::LoadError;
pub use outcome::{Fault, FaultKind, Location, Outcome, TraceEntry, Uncaught};
pub use profile::{FunctionCost, Profile};
#[cfg(target_os = "linux")]
pub use raw_calls::own_process;
pub use stats::Stats;
#[doc(hidden)]
pub use vm::{Activation, Paused};
pub use vm::{Options, Unit, Vm};
