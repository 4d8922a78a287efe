//! Constructors and primitive operators, with the function δ that gives the operators their
//! meaning. Each machine has its own kind of function, but all have the same data.

use std::cmp::Ordering;
use std::mem::discriminant;
use std::rc::Rc;

use num_integer::Integer;

use super::Name;

#[derive(Clone, PartialEq)]
pub enum Con {
    Int(i64),
    Bool(bool),
    Zero,
    Succ,
    /// Of any width: `⟨⟩` has no parts.
    Tuple,
    Inl,
    Inr,
    /// An exception, and a number that tells its declaration from others. 0 is the library's.
    Exception(Name, usize),
    /// The message of an exception.
    Text(Rc<[u8]>),
    /// A reference: an address in the store.
    Location(usize),
}

impl Con {
    /// The word for this constructor in the names of rules.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Int(_) => "int",
            Self::Bool(true) => "true",
            Self::Bool(false) => "false",
            Self::Zero => "z",
            Self::Succ => "s",
            Self::Tuple => "pair",
            Self::Inl => "inl",
            Self::Inr => "inr",
            Self::Exception(..) => "exn",
            Self::Text(_) => "string",
            Self::Location(_) => "location",
        }
    }

    /// The identifier that it is written as, if it is.
    pub fn identifier(&self) -> Option<&str> {
        match self {
            Self::Bool(_) | Self::Zero | Self::Succ | Self::Inl | Self::Inr => Some(self.word()),
            Self::Exception(name, _) => Some(name),
            _ => None,
        }
    }

    /// Whether both could be values of one type.
    pub fn is_like(&self, other: &Self) -> bool {
        use Con::{Inl, Inr, Succ, Zero};
        discriminant(self) == discriminant(other)
            || matches!((self, other), (Zero | Succ, Zero | Succ) | (Inl | Inr, Inl | Inr))
    }
}

macro_rules! operators {
    ($($op:ident $symbol:literal $word:literal $arity:literal;)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Op { $($op),* }

        impl Op {
            pub fn named(symbol: &str) -> Option<Self> {
                match symbol { $($symbol => Some(Self::$op),)* _ => None }
            }

            pub fn symbol(self) -> &'static str {
                match self { $(Self::$op => $symbol),* }
            }

            /// The word for this operator in the names of rules.
            pub fn word(self) -> &'static str {
                match self { $(Self::$op => $word),* }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$op => $arity),* }
            }
        }
    };
}

operators! {
    Fst "fst" "fst" 1;
    Snd "snd" "snd" 1;
    Pred "pred" "pred" 1;
    Zerop "zerop" "zerop" 1;
    Add1 "add1" "succ" 1;
    Sub1 "sub1" "sub1" 1;
    IsZero "iszero" "iszero" 1;
    Not "not" "not" 1;
    Neg "~" "neg" 1;
    Abs "abs" "abs" 1;
    Add "+" "plus" 2;
    Sub "-" "minus" 2;
    Mul "*" "times" 2;
    Div "div" "div" 2;
    Mod "mod" "mod" 2;
    Less "<" "lt" 2;
    LessEq "<=" "leq" 2;
    Greater ">" "gt" 2;
    GreaterEq ">=" "geq" 2;
    Equal "=" "eq" 2;
    NotEqual "<>" "neq" 2;
    Ref "ref" "ref" 1;
    Get "!" "get" 1;
    Set ":=" "set" 2;
}

/// A term or a value that δ and patterns can take apart.
pub trait Operand: Clone {
    fn data(con: Con, parts: Vec<Self>) -> Self;

    fn as_data(&self) -> Option<(&Con, &[Self])>;

    /// Whether it stands for a continuation, which is printed differently from a function.
    fn is_continuation(&self) -> bool {
        false
    }

    fn leaf(con: Con) -> Self {
        Self::data(con, Vec::new())
    }

    fn as_bool(&self) -> Result<bool, Fault> {
        let Some((&Con::Bool(truth), _)) = self.as_data() else { return Err(Fault::Stuck) };
        Ok(truth)
    }

    fn as_int(&self) -> Result<i64, Fault> {
        let Some((&Con::Int(number), _)) = self.as_data() else { return Err(Fault::Stuck) };
        Ok(number)
    }

