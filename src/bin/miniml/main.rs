//! The `miniml` command: reads its arguments, calls the compiler or an engine, and reports.

mod args;
mod bench;
mod compile;
mod explain;
mod generate;
mod help;
mod inspect;
mod interp;
mod report;
mod semantics;
mod sources;
mod watch;

use std::process::ExitCode;

use args::{Command, ReplArgs, RunArgs};
use miniml_driver::Tool;
use miniml_launch::{self as launch, Ending};
use miniml_syntax::Dialect;

fn main() -> ExitCode {
    if let Some(ending) = launch::run_if_standalone() {
        return launch::exit(ending);
    }
    let (command, format) = help::parse();
    report::adopt(format);
    launch::exit(match command {
        Command::Compile { sources, output, standalone, level } => {
            compile::to_file(&sources, output, standalone, level)
        }
        Command::Run(arguments) => run(&arguments),
        Command::Repl(arguments) => repl(arguments),
        Command::Interp { program, limits, stats } => interp::run(&program, limits, stats),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Check { sources, against: Some(ty), .. } => inspect::check_against(&sources, &ty),
        Command::Check { sources, types, watch: true, .. } => watch::run(&sources, types),
        Command::Check { sources, types, .. } => inspect::check(&sources, types),
        Command::Disasm { sources, level } => inspect::disassemble(&sources, level),
        Command::Dump { after, run, sources, level } => {
            inspect::dump(&sources, miniml_driver::Point { pass: &after, run: run.get() }, level)
        }
        Command::Step(arguments) => semantics::step(&arguments),
        Command::Derive(arguments) => semantics::derive(&arguments),
        Command::Normalize(arguments) => semantics::normalize(&arguments),
        Command::Lex { file } => generate::run(Tool::Lex, &file),
        Command::Yacc { file } => generate::run(Tool::Yacc, &file),
        Command::Explain { code } => explain::run(code.as_deref()),
        Command::Completions { shell } => help::completions(shell),
    })
}

fn run(RunArgs { program, level, options }: &RunArgs) -> Ending {
    let code = match program.sources.bytecode()? {
        Some(code) => code,
        None => {
            compile::to_memory(&program.sources.check_to_build(options.limits.sandbox)?, *level)?
        }
    };
    launch::run(code, program.sources.name(), &program.args, options.settings())
}

fn repl(ReplArgs { files, mml, loading, level, options }: ReplArgs) -> Ending {
    miniml_repl::run(&miniml_repl::Setup {
        files,
        dialect: if mml { Dialect::Textbook } else { Dialect::Standard },
        loading: loading.options(options.limits.sandbox),
        compiler: level.options(),
        settings: options.settings(),
        format: report::format(),
    })
}
