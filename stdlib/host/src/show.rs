//! Prints the values of any engine in Standard ML's notation, guided by a [`Shape`].
//!
//! Neither the shape nor the value is trusted: one that does not fit the other gives an error.
//! Printing takes no host stack. It pays a [`Meter`] as it goes, and keeps within its room.

mod literal;
mod printer;
#[cfg(test)]
mod tests;
mod text;

use std::rc::Rc;

pub use self::literal::literal;
use crate::shape::{Datatype, Shape, Type};
use crate::{Cutoff, Datum, Meter};

/// How the printer looks into an engine's values. `None`, or [`ShowError::Malformed`], means
/// "this value is not of that form". What takes more than a constant is given the meter.
pub trait Inspect {
    type Value: Clone;

    /// An integer, a word or a character as `Int` or `Big`; a `Real`; a string or an array of
    /// bytes as `Bytes`.
    fn scalar<'v>(
        &'v self,
        value: &'v Self::Value,
        meter: &mut Meter,
    ) -> Result<Datum<'v>, ShowError>;

    /// Field `index` of a record that has `width` of them, where `width` is at least 1.
    fn field(&self, record: &Self::Value, index: usize, width: usize) -> Option<Self::Value>;

    /// The head and tail of a list, or `Some(None)` if it is empty.
    fn uncons(&self, list: &Self::Value) -> Option<Option<(Self::Value, Self::Value)>>;

    /// The position in `datatype` of the constructor that made `value`.
    fn tag(&self, value: &Self::Value, datatype: &Datatype) -> Option<usize>;

    /// The argument of `value`, which constructor `tag` of `datatype` made. If its fields are held
    /// inline, the answer may be `value` itself, provided that [`Inspect::field`] reads them.
    fn argument(&self, value: &Self::Value, datatype: &Datatype, tag: usize)
    -> Option<Self::Value>;

    /// What a reference holds.
    fn contents(&self, reference: &Self::Value) -> Option<Self::Value>;

    /// An element of an array or a vector, or `Some(None)` past its end.
    fn element(&self, sequence: &Self::Value, index: usize) -> Option<Option<Self::Value>>;

    /// A number, such as its address, that tells a reference or an array from all others.
    fn identity(&self, value: &Self::Value) -> Option<usize>;

    fn packet(
        &self,
        exception: &Self::Value,
        meter: &mut Meter,
    ) -> Result<Packet<Self::Value>, ShowError>;
}

/// The parts of a value of type `exn`.
#[derive(Clone, Debug)]
pub struct Packet<V> {
    pub name: String,
    /// The argument, and the shape that the exception's name carries.
    pub argument: Option<(V, Rc<Shape>)>,
}

/// How much of a value to print, and how wide. The default is all of it, on one line.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Longer text is an error.
    pub max_bytes: usize,
    /// Compound values nested deeper than this are printed as `...`.
    pub depth: Option<usize>,
    /// The elements of a list, a vector or an array past this many are printed as `...`.
    pub length: Option<usize>,
    /// A string is cut after this many characters, and marked with `#`.
    pub characters: Option<usize>,
    /// So is an integer of more than 63 bits, after this many digits.
    pub digits: Option<usize>,
    /// Lines are broken between items to fit this many columns.
    pub width: Option<usize>,
    /// The column at which the first line starts, counted from 0.
    pub column: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_bytes: crate::MAX_LENGTH,
            depth: None,
            length: None,
            characters: None,
            digits: None,
            width: None,
            column: 0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ShowError {
    /// Only altered bytecode can cause this.
    #[error("a value does not have the type by which it is printed")]
    Malformed,
    /// Holds the text that did fit.
    #[error("a value is too long to print")]
    TooLong(String),
    /// Holds the text so far.
    #[error("{0}")]
    Cutoff(Cutoff, String),
}

impl From<Cutoff> for ShowError {
    fn from(cutoff: Cutoff) -> Self {
        Self::Cutoff(cutoff, String::new())
    }
}

/// The text of `value`. A reference or an array met again inside itself is `<cycle>`.
pub fn value<E: Inspect>(
    engine: &E,
    value: E::Value,
    shape: &Shape,
    options: &Options,
    meter: &mut Meter,
) -> Result<String, ShowError> {
    printer::print(engine, value, shape, options, meter)
}

/// The text of a value of type `exn`: its name, then its argument if it has one.
pub fn exception<E: Inspect>(
    engine: &E,
    packet: E::Value,
    options: &Options,
    meter: &mut Meter,
) -> Result<String, ShowError> {
    value(engine, packet, &Shape { root: Type::Exn, datatypes: Vec::new() }, options, meter)
}

/// As [`exception`], for a report that must not fail: a very long or slow text is cut short.
pub fn uncaught<E: Inspect>(engine: &E, packet: E::Value) -> String {
    let options = Options { max_bytes: 16 << 10, ..Options::default() };
    let mut meter = Meter::new(Some(50_000), None);
    meter.set_room(2 << 20);
    match exception(engine, packet, &options, &mut meter) {
        Ok(text) => text,
        Err(ShowError::TooLong(start) | ShowError::Cutoff(_, start)) => start + "...",
        Err(ShowError::Malformed) => "<malformed>".to_owned(),
    }
}
