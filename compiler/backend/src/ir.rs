//! The intermediate form: A-normal form whose join points are basic blocks with parameters.
//!
//! Every variable is bound once, and its binding dominates its uses. Until closure conversion a
//! function is defined by a statement of another, and may use what is in scope there. A function's
//! flow graph is reducible. Only the target of a `Jump`, a handler and a function's return block
//! have more than one predecessor. [`check::Rule`] lists all that the passes may assume.

mod cfg;
pub mod check;
mod constant;
mod dominators;
mod op;
mod print;
mod program;
mod site;
mod table;

use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
pub use miniml_bytecode::Representation;
use miniml_bytecode::{Global, GlobalId};
use smallvec::{SmallVec, smallvec};

pub use cfg::Cfg;
pub use constant::{ConstId, Constant, Constants};
pub use dominators::Dominators;
pub(crate) use op::for_each_primitive;
pub use op::{Bare, Effect, Op, Test};
pub use site::{SiteId, Sites};
pub use table::Table;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "x");

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FuncId(u32);
entity_impl!(FuncId, "f");

/// The name of a host function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct HostName(u32);
entity_impl!(HostName, "host");

#[derive(Default)]
pub struct Program {
    pub main: FuncId,
    pub functions: Table<FuncId, Function>,
    pub blocks: Table<BlockId, Block>,
    pub vars: Table<Var, VarData>,
    pub constants: Constants,
    pub sites: Sites,
    pub hosts: PrimaryMap<HostName, Rc<str>>,
    pub globals: PrimaryMap<GlobalId, Global>,
    /// A call may return more than once, because some code can capture its continuation.
    pub reentrant: bool,
    /// The unit shares a machine with others, whose code is unknown.
    pub open_world: bool,
}

#[derive(Clone, Copy, Default)]
pub struct VarData {
    /// The function that this variable names.
    pub function: Option<FuncId>,
    /// If it is ever applied, it is a closure of this function.
    pub closure_of: Option<FuncId>,
    /// Only a value can be seen by another function.
    pub held: Representation,
    /// A top-level name that functions mention keeps its value alive, so it may be a global.
    pub lasting: bool,
    /// It is applied, or passed to a function that applies it.
    pub applied: bool,
    /// It is tested or taken apart.
    pub inspected: bool,
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: Rc<str>,
    pub var: Var,
    /// Its parameters are the function's. It has no predecessor and no handler.
    pub entry: BlockId,
    /// The only block that returns; its parameters are the results. A call that continues here is a tail call.
    pub ret: BlockId,
    /// The blocks that can be reached, in reverse postorder, as of the last [`Program::order`].
    pub blocks: Vec<BlockId>,
    /// The parameters are the fields of one tuple, rather than curried arguments.
    pub tupled: bool,
    /// After closure conversion, the size of its closure, if it has one. Unless that is 0, the
    /// closure is its last parameter.
    pub captures: Option<u32>,
}

#[derive(Clone, Default)]
pub struct Block {
    pub params: Params,
    pub stmts: Vec<Stmt>,
    pub exit: Exit,
    /// The block that takes an exception raised here. It sees nothing that this block binds.
    pub handler: Option<BlockId>,
    /// The block's index in [`Function::blocks`].
    pub position: u32,
}

#[derive(Clone)]
pub enum Stmt {
    Let(Let),
    /// Functions that may mention each other.
    Functions(Vec<FuncId>),
}

/// `var = op(args)`.
#[derive(Clone)]
pub struct Let {
    pub var: Var,
    pub op: Op,
    pub args: Atoms,
    pub site: SiteId,
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    Int(i64),
    Const(ConstId),
    /// The bits of a bare real.
    Real(u64),
    Long(i64),
}

pub type Atoms = SmallVec<[Atom; 2]>;
pub type Params = SmallVec<[Var; 4]>;

