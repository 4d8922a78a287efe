//! Each `.sml` file in a folder named after a pass is one test of that pass. It runs after
//! `prelude.sml`, and ends in a comment of claims, which `docs/internals/testing.md` explains:
//!
//! ```text
//! (* check
//! prints: 55
//! allocates at most: 100
//! functions: count
//! with: Jump
//! without: Call
//! code:
//! fun f0 ...
//! *)
//! ```
//!
//! `MINIML_BLESS=1` rewrites the code, and never the other claims.

mod listing;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use libtest_mimic::{Arguments, Failed, Trial};
use miniml_driver::{Checked, Input, Options, PASSES, Point};
use miniml_host::Host;
use miniml_runtime::{Outcome, Vm};

const OPTIMISED: Options = Options { optimise: true, check: true };
const UNOPTIMISED: Options = Options { optimise: false, check: true };

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/optimiser")
}

/// Fails if a pass has no folder.
fn main() -> io::Result<ExitCode> {
    let mut trials = Vec::new();
    for &pass in PASSES {
        let missing = |error| io::Error::other(format!("no tests of `{pass}`: {error}"));
        for entry in fs::read_dir(folder().join(pass)).map_err(missing)? {
            let (name, path) = entry.map(|entry| (entry.file_name(), entry.path()))?;
            let name = format!("{pass}/{}", name.display());
            trials.push(Trial::test(name, move || check(pass, &path)));
        }
    }
    trials.sort_by(|a, b| a.name().cmp(b.name()));
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn check(pass: &str, path: &Path) -> Result<(), Failed> {
    let text = fs::read_to_string(path)?;
    let (head, expected) = text.split_once("\ncode:\n").ok_or("there is no line `code:`")?;
    let (_, claims) = head.split_once("(* check\n").ok_or("there is no comment `(* check`")?;
    let inputs = [folder().join("prelude.sml"), path.to_owned()].map(Input::File);
    let program = miniml_driver::check(&inputs)?;
    let (optimised, unoptimised) = (run(&program, OPTIMISED)?, run(&program, UNOPTIMISED)?);

    let (mut after, mut code) = (Point { pass, run: 1 }, String::new());
    for claim in claims.lines() {
        let holds = match claim.split_once(": ").ok_or(format!("`{claim}` is no claim"))? {
            ("prints", text) => optimised.output == text && unoptimised.output == text,
            // A bound that `-O0` keeps too would show nothing.
            ("allocates at most", bytes) => {
                (optimised.allocated..unoptimised.allocated).contains(&bytes.parse()?)
            }
            ("run", number) => {
                after.run = number.parse()?;
                true
            }
            ("functions", names) => {
                let dump = program.dump(&OPTIMISED, after).ok_or("the pass did not run")?;
                code = listing::of_functions(&dump, &names.split(", ").collect::<Vec<_>>());
                !code.is_empty()
            }
            ("with", text) => code.contains(text),
            ("without", text) => !code.is_empty() && !code.contains(text),
            _ => return Err(format!("`{claim}` is no claim").into()),
        };
        if !holds {
            let runs = format!("optimised: {optimised:?}\n-O0: {unoptimised:?}");
            return Err(format!("`{claim}` is false\n{runs}\n{code}").into());
        }
    }
    if env::var_os("MINIML_BLESS").is_some() {
        fs::write(path, format!("{head}\ncode:\n{code}*)\n"))?;
    } else if expected.strip_suffix("*)\n") != Some(&code) {
        return Err(format!("the code is now\n{code}").into());
    }
    Ok(())
}

#[derive(Debug)]
struct Run {
    output: String,
    allocated: u64,
}

fn run(program: &Checked, options: Options) -> Result<Run, Failed> {
    let module = program.compile(&options).map_err(|error| format!("{error:?}"))?.verify()?;
    let limits = miniml_runtime::Options { fuel: Some(10_000_000), ..Default::default() };
    let mut vm = Vm::new(limits, Host::new(miniml_host::Options::captured()));
    let unit = vm.load(&module)?;
    let outcome = vm.run(unit);
    if !matches!(outcome, Outcome::Done) {
        return Err(format!("it ends with {outcome:?}").into());
    }
    let allocated = vm.stats().allocated_bytes;
    let mut host = vm.into_host();
    host.flush()?;
    Ok(Run { output: String::from_utf8(host.take_stdout())?, allocated })
}
