//! The command line of `miniml`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use miniml::launch::{Settings, parse_size};

const EXAMPLES: &str = "\
Examples:
  miniml                               Start the REPL
  miniml hello.sml                     Compile in memory and run
  miniml -e 'lam f. lam x. f (f x)'    Print a value and its type
  miniml run lib.sml main.sml -- -v    Run two files as one program, with an argument
  miniml compile main.sml              Write main.mbc, which miniml-vm runs
  miniml check --types main.sml        Print the type of each top-level binding
  miniml bench main.sml                Time the VM against the reference interpreter
  miniml step --machine cek f.mml      Print each state of the CEK machine
  miniml explain E0305                 Explain an error

Exit codes:
  0 success, 1 uncaught exception, 2 wrong usage or a file that cannot be read or written,
  3 source or bytecode refused, 4 heap or fuel limit reached";

/// Compiles and runs Mini-ML (.mml) and Standard ML (.sml)
#[derive(Parser)]
#[command(name = "miniml", version, after_help = EXAMPLES)]
#[command(override_usage = "miniml <COMMAND>\n       miniml [OPTIONS] [FILE [ARG]...]")]
#[command(args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    script: Script,
    /// The form of errors and warnings
    #[arg(long, global = true, value_name = "FORMAT", value_enum, default_value_t)]
    #[arg(display_order = 100)]
    pub message_format: crate::report::MessageFormat,
}

/// `miniml FILE [ARG]...`, which suits a `#!` line.
#[derive(Args)]
struct Script {
    /// A program to run, then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    words: Vec<OsString>,
    #[command(flatten)]
    text: Text,
    #[command(flatten)]
    level: Level,
    #[command(flatten)]
    options: RunOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile to a self-contained .mbc file
    Compile {
        #[command(flatten)]
        sources: Sources,
        /// Where to write it [default: beside the last source]
        #[arg(short, long, value_name = "OUT.mbc")]
        output: Option<PathBuf>,
        #[command(flatten)]
        level: Level,
    },
    /// Compile in memory and run, or run an .mbc file
    Run(Run),
    /// Read, run and print entries, as `miniml` alone does
    Repl(crate::repl::Arguments),
    /// Run on the reference interpreter, which reduces by substitution
    Interp {
        #[command(flatten)]
        program: Invocation,
        #[command(flatten)]
        limits: Limits,
        /// Print the number of reduction steps on standard error
        #[arg(long)]
        stats: bool,
    },
    /// Run on the VM and on the reference interpreter; compare their results and times
    Bench(Run),
    /// Check syntax and types, and run nothing
    Check {
        #[command(flatten)]
        sources: Sources,
        /// Print the top-level bindings
        #[arg(long)]
        types: bool,
        /// Say whether the principal type of the program's last value subsumes this type
        #[arg(long, value_name = "TYPE", conflicts_with = "types")]
        against: Option<String>,
        /// Check again whenever one of the program's files changes
        #[arg(long, conflicts_with = "against")]
        watch: bool,
    },
    /// Print the bytecode of sources or of an .mbc file, with source lines
    Disasm {
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        level: Level,
    },
    /// Print the program as it is after one of the compiler's passes
    Dump {
        /// The pass
        #[arg(long, value_name = "PASS", value_parser = crate::inspect::passes())]
        after: String,
        /// Which run of it: the optimiser's passes run once in each round
        #[arg(long, value_name = "N", default_value = "1")]
        run: NonZeroUsize,
        #[command(flatten)]
        sources: Sources,
        #[command(flatten)]
        level: Level,
    },
    /// Print each state of a run, on any machine from substitution to the VM
    Step(crate::step::Step),
    /// Draw the derivation of the program's value or of its type
    Derive(crate::textbook::Derive),
    /// Reduce to normal form, under lambdas too
    Normalize(crate::textbook::Normalize),
    /// Explain the code of an error or a warning, with examples
    Explain {
        /// As in E0305 [default: list them all]
        code: Option<String>,
    },
    /// Print a script with which a shell completes commands and options
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub program: Invocation,
    #[command(flatten)]
    pub level: Level,
    #[command(flatten)]
    pub options: RunOptions,
}

#[derive(Args)]
pub struct Invocation {
    #[command(flatten)]
    pub sources: Sources,
    /// The program's own arguments
    #[arg(value_name = "ARG", last = true)]
    pub args: Vec<OsString>,
}

#[derive(Args)]
pub struct Sources {
    /// Sources, .mlb or .cm files, which make one program in this order; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "expression")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub text: Text,
}

/// The parts of a program that are in no file.
#[derive(Args)]
pub struct Text {
    /// Program text in the notation of .mml, which comes after any files
    #[arg(short, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// Read standard input as .mml, not as Standard ML
    #[arg(long)]
    pub mml: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Level {
    /// -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1)]
    level: u8,
    /// Check the compiler's own work after each of its passes
    #[arg(long)]
    check_passes: bool,
}

#[derive(Args, Clone, Copy)]
pub struct Limits {
    /// Bound the heap and the stack together, as in 32M or 2G [default: half of the memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_heap: Option<usize>,
    /// Bound the work, the same way on every run
    #[arg(long, value_name = "N")]
    pub fuel: Option<u64>,
    /// Deny the program files, processes and the environment
    #[arg(long)]
    pub sandbox: bool,
}

#[derive(Args, Clone, Copy)]
pub struct RunOptions {
    #[command(flatten)]
    pub limits: Limits,
    /// Print figures about the run on standard error
    #[arg(long)]
    stats: bool,
    /// Print where time and allocation go, by function, on standard error
    #[arg(long)]
    profile: bool,
    /// Collect very often, and check the heap each time
    #[arg(long)]
    gc_stress: bool,
}

impl Cli {
    pub fn into_command(self) -> Command {
        self.command.unwrap_or_else(|| {
            let Script { words, text, level, options } = self.script;
            if words.is_empty() && text.expression.is_none() {
                let (files, mml) = (Vec::new(), text.mml);
                return Command::Repl(crate::repl::Arguments { files, mml, level, options });
            }
            let mut words = words.into_iter();
            let files = words.next().map(PathBuf::from).into_iter().collect();
            let program = Invocation { sources: Sources { files, text }, args: words.collect() };
            Command::Run(Run { program, level, options })
        })
    }
}

impl Level {
    pub fn options(self) -> miniml_driver::Options {
        let check = self.check_passes || miniml_driver::Options::default().check;
        miniml_driver::Options { optimise: self.level > 0, check }
    }
}

impl RunOptions {
    pub fn settings(self) -> Settings {
        let Self { limits: Limits { max_heap, fuel, sandbox }, stats, profile, gc_stress } = self;
        Settings { max_heap, fuel, sandbox, stats, profile, gc_stress }
    }
}
