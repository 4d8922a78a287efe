//! The machines of the textbooks. Each is a transition system of its own, in a file that lists its
//! rules under their names in the text.
//!
//! Felleisen and Flatt (*Programming Languages and Lambda Calculi*) give rules for functions and
//! primitive operators. Here constructors count as operators, and `if`, `case`, `let val` and `min`
//! wait for their one operand as an operator does. A rule that the text lacks is named for its
//! form: `cek-if-true` beside `cek1`. Pfenning's (*Computation and Deduction*) extend likewise.

mod cc;
mod cch;
mod cek;
mod ceks;
mod ck;
mod cls;
mod cpm;
mod cs;
mod normal;
mod scc;
mod secd;
mod store;
mod subst;

use std::collections::BTreeMap;
use std::io;

use miniml_launch::Failure;

pub use self::normal::normalize;
pub use self::subst::Strategy;
use crate::calculus::{Fault, Feature, Operand, Program, Term};
use crate::notation::{self, Notation};
use crate::trace::{Observer, Part, View};

/// A machine that takes terms of the calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextbookMachine {
    Subst(Strategy),
    Cc,
    Scc,
    Ck,
    Cek,
    Secd,
    Cch,
    Cs,
    Ceks,
    Cls,
    Cpm,
}

/// Why a run ends without its results.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error("uncaught exception {0}")]
    Uncaught(String),
    #[error("stuck: no rule applies, and this is no value")]
    Stuck,
    #[error("out of fuel")]
    OutOfFuel,
    #[error("a term has grown too large to work with")]
    TooLarge,
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl RunError {
    /// How it ends a command that had this much fuel.
    pub fn into_failure(self, fuel: u64) -> Failure {
        match self {
            Self::Uncaught(exception) => Failure::Uncaught { exception, trace: Vec::new() },
            Self::Stuck => Failure::Stuck,
            Self::OutOfFuel => Failure::OutOfSteps(fuel),
            Self::TooLarge => Failure::TermTooLarge,
            Self::Output(error) => Failure::Output(error),
        }
    }
}

impl From<Fault> for RunError {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Raise(name) => Self::Uncaught(name.to_owned()),
            Fault::Stuck => Self::Stuck,
            Fault::TooLarge => Self::TooLarge,
        }
    }
}

/// What comes of a state.
enum Transition<S> {
    /// The rule of this name leads to this state.
    To(String, S),
    /// The state is final, and this is its value.
    Answer(String),
}

type Step<S> = Result<Transition<S>, RunError>;

fn by<S>(rule: impl Into<String>, state: S) -> Step<S> {
    Ok(Transition::To(rule.into(), state))
}

fn answer<S, V: Operand>(value: &V) -> Step<S> {
    Ok(Transition::Answer(notation::answer(value, &BTreeMap::new())?))
}

/// The states of a machine.
trait State: Sized {
    fn step(self) -> Step<Self>;

    fn show(&self, notation: &mut Notation) -> Vec<Part>;

    /// The number of symbols that it takes to write the state out.
    fn size(&self) -> u64;
}

impl TextbookMachine {
    /// In the order of the texts.
    pub const ALL: [Self; 11] = [
        Self::Subst(Strategy::Value),
        Self::Cc,
        Self::Scc,
        Self::Ck,
        Self::Cek,
        Self::Secd,
        Self::Cch,
        Self::Cs,
        Self::Ceks,
        Self::Cls,
        Self::Cpm,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Subst(_) => "subst",
            Self::Cc => "cc",
            Self::Scc => "scc",
            Self::Ck => "ck",
            Self::Cek => "cek",
            Self::Secd => "secd",
            Self::Cch => "cch",
            Self::Cs => "cs",
            Self::Ceks => "ceks",
            Self::Cls => "cls",
            Self::Cpm => "cpm",
        }
    }

    /// What it takes beyond the pure fragment.
    pub fn features(self) -> &'static [Feature] {
        match self {
            Self::Cek => &[Feature::Continuations],
            Self::Cch => &[Feature::Exceptions],
            Self::Cs | Self::Ceks => &[Feature::References],
            _ => &[],
        }
    }

    /// Evaluates each top-level expression, in no more than `fuel` steps altogether.
    pub fn run(
        self,
        program: &Program,
        fuel: u64,
        observer: &mut dyn Observer,
    ) -> Result<(), RunError> {
        let notation =
            if self == Self::Cls { Notation::default().nameless() } else { Notation::default() };
        let mut run = Run { fuel, notation, observer };
        for goal in &program.goals {
            let value = self.evaluate(goal.term.clone(), &mut run)?;
            if let Some(suffix) = &goal.suffix {
                run.observer.output(format!("{value}{suffix}\n").as_bytes())?;
            }
        }
        Ok(())
    }

    fn evaluate(self, term: Term, run: &mut Run) -> Result<String, RunError> {
        match self {
            Self::Subst(strategy) => run.from(subst::Subst::new(term, strategy)),
            Self::Cc => run.from(cc::Cc::new(term)),
            Self::Scc => run.from(scc::Scc::new(term)),
            Self::Ck => run.from(ck::Ck::new(term)),
            Self::Cek => run.from(cek::Cek::new(&term)),
            Self::Secd => run.from(secd::Secd::new(&term)),
            Self::Cch => run.from(cch::Cch::new(term)),
            Self::Cs => run.from(cs::Cs::new(term)),
            Self::Ceks => run.from(ceks::Ceks::new(&term)),
            Self::Cls => run.from(cls::Cls::new(&term)),
            Self::Cpm => run.from(cpm::Cpm::new(term)),
        }
    }
}

struct Run<'a> {
    fuel: u64,
    notation: Notation,
    observer: &'a mut dyn Observer,
}

impl Run<'_> {
    /// Steps from `state` to an answer.
    fn from<S: State>(&mut self, mut state: S) -> Result<String, RunError> {
        let mut rule = None;
        loop {
            self.observer.state(rule.as_deref(), state.size(), &mut || {
                let parts = state.show(self.notation.afresh());
                View { parts, legend: self.notation.legend() }
            })?;
            match state.step()? {
                Transition::To(name, next) => (rule, state) = (Some(name), next),
                Transition::Answer(value) => return Ok(value),
            }
            self.fuel = self.fuel.checked_sub(1).ok_or(RunError::OutOfFuel)?;
        }
    }
}
