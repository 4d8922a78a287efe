//! Words the path of an uncaught exception, briefly: a call into the library takes one line, and
//! so does each frame of a recursion, however often it repeats.

use miniml_runtime::{TraceEntry, Uncaught};

/// The most frames that one turn of a recursion can have, to be recognised.
const LONGEST_CYCLE: usize = 16;

/// The lines, innermost frame first.
pub fn trace(Uncaught { backtrace, omitted, omitted_at, .. }: &Uncaught) -> Vec<String> {
    let (inner, outer) =
        backtrace.split_at(if *omitted > 0 { *omitted_at } else { backtrace.len() });
    let mut lines = fold(&frames(inner, "raised"));
    if *omitted > 0 {
        lines.push(format!("... at least {omitted} more frames ..."));
        lines.extend(fold(&frames(outer, "called")));
    }
    lines
}

/// Of a run of the library's frames only the outermost is kept: it has the name that was called.
fn frames(entries: &[TraceEntry], first_verb: &str) -> Vec<String> {
    let in_library = |entry: &TraceEntry| entry.location.as_ref().is_some_and(|at| at.in_library);
    let shown = entries.chunk_by(|a, b| in_library(a) && in_library(b)).filter_map(<[_]>::last);
    let frame = |(depth, entry): (usize, &TraceEntry)| {
        let verb = if depth == 0 { first_verb } else { "called" };
        let place = entry.location.as_ref().map(|place| format!(" at {place}"));
        format!("{verb}{} in {}", place.unwrap_or_default(), entry.function)
    };
    shown.enumerate().map(frame).collect()
}

fn fold(mut frames: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    while !frames.is_empty() {
        let (length, times) = cycle(frames);
        match (length, times) {
            (1, 2..) => lines.push(format!("{} ({times} times)", frames[0])),
            _ => lines.extend_from_slice(&frames[..length]),
        }
        if length > 1 {
            lines.push(format!("(these {length} frames {times} times)"));
        }
        frames = &frames[length * times..];
    }
    lines
}

/// The length of the cycle at the start of `frames` that covers most of them, and how often it
/// occurs. If there is none, that is the first frame, once.
fn cycle(frames: &[String]) -> (usize, usize) {
    let lengths = (1..=LONGEST_CYCLE.min(frames.len() / 2)).rev();
    let times =
        |length| frames.chunks(length).take_while(|turn| *turn == &frames[..length]).count();
    let cycles = lengths.map(|length| (length, times(length))).filter(|&(_, times)| times > 1);
    cycles.max_by_key(|&(length, times)| length * times).unwrap_or((1, 1))
}
