//! The abstract syntax of Standard ML '97 and of the textbook notation.
//!
//! A tree lives in a [`bumpalo::Bump`] that the caller of the parser owns, and needs no `Drop`.
//! Derived forms stay as they were written, so that an error can speak of the user's code.
//! Infix operators are resolved. Brackets leave no node: they widen the span of what they hold.
//!
//! The parser has checked those restrictions of the Definition (sections 2.9 and 3.5) that need no
//! environment. A repeated variable in a pattern needs one, as it could be a constructor.
//! A chain of operators or applications is as deep as it is long: walk it through
//! [`with_stack`](crate::with_stack).

use std::fmt;

use crate::Span;

/// An identifier, a type variable with its quotes, or a record label (`x`, `1`).
#[derive(Clone, Copy, Debug)]
pub struct Id<'a> {
    pub name: &'a str,
    pub span: Span,
}

/// `A.B.x`: the structures `A` and `B` are its path.
#[derive(Clone, Copy, Debug)]
pub struct LongId<'a> {
    pub path: &'a [Id<'a>],
    pub last: Id<'a>,
}

impl LongId<'_> {
    pub fn span(&self) -> Span {
        self.path.first().unwrap_or(&self.last).span.to(self.last.span)
    }
}

impl<'a> From<Id<'a>> for LongId<'a> {
    fn from(last: Id<'a>) -> Self {
        LongId { path: &[], last }
    }
}

impl fmt::Display for LongId<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.iter().try_for_each(|structure| write!(f, "{}.", structure.name))?;
        f.write_str(self.last.name)
    }
}

/// A special constant.
#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    Int(Number<'a>),
    Word(Number<'a>),
    /// The nearest double, which is finite, and the nearest single. Never in a pattern.
    Real(f64, f32),
    Char(u8),
    String(&'a [u8]),
}

/// A whole number of any size. Whether it is in range depends on its type.
#[derive(Clone, Copy, Debug)]
pub struct Number<'a> {
    pub negative: bool,
    /// 2, 10 or 16.
    pub radix: u8,
    /// At least one, with no sign or prefix.
    pub digits: &'a str,
}

/// One file, or one entry of the REPL.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub items: &'a [Item<'a>],
}

/// A top-level phrase.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub kind: ItemKind<'a>,
    /// Whether a `;` follows it, which ends the context that resolves overloading.
    pub semicolon: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ItemKind<'a> {
    Dec(Dec<'a>),
    /// Stands for `val it = exp`.
    Exp {
        exp: &'a Exp<'a>,
        unguarded: &'a [Id<'a>],
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Exp<'a> {
    pub kind: ExpKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExpKind<'a> {
    Literal(Literal<'a>),
    /// A variable or a constructor, with or without `op`.
    Var(LongId<'a>),
    /// Fields in the order written. `{x}` is given as `{x = x}`.
    Record(&'a [Field<'a, Exp<'a>>]),
    /// `#label`.
    Selector(Id<'a>),
    /// `()`, or at least two components.
    Tuple(&'a [Exp<'a>]),
    List(&'a [Exp<'a>]),
    /// `#[e1, ..., en]`.
    Vector(&'a [Exp<'a>]),
    /// The first reading if the name is bound, and otherwise the second. In Standard ML `f 0b1` is
    /// `f 0 b1`, so only where there is no `b1` can it hold a binary constant.
    IfBound(Id<'a>, &'a Exp<'a>, &'a Exp<'a>),
    /// `e1; ...; en` with `n >= 2`, in brackets or as the body of a `let`.
    Sequence(&'a [Exp<'a>]),
    /// Also the textbooks' `let x = e1 in e2`, whose declaration is a `val`.
    Let(&'a [Dec<'a>], &'a Exp<'a>),
    App(&'a Exp<'a>, &'a Exp<'a>),
    Infix(&'a Exp<'a>, Id<'a>, &'a Exp<'a>),
    Typed(&'a Exp<'a>, &'a Ty<'a>),
    AndAlso(&'a Exp<'a>, &'a Exp<'a>),
    OrElse(&'a Exp<'a>, &'a Exp<'a>),
    Handle(&'a Exp<'a>, &'a [Rule<'a>]),
    Raise(&'a Exp<'a>),
    If(&'a Exp<'a>, &'a Exp<'a>, &'a Exp<'a>),
    While(&'a Exp<'a>, &'a Exp<'a>),
    Case(&'a Exp<'a>, &'a [Rule<'a>]),
    Fn(&'a [Rule<'a>]),
    /// `lam x. e`.
    Lam(&'a Binder<'a>, &'a Exp<'a>),
    /// `fix x. e` and `rec x. e`.
    Fix(&'a Binder<'a>, &'a Exp<'a>),
    /// `let name x = e1 in e2`.
    LetName(&'a Binder<'a>, &'a Exp<'a>, &'a Exp<'a>),
    /// `letcc k in e`.
    LetCc(&'a Binder<'a>, &'a Exp<'a>),
    /// `min x >= from. test`.
    Min(&'a Binder<'a>, &'a Exp<'a>, &'a Exp<'a>),
    /// `_prim "name" : ty`, in the library only.
    Prim(Id<'a>, &'a Ty<'a>),
    /// `_host "name" : ty`, in the library only.
    Host(Id<'a>, &'a Ty<'a>),
}

/// The variable that a textbook form binds, even if a constructor has that name. `_` is allowed.
#[derive(Clone, Copy, Debug)]
pub struct Binder<'a> {
    pub var: Id<'a>,
    pub ty: Option<&'a Ty<'a>>,
}

