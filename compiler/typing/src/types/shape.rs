//! From a type to the [`Shape`] by which its values are printed. Abstract types stay opaque.

use std::rc::Rc;

use indexmap::IndexSet;
use miniml_core::Numeric;
use miniml_core::shape::{self, Shape};
use miniml_syntax::with_stack;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{DataConstructor, Head, Representation, Row, TyCon, Type, Types};

/// A shape is a tree, so it can be exponentially larger than its type. Past these bounds, the rest
/// of a value is shown as if it were abstract.
const MAX_NODES: usize = 200_000;
const MAX_DEPTH: usize = 10_001;

struct Builder<'t, 'a> {
    types: &'t Types<'a>,
    datatypes: IndexSet<TyCon, FxBuildHasher>,
    /// Those of the datatype whose constructor is being described.
    parameters: &'t [Type],
    nodes: usize,
}

/// The last shape that was made for a type with these datatypes in it. Many exceptions may carry
/// one large datatype.
pub type Shapes = FxHashMap<Vec<TyCon>, Rc<Shape>>;

impl Types<'_> {
    pub fn shape(&mut self, ty: Type) -> Rc<Shape> {
        let mut builder =
            Builder { types: self, datatypes: IndexSet::default(), parameters: &[], nodes: 0 };
        let root = builder.shape(ty, 0);
        let key: Vec<_> = builder.datatypes.iter().copied().collect();
        if let Some(known) = self.shapes.get(&key).filter(|known| known.root == root) {
            return known.clone();
        }
        let shape = Rc::new(Shape { root, datatypes: builder.datatypes() });
        self.spend(builder.nodes);
        self.shapes.insert(key, shape.clone());
        shape
    }
}

impl Builder<'_, '_> {
    /// Describes the datatypes met so far, and those that they lead to.
    fn datatypes(&mut self) -> Vec<shape::Datatype> {
        let mut datatypes = Vec::new();
        while let Some(&tycon) = self.datatypes.get_index(datatypes.len()) {
            let constructors = self.types[tycon].constructors.iter();
            let constructors = constructors.map(|each| self.constructor(each)).collect();
            datatypes.push(shape::Datatype { constructors });
        }
        datatypes
    }

    fn constructor(&mut self, constructor: &DataConstructor) -> shape::Constructor {
        self.nodes += 1;
        let argument = self.types.as_arrow(constructor.scheme).map(|(argument, result)| {
            self.parameters = self.types.parts(result);
            self.shape(argument, 0)
        });
        shape::Constructor { name: constructor.name.into(), argument, fields: constructor.fields }
    }

    fn shape(&mut self, ty: Type, depth: usize) -> shape::Type {
        self.nodes += 1;
        if self.nodes > MAX_NODES || self.types.exhausted() || depth > MAX_DEPTH {
            return shape::Type::Opaque;
        }
        let types = self.types;
        with_stack(|| match types.head(ty) {
            Head::Arrow => shape::Type::Function,
            Head::Record(Row::Tuple(_)) => shape::Type::Tuple(self.parts(ty, depth)),
            Head::Record(row) => {
                let labels = types.labels(row);
                let labels = labels.iter().map(ToString::to_string);
                shape::Type::Record(labels.zip(self.parts(ty, depth)).collect())
            }
            Head::Con(tycon) => self.application(tycon, ty, depth),
            _ => {
                let is_this = |&parameter: &Type| types.expand(parameter) == types.expand(ty);
                let position = self.parameters.iter().position(is_this);
                position.map_or(shape::Type::Opaque, |index| shape::Type::Parameter(index as u32))
            }
        })
    }

    fn parts(&mut self, ty: Type, depth: usize) -> Vec<shape::Type> {
        self.types.parts(ty).iter().map(|&part| self.shape(part, depth + 1)).collect()
    }

    fn application(&mut self, tycon: TyCon, ty: Type, depth: usize) -> shape::Type {
        let types = self.types;
        let mut element = || Box::new(self.shape(types.parts(ty)[0], depth + 1));
        match (tycon, &types[tycon].representation) {
            (_, Representation::Number(Numeric::Int(_) | Numeric::Big)) => shape::Type::Int,
            (_, Representation::Number(Numeric::Word(_))) => shape::Type::Word,
            (TyCon::REAL | TyCon::REAL32, _) => shape::Type::Real,
            (TyCon::CHAR, _) => shape::Type::Char,
            (TyCon::STRING, _) => shape::Type::String,
            (TyCon::EXN, _) => shape::Type::Exn,
            (TyCon::BYTES, _) => shape::Type::Bytes(Box::new(shape::Type::Word)),
            (TyCon::LIST, _) => shape::Type::List(element()),
            (TyCon::REF, _) => shape::Type::Ref(element()),
            (TyCon::VECTOR, _) => shape::Type::Vector(element()),
            (TyCon::ARRAY, _) => shape::Type::Array(element()),
            _ if types[tycon].constructors.is_empty() => shape::Type::Opaque,
            _ => {
                let (index, _) = self.datatypes.insert_full(tycon);
                shape::Type::Data(index as u32, self.parts(ty, depth))
            }
        }
    }
}
