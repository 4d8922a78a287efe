//! Turns typed Rust functions into host functions on [`Datum`]s.
//!
//! A function qualifies if its parameters are [`Argument`]s, optionally after a `&mut Host`, and
//! its result is an [`Outcome`]. The conversions inline, so a call costs one test per argument.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::{BuiltinException, Datum, Failure, Host, Nature};

/// The result of any host function.
pub type Reply = Result<Datum<'static>, Failure>;

/// A Rust type that a host function can take.
pub trait Argument<'a>: Sized {
    /// `None` if the datum is of another type.
    fn from_datum(datum: &'a Datum<'a>) -> Option<Self>;
}

/// A Rust type that a host function can return.
pub trait Outcome {
    fn into_reply(self) -> Reply;
}

macro_rules! arguments {
    ($a:lifetime; $($type:ty { $($pattern:pat => $value:expr),+ })*) => {$(
        impl<$a> Argument<$a> for $type {
            #[inline]
            fn from_datum(datum: &$a Datum<$a>) -> Option<Self> {
                match datum {
                    $($pattern => Some($value),)+
                    _ => None,
                }
            }
        }
    )*};
}

arguments! {
    'a;
    () { Datum::Unit | Datum::Int(_) => () }
    bool { Datum::Bool(truth) => *truth, Datum::Int(number) => *number != 0 }
    i64 { Datum::Int(number) => *number }
    f64 { Datum::Real(number) => *number }
    &'a [u8] { Datum::Bytes(bytes) => bytes }
    Vec<u8> { Datum::Bytes(bytes) => bytes.to_vec() }
    String { Datum::Bytes(bytes) => String::from_utf8_lossy(bytes).into_owned() }
    BigInt { Datum::Int(small) => BigInt::from(*small), Datum::Big(big) => big.clone() }
    Cow<'a, BigInt> {
        Datum::Int(small) => Cow::Owned(BigInt::from(*small)),
        Datum::Big(big) => Cow::Borrowed(big)
    }
}

/// For a function that inspects its argument itself.
impl<'a> Argument<'a> for &'a Datum<'a> {
    #[inline]
    fn from_datum(datum: &'a Datum<'a>) -> Option<Self> {
        Some(datum)
    }
}

macro_rules! outcomes {
    ($($type:ty: $value:pat => $datum:expr;)*) => {$(
        impl Outcome for $type {
            #[inline]
            fn into_reply(self) -> Reply {
                let $value = self;
                Ok($datum)
            }
        }
    )*};
}

outcomes! {
    Datum<'static>: datum => datum;
    (): () => Datum::Unit;
    bool: truth => Datum::Bool(truth);
    f64: number => Datum::Real(number);
    BigInt: number => Datum::Big(number);
    Vec<u8>: bytes => Datum::Bytes(Cow::Owned(bytes));
    String: text => Datum::Bytes(Cow::Owned(text.into_bytes()));
    &'static str: text => Datum::Bytes(Cow::Borrowed(text.as_bytes()));
}

/// Raises `Overflow` past 63 signed bits.
impl Outcome for i64 {
    #[inline]
    fn into_reply(self) -> Reply {
        if (self << 1) >> 1 == self {
            Ok(Datum::Int(self))
        } else {
            Err(BuiltinException::Overflow.into())
        }
    }
}

impl<T: Outcome> Outcome for Vec<T> {
    fn into_reply(self) -> Reply {
        self.into_iter().map(T::into_reply).collect::<Result<_, _>>().map(Datum::List)
    }
}

impl<T: Outcome, E: Into<Failure>> Outcome for Result<T, E> {
    #[inline]
    fn into_reply(self) -> Reply {
        self.map_err(E::into)?.into_reply()
    }
}

impl From<BuiltinException> for Failure {
    fn from(exception: BuiltinException) -> Self {
        Self::Raise(exception)
    }
}

