//! Runs an `.mbc` file. It reads its few options by hand, to stay small and to start at once.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use miniml_launch::{self as launch, Ending, Failure, Settings};

const HELP: &str = "\
Runs miniml bytecode

Usage: miniml-vm [OPTIONS] FILE.mbc [ARG]...

Options:
      --max-heap SIZE  Bounds the heap and the stack together [default: half of the memory]
      --fuel N         Bounds the work, the same way on every run
      --sandbox        Denies the program files, processes and the environment
      --jit WHEN       Compiles to machine code: off, auto or always [default: auto]
      --stats          Prints figures about the run on standard error
      --profile        Prints where time and allocation go, by function
      --perf-map       Names the machine code to `perf`, in /tmp/perf-PID.map
      --gc-stress      Collects very often, and checks the heap each time
  -h, --help           Prints this help
  -V, --version        Prints the version

Examples:
  miniml compile hello.sml && miniml-vm hello.mbc
  miniml-vm --max-heap 32M --fuel 1000000 solver.mbc input.txt
";

fn main() -> ExitCode {
    launch::exit(run(std::env::args_os().skip(1)))
}

fn run(mut args: impl Iterator<Item = OsString>) -> Ending {
    let no_file = || usage("no .mbc file was given".to_owned());
    let mut settings = Settings::default();
    let file = loop {
        let arg = args.next().ok_or_else(no_file)?;
        match arg.to_str() {
            Some("-h" | "--help") => return launch::print(HELP),
            Some("-V" | "--version") => {
                return launch::print(concat!("miniml-vm ", env!("CARGO_PKG_VERSION"), "\n"));
            }
            Some("--") => break args.next().ok_or_else(no_file)?,
            Some("--sandbox") => settings.sandbox = true,
            Some("--stats") => settings.stats = true,
            Some("--profile") => settings.profile = true,
            Some("--perf-map") => settings.perf_map = true,
            Some("--gc-stress") => settings.gc_stress = true,
            Some(option) if option.starts_with('-') => {
                set_option(&mut settings, option, &mut args).map_err(usage)?;
            }
            _ => break arg,
        }
    };
    let path = Path::new(&file);
    let code = launch::load(path, &launch::read(path)?)?;
    launch::run(code, &file, &args.collect::<Vec<_>>(), settings)
}

/// Reads `--name=value`, or `--name` with its value next in `args`.
fn set_option(
    settings: &mut Settings,
    option: &str,
    args: &mut impl Iterator<Item = OsString>,
) -> Result<(), String> {
    let (name, value) = match option.split_once('=') {
        Some((name, value)) => (name, Some(value.into())),
        None => (option, args.next()),
    };
    let value = value.map(|value| value.to_string_lossy().into_owned());
    let wrong = |value: &str, hint: &str| format!("`{name}` cannot be `{value}`: {hint}");
    match (name, value) {
        ("--max-heap", Some(size)) => {
            settings.max_heap =
                Some(launch::parse_size(&size).map_err(|hint| wrong(&size, &hint))?);
        }
        ("--fuel", Some(fuel)) => {
            settings.fuel =
                Some(fuel.parse().map_err(|_| wrong(&fuel, "expected a whole number"))?);
        }
        ("--jit", Some(when)) => {
            settings.jit = when.parse().map_err(|hint| wrong(&when, &format!("{hint}")))?;
        }
        ("--max-heap" | "--fuel" | "--jit", None) => return Err(format!("`{name}` needs a value")),
        _ => return Err(format!("there is no option `{option}`")),
    }
    Ok(())
}

fn usage(problem: String) -> Failure {
    Failure::Usage(format!("{problem}\n\nUsage: miniml-vm [OPTIONS] FILE.mbc [ARG]..."))
}
