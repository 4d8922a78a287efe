//! The command line of `miniml`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use miniml_driver::{LoadOptions, MessageFormat};
use miniml_launch::{Jit, Settings, parse_size};

use crate::semantics::{DeriveArgs, NormalizeArgs, StepArgs};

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
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    #[arg(value_parser = message_formats(), display_order = 100)]
    pub message_format: MessageFormat,
}

/// `miniml FILE [ARG]...`, which suits a `#!` line.
#[derive(Args)]
struct Script {
    /// A program to run, then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    words: Vec<OsString>,
    #[command(flatten)]
    text: TextArgs,
    #[command(flatten)]
    loading: LoadArgs,
    #[command(flatten)]
    level: LevelArgs,
    #[command(flatten)]
    options: RunOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile to a self-contained .mbc file
    Compile {
        #[command(flatten)]
        sources: SourceArgs,
        /// Where to write it [default: beside the last source]
        #[arg(short, long, value_name = "OUT.mbc")]
        output: Option<PathBuf>,
        /// Write an executable that needs nothing beside it
        #[arg(long)]
        standalone: bool,
        #[command(flatten)]
        level: LevelArgs,
    },
    /// Compile in memory and run, or run an .mbc file
    Run(RunArgs),
    /// Read, run and print entries, as `miniml` alone does
    Repl(ReplArgs),
    /// Run on the reference interpreter, which reduces by substitution
    Interp {
        #[command(flatten)]
        program: Invocation,
        #[command(flatten)]
        limits: LimitArgs,
        /// Print the number of reduction steps on standard error
        #[arg(long)]
        stats: bool,
    },
    /// Run on the VM and on the reference interpreter; compare their results and times
    Bench(RunArgs),
    /// Check syntax and types, and run nothing
    Check {
        #[command(flatten)]
        sources: SourceArgs,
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
        sources: SourceArgs,
        #[command(flatten)]
        level: LevelArgs,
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
        sources: SourceArgs,
        #[command(flatten)]
        level: LevelArgs,
    },
    /// Print each state of a run, on any machine from substitution to the VM
    Step(StepArgs),
    /// Draw the derivation of the program's value or of its type
    Derive(DeriveArgs),
    /// Reduce to normal form, under lambdas too
    Normalize(NormalizeArgs),
    /// Write FILE.lex.sml, the lexer of an ML-Lex specification
    Lex {
        /// The specification
        #[arg(value_name = "FILE.lex")]
        file: PathBuf,
    },
    /// Write FILE.grm.sig and FILE.grm.sml, the parser of an ML-Yacc specification
    Yacc {
        /// The specification
        #[arg(value_name = "FILE.grm")]
        file: PathBuf,
    },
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
pub struct RunArgs {
    #[command(flatten)]
    pub program: Invocation,
    #[command(flatten)]
    pub level: LevelArgs,
    #[command(flatten)]
    pub options: RunOptions,
}

#[derive(Args)]
pub struct ReplArgs {
    /// Sources, .mlb or .cm files to load first
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Accept the notation of the textbooks too
    #[arg(long)]
    pub mml: bool,
    #[command(flatten)]
    pub loading: LoadArgs,
    #[command(flatten)]
    pub level: LevelArgs,
    #[command(flatten)]
    pub options: RunOptions,
}

#[derive(Args)]
pub struct Invocation {
    #[command(flatten)]
    pub sources: SourceArgs,
    /// The program's own arguments
    #[arg(value_name = "ARG", last = true)]
    pub args: Vec<OsString>,
}

#[derive(Args)]
pub struct SourceArgs {
    /// Sources, .mlb or .cm files, which make one program in this order; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "expression")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub text: TextArgs,
    #[command(flatten)]
    pub loading: LoadArgs,
}

#[derive(Args)]
pub struct LoadArgs {
    /// Refuse the extensions of Standard ML
    #[arg(long)]
    strict: bool,
    /// Give a value to $(NAME) in the paths of .mlb files
    #[arg(long, value_name = "NAME VALUE", value_parser = path_variable)]
    mlb_path_var: Vec<(String, String)>,
}

/// The parts of a program that are in no file.
#[derive(Args)]
pub struct TextArgs {
    /// Program text in the notation of .mml, which comes after any files
    #[arg(short, value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// Read standard input as .mml, not as Standard ML
    #[arg(long)]
    pub mml: bool,
}

#[derive(Args, Clone, Copy)]
pub struct LevelArgs {
    /// -O0 turns the optimiser off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1)]
    level: u8,
    /// Check the compiler's own work after each of its passes
    #[arg(long)]
    check_passes: bool,
}

#[derive(Args, Clone, Copy)]
pub struct LimitArgs {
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
    pub limits: LimitArgs,
    /// Compile to machine code: off, auto (what is hot) or always
    #[arg(long, value_name = "WHEN", default_value = "auto", value_parser = Jit::from_str)]
    jit: Jit,
    /// Print figures about the run on standard error
    #[arg(long)]
    stats: bool,
    /// Print where time and allocation go, by function, on standard error
    #[arg(long)]
    profile: bool,
    /// Name the machine code to `perf`, in /tmp/perf-PID.map
    #[arg(long)]
    perf_map: bool,
    /// Collect very often, and check the heap each time
    #[arg(long)]
    gc_stress: bool,
}

fn message_formats() -> impl TypedValueParser<Value = MessageFormat> {
    let named = |name| if name == "json" { MessageFormat::Json } else { MessageFormat::Human };
    PossibleValuesParser::new(["human", "json"]).map(named)
}

/// MLton's `NAME VALUE`, or `NAME=VALUE`.
fn path_variable(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.trim().split_once([' ', '=']).ok_or("expected a name and a value")?;
    Ok((name.to_owned(), value.trim_start().to_owned()))
}

impl Cli {
    pub fn into_command(self) -> Command {
        self.command.unwrap_or_else(|| self.script.into_command())
    }
}

impl Command {
    /// Reads `miniml run ...` or `miniml FILE.EXT ...`, if it is correct and asks for no help. To
    /// describe all the commands, as `Cli` does, takes a sixth of the time of a short run.
    pub fn parse_run() -> Option<Self> {
        fn read<T: Args>(skipped: usize) -> Option<T> {
            let command = T::augment_args(clap::Command::new("miniml"));
            let matches = command.try_get_matches_from(std::env::args_os().skip(skipped)).ok()?;
            T::from_arg_matches(&matches).ok()
        }
        match std::env::args_os().nth(1)?.to_str()? {
            "run" => read(1).map(Self::Run),
            word if word.contains('.') && !word.starts_with('-') => {
                read(0).map(Script::into_command)
            }
            _ => None,
        }
    }
}

impl Script {
    fn into_command(self) -> Command {
        let Self { words, text, loading, level, options } = self;
        if words.is_empty() && text.expression.is_none() {
            let (files, mml) = (Vec::new(), text.mml);
            return Command::Repl(ReplArgs { files, mml, loading, level, options });
        }
        let mut words = words.into_iter();
        let files = words.next().map(PathBuf::from).into_iter().collect();
        let program =
            Invocation { sources: SourceArgs { files, text, loading }, args: words.collect() };
        Command::Run(RunArgs { program, level, options })
    }
}

impl LoadArgs {
    pub fn options(&self, sandbox: bool) -> LoadOptions {
        LoadOptions { sandbox, strict: self.strict, path_variables: self.mlb_path_var.clone() }
    }
}

impl LevelArgs {
    pub fn options(self) -> miniml_driver::Options {
        let check = self.check_passes || miniml_driver::Options::default().check;
        miniml_driver::Options { optimise: self.level > 0, check }
    }
}

impl RunOptions {
    pub fn settings(self) -> Settings {
        let Self { limits, jit, stats, profile, perf_map, gc_stress } = self;
        let LimitArgs { max_heap, fuel, sandbox } = limits;
        Settings { max_heap, fuel, sandbox, stats, profile, gc_stress, jit, perf_map }
    }
}