/// A field of a record expression, pattern or type. No record repeats a label.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a, T> {
    pub label: Id<'a>,
    pub value: T,
}

/// `pat => body`.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'a> {
    pub pat: Pat<'a>,
    pub body: Exp<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Pat<'a> {
    pub kind: PatKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum PatKind<'a> {
    Wildcard,
    Literal(Literal<'a>),
    /// A variable, or a constructor without an argument.
    Var(LongId<'a>),
    /// `{x, ...}` is given as `{x = x, ...}`, and likewise `{x : ty as pat}`.
    Record {
        fields: &'a [Field<'a, Pat<'a>>],
        flexible: bool,
    },
    /// `()`, or at least two components.
    Tuple(&'a [Pat<'a>]),
    List(&'a [Pat<'a>]),
    /// `#[p1, ..., pn]`.
    Vector(&'a [Pat<'a>]),
    /// `p1 | ... | pn` with `n >= 2`.
    Or(&'a [Pat<'a>]),
    Construct(LongId<'a>, &'a Pat<'a>),
    Infix(&'a Pat<'a>, Id<'a>, &'a Pat<'a>),
    Typed(&'a Pat<'a>, &'a Ty<'a>),
    /// `x : ty as pat`.
    Layered(Id<'a>, Option<&'a Ty<'a>>, &'a Pat<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Ty<'a> {
    pub kind: TyKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TyKind<'a> {
    Var(Id<'a>),
    Record(&'a [Field<'a, Ty<'a>>]),
    /// At least two components.
    Tuple(&'a [Ty<'a>]),
    Con(&'a [Ty<'a>], LongId<'a>),
    Arrow(&'a Ty<'a>, &'a Ty<'a>),
}

/// A declaration of the core or of the module language. Fixity directives leave none.
#[derive(Clone, Copy, Debug)]
pub struct Dec<'a> {
    pub kind: DecKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum DecKind<'a> {
    /// Also `do e`, which is given as `val () = e`.
    Val(TyVars<'a>, &'a [ValBind<'a>]),
    Fun(TyVars<'a>, &'a [FunBind<'a>]),
    Type(&'a [TypeBind<'a>]),
    Datatype {
        binds: &'a [DataBind<'a>],
        withtype: &'a [TypeBind<'a>],
    },
    /// `datatype t = datatype A.u`.
    Replication(Id<'a>, LongId<'a>),
    Abstype {
        binds: &'a [DataBind<'a>],
        withtype: &'a [TypeBind<'a>],
        body: &'a [Dec<'a>],
    },
    Exception(&'a [ExnBind<'a>]),
    Local(&'a [Dec<'a>], &'a [Dec<'a>]),
    Open(&'a [LongId<'a>]),
    /// Never inside an expression or an `abstype`.
    Structure(&'a [StrBind<'a>]),
    /// At top level only.
    Signature(&'a [SigBind<'a>]),
    /// At top level only.
    Functor(&'a [FunctorBind<'a>]),
}

/// The type variables that a value declaration may scope (section 4.6).
#[derive(Clone, Copy, Debug, Default)]
pub struct TyVars<'a> {
    /// Those listed after `val` or `fun`.
    pub explicit: &'a [Id<'a>],
    /// Each that occurs in it outside any smaller value declaration and any type binding, once.
    pub unguarded: &'a [Id<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct ValBind<'a> {
    /// Whether a `rec` comes before it. If so, `exp` is a `fn` or a `lam`, perhaps with types.
    pub recursive: bool,
    pub pat: Pat<'a>,
    pub exp: Exp<'a>,
}

