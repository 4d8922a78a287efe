//! The commands that show the semantics: `step`, `derive`, `normalize` and the de Bruijn form.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use miniml_host::standard::Stdout;
use miniml_launch::{self as launch, Ending, Failure};
use miniml_machines::calculus::Program;
use miniml_machines::derive::{self, Format, Judgment};
use miniml_machines::stepper::{AnyMachine, Stepper};
use miniml_machines::textbook::{self, RunError, Strategy};
use miniml_machines::trace::{Page, Tally, list_on_stdout};
use miniml_machines::{DEFAULT_STEPS, Subject};
use miniml_syntax::SourceMap;

use crate::args::{LevelArgs, SourceArgs};
use crate::{compile, report};

/// What the commands that show the semantics all take.
#[derive(Args)]
struct SubjectArgs {
    #[command(flatten)]
    sources: SourceArgs,
    /// Skip the type checker, so as to take terms such as Ω and the Y combinator
    #[arg(long)]
    untyped: bool,
    /// Stop after this many steps, or lines of a derivation
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEPS)]
    fuel: u64,
}

#[derive(Args)]
pub struct StepArgs {
    #[command(flatten)]
    subject: SubjectArgs,
    /// The machine. `subst` and `vm` take any program, and the others the textbook fragment
    #[arg(long, value_name = "NAME", default_value = "subst", value_parser = machines())]
    machine: AnyMachine,
    /// How `subst` passes an argument
    #[arg(long, value_enum, default_value_t = CallBy::Value)]
    strategy: CallBy,
    /// Print only the number of steps and the greatest state, for every machine
    #[arg(long, conflicts_with_all = ["machine", "html"])]
    summary: bool,
    /// Write the run as one self-contained page
    #[arg(long, value_name = "OUT.html")]
    html: Option<PathBuf>,
    #[command(flatten)]
    level: LevelArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum CallBy {
    Value,
    Name,
}

#[derive(Args)]
pub struct DeriveArgs {
    #[command(flatten)]
    subject: SubjectArgs,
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
pub struct NormalizeArgs {
    #[command(flatten)]
    subject: SubjectArgs,
    /// Print each reduction too
    #[arg(long)]
    steps: bool,
}

fn machines() -> impl TypedValueParser<Value = AnyMachine> {
    let named = |name| AnyMachine::all().find(|it| it.name() == name).ok_or("no such machine");
    PossibleValuesParser::new(AnyMachine::all().map(AnyMachine::name)).try_map(named)
}

impl SubjectArgs {
    /// `unchecked` says what the program is if it is not to be checked.
    fn load(&self, unchecked: fn(SourceMap) -> Subject) -> Result<Subject, Failure> {
        if self.untyped {
            return self.sources.read().map(unchecked);
        }
        let (checked, types) = self.sources.check_with_table()?;
        Ok(Subject::Typed(Box::new(checked), types))
    }

    fn ending(&self, result: Result<(), RunError>) -> Ending {
        result.map(|()| 0).map_err(|error| error.into_failure(self.fuel))
    }
}

/// The program in the pure fragment, which is all that `user` takes.
fn pure_program(subject: &Subject, user: &str) -> Result<Program, Failure> {
    subject.read_for(user, &[]).map_err(|error| report::rejected(&error, subject.sources()))
}

pub fn step(args: &StepArgs) -> Ending {
    if args.strategy == CallBy::Name && args.machine != AnyMachine::SUBST {
        return Err(Failure::Usage("only `--machine subst` can call by name".to_owned()));
    }
    let stepper = Stepper {
        subject: &args.subject.load(Subject::Untyped)?,
        program_name: args.subject.sources.name(),
        strategy: if args.strategy == CallBy::Name { Strategy::Name } else { Strategy::Value },
        fuel: args.subject.fuel,
        compiler: args.level.options(),
        format: report::format(),
    };
    match &args.html {
        Some(path) => write_page(args, &stepper, path),
        None if args.summary => launch::print(stepper.summary()?),
        None => list_on_stdout(|listing| stepper.watch(args.machine, listing)),
    }
}

/// A run that fails is worth looking at too, so it gets its page, and then its exit code.
fn write_page(args: &StepArgs, stepper: &Stepper, path: &Path) -> Ending {
    let target = compile::output_path(path, &args.subject.sources.files, "--html")?;
    let mut page = Page::default();
    let ending = stepper.watch(args.machine, &mut page);
    if page.is_empty() && ending.is_err() {
        return ending;
    }
    launch::write_whole(&target, stepper.html(args.machine, &page, &ending).as_bytes())
        .map_err(|error| Failure::Write { path: path.to_owned(), error })?;
    launch::print(String::from_utf8_lossy(page.output())).and(ending)
}

pub fn derive(&DeriveArgs { ref subject, env, typing, latex }: &DeriveArgs) -> Ending {
    let loaded = subject.load(Subject::Untyped)?;
    let program = pure_program(&loaded, "a derivation")?;
    let judgment = match &loaded {
        Subject::Typed(_, types) if typing => Judgment::Typing(types),
        _ if env => Judgment::Environment,
        _ => Judgment::Evaluation,
    };
    let format = if latex { Format::Latex } else { Format::Text };
    let mut stdout = BufWriter::new(Stdout);
    let derived = derive::derive(&program, judgment, format, subject.fuel, &mut stdout);
    stdout.flush().map_err(Failure::Output).and(subject.ending(derived))
}

pub fn normalize(NormalizeArgs { subject, steps }: &NormalizeArgs) -> Ending {
    let program = pure_program(&subject.load(Subject::Open)?, "normalization")?;
    if *steps {
        return list_on_stdout(|listing| {
            subject.ending(textbook::normalize(&program, subject.fuel, listing))
        });
    }
    let mut tally = Tally::default();
    let ending = subject.ending(textbook::normalize(&program, subject.fuel, &mut tally));
    Stdout.write_all(&tally.output).map_err(Failure::Output).and(ending)
}

/// The translation needs no types, and the texts' own examples of it have none.
pub fn de_bruijn(sources: &SourceArgs) -> Ending {
    let subject = Subject::Untyped(sources.read()?);
    let program = subject.read().map_err(|error| report::rejected(&error, subject.sources()))?;
    launch::print(program.nameless())
}
