//! The terms of Core, held in flat tables so that no tree is dropped by recursion.
//!
//! Every variable is bound once, and every expression and pattern has one parent.
//! Operands are evaluated left to right.

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use miniml_host::shape::Shape;
use miniml_host::{BigInt, BuiltinException};
use miniml_syntax::Span;

use crate::Prim;

/// An expression in a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(u32);
entity_impl!(ExprId, "e");

/// A pattern in a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PatId(u32);
entity_impl!(PatId, "p");

/// A variable in a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(u32);
entity_impl!(VarId, "v");

/// A datatype in a [`Program`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DatatypeId(u32);
entity_impl!(DatatypeId, "t");

/// The tables that one or more [`Unit`]s point into.
#[derive(Debug)]
pub struct Program {
    pub exprs: PrimaryMap<ExprId, Expr>,
    pub pats: PrimaryMap<PatId, Pat>,
    pub vars: PrimaryMap<VarId, Var>,
    pub datatypes: PrimaryMap<DatatypeId, Datatype>,
}

/// What is compiled at one time: a whole program, or one entry of the REPL.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub decls: Vec<Decl>,
    /// Free variables, each read from the numbered slot that an earlier unit filled.
    pub imports: Vec<(VarId, u32)>,
    /// Variables of `decls`, each written to its numbered slot once all of `decls` have run.
    pub exports: Vec<(VarId, u32)>,
}

/// A variable's name in the source, and the place that binds it.
#[derive(Clone, Debug)]
pub struct Var {
    pub name: Rc<str>,
    pub span: Span,
}

/// The constructors of a datatype, in the order of their declaration.
#[derive(Clone, Debug)]
pub struct Datatype {
    pub name: Rc<str>,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Rc<str>,
    /// 0 without an argument, `n` if it is declared a record of `n >= 2` fields, and otherwise 1.
    /// The argument is one value in Core; an engine may store its fields inline.
    pub fields: u32,
}

/// A constructor: its datatype, and its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Con {
    pub datatype: DatatypeId,
    pub tag: u32,
}

impl DatatypeId {
    pub const BOOL: Self = Self(0);
    pub const LIST: Self = Self(1);
    /// The natural numbers of the textbooks.
    pub const NAT: Self = Self(2);
}

impl Con {
    pub const FALSE: Self = Self { datatype: DatatypeId::BOOL, tag: 0 };
    pub const TRUE: Self = Self { datatype: DatatypeId::BOOL, tag: 1 };
    pub const NIL: Self = Self { datatype: DatatypeId::LIST, tag: 0 };
    pub const CONS: Self = Self { datatype: DatatypeId::LIST, tag: 1 };
    pub const ZERO: Self = Self { datatype: DatatypeId::NAT, tag: 0 };
    pub const SUCC: Self = Self { datatype: DatatypeId::NAT, tag: 1 };
}

/// An exception constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Exception {
    Builtin(BuiltinException),
    /// The name that a [`Decl::Exception`] put in this variable.
    Declared(VarId),
}

