//! Type constructors (the Definition's type names), the built-in ones, and overloading classes.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use miniml_core::Numeric;
use miniml_syntax::Span;

use super::{Head, Level, Type, TypeFn, Types};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TyCon(u32);
entity_impl!(TyCon, "tycon");

/// When an application of a type constructor admits equality.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EqualityRule {
    Never,
    IfArgumentsDo,
    /// References and arrays, which are compared by identity.
    Always,
}

/// What the values of a type are at run time.
#[derive(Clone)]
pub enum Representation {
    Number(Numeric),
    /// A real of single precision, held as the double of the same value.
    Single,
    Char,
    String,
    /// Two values are equal only if they are the same machine word.
    Unique,
    /// Those of the type that an opaque signature hides.
    Hidden(TypeFn),
    Other,
}

/// A constructor of a datatype, as far as printing a value needs it.
#[derive(Clone, Copy)]
pub struct DataConstructor<'a> {
    pub name: &'a str,
    pub scheme: Type,
    pub fields: u32,
}

#[derive(Clone)]
pub struct TyConInfo<'a> {
    /// With the path of the structure that declares it.
    pub name: Rc<str>,
    pub span: Span,
    pub arity: usize,
    pub equality: EqualityRule,
    pub representation: Representation,
    /// In the order of their tags. An abstract type has none.
    pub constructors: Vec<DataConstructor<'a>>,
    pub(super) level: Level,
}

macro_rules! builtin_tycons {
    ($($index:literal $id:ident $name:literal $arity:literal $equality:ident $held:expr;)*) => {
        impl TyCon {
            $(pub const $id: Self = Self($index);)*
        }

        pub fn builtin_tycons<'a>() -> PrimaryMap<TyCon, TyConInfo<'a>> {
            use Representation::*;
            PrimaryMap::from_iter([$(TyConInfo {
                name: $name.into(),
                span: Span::default(),
                arity: $arity,
                equality: EqualityRule::$equality,
                representation: $held,
                constructors: Vec::new(),
                level: 0,
            }),*])
        }
    };
}

builtin_tycons! {
    0 INT "int" 0 IfArgumentsDo Number(Numeric::INT);
    1 WORD "word" 0 IfArgumentsDo Number(Numeric::WORD);
    2 REAL "real" 0 Never Number(Numeric::Real);
    3 CHAR "char" 0 IfArgumentsDo Char;
    4 STRING "string" 0 IfArgumentsDo String;
    5 BOOL "bool" 0 IfArgumentsDo Unique;
    6 LIST "list" 1 IfArgumentsDo Other;
    7 REF "ref" 1 Always Unique;
    8 ARRAY "array" 1 Always Unique;
    9 VECTOR "vector" 1 IfArgumentsDo Other;
    10 EXN "exn" 0 Never Other;
    11 NAT "nat" 0 IfArgumentsDo Other;
    12 CONT "cont" 1 Never Other;
    13 BYTES "Word8Array.array" 0 Always Unique;
    14 INT8 "Int8.int" 0 IfArgumentsDo Number(Numeric::Int(8));
    15 INT16 "Int16.int" 0 IfArgumentsDo Number(Numeric::Int(16));
    16 INT32 "Int32.int" 0 IfArgumentsDo Number(Numeric::Int(32));
    17 INT64 "Int64.int" 0 IfArgumentsDo Number(Numeric::Int(64));
    18 INTINF "IntInf.int" 0 IfArgumentsDo Number(Numeric::Big);
    19 WORD8 "Word8.word" 0 IfArgumentsDo Number(Numeric::Word(8));
    20 WORD16 "Word16.word" 0 IfArgumentsDo Number(Numeric::Word(16));
    21 WORD32 "Word32.word" 0 IfArgumentsDo Number(Numeric::Word(32));
    22 WORD64 "Word64.word" 0 IfArgumentsDo Number(Numeric::Word(64));
    23 INT31 "Int31.int" 0 IfArgumentsDo Number(Numeric::Int(31));
    24 WORD31 "Word31.word" 0 IfArgumentsDo Number(Numeric::Word(31));
    25 REAL32 "Real32.real" 0 Never Single;
}

impl Type {
    pub const INT: Self = Self::builtin(TyCon::INT);
    pub const WORD: Self = Self::builtin(TyCon::WORD);
    pub const REAL: Self = Self::builtin(TyCon::REAL);
    pub const CHAR: Self = Self::builtin(TyCon::CHAR);
    pub const STRING: Self = Self::builtin(TyCon::STRING);
    pub const BOOL: Self = Self::builtin(TyCon::BOOL);
    pub const EXN: Self = Self::builtin(TyCon::EXN);
    pub const NAT: Self = Self::builtin(TyCon::NAT);

