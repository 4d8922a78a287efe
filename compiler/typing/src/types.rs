//! Types, as a graph of nodes that unification links together.
//!
//! A clock ticks for each new type variable and type constructor, and that time is its *level*.
//! The level of any other node bounds the levels of all that it contains. Binding a variable lowers
//! the levels in its new value to its own, which gives three things from one number:
//!
//! - a declaration may generalise just the variables that are younger than it;
//! - a datatype escapes just when it meets a variable that is older than it;
//! - a walk for a variable can skip every node that is older than the variable.
//!
//! A type scheme is a type whose quantified variables have the level [`GENERIC`].

mod flexible;
mod print;
mod row;
mod scheme;
mod shape;
mod tycon;
mod unify;

use std::cell::Cell;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;

pub use flexible::Unsettled;
pub use print::{Printer, variable_name};
pub use row::{Label, Row};
pub use scheme::{Realisation, TypeFn};
pub use tycon::{Class, DataConstructor, EqualityRule, Representation, TyCon, TyConInfo};
pub use unify::Clash;

/// A node of the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u32);
entity_impl!(Type, "ty");

impl Type {
    /// The type of a phrase whose error has been reported. It agrees with every type.
    pub const ERROR: Self = Self(0);
    pub const UNIT: Self = Self(1);
}

/// The spelling of an explicit type variable or of an abbreviation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Name(u32);
entity_impl!(Name, "name");

pub type Level = u32;
pub type TypeList = SmallVec<[Type; 4]>;

/// The level of a quantified variable, and of every node that contains one.
pub const GENERIC: Level = Level::MAX;

/// What a node is, apart from its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    /// A variable that unification may bind.
    Var {
        equality: bool,
    },
    /// A variable that ranges over the types of an overloading class.
    Overloaded(Class),
    /// A record of which only some fields are known.
    Flexible(flexible::FlexibleId),
    /// An explicit type variable, which is equal only to itself.
    Rigid {
        name: Name,
        equality: bool,
    },
    /// The parts are the arguments.
    Con(TyCon),
    /// The parts are the fields.
    Record(Row),
    /// The parts are the domain and the range.
    Arrow,
    /// An abbreviation. The first part is its meaning; the others are its arguments.
    Alias(Name),
    Error,
}

struct Node {
    head: Head,
    level: Level,
    /// The node itself, until it is bound.
    link: Cell<Type>,
    first_part: u32,
    part_count: u32,
    /// The last walk that came here, and the copy that it made.
    walk: u32,
    copy: Type,
}

/// Every type, type constructor and row of a compilation.
pub struct Types<'a> {
    nodes: PrimaryMap<Type, Node>,
    parts: Vec<Type>,
    names: PrimaryMap<Name, Rc<str>>,
    tycons: PrimaryMap<TyCon, TyConInfo<'a>>,
    rows: row::Rows<'a>,
    flexibles: flexible::Flexibles<'a>,
    /// The overloaded variables that have not yet been given their defaults.
    overloaded: Vec<Type>,
    shapes: shape::Shapes,
    clock: Level,
    walk: u32,
    /// How many more nodes and parts may be made. Types can grow doubly exponentially.
    allowance: isize,
}

impl<'a> Types<'a> {
    pub fn new() -> Self {
        let mut types = Self {
            nodes: PrimaryMap::new(),
            parts: Vec::new(),
            names: PrimaryMap::new(),
            tycons: tycon::builtin_tycons(),
            rows: row::Rows::default(),
            flexibles: flexible::Flexibles::default(),
            overloaded: Vec::new(),
            shapes: shape::Shapes::default(),
            clock: 0,
            walk: 0,
            allowance: 0,
        };
        types.renew_allowance();
        types.compound(Head::Error, &[]);
        types.tuple(&[]);
        for tycon in types.tycons.keys() {
            types.con(tycon, &[]);
        }
        types
    }

    /// Advances the clock: all that is made from now on is younger than the result.
    pub fn tick(&mut self) -> Level {
        self.clock += 1;
        self.clock
    }

    pub fn renew_allowance(&mut self) {
        self.allowance = 8_000_000;
    }

    pub fn earn(&mut self, amount: usize) {
        self.allowance += amount as isize;
    }

    pub fn spend(&mut self, amount: usize) {
        self.allowance -= amount as isize;
    }

    /// Whether the allowance is used up. Copies of types are then [`Type::ERROR`].
    pub fn exhausted(&self) -> bool {
        self.allowance < 0
    }

    fn node(&mut self, head: Head, level: Level, parts: &[Type]) -> Type {
        self.spend(1 + parts.len());
        let ty = self.nodes.next_key();
        let (first_part, part_count) = (self.parts.len() as u32, parts.len() as u32);
        self.parts.extend_from_slice(parts);
        let link = Cell::new(ty);
        self.nodes.push(Node { head, level, link, first_part, part_count, walk: 0, copy: ty })
    }

    fn leaf(&mut self, head: Head) -> Type {
        let level = self.tick();
        self.node(head, level, &[])
    }

    fn compound(&mut self, head: Head, parts: &[Type]) -> Type {
        let ty = self.node(head, 0, parts);
        self.recompute_level(ty);
        ty
    }

