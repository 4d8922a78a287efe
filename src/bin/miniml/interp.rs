//! Runs a checked program on the reference interpreter.

use miniml_driver::Checked;
use miniml_host::Host;
use miniml_launch::{self as launch, Ending, Failure};
use miniml_machines::reference::ending;
use miniml_reference::{Limits, Machine};

use crate::args::{Invocation, LimitArgs};

pub fn run(program: &Invocation, limits: LimitArgs, stats: bool) -> Ending {
    let checked = program.sources.check_to_build(limits.sandbox)?;
    launch::confine(limits.max_heap);
    let options = launch::host_options(program.sources.name(), &program.args, limits.max_heap);
    let options = miniml_host::Options { sandbox: limits.sandbox, ..options };
    run_on(&mut launch::main_host(options), &checked, limits.fuel, stats)
}

/// Leaves the host flushed.
pub fn run_on(host: &mut Host, checked: &Checked, fuel: Option<u64>, stats: bool) -> Ending {
    let limits = Limits { fuel, max_heap: Some(host.max_bytes()) };
    let mut machine =
        Machine::new(&checked.program, &checked.unit, host, limits).map_err(Failure::fault)?;
    let (stop, steps) = (machine.run(), machine.steps());
    drop(machine);
    let ending = launch::flush(host, ending(stop, &checked.sources));
    if stats {
        launch::note(format_args!("reduction steps: {steps}"));
    }
    ending
}
