//! From the way in which the reference interpreter stopped to the message and the exit code.

use miniml_launch::{Ending, Failure};
use miniml_reference::Stop;
use miniml_syntax::{Location, Origin, SourceMap, Span};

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
            Failure::fault(format_args!("no rule applies at {place}"))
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
