//! Runs one program on each system in turn, checks what it prints, and keeps the median run.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::Result;
use crate::system::System;

#[derive(Clone, Copy)]
pub struct Run {
    /// User and system time, without compiling.
    pub seconds: f64,
    pub peak_mebibytes: f64,
}

pub struct Row {
    pub program: String,
    runs: Vec<(System, Run)>,
}

impl Row {
    pub fn measure(source: &Path, systems: &[System], rounds: u32) -> Result<Self> {
        let program = source.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let expected = fs::read_to_string(source.with_extension("out"))?;
        let scratch = tempfile::tempdir()?;
        let mut entrants = Vec::new();
        for &system in systems {
            let command = system.prepare(source, scratch.path())?;
            entrants.extend(command.map(|command| (system, command, Vec::new())));
        }
        for _ in 0..rounds {
            for (system, command, runs) in &mut entrants {
                let (run, printed) = run(command, scratch.path())?;
                if system.compiles_first() && printed.contains(&expected) {
                    let seconds = printed.lines().last().unwrap_or_default().parse()?;
                    runs.push(Run { seconds, ..run });
                } else if printed == expected {
                    runs.push(run);
                } else {
                    eprintln!("{program}: {} printed a wrong result", system.name());
                }
            }
        }
        let medians = entrants.into_iter().filter_map(|(system, _, mut runs)| {
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            (runs.len() == rounds as usize).then(|| (system, runs[runs.len() / 2]))
        });
        let row = Self { program, runs: medians.collect() };
        row.run(System::Miniml).ok_or("miniml's result must be right")?;
        Ok(row)
    }

    pub fn run(&self, system: System) -> Option<Run> {
        self.runs.iter().find(|(candidate, _)| *candidate == system).map(|&(_, run)| run)
    }

    /// How many times as fast as `peer` miniml is.
    pub fn lead(&self, peer: System) -> Option<f64> {
        Some(self.run(peer)?.seconds / self.run(System::Miniml)?.seconds)
    }
}

fn run(command: &[OsString], scratch: &Path) -> Result<(Run, String)> {
    let output = scratch.join("output");
    let child = Command::new(&command[0])
        .args(&command[1..])
        .current_dir(scratch)
        .stdin(Stdio::null())
        .stdout(File::create(&output)?)
        .spawn()?;
    let usage = child.wait4()?.rusage;
    let seconds = (usage.utime + usage.stime).as_secs_f64();
    let peak_mebibytes = usage.maxrss as f64 / f64::from(1 << 20);
    Ok((Run { seconds, peak_mebibytes }, fs::read_to_string(output)?))
}
