//! Standard ML for Rust programs: a compiler and a fast virtual machine behind a small, typed API.
//!
//! An [`Engine`] holds a growing ML program. Rust loads source into it, calls its functions and
//! gives it functions to call. Every crossing is type-checked, and [`Value`] lists the types.
//!
//! ```
//! use miniml::{Engine, Options};
//!
//! let options = Options::new().sandbox(true).fuel(1_000_000).max_heap(32 << 20);
//! let mut engine = Engine::new(&options);
//! engine.register("weight", |word: String| Ok(word.len() as i64))?;
//! engine.load("fun total words = foldl op+ 0 (map weight words)")?;
//!
//! let total = engine.function::<Vec<String>, i64>("total")?;
//! assert_eq!(engine.call(&total, vec!["one".into(), "three".into()])?, 8);
//! # Ok::<(), miniml::Error>(())
//! ```
//!
//! A [`Program`] is a whole program as bytecode: it is compiled once or read from an `.mbc` file,
//! and run any number of times, on any threads.
//!
//! The package also builds two binaries: `miniml`, which compiles and runs programs, and
//! `miniml-vm`, which runs `.mbc` files and holds no compiler.

#![warn(missing_docs)]

mod embed;

pub use embed::{Engine, Error, Interrupter, Options, Output, Program};
#[doc(inline)]
pub use miniml_engine::{Function, Value};
#[doc(inline)]
pub use miniml_launch::Jit;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide/embedding.md")]
struct Guide;
