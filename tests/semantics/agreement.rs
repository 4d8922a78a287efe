//! On generated programs, every machine agrees with the reference interpreter and with the VM.

use std::ops::ControlFlow;

use miniml_driver::{Checked, Input, LoadOptions, TypeTable};
use miniml_host::Host;
use miniml_launch::Failure;
use miniml_machines::calculus::{Feature, Program, Reading};
use miniml_machines::derive::{Format, Judgment, derive};
use miniml_machines::reference::{CoreProgram, watch};
use miniml_machines::textbook::{RunError, Strategy, TextbookMachine, normalize};
use miniml_machines::trace::{Listing, Tally};
use miniml_reference::{Limits, Machine, Stop};
use miniml_runtime::{Outcome, Vm};
use miniml_syntax::Dialect;

use crate::generator;

const FUEL: u64 = 1_000_000;

/// What a program prints, or the exception that ends it.
type Ending = Result<String, String>;

fn host() -> Host {
    Host::new(miniml_host::Options::captured())
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

fn stopped(stop: Stop, output: Vec<u8>) -> Ending {
    match stop {
        Stop::Exit(0) => Ok(text(output)),
        Stop::Uncaught { exception, .. } => Err(exception),
        other => panic!("{other:?}"),
    }
}

fn ended(result: Result<(), RunError>, output: Vec<u8>) -> Ending {
    match result {
        Ok(()) => Ok(text(output)),
        Err(RunError::Uncaught(exception)) => Err(exception),
        Err(other) => Err(format!("failed: {other}")),
    }
}

fn on_reference(Checked { program, unit, .. }: &Checked) -> Ending {
    let mut host = host();
    let stop = Machine::new(program, unit, &mut host, Limits::default()).unwrap().run();
    stopped(stop, host.take_stdout())
}

fn on_watched_reference(
    Checked { program, unit, sources, .. }: &Checked,
    types: &TypeTable,
) -> Ending {
    let (core, mut listed) = (CoreProgram { program, unit, sources, types }, Vec::new());
    match watch(core, &mut host(), FUEL, &mut Listing::new(&mut listed)) {
        Ok(0) => Ok(last_line(text(listed))),
        Err(Failure::Uncaught { exception, .. }) => Err(exception),
        other => panic!("{other:?}"),
    }
}

fn last_line(text: String) -> String {
    format!("{}\n", text.lines().last().unwrap_or_default())
}

fn on_vm(checked: &Checked, is_stepped: bool) -> Ending {
    let code = checked.compile(&miniml_driver::Options::default()).unwrap().verify().unwrap();
    let mut vm =
        Vm::new(miniml_runtime::Options { gc_stress: is_stepped, ..Default::default() }, host());
    let outcome = match is_stepped {
        true => vm.run_stepwise(&code, |paused| {
            assert!(!paused.activations(4).is_empty());
            ControlFlow::Continue(())
        }),
        false => vm.load(&code).map(|unit| vm.run(unit)),
    };
    match outcome.unwrap() {
        Outcome::Done => Ok(text(vm.host_mut().take_stdout())),
        Outcome::Uncaught(uncaught) => Err(uncaught.message),
        other => panic!("{other:?}"),
    }
}

/// Some of the programs are listed too, so that every kind of state is written out.
fn on_machine(machine: TextbookMachine, program: &Program, is_listed: bool) -> Ending {
    if is_listed {
        let mut listed = Vec::new();
        let result = machine.run(program, FUEL, &mut Listing::new(&mut listed));
        return ended(result, listed).map(last_line);
    }
    let mut tally = Tally::default();
    ended(machine.run(program, FUEL, &mut tally), tally.output)
}

/// The derivations, call by name and normalization agree too, where they can be compared.
fn check_big_steps(program: &Program, types: &TypeTable, expected: &Ending, source: &str) {
    let conclusion = |judgment| {
        let mut out = Vec::new();
        let lines = ended(derive(program, judgment, Format::Text, FUEL, &mut out), out)?;
        Ok(lines
            .lines()
            .rfind(|line| !line.starts_with("where"))
            .unwrap()
            .replace('⟨', "(")
            .replace('⟩', ")"))
    };
    let typing: Ending = conclusion(Judgment::Typing(types));
    assert!(typing.is_ok(), "{typing:?} in\n{source}");
    let Ok(line) = expected else {
        return assert_eq!(&conclusion(Judgment::Evaluation), expected, "{source}");
    };
    assert_eq!(
        &on_machine(TextbookMachine::Subst(Strategy::Name), program, false),
        expected,
        "{source}"
    );
    let (value, ty) = line.trim_end().split_once(" : ").unwrap();
    assert!(typing.unwrap().ends_with(&format!(" : {ty}")), "{source}");
    if !value.contains("fn") {
        for judgment in [Judgment::Evaluation, Judgment::Environment] {
            assert!(conclusion(judgment).unwrap().ends_with(&format!("↪ {value}")), "{source}");
        }
        let mut tally = Tally::default();
        let normal = ended(normalize(program, FUEL, &mut tally), tally.output).unwrap();
        assert_eq!(normal.trim_end().replace('⟨', "(").replace('⟩', ")"), value, "{source}");
    }
}

fn all_agree(feature: Option<Feature>, count: u64) {
    let mut results = 0;
    for seed in 0..count {
        let source = generator::program(seed, feature);
        let input = Input::Text {
            name: "generated".to_owned(),
            text: source.clone(),
            dialect: Dialect::Textbook,
        };
        let (checked, types) = LoadOptions::default()
            .check_with_table(&[input])
            .unwrap_or_else(|error| panic!("{error}"));
        let expected = on_reference(&checked);
        for (engine, ending) in [
            ("vm", on_vm(&checked, false)),
            ("stepped vm", on_vm(&checked, true)),
            ("watched reference", on_watched_reference(&checked, &types)),
        ] {
            assert_eq!(ending, expected, "{engine}, seed {seed}:\n{source}");
        }
        let program = Program::read(&checked.sources, Reading::Typed(&types)).unwrap();
        for machine in TextbookMachine::ALL
            .into_iter()
            .filter(|machine| feature.is_none_or(|it| machine.features().contains(&it)))
        {
            assert_eq!(
                on_machine(machine, &program, seed % 8 == 0),
                expected,
                "{machine:?}, seed {seed}:\n{source}"
            );
        }
        if feature.is_none() {
            check_big_steps(&program, &types, &expected, &source);
        }
        results += u64::from(expected.is_ok());
    }
    assert!(2 * results > count, "only {results} of the programs have a result");
}

#[test]
fn the_pure_fragment() {
    all_agree(None, 200);
}

#[test]
fn continuations() {
    all_agree(Some(Feature::Continuations), 80);
}

#[test]
fn exceptions() {
    all_agree(Some(Feature::Exceptions), 80);
}

#[test]
fn references() {
    all_agree(Some(Feature::References), 80);
}
