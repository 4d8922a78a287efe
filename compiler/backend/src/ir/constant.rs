//! Values that exist before the program runs. Equal constants share an id, except exception names,
//! whose identity is their meaning.

use std::ops::Index;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use miniml_core::{BigInt, BuiltinException};
use rustc_hash::FxHashMap;

use super::{Atom, FuncId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstId(u32);
entity_impl!(ConstId, "c");

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    String(Rc<[u8]>),
    /// The bits of a real, as a value.
    Real(u64),
    /// An integer outside 63 bits, in two's complement from the least significant byte.
    Big(Rc<[u8]>),
    Block(u32, Rc<[Atom]>),
    Closure(FuncId),
    BuiltinException(BuiltinException),
    /// The spelling of a declared exception, and the shape of its argument.
    ExceptionName([Atom; 2]),
}

impl Constant {
    pub fn fields(&self) -> &[Atom] {
        match self {
            Self::Block(_, fields) => fields,
            Self::ExceptionName(fields) => fields,
            _ => &[],
        }
    }
}

#[derive(Default)]
pub struct Constants {
    entries: PrimaryMap<ConstId, Constant>,
    shared: FxHashMap<Constant, ConstId>,
}

impl Constants {
    pub fn add(&mut self, constant: Constant) -> Atom {
        Atom::Const(match constant {
            Constant::ExceptionName(_) => self.entries.push(constant),
            _ => *self.shared.entry(constant).or_insert_with_key(|c| self.entries.push(c.clone())),
        })
    }

    pub fn string(&mut self, bytes: &[u8]) -> Atom {
        self.add(Constant::String(bytes.into()))
    }

    pub fn integer(&mut self, number: &BigInt) -> Atom {
        let small = i64::try_from(number).ok().and_then(Atom::int);
        small.unwrap_or_else(|| self.add(Constant::Big(number.to_signed_bytes_le().into())))
    }

    /// The integer that `atom` is, if it is a constant one.
    pub fn as_integer(&self, atom: Atom) -> Option<BigInt> {
        match (atom, self.get(atom)) {
            (Atom::Int(small), _) => Some(small.into()),
            (_, Some(Constant::Big(bytes))) => Some(BigInt::from_signed_bytes_le(bytes)),
            _ => None,
        }
    }

    /// The block as a constant, if all of its fields are.
    pub fn block(&mut self, tag: u32, fields: &[Atom]) -> Option<Atom> {
        let constant = fields.iter().all(|field| field.var().is_none());
        constant.then(|| self.add(Constant::Block(tag, fields.into())))
    }

    pub fn get(&self, atom: Atom) -> Option<&Constant> {
        match atom {
            Atom::Const(id) => Some(&self.entries[id]),
            _ => None,
        }
    }
}

impl Index<ConstId> for Constants {
    type Output = Constant;

    fn index(&self, id: ConstId) -> &Constant {
        &self.entries[id]
    }
}