    /// [`Types::new`] makes a node for each built-in constructor, next after `unit`.
    const fn builtin(tycon: TyCon) -> Self {
        Self(Self::UNIT.0 + 1 + tycon.0)
    }
}

/// A set of overloading classes (appendix E). A class holds the types of every size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    pub const INT: Self = Self(1);
    pub const WORD: Self = Self(2);
    pub const REAL: Self = Self(4);
    const TEXT: Self = Self(8);
    pub const WORD_INT: Self = Self(Self::WORD.0 | Self::INT.0);
    pub const REAL_INT: Self = Self(Self::REAL.0 | Self::INT.0);
    pub const NUMBER: Self = Self(Self::WORD_INT.0 | Self::REAL.0);
    pub const ORDERED: Self = Self(Self::NUMBER.0 | Self::TEXT.0);
    pub(super) const EQUALITY: Self = Self(Self::WORD_INT.0 | Self::TEXT.0);

    pub(super) fn intersect(self, other: Self) -> Option<Self> {
        Some(Self(self.0 & other.0)).filter(|class| class.0 != 0)
    }

    pub(super) fn of(representation: &Representation) -> Option<Self> {
        match representation {
            Representation::Number(Numeric::Int(_) | Numeric::Big) => Some(Self::INT),
            Representation::Number(Numeric::Word(_)) => Some(Self::WORD),
            Representation::Number(Numeric::Real) | Representation::Single => Some(Self::REAL),
            Representation::Char | Representation::String => Some(Self::TEXT),
            _ => None,
        }
    }

    /// The type that is chosen when the context does not decide. Every set that can arise holds
    /// the integers, or else is the words or the reals alone.
    pub fn default_type(self) -> Type {
        match self {
            Self::WORD => Type::WORD,
            Self::REAL => Type::REAL,
            _ => Type::INT,
        }
    }

    /// The members, for a message.
    pub fn members(self) -> Vec<&'static str> {
        let names = [
            (Self::INT, "integers"),
            (Self::WORD, "words"),
            (Self::REAL, "reals"),
            (Self::TEXT, "characters"),
            (Self::TEXT, "strings"),
        ];
        let held = names.into_iter().filter(|&(class, _)| self.intersect(class).is_some());
        held.map(|(_, name)| name).collect()
    }
}

impl<'a> Types<'a> {
    /// A new abstract type.
    pub fn tycon(
        &mut self,
        name: Rc<str>,
        span: Span,
        arity: usize,
        equality: EqualityRule,
    ) -> TyCon {
        let (representation, constructors) = (Representation::Other, Vec::new());
        let level = self.tick();
        self.tycons.push(TyConInfo {
            name,
            span,
            arity,
            equality,
            representation,
            constructors,
            level,
        })
    }

    /// A new abstract type with the name and attributes of `model`.
    pub fn tycon_like(&mut self, model: TyCon) -> TyCon {
        let TyConInfo { ref name, span, arity, equality, .. } = self[model];
        self.tycon(name.clone(), span, arity, equality)
    }

    /// Takes away the constructors and the equality of a datatype.
    pub fn make_abstract(&mut self, tycon: TyCon) {
        self[tycon].equality = EqualityRule::Never;
        self[tycon].constructors.clear();
        self.shapes.clear();
    }

    /// Whether a type constructor has been made since this time.
    pub fn has_tycon_since(&self, time: Level) -> bool {
        self.tycons.last().is_some_and(|(_, info)| info.level > time)
    }

    /// Gives each overloaded variable that is still open its default type.
    pub fn default_overloading(&mut self) {
        while let Some(ty) = self.overloaded.pop() {
            let ty = self.find(ty);
            if let Head::Overloaded(class) = self.nodes[ty].head {
                self.nodes[ty].link.set(class.default_type());
            }
        }
    }

    /// A type as it is at run time: its head is one that no opaque signature made.
    pub fn reveal(&mut self, mut ty: Type) -> Type {
        while let Head::Con(tycon) = self.head(ty)
            && let Representation::Hidden(hidden) = self[tycon].representation.clone()
        {
            let arguments = self.parts(ty).to_vec();
            ty = self.apply(&hidden, &arguments);
        }
        ty
    }

    pub fn representation(&mut self, ty: Type) -> Representation {
        let ty = self.reveal(ty);
        match self.head(ty) {
            Head::Con(tycon) => self[tycon].representation.clone(),
            Head::Record(row) if self.width(row) == 0 => Representation::Unique,
            _ => Representation::Other,
        }
    }
}

impl<'a> Index<TyCon> for Types<'a> {
    type Output = TyConInfo<'a>;

    fn index(&self, tycon: TyCon) -> &Self::Output {
        &self.tycons[tycon]
    }
}

impl IndexMut<TyCon> for Types<'_> {
    fn index_mut(&mut self, tycon: TyCon) -> &mut Self::Output {
        &mut self.tycons[tycon]
    }
}
