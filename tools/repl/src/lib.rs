//! The REPL: reads entries and commands, from a terminal or a pipe, and reports on each.
//!
//! [`run`] takes over the process's standard streams until the input ends. An entry that fails is
//! reported and declares nothing, and the REPL goes on.

mod commands;
mod echo;
mod editor;
mod entries;
mod stdin;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bumpalo::Bump;
use miniml_driver::{Echo, Input, LoadOptions, MessageFormat};
use miniml_engine::{Halt, Pending, Toplevel};
use miniml_launch::{self as launch, Ending, Failure, Settings};
use miniml_runtime::Outcome;
use miniml_syntax::Dialect;

use crate::echo::Layout;
use crate::entries::{Entries, Request};

/// How the REPL starts.
pub struct Setup {
    /// Sources, `.mlb` or `.cm` files to load first.
    pub files: Vec<PathBuf>,
    pub dialect: Dialect,
    pub loading: LoadOptions,
    pub compiler: miniml_driver::Options,
    pub settings: Settings,
    pub format: MessageFormat,
}

/// Whether to read on, or how to end.
type Next = ControlFlow<Ending>;

struct Repl<'a> {
    toplevel: Toplevel<'a>,
    dialect: Dialect,
    format: MessageFormat,
    layout: Layout,
    interrupt: Arc<AtomicBool>,
    /// How many texts have been entered. Diagnostics name each by its number.
    count: usize,
    sandbox: bool,
    /// What `:reload` loads.
    last_loaded: Vec<PathBuf>,
}

pub fn run(setup: &Setup) -> Ending {
    let arena = Bump::new();
    let repl = RefCell::new(Repl::new(&arena, setup)?);
    let ending = match io::stdin().is_terminal() {
        true => editor::converse(&repl, &setup.files),
        false => read_pipe(&mut repl.borrow_mut(), &setup.files),
    };
    let mut repl = repl.into_inner();
    let ending = ending.break_value().unwrap_or_else(|| repl.quit());
    if setup.settings.stats {
        launch::note(repl.toplevel.vm().stats().to_string().trim_end());
    }
    ending
}

fn read_pipe(repl: &mut Repl, files: &[PathBuf]) -> Next {
    repl.load(files)?;
    let mut entries = Entries::new(repl.dialect);
    loop {
        match stdin::line() {
            Ok(Some(line)) => entries.push(&line),
            Ok(None) => return repl.obey_all(entries),
            Err(error) => return Break(Err(Failure::Read { path: "<stdin>".into(), error })),
        }
        while let Some(request) = entries.next_complete() {
            repl.obey(request)?;
        }
    }
}

impl<'a> Repl<'a> {
    fn new(arena: &'a Bump, setup: &Setup) -> Result<Self, Failure> {
        let (settings, interrupt) = (setup.settings, Arc::<AtomicBool>::default());
        launch::confine(settings.max_heap);
        if settings.profile {
            return Err(Failure::Usage("`--profile` needs a program: use `miniml run`".to_owned()));
        }
        let host = launch::main_host(miniml_host::Options {
            stdin: miniml_host::Input::Source(Box::new(stdin::Lines::new(interrupt.clone()))),
            sandbox: settings.sandbox,
            ..launch::host_options("miniml".as_ref(), &[], settings.max_heap)
        });
        let Setup { dialect, compiler, format, .. } = *setup;
        let mut toplevel = Toplevel::new(
            arena,
            host,
            &settings,
            setup.loading.clone(),
            compiler,
            interrupt.clone(),
        );
        let layout = Layout::new(&mut toplevel).map_err(|halt| failure(halt, &toplevel, format))?;
        let sandbox = settings.sandbox;
        Ok(Self {
            toplevel,
            dialect,
            format,
            layout,
            interrupt,
            count: 0,
            sandbox,
            last_loaded: Vec::new(),
        })
    }

    /// Obeys all that is left of a text, finished or not. An interrupt drops the rest.
    fn obey_all(&mut self, mut entries: Entries) -> Next {
        self.toplevel.clear_interrupt();
        while let Some(request) = entries.next_complete().or_else(|| entries.rest()) {
            self.obey(request)?;
            if self.is_interrupted() {
                break;
            }
        }
        Continue(())
    }

    fn obey(&mut self, request: Request) -> Next {
        match request {
            Request::Command(line) => self.command(&line),
            Request::Entry(text) => {
                let input = self.input(text);
                self.enter(&[input])
            }
        }
    }

