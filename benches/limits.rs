//! Runs each shape of `tests/safety/shapes` at its promised size and at a tenth of it, under caps on
//! memory and processor time, and prints what each run took. It fails if any run ends wrongly,
//! or passes the bound on its memory.
//!
//! `cargo bench --bench limits -- WORD...` keeps the rows that contain every word.
//! `--small` divides the sizes by ten, and `MINIML=PATH` measures another binary.

#[path = "../tests/safety/shapes.rs"]
mod shapes;

use std::process::{Command, ExitCode};
use std::{env, io};

use shapes::Shape;

/// 12 GiB of address space and two minutes.
const CAPPED: &str = "ulimit -v 12582912 && ulimit -t 120 && exec \"$@\"";

fn main() -> io::Result<ExitCode> {
    let (flags, words): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|a| a.starts_with("--"));
    let mut status = ExitCode::SUCCESS;
    println!("| Shape | Command | N | At N / 10 | At N |\n| --- | --- | --- | --- | --- |");
    for group in ["source", "running", "excess", "space", "fuel", "memory"] {
        for mut shape in shapes::group(group) {
            if !shape.is_fixed && flags.iter().any(|flag| flag == "--small") {
                shape.size /= 10;
            }
            for command in shape.commands() {
                let row = format!("| {group}: {} | {} |", shape.name, command.join(" "));
                if !words.iter().all(|word| row.contains(word)) {
                    continue;
                }
                let cells = measure_both(&shape, &command)?.unwrap_or_else(|fault| {
                    status = ExitCode::FAILURE;
                    format!("FAILED {fault}")
                });
                println!("{row} {} | {cells} |", shape.size);
            }
        }
    }
    Ok(status)
}

/// What a run took, or what was wrong with it.
type Verdict = Result<String, String>;

fn measure_both(shape: &Shape, command: &[String]) -> io::Result<Verdict> {
    let tenth =
        if shape.is_fixed { Ok(String::new()) } else { measure(shape, command, shape.size / 10)? };
    let Ok(tenth) = tenth else { return Ok(tenth) };
    Ok(measure(shape, command, shape.size)?.map(|whole| format!("{tenth} | {whole}")))
}

fn measure(shape: &Shape, command: &[String], size: usize) -> io::Result<Verdict> {
    let miniml = env::var_os("MINIML").unwrap_or(env!("CARGO_BIN_EXE_miniml").into());
    let mut shell = Command::new("sh");
    shell.args(["-c", CAPPED, "sh"]).arg(miniml).args(command);
    let (rusage, fault) = shape.run(size, &mut shell)?;
    let seconds = (rusage.utime + rusage.stime).as_secs_f64();
    let usage = format!("{seconds:.2} s, {} MiB", rusage.maxrss >> 20);
    Ok(match fault {
        Some(fault) => Err(format!("at {size}, after {usage}: {fault}")),
        None => Ok(usage),
    })
}
