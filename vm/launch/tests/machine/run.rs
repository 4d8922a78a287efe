//! Runs a program in both tiers and in a mixture of them, which must all do exactly the same.

use miniml_bytecode::Verified;
use miniml_host::{Argument, Datum, Host};
use miniml_launch::{Jit, Settings};
use miniml_runtime::{Options, Outcome, Stats, Vm};

use crate::assemble::assemble;

pub const JITS: [Jit; 3] = [Jit::Off, Jit::Always, Jit::Erratic(1)];

/// A machine whose host has `say`, which writes any number or string and a space, and `pairs`.
pub fn machine(jit: Jit, options: Options) -> Vm {
    let mut host = Host::new(miniml_host::Options::captured());
    host.register("say", say);
    host.register("pairs", |count: i64| {
        (0..count.min(100_000)).map(|n| (n, n.to_string())).collect::<Vec<_>>()
    });
    Settings { jit, ..Settings::default() }.machine(options, host)
}

/// One for each of [`JITS`].
pub fn machines(options: Options) -> [Vm; 3] {
    JITS.map(|jit| machine(jit, options.clone()))
}

struct Said(String);

impl Argument<'_> for Said {
    fn from_datum(datum: &Datum) -> Option<Self> {
        Some(Self(match datum {
            Datum::Int(number) => number.to_string(),
            Datum::Big(number) => number.to_string(),
            Datum::Real(number) => format!("{number:?}"),
            Datum::Bytes(bytes) => bytes.escape_ascii().to_string(),
            _ => return None,
        }))
    }
}

fn say(host: &mut Host, Said(text): Said) {
    _ = host.write_stdout((text + " ").as_bytes());
}

pub fn verified(text: &str) -> Verified {
    assemble(text).verify().unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// All that can be seen of a run, but for its speed.
#[derive(Debug, PartialEq)]
pub struct Observed {
    pub outcome: Outcome,
    pub said: String,
    stats: Stats,
}

pub fn observe(vm: &mut Vm, module: &Verified) -> Observed {
    let unit = vm.load(module).unwrap();
    let outcome = vm.run(unit);
    let said = String::from_utf8(vm.host_mut().take_stdout()).unwrap().trim_end().to_owned();
    Observed { outcome, said, stats: vm.stats().repeatable() }
}

/// Loads and runs a program on each machine, and gives what it said.
#[track_caller]
pub fn run_on(machines: &mut [Vm], text: &str) -> (Outcome, String) {
    let module = verified(text);
    let first = observe(&mut machines[0], &module);
    for other in &mut machines[1..] {
        assert_eq!(observe(other, &module), first, "{text}");
    }
    (first.outcome, first.said)
}

pub fn run(text: &str) -> (Outcome, String) {
    run_on(&mut machines(Options::default()), text)
}

/// Checks that a program ends normally and says `expected`: plainly, under stress, and with fuel
/// in a small heap.
#[track_caller]
pub fn assert_says(text: &str, expected: &str) {
    let stressed = Options { gc_stress: true, ..Options::default() };
    let bounded = Options { fuel: Some(u64::MAX), max_heap: Some(32 << 20), ..Options::default() };
    for options in [Options::default(), stressed, bounded] {
        let result = run_on(&mut machines(options.clone()), text);
        assert_eq!(result, (Outcome::Done, expected.to_owned()), "{options:?}");
    }
}