    fn input(&mut self, text: String) -> Input {
        self.count += 1;
        Input::Text { name: format!("<entry {}>", self.count), text, dialect: self.dialect }
    }

    fn load(&mut self, files: &[PathBuf]) -> Next {
        if files.is_empty() {
            return Continue(());
        }
        self.last_loaded = files.to_vec();
        self.enter(&files.iter().cloned().map(Input::File).collect::<Vec<_>>())
    }

    fn enter(&mut self, inputs: &[Input]) -> Next {
        let result = self.check(inputs).and_then(|mut pending| {
            self.toplevel.echo(&mut pending);
            self.toplevel.declare(pending)
        });
        let written = match result {
            Ok(()) | Err(Halt::Escaped) => self.flush().and_then(|_| self.echo()),
            Err(_) => self.flush(),
        };
        result.map_or_else(|halt| self.report(halt), Continue)?;
        survive(written)
    }

    /// Checks an entry, and prints any warnings.
    fn check(&mut self, inputs: &[Input]) -> Result<Pending<'a>, Halt> {
        let pending = self.toplevel.check(inputs)?;
        if !pending.entry.warnings.is_empty() {
            launch::note(
                self.format
                    .render(&pending.entry.warnings, self.toplevel.session().sources())
                    .trim_end(),
            );
        }
        Ok(pending)
    }

    fn echo(&mut self) -> Ending {
        let Some(results) = self.toplevel.results() else { return Ok(0) };
        let style = self.layout.style(&mut self.toplevel);
        for (index, echo) in results.echoes.iter().enumerate() {
            let text = match echo {
                // In that dialect, an expression prints its own result.
                Echo::Value { name, .. } if name == "it" && self.dialect == Dialect::Textbook => {
                    continue;
                }
                Echo::Value { name, shape, ty, .. } => style.binding(name, ty, |options| {
                    self.toplevel.show(&results, index, shape, options)
                }),
                Echo::Text(text) => style.specification(text),
            };
            echo::write(&text, || self.is_interrupted()).map_err(Failure::Output)?;
        }
        Ok(0)
    }

    fn report(&mut self, halt: Halt) -> Next {
        match halt {
            Halt::Stopped(Outcome::Exit(status)) => return Break(self.flush().map(|_| status)),
            _ if self.is_interrupted() => launch::note("interrupted"),
            Halt::Stopped(Outcome::Interrupted) => {
                // The machine has lowered the flag, which the entries after this one must see.
                self.interrupt.store(true, Ordering::Relaxed);
                launch::note("interrupted");
            }
            Halt::Escaped => launch::note(
                "note: a throw left this entry for a continuation from outside it, \
                 so nothing was bound",
            ),
            _ => {
                let failure = self.failure(halt);
                let host = self.toplevel.vm().host_mut();
                return survive(Err(launch::excuse_closed_pipe(host, failure)));
            }
        }
        Continue(())
    }

    fn failure(&self, halt: Halt) -> Failure {
        failure(halt, &self.toplevel, self.format)
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    fn flush(&mut self) -> Ending {
        launch::flush(self.toplevel.vm().host_mut(), Ok(0))
    }

    fn quit(&mut self) -> Ending {
        self.toplevel.clear_interrupt();
        let ending = match self.toplevel.finish() {
            Ok(()) => Ok(0),
            Err(Halt::Stopped(outcome)) => launch::ending(outcome),
            Err(halt) => Err(self.failure(halt)),
        };
        launch::flush(self.toplevel.vm().host_mut(), ending)
    }
}

/// Reports a failure and goes on, unless nobody is reading any more.
fn survive(ending: Ending) -> Next {
    match ending {
        Err(failure) if failure.is_closed_pipe() => return Break(Err(failure)),
        Err(failure) => launch::report(&failure),
        Ok(_) => {}
    }
    Continue(())
}

fn failure(halt: Halt, toplevel: &Toplevel, format: MessageFormat) -> Failure {
    let fault = |what: &dyn std::fmt::Debug| Failure::fault(format_args!("{what:?}"));
    match halt {
        Halt::Refused(refusal) => {
            Failure::diagnosed(format.render(&refusal.diagnostics, toplevel.session().sources()))
        }
        Halt::Stopped(outcome) => launch::ending(outcome).map_or_else(|it| it, |it| fault(&it)),
        other => fault(&other),
    }
}