    fn recompute_level(&mut self, ty: Type) {
        let own = match self.nodes[ty].head {
            Head::Con(tycon) => self.tycons[tycon].level,
            _ => 0,
        };
        let parts = self.own_parts(ty).iter().map(|&part| self.level(part));
        self.nodes[ty].level = parts.fold(own, Level::max);
    }

    pub fn fresh(&mut self) -> Type {
        self.leaf(Head::Var { equality: false })
    }

    /// It stands for one built-in type that is yet to be chosen, so it is as old as those are, and
    /// is never generalised.
    pub fn overloaded(&mut self, class: Class) -> Type {
        let ty = self.node(Head::Overloaded(class), 0, &[]);
        self.overloaded.push(ty);
        ty
    }

    /// An explicit type variable, spelt with its quotes.
    pub fn rigid(&mut self, name: &str) -> Type {
        let equality = name.starts_with("''");
        let name = self.names.push(name.into());
        self.leaf(Head::Rigid { name, equality })
    }

    /// A quantified explicit type variable: a parameter of a type, or one in a specification.
    pub fn parameter(&mut self, name: &str) -> Type {
        let ty = self.rigid(name);
        self.nodes[ty].level = GENERIC;
        ty
    }

    /// The quantified variable in the scheme of an overloaded operator.
    pub fn overloaded_parameter(&mut self, class: Class) -> Type {
        self.node(Head::Overloaded(class), GENERIC, &[])
    }

    pub fn con(&mut self, tycon: TyCon, arguments: &[Type]) -> Type {
        self.compound(Head::Con(tycon), arguments)
    }

    pub fn arrow(&mut self, domain: Type, range: Type) -> Type {
        self.compound(Head::Arrow, &[domain, range])
    }

    pub fn tuple(&mut self, fields: &[Type]) -> Type {
        self.record(Row::Tuple(fields.len() as u32), fields)
    }

    pub fn record(&mut self, row: Row, fields: &[Type]) -> Type {
        self.compound(Head::Record(row), fields)
    }

    /// Follows links, and shortens them for the next time.
    pub fn find(&self, ty: Type) -> Type {
        let mut root = ty;
        while self.nodes[root].link.get() != root {
            root = self.nodes[root].link.get();
        }
        let mut next = ty;
        while next != root {
            next = self.nodes[next].link.replace(root);
        }
        root
    }

    /// Follows links and abbreviations.
    pub fn expand(&self, ty: Type) -> Type {
        let mut ty = self.find(ty);
        while let Head::Alias(_) = self.nodes[ty].head {
            ty = self.find(self.own_parts(ty)[0]);
        }
        ty
    }

    /// What a type is, abbreviations aside.
    pub fn head(&self, ty: Type) -> Head {
        self.nodes[self.expand(ty)].head
    }

    /// The parts of a type, abbreviations aside.
    pub fn parts(&self, ty: Type) -> &[Type] {
        self.own_parts(self.expand(ty))
    }

    pub fn as_arrow(&self, ty: Type) -> Option<(Type, Type)> {
        match (self.head(ty), self.parts(ty)) {
            (Head::Arrow, &[domain, range]) => Some((domain, range)),
            _ => None,
        }
    }

    /// The components of a tuple type of this width.
    pub fn as_tuple(&self, ty: Type, width: usize) -> Option<TypeList> {
        (self.head(ty) == Head::Record(Row::Tuple(width as u32))).then(|| self.parts(ty).into())
    }

    pub fn is_error(&self, ty: Type) -> bool {
        self.head(ty) == Head::Error
    }

    pub fn is_generic(&self, ty: Type) -> bool {
        self.level(ty) == GENERIC
    }

    fn level(&self, ty: Type) -> Level {
        self.nodes[self.find(ty)].level
    }

    /// What a node is, even if that is an abbreviation.
    pub fn own_head(&self, ty: Type) -> Head {
        self.nodes[ty].head
    }

    pub fn spelling(&self, name: Name) -> &Rc<str> {
        &self.names[name]
    }

    pub fn own_parts(&self, ty: Type) -> &[Type] {
        let Node { first_part, part_count, .. } = self.nodes[ty];
        &self.parts[first_part as usize..][..part_count as usize]
    }

    /// What a walk visits after this node.
    fn children(&self, ty: Type) -> TypeList {
        match self.nodes[ty].head {
            Head::Flexible(id) => self.known_fields(id).map(|(_, field)| field).collect(),
            _ => self.own_parts(ty).into(),
        }
    }

    /// Starts a walk. Types share their parts, so a walk must visit each node only once.
    fn start_walk(&mut self) {
        self.walk += 1;
    }

    fn first_visit(&mut self, ty: Type) -> bool {
        std::mem::replace(&mut self.nodes[ty].walk, self.walk) != self.walk
    }

    /// The nodes of `ty` that are at least as young as `since`, in order of appearance.
    fn nodes_since(&mut self, ty: Type, since: Level) -> TypeList {
        self.start_walk();
        let mut found = TypeList::new();
        let mut to_visit: TypeList = smallvec::smallvec![ty];
        while let Some(next) = to_visit.pop() {
            let next = self.find(next);
            if self.nodes[next].level >= since && self.first_visit(next) {
                found.push(next);
                to_visit.extend(self.children(next).into_iter().rev());
            }
        }
        found
    }
}
