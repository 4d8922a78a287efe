//! The Rust types that can cross to ML and back, each as a sequence of scalars.

use std::collections::VecDeque;
use std::fmt;

use miniml_host::Datum;

/// A Rust type that stands for an ML type.
///
/// | Rust | ML |
/// | --- | --- |
/// | `()` | `unit` |
/// | `bool` | `bool` |
/// | `i64` | `int`. A number that needs more than 63 bits raises `Overflow` |
/// | `f64` | `real` |
/// | `String` | `string`. Other bytes than UTF-8 are `Error::NotUtf8` |
/// | `Vec<u8>` | `string`, whatever its bytes |
/// | `Vec<T>` | `t list` |
/// | `Option<T>` | `t option` |
/// | `(A, B)`, and so on to eight fields | `a * b` |
///
/// Values are copied, so Rust never holds a pointer into ML's heap. The trait is sealed.
pub trait Value: Marshal {}

impl<T: Marshal> Value for T {}

/// The ML type of a [`Value`].
pub enum Type {
    Unit,
    Bool,
    Int,
    Real,
    String,
    List(Box<Type>),
    Option(Box<Type>),
    Tuple(Vec<Type>),
}

/// Scalars on their way, in either direction. An option is a flag and then, if that is 1, its
/// contents. A list is one such option for each element, and an empty one to end it.
pub type Queue = VecDeque<Datum<'static>>;

pub trait Marshal: Sized + 'static {
    fn ml_type() -> Type;

    fn put_in(self, queue: &mut Queue);

    /// The queue holds a value of this type, so this fails only on a string that is not UTF-8.
    fn take_from(queue: &mut Queue) -> Option<Self>;
}

impl Marshal for () {
    fn ml_type() -> Type {
        Type::Unit
    }

    fn put_in(self, _: &mut Queue) {}

    fn take_from(_: &mut Queue) -> Option<Self> {
        Some(())
    }
}

macro_rules! scalars {
    ($($rust:ty: $ml:ident, $variant:ident, $put:expr, $take:expr;)*) => {$(
        impl Marshal for $rust {
            fn ml_type() -> Type {
                Type::$ml
            }

            fn put_in(self, queue: &mut Queue) {
                queue.push_back(Datum::$variant($put(self).into()));
            }

            fn take_from(queue: &mut Queue) -> Option<Self> {
                let Datum::$variant(scalar) = queue.pop_front()? else { return None };
                $take(scalar.into())
            }
        }
    )*};
}

scalars! {
    bool: Bool, Int, |truth: bool| truth, |number: i64| Some(number != 0);
    i64: Int, Int, |number: i64| number, Some;
    f64: Real, Real, |number: f64| number, Some;
    Vec<u8>: String, Bytes, |bytes: Vec<u8>| bytes, Some;
    String: String, Bytes, String::into_bytes, |bytes| String::from_utf8(bytes).ok();
}

impl<T: Marshal> Marshal for Option<T> {
    fn ml_type() -> Type {
        Type::Option(Box::new(T::ml_type()))
    }

    fn put_in(self, queue: &mut Queue) {
        self.is_some().put_in(queue);
        if let Some(contents) = self {
            contents.put_in(queue);
        }
    }

    fn take_from(queue: &mut Queue) -> Option<Self> {
        if bool::take_from(queue)? { T::take_from(queue).map(Some) } else { Some(None) }
    }
}

impl<T: Marshal> Marshal for Vec<T> {
    fn ml_type() -> Type {
        Type::List(Box::new(T::ml_type()))
    }

    fn put_in(self, queue: &mut Queue) {
        self.into_iter().map(Some).chain([None]).for_each(|element| element.put_in(queue));
    }

    fn take_from(queue: &mut Queue) -> Option<Self> {
        let mut elements = Vec::new();
        while let Some(element) = Option::take_from(queue)? {
            elements.push(element);
        }
        Some(elements)
    }
}

macro_rules! tuples {
    ($(($($field:ident: $Field:ident),+))*) => {$(
        impl<$($Field: Marshal),+> Marshal for ($($Field,)+) {
            fn ml_type() -> Type {
                Type::Tuple(vec![$($Field::ml_type()),+])
            }

            fn put_in(self, queue: &mut Queue) {
                let ($($field,)+) = self;
                $($field.put_in(queue);)+
            }

            fn take_from(queue: &mut Queue) -> Option<Self> {
                Some(($($Field::take_from(queue)?,)+))
            }
        }
    )*};
}

tuples! {
    (a: A, b: B)
    (a: A, b: B, c: C)
    (a: A, b: B, c: C, d: D)
    (a: A, b: B, c: C, d: D, e: E)
    (a: A, b: B, c: C, d: D, e: E, f: F)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G)
    (a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H)
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |ty: &Self| match ty {
            Self::Tuple(_) => format!("({ty})"),
            _ => ty.to_string(),
        };
        match self {
            Self::Unit => f.write_str("unit"),
            Self::Bool => f.write_str("bool"),
            Self::Int => f.write_str("int"),
            Self::Real => f.write_str("real"),
            Self::String => f.write_str("string"),
            Self::List(element) => write!(f, "{} list", operand(element)),
            Self::Option(contents) => write!(f, "{} option", operand(contents)),
            Self::Tuple(fields) => {
                f.write_str(&fields.iter().map(operand).collect::<Vec<_>>().join(" * "))
            }
        }
    }
}