/// A function. All its clauses have the same number of arguments, at least one.
#[derive(Clone, Copy, Debug)]
pub struct FunBind<'a> {
    pub name: Id<'a>,
    pub clauses: &'a [Clause<'a>],
}

/// A clause of a function. In `fun x + y`, the one argument is the pair.
#[derive(Clone, Copy, Debug)]
pub struct Clause<'a> {
    pub args: &'a [Pat<'a>],
    pub result: Option<&'a Ty<'a>>,
    pub body: Exp<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeBind<'a> {
    pub params: &'a [Id<'a>],
    pub name: Id<'a>,
    pub ty: Ty<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct DataBind<'a> {
    pub params: &'a [Id<'a>],
    pub name: Id<'a>,
    pub constructors: &'a [ConBind<'a>],
}

/// A value or exception constructor: `name of arg`.
#[derive(Clone, Copy, Debug)]
pub struct ConBind<'a> {
    pub name: Id<'a>,
    pub arg: Option<&'a Ty<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum ExnBind<'a> {
    New(ConBind<'a>),
    Alias(Id<'a>, LongId<'a>),
}

/// `structure S : SIG = e` is given as `structure S = e : SIG`.
#[derive(Clone, Copy, Debug)]
pub struct StrBind<'a> {
    pub name: Id<'a>,
    pub body: StrExp<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct SigBind<'a> {
    pub name: Id<'a>,
    pub sig: SigExp<'a>,
}

/// A functor. A result signature is given as an ascription of `body`.
#[derive(Clone, Copy, Debug)]
pub struct FunctorBind<'a> {
    pub name: Id<'a>,
    /// `None` for `functor F (specs)`, whose parameter is open in the body.
    pub param: Option<Id<'a>>,
    pub param_sig: SigExp<'a>,
    pub body: StrExp<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct StrExp<'a> {
    pub kind: StrExpKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StrExpKind<'a> {
    Struct(&'a [Dec<'a>]),
    Var(LongId<'a>),
    Ascribe {
        body: &'a StrExp<'a>,
        sig: &'a SigExp<'a>,
        opaque: bool,
    },
    /// `F (decs)` is given as `F (struct decs end)`.
    Apply(Id<'a>, &'a StrExp<'a>),
    Let(&'a [Dec<'a>], &'a StrExp<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct SigExp<'a> {
    pub kind: SigExpKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum SigExpKind<'a> {
    Sig(&'a [Spec<'a>]),
    Var(Id<'a>),
    /// `sig where type ... and type ...`, to be applied in order.
    Where(&'a SigExp<'a>, &'a [WhereClause<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum WhereClause<'a> {
    Type(WhereType<'a>),
    /// `where A = B`: each type that the signature leaves open in `A` is that of `B`.
    Structure {
        name: LongId<'a>,
        definition: LongId<'a>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct WhereType<'a> {
    pub params: &'a [Id<'a>],
    pub name: LongId<'a>,
    pub ty: Ty<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Spec<'a> {
    pub kind: SpecKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum SpecKind<'a> {
    Val(&'a [ValDesc<'a>]),
    Type(&'a [TypeDesc<'a>]),
    /// None of these has a definition.
    Eqtype(&'a [TypeDesc<'a>]),
    Datatype {
        binds: &'a [DataBind<'a>],
        withtype: &'a [TypeBind<'a>],
    },
    Replication(Id<'a>, LongId<'a>),
    Exception(&'a [ConBind<'a>]),
    Structure(&'a [StrDesc<'a>]),
    /// One signature expression, or several names.
    Include(&'a [SigExp<'a>]),
    /// Constrains the specifications before it in the same signature.
    SharingType(&'a [LongId<'a>]),
    SharingStructure(&'a [LongId<'a>]),
    /// `_added`, in the library: the values and structures after it came after a release.
    Added,
}

#[derive(Clone, Copy, Debug)]
pub struct ValDesc<'a> {
    pub name: Id<'a>,
    pub ty: Ty<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct TypeDesc<'a> {
    pub params: &'a [Id<'a>],
    pub name: Id<'a>,
    pub definition: Option<&'a Ty<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct StrDesc<'a> {
    pub name: Id<'a>,
    pub sig: SigExp<'a>,
    /// `structure A : SIG = B`: each type that `SIG` leaves open is that of `B`.
    pub definition: Option<LongId<'a>>,
}
