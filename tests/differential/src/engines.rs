//! Runs one program in every way, and compares what each prints and how each ends.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use miniml_bytecode::{Module, Verified};
use miniml_core::Unit;
use miniml_host::Host;
use miniml_reference::{Limits, Machine, Stop};
use miniml_runtime::{Outcome, Vm};

use crate::front::Front;
use crate::polyml::PolyMl;

/// A program that needs more than this on the reference is given up.
const REFERENCE_LIMITS: Limits = Limits { fuel: Some(300_000), max_heap: Some(4 << 20) };
/// Far more than any program needs that the reference finishes.
const MACHINE_FUEL: u64 = 50_000_000;
/// The small heap is quick to set up and soon collected. The few programs that fill it run again.
const MACHINE_HEAPS: [usize; 2] = [256 << 10, 16 << 20];

/// A way of running a program, or the step before all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    TypeChecker,
    Reference,
    Unoptimised,
    Optimised,
    GcStress,
    ThroughMbc,
    UnoptimisedGcStress,
    PolyMl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rigour {
    /// The five ways.
    Usual,
    /// The back end also checks its program after each pass, and `-O0` code is stressed too.
    Thorough,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{way:?}: {detail}")]
pub struct Disagreement {
    pub way: Way,
    pub detail: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Exit(u8),
    Uncaught(String),
    OutOfFuel,
    HeapLimit,
}

#[derive(PartialEq, Eq)]
pub(crate) struct Transcript {
    pub output: Vec<u8>,
    pub ending: Ending,
}

impl Transcript {
    /// Says where this first differs from the reference's, if it does.
    fn must_match(&self, expected: &Self) -> Result<(), String> {
        if self == expected {
            return Ok(());
        }
        let (found, expected) = (self.to_string(), expected.to_string());
        let same = found.lines().zip(expected.lines()).take_while(|(a, b)| a == b).count();
        let [found, expected] = [&found, &expected].map(|all| all.lines().nth(same).unwrap_or(""));
        Err(format!("line {} is\n{found}\nwhere the reference gives\n{expected}", same + 1))
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}[{:?}]",
            self.output.escape_ascii().to_string().replace("\\n", "\n"),
            self.ending
        )
    }
}

/// A run on which all ways agree, or which the reference did not finish.
pub(crate) struct Agreement {
    pub ending: Ending,
    pub evaluation: Evaluation,
    /// The code at `-O0` and optimised, unless the reference did not finish.
    pub modules: Vec<Verified>,
    /// Poly/ML was asked, and could compile the program.
    pub peer_agrees: bool,
}

/// What the reference did.
pub(crate) struct Evaluation {
    pub steps: u64,
    /// For each byte of the source, whether a redex started there.
    pub is_redex: Vec<bool>,
}

pub(crate) fn compare(
    front: &mut Front,
    source: &str,
    rigour: Rigour,
    peer: Option<&PolyMl>,
) -> Result<Agreement, Disagreement> {
    let unit = attempt(Way::TypeChecker, || front.elaborate(source))?;
    let (expected, evaluation) = attempt(Way::Reference, || interpret(front, &unit, source))?;
    if matches!(expected.ending, Ending::OutOfFuel | Ending::HeapLimit) {
        let (ending, modules) = (expected.ending, Vec::new());
        return Ok(Agreement { ending, evaluation, modules, peer_agrees: false });
    }
    // Code that counts its fuel runs first, so that a wrong loop ends. The rest runs as a user's.
    let counted = |way, optimise| {
        attempt(way, || {
            let module = compile(front, &unit, optimise, rigour)?;
            execute(&module, Some(MACHINE_FUEL), false, &expected).map(|()| module)
        })
    };
    let plain = counted(Way::Unoptimised, false)?;
    let optimised = counted(Way::Optimised, true)?;
    attempt(Way::GcStress, || execute(&optimised, None, true, &expected))?;
    attempt(Way::ThroughMbc, || execute(&through_mbc(&optimised)?, None, false, &expected))?;
    if rigour == Rigour::Thorough {
        attempt(Way::UnoptimisedGcStress, || execute(&plain, None, true, &expected))?;
    }
    let peer_agrees =
        attempt(Way::PolyMl, || match peer.map(|peer| peer.run(source)).transpose()? {
            Some(Some(found)) => found.must_match(&without_argument(&expected)).map(|()| true),
            _ => Ok(false),
        })?;
    Ok(Agreement {
        ending: expected.ending,
        evaluation,
        modules: vec![plain, optimised],
        peer_agrees,
    })
}

