//! The values and failures that pass between an engine and a host function.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::{BuiltinException, Cutoff};

/// An ML value as a host function sees it.
///
/// The VM cannot tell `()`, booleans and integers apart, so it passes all three as `Int`.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum<'a> {
    Unit,
    Bool(bool),
    /// An integer, a word or a character: always within 63 signed bits.
    Int(i64),
    /// An unbounded integer. A result that fits 63 signed bits becomes the same value as `Int`.
    Big(BigInt),
    Real(f64),
    /// A string. As an argument it may also be an array of bytes.
    Bytes(Cow<'a, [u8]>),
    /// Of two or more fields. Only a result.
    Tuple(Vec<Datum<'a>>),
    /// Only a result.
    List(Vec<Datum<'a>>),
}

/// Why a host function gives no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("exception {}", .0.name())]
    Raise(BuiltinException),
    #[error("exit with status {0}")]
    Exit(u8),
    /// The result would not fit the heap limit.
    #[error("out of memory")]
    OutOfMemory,
    #[error(transparent)]
    Cutoff(#[from] Cutoff),
    /// Only altered bytecode can cause this.
    #[error("a host function was given an argument of the wrong type")]
    BadArgument,
}
