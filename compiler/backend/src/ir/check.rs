//! Checks that a program has all that the passes and analyses assume of it.
//!
//! [`Rule`] is the list of those assumptions, with who relies on each. A pass that comes to rely on
//! something more adds a rule here, and to `rejected.txt` a program that breaks it.

mod effects;
mod exits;
mod graph;
mod operations;
#[cfg(test)]
mod tests;
mod variables;

pub use self::effects::Effects;
use super::{Dominators, Program};

/// Which form of the IR a program should be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Functions may use the variables of those around them.
    Nested,
    /// Also, branches and calls are those of the machine.
    Selected,
    /// Also, every function is closed.
    Flat,
}

macro_rules! rules {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Something that the back end assumes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule {
            $($(#[$doc])* $name,)*
        }

        #[cfg(test)]
        const RULES: &[Rule] = &[$(Rule::$name),*];
    };
}

rules! {
    /// A function lists just the blocks that its entry reaches, each after a predecessor, and no
    /// block belongs to two functions. Every walk over a function relies on it.
    Order,
    /// A function's entry has no predecessor and no handler, so `close` can put reads there, and
    /// inlining can go on in the caller's block.
    PlainEntry,
    /// Only the return block returns, and it does nothing else. A call that continues there has no
    /// handler. `contify`, `prune`, `simplify` and `emit` know a tail call by its target.
    PlainReturn,
    /// The target of an edge that goes back in the order dominates its source. Dominators, loops,
    /// liveness and the simplifier all look at forward edges alone.
    Reducible,
    /// Only a jump goes back in the order. `simplify` reads a loop's arguments from its back edges.
    JumpClosesLoop,
    /// The target of a branch or a call has no other predecessor, and a handler is reached only by
    /// exceptions. So `flatten`, `promote` and `select` can change a block's parameters, and an edge
    /// needs no moves but those of a jump.
    OnlyJumpsMerge,
    /// An exit has the operands and targets of its kind, and passes each target what that takes.
    ExitFits,
    /// A known call passes exactly the parameters, and a closure takes what the machine can apply it
    /// to. `contify`, `flatten`, `specialise` and inlining pair arguments with parameters. A call's
    /// target takes just what the callee gives, and a continuation is captured only for one value.
    CallFits,
    /// An operation has its number of operands, and one without a result is never used. `promote`,
    /// folding and `emit` take operands by position, and no register is kept for such a result.
    OperationFits,
    /// A variable is bound once. Every table that is indexed by variables relies on it.
    SingleDefinition,
    /// A binding dominates its uses, and a block's handler sees nothing that the block binds.
    /// Substitution, `hoist`, `sink`, liveness and register allocation rely on it.
    Dominance,
    /// A function's variable names that function, and no other does. The census finds calls, and
    /// `prune` live functions, by way of it.
    FunctionNames,
    /// Each operand, argument and result is in the representation that its receiver takes. Only
    /// values pass through closures and exceptions. The collector would take anything for a value.
    Representations,
    /// What is read as a record is one, of one width, on every path. `flatten` and `hoist` read its
    /// fields where the source did not.
    Records,
    /// A program uses only the forms of its stage; once it is flat, a function uses only its own
    /// variables. `hoist`, `sink` and `emit` have no case for the others.
    Stage,
    /// If any code captures a continuation, the program says that calls may return twice.
    /// `promote`, globals and constant exception names all depend on that answer.
    Reentrancy,
    /// A private global is written at one place that runs once, and a closure is patched only in the
    /// block that makes it. So `sink` and `hoist` may move the reads of both.
    WrittenOnce,
    /// A pass that copies no code leaves each operation that raises, writes, reads what may change
    /// or makes an identity in its block, in its order, under its handler.
    EffectsStay,
}

#[derive(Debug, thiserror::Error)]
#[error("it breaks the rule {rule:?}: {detail}")]
pub struct Fault {
    pub rule: Rule,
    detail: String,
}

type Checked = Result<(), Fault>;

impl Rule {
    fn require(self, holds: bool, detail: impl FnOnce() -> String) -> Checked {
        if holds { Ok(()) } else { Err(Fault { rule: self, detail: detail() }) }
    }
}

/// Gives the first fault found. Each step relies on those before it.
pub fn check(program: &Program, stage: Stage) -> Checked {
    let functions = program.all_functions();
    let mut dominators = Dominators::default();
    for &function in &functions {
        exits::check(program, function, stage)?;
    }
    graph::check(program, &functions, &mut dominators)?;
    variables::check(program, &functions, &dominators, stage)?;
    operations::check(program, &functions, stage)?;
    effects::check(program, &functions)
}