macro_rules! tuple_outcomes {
    ($(($($field:ident: $Field:ident),+))*) => {$(
        impl<$($Field: Outcome),+> Outcome for ($($Field,)+) {
            fn into_reply(self) -> Reply {
                let ($($field,)+) = self;
                Ok(Datum::Tuple(vec![$($field.into_reply()?),+]))
            }
        }
    )*};
}

tuple_outcomes! {
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
}

/// A Rust function that can be a host function. `Signature` is inferred: it only keeps the
/// implementations for different parameter lists apart.
pub trait TypedFunction<'a, Signature> {
    const ARITY: usize;

    fn apply(&mut self, host: &mut Host, arguments: &'a [Datum<'a>]) -> Reply;
}

macro_rules! typed_functions {
    ($($arity:literal ($($argument:ident: $Argument:ident),*))*) => {$(
        impl<'a, Function, R, $($Argument),*> TypedFunction<'a, fn($($Argument),*)> for Function
        where
            Function: FnMut($($Argument),*) -> R,
            R: Outcome,
            $($Argument: Argument<'a>),*
        {
            const ARITY: usize = $arity;

            #[inline]
            fn apply(&mut self, _: &mut Host, arguments: &'a [Datum<'a>]) -> Reply {
                let [$($argument),*] = arguments else { return Err(Failure::BadArgument) };
                self($(convert($argument)?),*).into_reply()
            }
        }

        impl<'a, Function, R, $($Argument),*> TypedFunction<'a, (Host, $($Argument),*)> for Function
        where
            Function: FnMut(&mut Host, $($Argument),*) -> R,
            R: Outcome,
            $($Argument: Argument<'a>),*
        {
            const ARITY: usize = $arity;

            #[inline]
            fn apply(&mut self, host: &mut Host, arguments: &'a [Datum<'a>]) -> Reply {
                let [$($argument),*] = arguments else { return Err(Failure::BadArgument) };
                self(host, $(convert($argument)?),*).into_reply()
            }
        }
    )*};
}

typed_functions! {
    0 ()
    1 (a: A)
    2 (a: A, b: B)
    3 (a: A, b: B, c: C)
    4 (a: A, b: B, c: C, d: D)
    5 (a: A, b: B, c: C, d: D, e: E)
    6 (a: A, b: B, c: C, d: D, e: E, f: F)
}

#[inline]
fn convert<'a, T: Argument<'a>>(datum: &'a Datum<'a>) -> Result<T, Failure> {
    T::from_datum(datum).ok_or(Failure::BadArgument)
}

/// A row of the table of built-in host functions.
pub(crate) struct Entry {
    pub name: &'static str,
    pub arity: usize,
    pub nature: Nature,
    pub code: Code,
}

pub(crate) type Code = for<'a> fn(&mut Host, &'a [Datum<'a>]) -> Reply;

pub(crate) const fn arity_of<'a, F: TypedFunction<'a, Signature>, Signature>(_: &F) -> usize {
    F::ARITY
}

/// Defines a module's `FUNCTIONS` from rows `"name" [cost] nature => function`. The cost is a
/// variant of [`Cost`](crate::cost::Cost). The nature is one of [`Nature`], and `Any` if it is left
/// out. A function is a path, or a closure whose parameters have their types written.
macro_rules! host_functions {
    ($($name:literal [$($cost:tt)+] $($nature:ident)? => $function:expr),* $(,)?) => {
        pub(crate) const FUNCTIONS: &[$crate::adapter::Entry] = &[$(
            $crate::adapter::Entry {
                name: $name,
                arity: $crate::adapter::arity_of(&$function),
                nature: $crate::nature::nature!($($nature)?; $function),
                code: |host, arguments| {
                    let code: $crate::adapter::Code = |host, arguments| {
                        $crate::adapter::TypedFunction::apply(&mut $function, host, arguments)
                    };
                    $crate::cost::Cost::$($cost)+.call(code, host, arguments)
                },
            }
        ),*];
    };
}
pub(crate) use host_functions;