/// A literal. `Int`, `Word` and `Char` are all 63-bit integers, and differ only in notation.
#[derive(Clone, Debug, PartialEq)]
pub enum Const {
    Int(i64),
    /// The bits of a word of up to 63 bits, read as a signed 63-bit integer.
    Word(i64),
    Char(u8),
    /// An `IntInf.int`, `Int64.int` or `Word64.word`. One that fits 63 signed bits is the same
    /// value as that `Int`.
    Big(BigInt),
    Real(f64),
    String(Rc<[u8]>),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Const(Const),
    Var(VarId),
    Fn(VarId, ExprId),
    App(ExprId, ExprId),
    /// A primitive, with exactly [`Prim::arity`] operands.
    Prim(Prim, Vec<ExprId>),
    /// A call of the host function of this name.
    Host(Rc<str>, Vec<ExprId>),
    /// The value as text, in Standard ML's notation.
    Show(Rc<Shape>, ExprId),
    /// Fields in the order of their labels, which only a record that is no tuple keeps, for
    /// display. No fields is `()`.
    Record(Vec<ExprId>, Option<Rc<[Rc<str>]>>),
    /// Field `index` of a record that has `width` of them.
    Select {
        record: ExprId,
        index: u32,
        width: u32,
    },
    List(Vec<ExprId>),
    Construct(Con, Option<ExprId>),
    /// A value of type `exn`.
    Packet(Exception, Option<ExprId>),
    Let(Vec<Decl>, ExprId),
    If(ExprId, ExprId, ExprId),
    While(ExprId, ExprId),
    /// Takes the first rule whose patterns match the subjects, or raises `Match`.
    Case(Vec<ExprId>, Vec<Rule>),
    Raise(ExprId),
    /// Each rule has one pattern. An exception that none matches passes on.
    Handle(ExprId, Vec<Rule>),
    /// `fix x. e`: `e`, with the whole expression put for `x`.
    Fix(VarId, ExprId),
    /// `let name x = e1 in e2`: `e2`, with `e1` put for `x` unevaluated.
    LetName(VarId, ExprId, ExprId),
    /// `min x >= from. test`.
    Min {
        var: VarId,
        from: ExprId,
        test: ExprId,
    },
}

/// One pattern for each subject of a match, and the expression that they guard.
#[derive(Clone, Debug)]
pub struct Rule {
    pub pats: Vec<PatId>,
    pub body: ExprId,
}

#[derive(Clone, Debug)]
pub enum Decl {
    /// Evaluates and matches, or raises `Bind`.
    Val(PatId, ExprId),
    /// Mutually recursive functions: each expression is a `Fn`.
    Rec(Vec<(VarId, ExprId)>),
    /// Makes a new exception name, spelt as the variable is. The shape is that of its argument.
    /// The variable may then occur only in [`Exception::Declared`].
    Exception(VarId, Option<Rc<Shape>>),
}

#[derive(Clone, Debug)]
pub struct Pat {
    pub kind: PatKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatKind {
    Any,
    Var(VarId),
    As(VarId, PatId),
    /// Never a real.
    Const(Const),
    /// The fields that are named, by rising position, of a record that has `width` of them.
    Record {
        fields: Vec<(u32, PatId)>,
        width: u32,
    },
    Construct(Con, Option<PatId>),
    Packet(Exception, Option<PatId>),
    Ref(PatId),
    /// Matches a vector whose elements, as the fields of a record, match this `Record`.
    Vector(PatId),
    /// Matches as the first of these that does. All bind the same variables.
    Or(Vec<PatId>),
}

impl Program {
    /// A program with only the built-in datatypes.
    pub fn new() -> Self {
        let builtin = [
            ("bool", [("false", 0), ("true", 0)]),
            ("list", [("nil", 0), ("::", 2)]),
            ("nat", [("z", 0), ("s", 1)]),
        ];
        let datatypes = builtin.into_iter().map(|(name, constructors)| Datatype {
            name: name.into(),
            constructors: constructors
                .map(|(name, fields)| Constructor { name: name.into(), fields })
                .into(),
        });
        Self {
            exprs: PrimaryMap::new(),
            pats: PrimaryMap::new(),
            vars: PrimaryMap::new(),
            datatypes: datatypes.collect(),
        }
    }

    pub fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.exprs.push(Expr { kind, span })
    }

    pub fn pat(&mut self, kind: PatKind, span: Span) -> PatId {
        self.pats.push(Pat { kind, span })
    }

    pub fn var(&mut self, name: Rc<str>, span: Span) -> VarId {
        self.vars.push(Var { name, span })
    }

    pub fn constructor(&self, con: Con) -> &Constructor {
        &self.datatypes[con.datatype].constructors[con.tag as usize]
    }
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}
