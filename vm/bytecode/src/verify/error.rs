//! Why the verifier refuses a module.

use std::fmt;

use crate::{ConstantId, FunctionId, Label, MAX_REGISTERS, Representation, SiteId};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("invalid bytecode{place}: {violation}")]
pub struct VerifyError {
    pub place: Place,
    pub violation: Violation,
}

/// The part of a module that breaks a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    Module,
    Constant(ConstantId),
    Site(SiteId),
    Function { id: FunctionId, name: String, at: Option<Label> },
}

/// The rule that is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    #[error("the first function must exist, and have no parameters or captures")]
    Entry,
    #[error("it names a {0} that does not exist")]
    Unknown(&'static str),
    #[error("it names a {0} that does not come before it")]
    NotEarlier(&'static str),
    #[error("the integer {0} does not fit in 63 bits")]
    IntRange(i64),
    #[error("the tag {0} is too large")]
    TagRange(u32),
    #[error("it needs more than {MAX_REGISTERS} registers")]
    TooManyRegisters,
    #[error("its calling convention does not allow {0} arguments")]
    Arity(u32),
    #[error("it passes {given} arguments to a function that takes {expected}")]
    Arguments { expected: u64, given: u32 },
    #[error("it gives {given} values to a function that captures {expected}")]
    Captures { expected: u32, given: usize },
    #[error("it makes a closure of a function that can only be called directly")]
    DirectClosure,
    #[error("control runs off the end of the code")]
    RunsOffEnd,
    #[error("its handlers overlap, or are out of order")]
    HandlerOrder,
    #[error("its lines are out of order")]
    LineOrder,
    #[error("r{0} may be read before it is written")]
    Unwritten(u32),
    #[error("r{register} holds a {held}, but is read as a {read}")]
    Misread { register: u32, held: Representation, read: Representation },
    #[error("it has a signature that does not fit it")]
    Signature,
    #[error("it does not agree with a function's results")]
    Results,
    #[error("r{0} is read after a call that overwrites it")]
    Clobbered(u32),
    #[error("its flow of control is too intricate to verify")]
    TooIntricate,
}

/// A violation in a function, and the instruction at fault if there is one.
pub(super) type Located = (Option<Label>, Violation);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Module => Ok(()),
            Self::Constant(id) => write!(f, " in constant {id}"),
            Self::Site(id) => write!(f, " in site {id}"),
            Self::Function { id, name, at } => {
                write!(f, " in function {id} `{}`", name.escape_debug())?;
                at.map_or(Ok(()), |at| write!(f, ", instruction {}", at.0))
            }
        }
    }
}
