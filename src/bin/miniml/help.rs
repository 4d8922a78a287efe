//! The examples that end each command's `--help`, and completions for shells.

use clap::{Command, CommandFactory, FromArgMatches};
use clap_complete::Shell;
use miniml_driver::MessageFormat;
use miniml_launch::{self as launch, Ending};

use crate::args::{self, Cli};

/// A command, the rest of its line, and what that does.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("compile", "main.sml", "Write main.mbc"),
    ("compile", "app.mlb -o app.mbc", "Compile a project"),
    ("compile", "--standalone app.mlb -o app", "Write an executable"),
    ("run", "lib.sml main.sml -- -v", "Run two files as one program, with an argument"),
    ("run", "--max-heap 32M --fuel 1000000 main.sml", "Run within limits"),
    ("run", "--profile main.sml", "Show where time and allocation go"),
    ("interp", "main.sml", "Run by substitution"),
    ("interp", "--stats -e '(lam x. x) 1'", "Count the reductions"),
    ("bench", "main.sml", "Time both engines"),
    ("check", "--types main.sml", "Print the type of each top-level binding"),
    ("check", "--watch app.mlb", "Check again after each change"),
    ("check", "--message-format json main.sml", "Report to an editor"),
    ("disasm", "main.sml", "Show the optimised bytecode"),
    ("disasm", "-O0 -e 'lam x. x + 1'", "Show the bytecode of an expression"),
    ("dump", "--after core main.sml", "Show what the type checker makes"),
    ("step", "-e '(lam x. x + 1) 2'", "Show each reduction"),
    ("step", "--machine cek double.mml", "Show each state of the CEK machine"),
    ("step", "--summary double.mml", "Compare the machines"),
    ("derive", "-e '(lam x. x) z'", "Draw the evaluation"),
    ("derive", "--typing --latex double.mml", "Write the typing derivation for bussproofs"),
    ("normalize", "-e 'lam x. (lam y. y) x'", "Reduce under the lambda"),
    ("repl", "lib.sml", "Load a file, then read entries"),
    ("repl", "--mml", "Read the notation of the textbooks too"),
    ("lex", "tokens.lex", "Write tokens.lex.sml"),
    ("yacc", "syntax.grm", "Write syntax.grm.sig and syntax.grm.sml"),
    ("explain", "E0305", "Explain one code"),
    ("explain", "", "List them all"),
    ("completions", "bash > ~/.local/share/bash-completion/completions/miniml", ""),
    ("completions", "zsh > ~/.zfunc/_miniml", ""),
    ("completions", "fish > ~/.config/fish/completions/miniml.fish", ""),
];

/// Reads the command line, or ends the process with help or with a complaint.
pub fn parse() -> (args::Command, MessageFormat) {
    if let Some(run) = args::Command::parse_run() {
        return (run, MessageFormat::Human);
    }
    let command = Cli::command().propagate_version(true).mut_subcommands(with_examples);
    let cli = Cli::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    let format = cli.message_format;
    (cli.into_command(), format)
}

fn with_examples(command: Command) -> Command {
    let examples = EXAMPLES.iter().filter(|(name, ..)| *name == command.get_name());
    let width = examples.clone().map(|(_, rest, _)| rest.len()).max().unwrap_or(0);
    let lines = examples.map(|(name, rest, effect)| {
        format!("\n  miniml {name} {rest:width$}    {effect}").trim_end().to_owned()
    });
    let text = lines.fold("Examples:".to_owned(), |text, line| text + &line);
    command.after_help(text)
}

pub fn completions(shell: Shell) -> Ending {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "miniml", &mut script);
    launch::print(String::from_utf8_lossy(&script))
}
