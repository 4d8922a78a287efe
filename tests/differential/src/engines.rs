//! Runs one program in every way, and compares what each prints and how each ends.

use std::fmt;
use std::hash::BuildHasher;
use std::panic::{AssertUnwindSafe, catch_unwind};

use miniml_bytecode::{Module, Verified};
use miniml_core::Unit;
use miniml_host::Host;
use miniml_launch::{Jit, Settings};
use miniml_reference::{Limits, Machine, Stop};
use miniml_runtime::{Outcome, Stats};

use rustc_hash::FxBuildHasher;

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
    /// With `--jit always`.
    Native,
    NativeGcStress,
    /// With the tiers switched at random, and the fuel cut off at random.
    Erratic,
    PolyMl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rigour {
    /// The five ways without native code, and one with.
    Usual,
    /// The back end also checks its program after each pass, `-O0` code is stressed too, and native code
    /// runs in all three ways.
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
    let (free, counted) =
        (Setup::default(), Setup { fuel: Some(MACHINE_FUEL), ..Setup::default() });
    let stressed = Setup { gc_stress: true, ..free };
    let compiled = |way, optimise| {
        attempt(way, || {
            let module = compile(front, &unit, optimise, rigour)?;
            execute(&module, counted, &expected).map(|run| (module, run))
        })
    };
    let (plain, plain_run) = compiled(Way::Unoptimised, false)?;
    let (optimised, optimised_run) = compiled(Way::Optimised, true)?;
    let stressed_run = attempt(Way::GcStress, || execute(&optimised, stressed, &expected))?;
    let free_run =
        attempt(Way::ThroughMbc, || execute(&through_mbc(&optimised)?, free, &expected))?;
    if rigour == Rigour::Thorough {
        attempt(Way::UnoptimisedGcStress, || execute(&plain, stressed, &expected))?;
    }

    // Making native code takes as long as all the rest, so most programs get one of its three ways.
    let seed = FxBuildHasher.hash_one(source);
    let mut random = fastrand::Rng::with_seed(seed);
    let chosen = random.u8(..3);
    let is_tried = |way| rigour == Rigour::Thorough || way == chosen;
    if is_tried(0) {
        let run = if random.bool() { &optimised_run } else { &free_run };
        attempt(Way::Native, || repeat(&optimised, run, Jit::Always))?;
    }
    if is_tried(1) {
        attempt(Way::NativeGcStress, || repeat(&optimised, &stressed_run, Jit::Always))?;
    }
    if is_tried(2) {
        let (module, whole) =
            if random.u8(..4) == 0 { (&plain, &plain_run) } else { (&optimised, &optimised_run) };
        let fuel = whole.stats.fuel_used.filter(|_| random.bool()).map(|used| random.u64(..=used));
        let setup = Setup { fuel, gc_stress: random.bool(), ..whole.setup };
        attempt(Way::Erratic, || repeat(module, &run(module, setup)?, Jit::Erratic(seed)))?;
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

#[derive(Clone, Copy, Debug)]
struct Setup {
    jit: Jit,
    max_heap: usize,
    fuel: Option<u64>,
    gc_stress: bool,
}

impl Default for Setup {
    fn default() -> Self {
        Self { jit: Jit::Off, max_heap: MACHINE_HEAPS[0], fuel: None, gc_stress: false }
    }
}

/// All that can be seen of a run on the machine, but for its speed.
struct Run {
    setup: Setup,
    output: Vec<u8>,
    outcome: Outcome,
    stats: Stats,
}

fn run(module: &Verified, setup: Setup) -> Result<Run, String> {
    let Setup { jit, max_heap, fuel, gc_stress } = setup;
    let options =
        miniml_runtime::Options { max_heap: Some(max_heap), fuel, gc_stress, interrupt: None };
    let mut vm = Settings { jit, ..Settings::default() }.machine(options, new_host());
    let outcome = vm.load(module).map(|unit| vm.run(unit)).map_err(text)?;
    vm.host_mut().flush().map_err(text)?;
    Ok(Run { setup, output: vm.host_mut().take_stdout(), outcome, stats: vm.stats().repeatable() })
}

/// Runs a module, which must do what the reference has done.
fn execute(module: &Verified, setup: Setup, expected: &Transcript) -> Result<Run, String> {
    let mut found = run(module, setup)?;
    if matches!(found.outcome, Outcome::HeapLimit { .. }) {
        found = run(module, Setup { max_heap: MACHINE_HEAPS[1], ..setup })?;
    }
    let ending = match &found.outcome {
        Outcome::Done => Ending::Exit(0),
        Outcome::Exit(status) => Ending::Exit(*status),
        Outcome::Uncaught(exception) => Ending::Uncaught(exception.message.clone()),
        other => return Err(format!("{other:?}, where the reference gives {:?}", expected.ending)),
    };
    Transcript { output: found.output.clone(), ending }.must_match(expected).and(Ok(found))
}

/// Runs a module again with the native tier. Even its backtrace, its fuel and its collections must be
/// those of the `interpreted` run.
fn repeat(module: &Verified, interpreted: &Run, jit: Jit) -> Result<(), String> {
    let found = run(module, Setup { jit, ..interpreted.setup })?;
    let printed = |run: &Run| Transcript { output: run.output.clone(), ending: Ending::Exit(0) };
    printed(&found).must_match(&printed(interpreted))?;
    let [native, bytecode] = [&found, interpreted].map(|run| (&run.outcome, run.stats));
    if native == bytecode {
        return Ok(());
    }
    Err(format!("{:?} gives\n{native:?}\nwhere bytecode gives\n{bytecode:?}", found.setup))
}
