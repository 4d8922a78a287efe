//! Times `miniml-vm` beside whichever other implementations are installed.
//!
//! `cargo bench --bench peers -- [--chart FILE.svg] [NAME...]` prints a Markdown table for each
//! folder of `benches/programs`. A name keeps only the programs whose paths contain it.

mod chart;
mod measure;
mod system;
mod table;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::Parser;

use self::measure::Row;
use self::system::System;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const FOLDERS: [&str; 4] = ["", "ordinary", "library", "cont"];

#[derive(Parser)]
struct Arguments {
    /// Where to draw the speeds of both tiers and of the native peers.
    #[arg(long)]
    chart: Option<PathBuf>,
    /// How many times to run each program on each system.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    names: Vec<String>,
    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let systems: Vec<System> = System::ALL.into_iter().filter(System::is_installed).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut all = Vec::new();
    for folder in FOLDERS {
        let rows = programs(&root, folder, &arguments.names)?
            .iter()
            .map(|source| Row::measure(source, &systems, arguments.rounds))
            .collect::<Result<Vec<_>>>()?;
        if !rows.is_empty() {
            println!("benches/programs/{folder}\n\n{}", table::render(&rows, &systems));
        }
        all.extend(rows);
    }
    if let Some(path) = arguments.chart {
        fs::write(path, chart::render(&all))?;
    }
    Ok(())
}

fn programs(root: &Path, folder: &str, names: &[String]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(root.join(folder))? {
        let path = entry?.path();
        let relative = path.strip_prefix(root)?.to_string_lossy();
        let is_named = names.is_empty() || names.iter().any(|name| relative.contains(name));
        if is_named && relative.ends_with(".sml") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
