//! The command for long runs. The testing is done by a second process, so that a crash or a hang
//! of the machine is reported with its program like any other fault.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitCode, Stdio};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;
use std::{env, thread};

use clap::Parser;
use miniml_differential::{Checks, Grammar, PolyMl, Style, Tester, generate, shrink};
use tempfile::NamedTempFile;

/// Compiling small programs is mostly allocation.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs generated programs on the reference, at -O0, optimised, under --gc-stress, through .mbc
/// and as native code, and prints a small program for each disagreement.
#[derive(Parser)]
struct Args {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    from: u64,
    /// How many programs to test
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The kind of program
    #[arg(long, value_enum, default_value_t = Style::Large)]
    style: Style,
    /// Also runs each program under Poly/ML, by this command, and so makes them in Standard ML
    #[arg(long, value_name = "COMMAND", conflicts_with = "style")]
    polyml: Option<PathBuf>,
    /// Makes small programs this many times their usual size
    #[arg(long, default_value_t = 1)]
    scale: u32,
    /// Stops after this many disagreements
    #[arg(long, default_value_t = 1)]
    findings: u64,
    /// Which programs have every pass checked
    #[arg(long, value_enum, default_value_t = Checks::Sample)]
    checks: Checks,
    /// Prints a failing program as it is, without shrinking it
    #[arg(long)]
    whole: bool,
    /// Prints the program of a seed, and tests nothing
    #[arg(long, value_name = "SEED")]
    print: Option<u64>,
    /// Tests this program alone
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Does the testing in this process, and keeps the current seed in a file
    #[arg(long, hide = true)]
    worker: Option<PathBuf>,
}

/// Whether all was well.
type Verdict = Result<bool, Box<dyn Error>>;

/// A program that takes this many seconds is taken to hang.
const PATIENCE: u32 = 60;
static SECONDS_ON_PROGRAM: AtomicU32 = AtomicU32::new(0);

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(args: &Args) -> Verdict {
    let mut grammar =
        Grammar::new(if args.polyml.is_some() { Style::Standard } else { args.style })?;
    grammar.scale = args.scale;
    if let Some(seed) = args.print {
        io::stdout().write_all(generate(&grammar, seed).source.as_bytes())?;
        Ok(true)
    } else if let Some(path) = &args.program {
        abort_on_hang();
        let disagreement = tester(args, grammar)?.disagreement(&fs::read_to_string(path)?);
        Ok(disagreement.inspect(|disagreement| println!("{disagreement}")).is_none())
    } else if let Some(progress) = &args.worker {
        abort_on_hang();
        work(args, grammar, progress)
    } else {
        supervise(args, &grammar)
    }
}

fn tester(args: &Args, grammar: Grammar) -> io::Result<Tester> {
    let mut tester = Tester::new(grammar, args.checks);
    tester.peer = args.polyml.clone().map(PolyMl::new).transpose()?;
    Ok(tester)
}

/// Counts seconds by sleeping, so that time spent suspended does not count.
fn abort_on_hang() {
    thread::spawn(|| {
        while SECONDS_ON_PROGRAM.fetch_add(1, Ordering::Relaxed) < PATIENCE {
            thread::sleep(Duration::from_secs(1));
        }
        eprintln!("a program has run for {PATIENCE} seconds");
        process::abort()
    });
}

fn work(args: &Args, grammar: Grammar, progress: &Path) -> Verdict {
    let mut progress = File::create(progress)?;
    let restart_clock = || SECONDS_ON_PROGRAM.store(0, Ordering::Relaxed);
    let mut starting = |seed: u64| {
        restart_clock();
        let noted =
            progress.rewind().and_then(|()| progress.write_all(seed.to_string().as_bytes()));
        noted.expect("a temporary file can be written");
    };
    let mut tester = tester(args, grammar)?;
    let mut seeds = args.from..args.from.saturating_add(args.count);
    while tester.report.disagreements < args.findings
        && let Some(finding) = tester.run(&mut seeds, &mut starting)
    {
        println!("program {} of this run fails", tester.report.programs);
        println!("{}", if args.whole { finding } else { tester.shrunk(finding, restart_clock) });
    }
    print!("{}", tester.report);
    Ok(tester.report.disagreements == 0)
}

fn supervise(args: &Args, grammar: &Grammar) -> Verdict {
    let (this, progress) = (env::current_exe()?, NamedTempFile::new()?);
    let mut worker = Command::new(&this);
    let status =
        worker.args(env::args_os().skip(1)).arg("--worker").arg(progress.path()).status()?;
    if matches!(status.code(), Some(0 | 1)) {
        return Ok(status.success());
    }
    let seed = fs::read_to_string(&progress)?.parse()?;
    println!("seed {seed} ended the tester ({status})");
    let candidate = NamedTempFile::new()?;
    let mut trial = Command::new(&this);
    trial.args(env::args_os().skip(1));
    trial.arg("--program").arg(candidate.path()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut crashes = |source: &str| {
        let ended = fs::write(&candidate, source).and_then(|()| trial.status());
        ended.is_ok_and(|ended| ended == status)
    };
    let mut program = generate(grammar, seed);
    if !args.whole && crashes(&program.source) {
        program = shrink(program, crashes);
    }
    println!("(* seed {seed} *)\n{}", program.source);
    Ok(false)
}
