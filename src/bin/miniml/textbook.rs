//! The commands that work on the textbooks' calculus: `derive`, `normalize` and the de Bruijn form.

use std::io::{BufWriter, Write};

use clap::Args;
use miniml::launch::{self, Ending, Failure};
use miniml_driver::Checked;
use miniml_host::standard::Stdout;
use miniml_semantics::calculus::{Feature, Program, Reading};
use miniml_semantics::derive::{self, Format, Judgment};
use miniml_semantics::machines::{self, RunError};
use miniml_semantics::trace::{Listing, Tally};
use miniml_syntax::{Diagnostic, SourceMap};

use crate::args::Sources;
use crate::report;

pub const DEFAULT_STEPS: u64 = 10_000;

/// What the commands that show the semantics all take.
#[derive(Args)]
pub struct Subject {
    #[command(flatten)]
    pub sources: Sources,
    /// Skip the type checker, so as to take terms such as Ω and the Y combinator
    #[arg(long)]
    pub untyped: bool,
    /// Stop after this many steps, or lines of a derivation
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEPS)]
    pub fuel: u64,
}

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    subject: Subject,
    /// Evaluate de Bruijn terms in environments, and not by substitution
    #[arg(long)]
    env: bool,
    /// Derive the type, and not the value
    #[arg(long, conflicts_with_all = ["env", "untyped"])]
    typing: bool,
    /// Write a LaTeX document for the package bussproofs
    #[arg(long)]
    latex: bool,
}

#[derive(Args)]
pub struct Normalize {
    #[command(flatten)]
    subject: Subject,
    /// Print each reduction too
    #[arg(long)]
    steps: bool,
}

/// A program that has been read, and checked unless it is untyped.
pub enum Loaded {
    Typed(Box<Checked>),
    Untyped(SourceMap, Reading<'static>),
}

impl Subject {
    /// `untyped` is how to read the program if it is not to be checked.
    pub fn load(&self, untyped: Reading<'static>) -> Result<Loaded, Failure> {
        Ok(match self.untyped {
            true => Loaded::Untyped(self.sources.read()?, untyped),
            false => Loaded::Typed(Box::new(self.sources.check()?)),
        })
    }

    /// How a run of the calculus ends the command.
    pub fn ending(&self, result: Result<(), RunError>) -> Ending {
        result.map(|()| 0).map_err(|error| match error {
            RunError::Uncaught(exception) => Failure::Uncaught { exception, trace: Vec::new() },
            RunError::Stuck => Failure::Stuck,
            RunError::OutOfFuel => Failure::OutOfSteps(self.fuel),
            RunError::TooLarge => Failure::TermTooLarge,
            RunError::Output(error) => Failure::Output(error),
        })
    }
}

impl Loaded {
    pub fn sources(&self) -> &SourceMap {
        match self {
            Self::Typed(checked) => &checked.sources,
            Self::Untyped(sources, _) => sources,
        }
    }

    pub fn read(&self) -> Result<Program, Box<Diagnostic>> {
        let reading = match self {
            Self::Typed(checked) => Reading::Typed(&checked.program, &checked.unit),
            Self::Untyped(_, reading) => *reading,
        };
        Program::read(self.sources(), reading)
    }

    /// The program in the calculus, if it needs no more than the `features` that `subject` has.
    pub fn calculus(&self, subject: &str, features: &[Feature]) -> Result<Program, Failure> {
        let program = self.read().and_then(|it| it.restrict(subject, features).map(|()| it));
        program.map_err(|diagnostic| self.refuse(&diagnostic))
    }

    pub fn refuse(&self, diagnostic: &Diagnostic) -> Failure {
        report::rejected(diagnostic, self.sources())
    }
}

/// Lists on standard output what `run` shows, however that ends.
pub fn listed(run: impl FnOnce(&mut Listing<BufWriter<Stdout>>) -> Ending) -> Ending {
    let mut listing = Listing::new(BufWriter::new(Stdout));
    let ending = run(&mut listing);
    listing.flush().map_err(Failure::Output).and(ending)
}

pub fn derive(&Derive { ref subject, env, typing, latex }: &Derive) -> Ending {
    let program = subject.load(Reading::Untyped)?.calculus("a derivation", &[])?;
    let judgment = match (env, typing) {
        (true, _) => Judgment::Environment,
        (_, true) => Judgment::Typing,
        _ => Judgment::Evaluation,
    };
    let format = if latex { Format::Latex } else { Format::Text };
    let mut stdout = BufWriter::new(Stdout);
    let derived = derive::derive(&program, judgment, format, subject.fuel, &mut stdout);
    stdout.flush().map_err(Failure::Output).and(subject.ending(derived))
}

pub fn normalize(Normalize { subject, steps }: &Normalize) -> Ending {
    let program = subject.load(Reading::Open)?.calculus("normalization", &[])?;
    if *steps {
        return listed(|listing| {
            subject.ending(machines::normalize(&program, subject.fuel, listing))
        });
    }
    let mut tally = Tally::default();
    let ending = subject.ending(machines::normalize(&program, subject.fuel, &mut tally));
    Stdout.write_all(&tally.output).map_err(Failure::Output).and(ending)
}

/// The translation needs no types, and the texts' own examples of it have none.
pub fn de_bruijn(sources: &Sources) -> Ending {
    let loaded = Loaded::Untyped(sources.read()?, Reading::Untyped);
    launch::print(loaded.read().map_err(|diagnostic| loaded.refuse(&diagnostic))?.nameless())
}
