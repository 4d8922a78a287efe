//! Making values, and taking them apart. A value of an unexpected form leaves the program stuck.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use miniml_core::{BigInt, BuiltinException, Con};
use miniml_host::Cutoff;
use num_traits::ToPrimitive;

use crate::term::{ExceptionName, Form, IntStyle, Place, Term};

/// Why an operation has no result.
pub(crate) enum Fault {
    Raise(BuiltinException),
    Exit(u8),
    HeapLimit,
    OutOfFuel,
    /// No rule applies, which a well-typed program never comes to.
    Stuck,
}

impl From<BuiltinException> for Fault {
    fn from(exception: BuiltinException) -> Self {
        Self::Raise(exception)
    }
}

/// The interpreter has no interrupt flag, and no garbage to collect for room.
impl From<Cutoff> for Fault {
    fn from(cutoff: Cutoff) -> Self {
        match cutoff {
            Cutoff::OutOfFuel | Cutoff::Interrupted => Self::OutOfFuel,
            Cutoff::NoRoom => Self::HeapLimit,
        }
    }
}

pub(crate) type Partial<T = Term> = Result<T, Fault>;

/// Whether `number` fits `bits` signed bits.
pub(crate) fn fits(number: i128, bits: u8) -> bool {
    matches!(number >> (bits - 1), 0 | -1)
}

impl Term {
    /// A term that a rule makes out of closed parts.
    pub(crate) fn closed(form: Form, parts: impl IntoIterator<Item = Term>) -> Self {
        Self::new(form, parts, Place::default())
    }

    pub(crate) fn leaf(form: Form) -> Self {
        Self::closed(form, [])
    }

    pub(crate) fn unit() -> Self {
        Self::leaf(Form::Record(None))
    }

    pub(crate) fn bool(truth: bool) -> Self {
        Self::leaf(Form::Construct(if truth { Con::TRUE } else { Con::FALSE }))
    }

    pub(crate) fn int(number: i64) -> Self {
        Self::leaf(Form::Int(number, IntStyle::Int))
    }

    pub(crate) fn real(number: f64) -> Self {
        Self::leaf(Form::Real(number))
    }

    pub(crate) fn string(bytes: &[u8]) -> Self {
        Self::leaf(Form::String(bytes.into()))
    }

    pub(crate) fn array(mut elements: Vec<Term>) -> Self {
        elements.shrink_to_fit();
        Self::leaf(Form::Array(Box::new(RefCell::new(elements))))
    }

    pub(crate) fn list(items: impl DoubleEndedIterator<Item = Term>, place: Place) -> Self {
        items.rfold(Self::new(Form::Construct(Con::NIL), [], place), |tail, head| {
            let pair = Self::new(Form::Record(None), [head, tail], place);
            Self::new(Form::Construct(Con::CONS), [pair], place)
        })
    }

    /// The term `raise exception`.
    pub(crate) fn raise(exception: BuiltinException, place: Place) -> Self {
        let name = Self::leaf(Form::Name(ExceptionName::Builtin(exception)));
        Self::new(Form::Raise, [Self::closed(Form::Packet, [name])], place)
    }

    pub(crate) fn as_bool(&self) -> Partial<bool> {
        match *self.form() {
            Form::Construct(Con::TRUE) => Ok(true),
            Form::Construct(Con::FALSE) => Ok(false),
            _ => Err(Fault::Stuck),
        }
    }

    pub(crate) fn as_int(&self) -> Partial<i64> {
        let Form::Int(number, _) = self.form() else { return Err(Fault::Stuck) };
        Ok(*number)
    }

    pub(crate) fn as_big(&self) -> Partial<Cow<'_, BigInt>> {
        match self.form() {
            Form::Big(number) => Ok(Cow::Borrowed(number)),
            _ => Ok(Cow::Owned(self.as_int()?.into())),
        }
    }

    pub(crate) fn as_real(&self) -> Partial<f64> {
        let Form::Real(number) = self.form() else { return Err(Fault::Stuck) };
        Ok(*number)
    }

    pub(crate) fn as_string(&self) -> Partial<&[u8]> {
        let Form::String(bytes) = self.form() else { return Err(Fault::Stuck) };
        Ok(bytes)
    }

    pub(crate) fn as_ref_cell(&self) -> Partial<&RefCell<Term>> {
        let Form::Ref(contents) = self.form() else { return Err(Fault::Stuck) };
        Ok(contents)
    }

    pub(crate) fn as_array(&self) -> Partial<&RefCell<Vec<Term>>> {
        let Form::Array(elements) = self.form() else { return Err(Fault::Stuck) };
        Ok(elements)
    }

    pub(crate) fn as_bytes(&self) -> Partial<&RefCell<Vec<u8>>> {
        let Form::Bytes(bytes) = self.form() else { return Err(Fault::Stuck) };
        Ok(bytes)
    }

    /// The head and the tail of a list that is not empty.
    pub(crate) fn uncons(&self) -> Option<(&Term, &Term)> {
        let [head, tail] = self.parts().first()?.parts() else { return None };
        Some((head, tail))
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Term> {
        std::iter::successors(self.uncons(), |(_, tail)| tail.uncons()).map(|(head, _)| head)
    }
}

impl Form {
    /// The bytes of a string or a big integer, which comparing it may read.
    pub(crate) fn scalar_bytes(&self) -> usize {
        match self {
            Self::String(bytes) => bytes.len(),
            Self::Big(number) => (number.bits() / 8) as usize,
            _ => 0,
        }
    }

    /// Each integer has one form: it is `Big` only if it must be.
    pub(crate) fn integer(number: BigInt) -> Self {
        match number.to_i64() {
            Some(small) if fits(small.into(), 63) => Self::Int(small, IntStyle::Int),
            _ => Self::Big(Rc::new(number)),
        }
    }
}
