//! Runs a checked program on the reference interpreter.

use miniml::launch::{self, Ending, Failure};
use miniml_driver::Checked;
use miniml_host::Host;
use miniml_semantics::reference::{self, Machine, Stop};
use miniml_syntax::{Location, Origin, SourceMap, Span};

use crate::args::{Invocation, Limits};

pub fn run(program: &Invocation, limits: Limits, stats: bool) -> Ending {
    let checked = program.sources.check_for(limits)?;
    launch::confine(limits.max_heap);
    let options = launch::host_options(program.sources.name(), &program.args, limits.max_heap);
    let options = miniml_host::Options { sandbox: limits.sandbox, ..options };
    run_on(&mut launch::main_host(options), &checked, limits.fuel, stats)
}

/// Leaves the host flushed.
pub fn run_on(host: &mut Host, checked: &Checked, fuel: Option<u64>, stats: bool) -> Ending {
    let limits = reference::Limits { fuel, max_heap: Some(host.max_bytes()) };
    let mut machine = Machine::new(&checked.program, &checked.unit, host, limits)
        .map_err(|error| Failure::Refused(format!("a fault in miniml: {error}")))?;
    let (stop, steps) = (machine.run(), machine.steps());
    drop(machine);
    let ending = launch::flush(host, ending(stop, &checked.sources));
    if stats {
        launch::note(format_args!("reduction steps: {steps}"));
    }
    ending
}

pub fn ending(stop: Stop, sources: &SourceMap) -> Ending {
    Err(match stop {
        Stop::Exit(status) => return Ok(status),
        Stop::Uncaught { exception, trace } => {
            Failure::Uncaught { exception, trace: describe(&trace, sources) }
        }
        Stop::OutOfFuel => Failure::OutOfFuel,
        Stop::HeapLimit { recursing } => Failure::HeapLimit { function: recursing },
        Stop::Stuck(span) => {
            let place = sources.locate(span).map_or("a computed term".to_owned(), place);
            Failure::Refused(format!("a fault in miniml: no rule applies at {place}"))
        }
    })
}

/// Where the exception was raised and, if that is in the library, the user's nearest expression.
fn describe(trace: &[Span], sources: &SourceMap) -> Vec<String> {
    let is_users = |location: &Location| location.file.origin == Origin::User;
    let mut locations = trace.iter().filter_map(|&span| sources.locate(span));
    let Some(raised) = locations.next() else { return Vec::new() };
    let mut lines = vec![format!("raised at {}", place(raised))];
    if !is_users(&raised) {
        lines.extend(locations.find(is_users).map(|around| format!("within {}", place(around))));
    }
    lines
}

fn place(Location { file, line, column }: Location) -> String {
    format!("{}:{line}:{column}", file.name)
}