    fn as_location(&self) -> Result<usize, Fault> {
        let Some((&Con::Location(address), _)) = self.as_data() else { return Err(Fault::Stuck) };
        Ok(address)
    }
}

/// Why no rule gives a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The library's exception of this name.
    Raise(&'static str),
    Stuck,
    TooLarge,
}

/// `δ(op, operands)`. The operators of the store are left to the machines that have one.
pub fn delta<V: Operand>(op: Op, operands: &[V]) -> Result<V, Fault> {
    let int = |position: usize| operands[position].as_int().map(i128::from);
    let divisor = || int(1).and_then(|n| if n == 0 { Err(Fault::Raise("Div")) } else { Ok(n) });
    Ok(V::leaf(match (op, operands[0].as_data()) {
        (Op::Fst, Some((Con::Tuple, [first, _]))) => return Ok(first.clone()),
        (Op::Snd, Some((Con::Tuple, [_, second]))) => return Ok(second.clone()),
        (Op::Pred, Some((Con::Succ, [number]))) => return Ok(number.clone()),
        (Op::Pred, Some((Con::Zero, _))) => Con::Zero,
        (Op::Zerop, Some((con @ (Con::Zero | Con::Succ), _))) => Con::Bool(*con == Con::Zero),
        (Op::Add1, _) => integer(int(0)? + 1)?,
        (Op::Sub1, _) => integer(int(0)? - 1)?,
        (Op::IsZero, _) => Con::Bool(int(0)? == 0),
        (Op::Not, _) => Con::Bool(!operands[0].as_bool()?),
        (Op::Neg, _) => integer(-int(0)?)?,
        (Op::Abs, _) => integer(int(0)?.abs())?,
        (Op::Add, _) => integer(int(0)? + int(1)?)?,
        (Op::Sub, _) => integer(int(0)? - int(1)?)?,
        (Op::Mul, _) => integer(int(0)? * int(1)?)?,
        (Op::Div, _) => integer(Integer::div_floor(&int(0)?, &divisor()?))?,
        (Op::Mod, _) => integer(int(0)?.mod_floor(&divisor()?))?,
        (Op::Less, _) => Con::Bool(compare(operands)?.is_lt()),
        (Op::LessEq, _) => Con::Bool(compare(operands)?.is_le()),
        (Op::Greater, _) => Con::Bool(compare(operands)?.is_gt()),
        (Op::GreaterEq, _) => Con::Bool(compare(operands)?.is_ge()),
        (Op::Equal, _) => Con::Bool(equal(&operands[0], &operands[1])?),
        (Op::NotEqual, _) => Con::Bool(!equal(&operands[0], &operands[1])?),
        _ => return Err(Fault::Stuck),
    }))
}

/// An `int` has 63 bits.
pub fn integer(number: i128) -> Result<Con, Fault> {
    match number >> 62 {
        0 | -1 => Ok(Con::Int(number as i64)),
        _ => Err(Fault::Raise("Overflow")),
    }
}

fn compare<V: Operand>(operands: &[V]) -> Result<Ordering, Fault> {
    match (operands[0].as_data(), operands[1].as_data()) {
        (Some((Con::Int(left), _)), Some((Con::Int(right), _))) => Ok(left.cmp(right)),
        (Some((Con::Text(left), _)), Some((Con::Text(right), _))) => Ok(left.cmp(right)),
        _ => Err(Fault::Stuck),
    }
}

/// A few steps can build a value that is far too large to walk, since its parts are shared.
const MAX_COMPARISONS: usize = 10_000_000;

fn equal<V: Operand>(left: &V, right: &V) -> Result<bool, Fault> {
    let mut pending = vec![(left, right)];
    for _ in 0..MAX_COMPARISONS {
        let Some((left, right)) = pending.pop() else { return Ok(true) };
        match left.as_data().zip(right.as_data()).ok_or(Fault::Stuck)? {
            ((left, lefts), (right, rights)) if left == right && lefts.len() == rights.len() => {
                pending.extend(lefts.iter().zip(rights).rev());
            }
            ((left, _), (right, _)) if left != right && left.is_like(right) => return Ok(false),
            _ => return Err(Fault::Stuck),
        }
    }
    Err(Fault::TooLarge)
}
