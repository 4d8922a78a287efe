//! The `miniml` command: reads its arguments, calls the compiler or an engine, and reports.

mod args;
mod bench;
mod compile;
mod explain;
mod help;
mod inspect;
mod interp;
mod repl;
mod report;
mod sources;
mod step;
mod textbook;
mod watch;

use std::process::ExitCode;

use args::{Command, Run};
use miniml::launch::{self, Ending};

fn main() -> ExitCode {
    let cli = help::parse();
    cli.message_format.adopt();
    launch::exit(match cli.into_command() {
        Command::Compile { sources, output, level } => compile::to_file(&sources, output, level),
        Command::Run(arguments) => run(&arguments),
        Command::Repl(arguments) => repl::run(&arguments),
        Command::Interp { program, limits, stats } => interp::run(&program, limits, stats),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Check { sources, against: Some(ty), .. } => inspect::check_against(&sources, &ty),
        Command::Check { sources, types, watch: true, .. } => watch::run(&sources, types),
        Command::Check { sources, types, .. } => inspect::check(&sources, types),
        Command::Disasm { sources, level } => inspect::disassemble(&sources, level),
        Command::Dump { after, run, sources, level } => {
            inspect::dump(&sources, miniml_driver::Point { pass: &after, run: run.get() }, level)
        }
        Command::Step(arguments) => step::run(&arguments),
        Command::Derive(arguments) => textbook::derive(&arguments),
        Command::Normalize(arguments) => textbook::normalize(&arguments),
        Command::Explain { code } => explain::run(code.as_deref()),
        Command::Completions { shell } => help::completions(shell),
    })
}

fn run(Run { program, level, options }: &Run) -> Ending {
    let code = match program.sources.bytecode()? {
        Some(code) => code,
        None => compile::to_memory(&program.sources.check_for(options.limits)?, *level)?,
    };
    launch::run(&code, program.sources.name(), &program.args, options.settings())
}
