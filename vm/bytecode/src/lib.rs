//! The instruction set and `.mbc` file format of miniml.
//!
//! A compiler builds a [`Module`]; [`Module::to_bytes`] and [`Module::from_bytes`] take it to a
//! file and back; [`Module::verify`] turns it into a [`Verified`], the only thing that a machine
//! loads.
//!
//! ```
//! use miniml_bytecode::{Convention, Function, Instruction, Module, Operand};
//!
//! let mut module = Module::default();
//! module.functions.push(Function {
//!     name: "main".to_owned(),
//!     parameters: 0,
//!     convention: Convention::Direct,
//!     captures: 0,
//!     code: vec![Instruction::Return { value: Operand::Int(0) }],
//!     handlers: Vec::new(),
//!     lines: Vec::new(),
//! });
//! let verified = Module::from_bytes(&module.to_bytes())?.verify()?;
//! assert_eq!(verified.module(), &module);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod archive;
mod disassemble;
mod file;
mod instruction;
mod mention;
mod module;
mod operand;
mod table;
mod verify;

pub use archive::Archive;
pub use disassemble::Disassembly;
pub use file::{DecodeError, FORMAT_VERSION, MAGIC, is_bytecode};
pub use instruction::{Description, Effects, Flow, INSTRUCTIONS, Instruction};
pub use mention::Mention;
pub use module::*;
pub use operand::*;
pub use verify::{Layout, Place, RegisterSet, Safepoint, Verified, VerifyError, Violation};