/// How a block ends.
#[derive(Clone, Default)]
pub struct Exit {
    pub kind: ExitKind,
    pub args: Atoms,
    pub targets: SmallVec<[BlockId; 2]>,
    pub site: SiteId,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum ExitKind {
    /// The block is still being built.
    #[default]
    Open,
    /// Passes the arguments to the target's parameters.
    Jump,
    Return,
    /// The target receives the results.
    Call(Callee),
    /// To the first target if the test holds, else to the second.
    If(Test),
    /// To the target of the matching key, whose parameters receive the fields of a block. A target
    /// beyond the keys is the default.
    Case(Rc<[Key]>),
    /// Given an exception and a name: to the first target, with the exception's argument, if that
    /// is its name, else to the second.
    Catch,
    Raise,
    Reraise,
    Throw,
    Abandon,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    /// The first argument names a function, and the rest are exactly its parameters.
    Known,
    /// The first argument is any closure, which is applied to the rest in turn.
    Unknown,
    /// The first argument is any closure, which is applied to the tuple of the rest.
    UnknownTupled,
    /// What closure conversion makes of `Known`.
    Direct(FuncId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Int(i64),
    Tag(u32),
}

impl Key {
    pub fn number(self) -> i64 {
        match self {
            Self::Int(n) => n,
            Self::Tag(tag) => tag.into(),
        }
    }
}

impl Atom {
    pub const UNIT: Self = Self::Int(0);

    /// `n`, if it fits 63 bits.
    pub fn int(n: i64) -> Option<Self> {
        (n << 1 >> 1 == n).then_some(Self::Int(n))
    }

    pub fn var(self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(var),
            _ => None,
        }
    }
}

/// The variables among `atoms`.
pub fn vars(atoms: &[Atom]) -> impl Iterator<Item = Var> + '_ {
    atoms.iter().filter_map(|atom| atom.var())
}

/// `vars` as operands.
pub fn atoms(vars: &[Var]) -> Atoms {
    vars.iter().map(|&var| Atom::Var(var)).collect()
}

/// What stands for each variable whose binding has gone.
pub type Renaming = SecondaryMap<Var, Option<Atom>>;

pub fn rename(atoms: &mut [Atom], renaming: &Renaming) {
    for atom in atoms {
        while let Some(other) = atom.var().and_then(|var| renaming[var]) {
            *atom = other;
        }
    }
}

impl VarData {
    pub fn holding(held: Representation) -> Self {
        Self { held, ..Self::default() }
    }
}

impl Stmt {
    pub fn as_let_mut(&mut self) -> Option<&mut Let> {
        match self {
            Self::Let(binding) => Some(binding),
            Self::Functions(_) => None,
        }
    }
}

impl Exit {
    pub fn new(kind: ExitKind, args: &[Atom], targets: &[BlockId]) -> Self {
        Self { kind, args: args.into(), targets: targets.into(), site: SiteId::NONE }
    }

    pub fn jump(target: BlockId, args: &[Atom]) -> Self {
        Self::new(ExitKind::Jump, args, &[target])
    }

    pub fn call(callee: Callee, function: Atom, args: &[Atom], then: BlockId) -> Self {
        let args = [function].into_iter().chain(args.iter().copied()).collect();
        Self { kind: ExitKind::Call(callee), args, targets: smallvec![then], site: SiteId::NONE }
    }

    pub fn at(self, site: SiteId) -> Self {
        Self { site, ..self }
    }

    pub fn is_call(&self) -> bool {
        matches!(self.kind, ExitKind::Call(_))
    }

    /// After closure conversion, what a call passes in its window.
    pub fn call_arguments(&self) -> &[Atom] {
        let is_direct = matches!(self.kind, ExitKind::Call(Callee::Direct(_)));
        &self.args[usize::from(!is_direct)..]
    }

    /// The target, if this is a jump.
    pub fn jump_target(&self) -> Option<BlockId> {
        (self.kind == ExitKind::Jump).then(|| self.targets[0])
    }
}

impl Block {
    /// The targets of the exit, then the handler.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> + '_ {
        self.exit.targets.iter().copied().chain(self.handler)
    }

    pub fn lets(&self) -> impl DoubleEndedIterator<Item = &Let> {
        self.stmts.iter().filter_map(|stmt| match stmt {
            Stmt::Let(binding) => Some(binding),
            Stmt::Functions(_) => None,
        })
    }

    /// The functions that the block defines.
    pub fn functions(&self) -> impl DoubleEndedIterator<Item = FuncId> + '_ {
        self.stmts.iter().flat_map(|stmt| match stmt {
            Stmt::Let(_) => [].iter().copied(),
            Stmt::Functions(group) => group.iter().copied(),
        })
    }

    /// Renames the operands of its statements and of its exit.
    pub fn rename(&mut self, renaming: &Renaming) {
        let lets = self.stmts.iter_mut().filter_map(Stmt::as_let_mut).map(|it| &mut it.args);
        lets.chain([&mut self.exit.args]).for_each(|args| rename(args, renaming));
    }

    /// Each use of a variable, leaving out the bodies of the functions that the block defines.
    pub fn uses(&self) -> impl Iterator<Item = Var> + '_ {
        self.lets().flat_map(|binding| vars(&binding.args)).chain(vars(&self.exit.args))
    }
}