/// Each system prints the argument of an uncaught exception in its own way.
fn without_argument(Transcript { output, ending }: &Transcript) -> Transcript {
    let ending = match ending {
        Ending::Uncaught(message) => {
            Ending::Uncaught(message.split([' ', ':']).next().unwrap_or_default().into())
        }
        other => other.clone(),
    };
    Transcript { output: output.clone(), ending }
}

fn attempt<T>(way: Way, work: impl FnOnce() -> Result<T, String>) -> Result<T, Disagreement> {
    let result = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("panicked".into()));
    result.map_err(|detail| Disagreement { way, detail })
}

pub(crate) fn new_host() -> Host {
    Host::new(miniml_host::Options { sandbox: true, ..miniml_host::Options::captured() })
}

fn transcript(mut host: Host, ending: Ending) -> Result<Transcript, String> {
    host.flush().map_err(text)?;
    Ok(Transcript { output: host.take_stdout(), ending })
}

fn text(error: impl ToString) -> String {
    error.to_string()
}

fn interpret(front: &Front, unit: &Unit, source: &str) -> Result<(Transcript, Evaluation), String> {
    let start = front.start_of_last();
    let (mut host, mut is_redex) = (new_host(), vec![false; source.len() + 1]);
    let mut machine =
        Machine::new(front.program(), unit, &mut host, REFERENCE_LIMITS).map_err(text)?;
    let ending = loop {
        let offset = (machine.redex().span().start as usize).wrapping_sub(start);
        match machine.step() {
            Ok(_) => is_redex[offset.min(source.len())] = true,
            Err(Stop::Exit(status)) => break Ending::Exit(status),
            Err(Stop::Uncaught { exception, .. }) => break Ending::Uncaught(exception),
            Err(Stop::OutOfFuel) => break Ending::OutOfFuel,
            Err(Stop::HeapLimit { .. }) => break Ending::HeapLimit,
            Err(Stop::Stuck(_)) => return Err(format!("stuck at byte {offset}")),
        }
    };
    let evaluation = Evaluation { steps: machine.steps(), is_redex };
    drop(machine);
    Ok((transcript(host, ending)?, evaluation))
}

fn compile(front: &Front, unit: &Unit, optimise: bool, rigour: Rigour) -> Result<Verified, String> {
    let options = miniml_backend::Options { optimise, check: rigour == Rigour::Thorough };
    let module = miniml_backend::compile(front.program(), unit, front.sources(), &options);
    module.map_err(text)?.verify().map_err(text)
}

fn through_mbc(module: &Verified) -> Result<Verified, String> {
    Module::from_bytes(&module.module().to_bytes()).map_err(text)?.verify().map_err(text)
}

fn execute(
    module: &Verified,
    fuel: Option<u64>,
    gc_stress: bool,
    expected: &Transcript,
) -> Result<(), String> {
    let run = |max_heap| {
        let options = miniml_runtime::Options { max_heap, fuel, gc_stress, ..Default::default() };
        let mut vm = Vm::new(options, new_host());
        vm.load(module).map(|unit| (vm.run(unit), vm)).map_err(text)
    };
    let (outcome, vm) = match run(Some(MACHINE_HEAPS[0]))? {
        (Outcome::HeapLimit { .. }, _) => run(Some(MACHINE_HEAPS[1]))?,
        finished => finished,
    };
    let ending = match outcome {
        Outcome::Done => Ending::Exit(0),
        Outcome::Exit(status) => Ending::Exit(status),
        Outcome::Uncaught(exception) => Ending::Uncaught(exception.message),
        other => return Err(format!("{other:?}, where the reference gives {:?}", expected.ending)),
    };
    transcript(vm.into_host(), ending)?.must_match(expected)
}
