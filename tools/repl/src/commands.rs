//! The lines that start with a colon.

use std::ops::ControlFlow::Break;
use std::path::PathBuf;

use miniml_driver::Entry;
use miniml_host::{Host, Input, Options, Output};
use miniml_launch::{self as launch, Ending, Failure};
use miniml_machines::DEFAULT_STEPS;
use miniml_machines::reference::{self, CoreProgram};
use miniml_machines::trace::list_on_stdout;
use miniml_syntax::Dialect;

use crate::{Next, Repl, survive};

/// Each command's name, its argument and what it does. No two start with the same letter.
pub const COMMANDS: [(&str, &str, &str); 7] = [
    ("type", "EXPRESSION", "Print its type, and run nothing"),
    ("load", "FILE", "Load a source, .mlb or .cm file"),
    ("reload", "", "Load the last file again"),
    ("step", "EXPRESSION", "Show its reduction, a step at a time"),
    ("disasm", "EXPRESSION", "Print its bytecode, and that of the functions that it names"),
    ("help", "", "Print this"),
    ("quit", "", "Leave, as Ctrl-D does"),
];

const KEYS: &str = "
An entry may take several lines. End it with `;`, or with an empty line.
Tab completes a name, Up and Ctrl-R recall an entry, and Ctrl-C stops one.
";

impl<'a> Repl<'a> {
    pub(crate) fn command(&mut self, line: &str) -> Next {
        let line = line.trim_end_matches(';');
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (word, argument) =
            (if matches!(word, "" | "?") { "help" } else { word }, argument.trim());
        let usage = |problem: String| survive(Err(Failure::Usage(problem)));
        let Some(&(name, wanted, _)) = COMMANDS.iter().find(|it| it.0.starts_with(word)) else {
            return usage(format!("there is no command `:{word}`; `:help` lists them"));
        };
        if wanted.is_empty() != argument.is_empty() {
            return usage(format!("write `{}`", format!(":{name} {wanted}").trim_end()));
        }
        match name {
            "type" => survive(self.print_type(argument)),
            "load" if self.sandbox => {
                usage("the sandbox denies `:load`; name the file on the command line".to_owned())
            }
            "load" => self.load(&[PathBuf::from(argument.trim_matches('"'))]),
            "reload" if self.last_loaded.is_empty() => usage("no file has been loaded".to_owned()),
            "reload" => self.load(&self.last_loaded.clone()),
            "step" => survive(self.step(argument)),
            "disasm" => survive(self.disassemble(argument)),
            "quit" => Break(self.quit()),
            _ => survive(launch::print(help())),
        }
    }

    /// Checks a command's argument, which is never declared.
    fn check_argument(&mut self, text: &str) -> Result<Entry<'a>, Failure> {
        let input = self.input(text.to_owned());
        let pending = self.check(&[input]).map_err(|halt| self.failure(halt))?;
        Ok(pending.entry)
    }

    fn print_type(&mut self, expression: &str) -> Ending {
        let entry = self.check_argument(expression)?;
        let ty = self.toplevel.session().type_of_it(&entry);
        let ty = ty.ok_or_else(|| Failure::Usage("`:type` takes an expression".to_owned()))?;
        let style = self.layout.style(&mut self.toplevel);
        launch::print(style.specification(&format!("{expression} : {ty}")))
    }

    fn disassemble(&mut self, expression: &str) -> Ending {
        let entry = self.check_argument(expression)?;
        let code = self.toplevel.exhibit(&entry).map_err(|halt| self.failure(halt))?;
        let sources = self.toplevel.session().sources();
        let text = |name: &str| {
            Some(sources.files().filter(|file| file.name == name).last()?.text.clone())
        };
        launch::print(code.module().disassembly().with_sources(text))
    }

    /// The reference interpreter has a store of its own, and a sandbox, so this changes nothing.
    fn step(&mut self, expression: &str) -> Ending {
        self.toplevel.start_recording();
        let (entry, print_it) =
            (self.check_argument(expression), self.dialect == Dialect::Standard);
        let replayed = entry.map(|entry| self.toplevel.replay(entry, print_it));
        let types = self.toplevel.finish_recording();
        let (unit, afresh) = replayed?;
        let mut host = Host::new(Options {
            stdin: Input::Bytes(Vec::new()),
            stdout: Output::Capture,
            sandbox: true,
            max_bytes: self.toplevel.vm().host_mut().max_bytes(),
            ..Options::default()
        });
        let session = self.toplevel.session();
        let (program, sources) = (session.program(), session.sources());
        if !afresh.is_empty() {
            let names: Vec<_> = afresh.iter().map(|&var| &*program.vars[var].name).collect();
            let names = names.join("`, `");
            launch::note(format_args!(
                "note: this computes `{names}` afresh, and sees no assignment by another entry"
            ));
        }
        let core = CoreProgram { program, unit: &unit, sources, types: &types };
        match list_on_stdout(|listing| reference::watch(core, &mut host, DEFAULT_STEPS, listing)) {
            Err(Failure::OutOfFuel) => {
                Err(Failure::Usage(format!("stopped after {DEFAULT_STEPS} steps")))
            }
            ending => ending,
        }
    }
}

fn help() -> String {
    let row =
        |(name, argument, meaning)| format!("{:20}{meaning}\n", format!(":{name} {argument}"));
    COMMANDS.map(row).concat() + KEYS
}
