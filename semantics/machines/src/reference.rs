//! The reference interpreter, watched: its reductions of the user's own code, one top-level
//! declaration at a time. Whatever the library does in between counts as one step.

mod ending;
mod names;
mod print;
mod size;

use std::io;

use miniml_core::{Program, Unit};
use miniml_host::Host;
use miniml_launch::{Ending, Failure};
use miniml_reference::{Form, Limits, Machine, Rule, Stop, Term};
use miniml_syntax::SourceMap;
use miniml_typing::TypeTable;

pub use self::ending::ending;
use self::names::Names;
use self::print::Printer;
use self::size::Sizes;
use crate::trace::Observer;

/// So many steps inside the library use as much fuel as one that is shown.
const LIBRARY_STEPS: u64 = 1000;

/// A program that has been checked, the sources that it was made from, and their types.
#[derive(Clone, Copy)]
pub struct CoreProgram<'a> {
    pub program: &'a Program,
    pub unit: &'a Unit,
    pub sources: &'a SourceMap,
    pub types: &'a TypeTable,
}

/// Runs a program, showing at most `fuel` steps. `host` must capture standard output, which the
/// observer gets after the declaration that printed it.
pub fn watch(core: CoreProgram, host: &mut Host, fuel: u64, observer: &mut dyn Observer) -> Ending {
    let steps = fuel.saturating_add(LIBRARY_STEPS).saturating_mul(LIBRARY_STEPS);
    let limits = Limits { fuel: Some(steps), max_heap: Some(host.max_bytes()) };
    let machine = Machine::new(core.program, core.unit, host, limits).map_err(Failure::fault)?;
    let (names, sizes) = (Names::new(core), Sizes::default());
    let mut watcher = Watcher { machine, names, sizes, observer, fuel, since: None };
    let stop = watcher.run().and_then(|stop| watcher.pass_on_output().map(|()| stop));
    drop(watcher);
    let ended = stop.map_err(Failure::Output).and_then(|stop| ending(stop, core.sources));
    miniml_launch::flush(host, ended)
}

/// What is done with a state.
#[derive(PartialEq)]
enum Role {
    Shown,
    /// The value of a top-level declaration, which ends its trace.
    Final,
    Library,
    /// No step of the program as it was written, such as the printing of a result.
    Silent,
}

struct Watcher<'a> {
    machine: Machine<'a>,
    names: Names<'a>,
    sizes: Sizes,
    observer: &'a mut dyn Observer,
    fuel: u64,
    /// The rules applied since the last state that was shown, unless a new declaration is to begin.
    since: Option<Vec<&'static str>>,
}

impl Watcher<'_> {
    fn run(&mut self) -> io::Result<Stop> {
        loop {
            let (redex, role) = (self.machine.redex().clone(), self.role());
            if matches!(role, Role::Shown | Role::Final) {
                match (&self.since, self.fuel) {
                    (Some(_), 0) => return Ok(Stop::OutOfFuel),
                    (Some(_), _) => self.fuel -= 1,
                    (None, _) => {}
                }
                self.show()?;
            }
            if self.is_top_level() {
                self.names.define(&redex);
            }
            let rule = match self.machine.step() {
                Ok(rule) => rule,
                Err(stop) => return Ok(stop),
            };
            match (role, &mut self.since) {
                (Role::Shown, since) if self.names.calls_library(&redex) => {
                    *since = Some(vec!["library"])
                }
                (Role::Shown, since) => *since = Some(vec![rule.name()]),
                (Role::Final, since) => *since = None,
                (Role::Library, since @ Some(_)) if rule == Rule::Throw => {
                    *since = Some(vec![rule.name()])
                }
                (Role::Library, Some(rules)) if rules.last() != Some(&"library") => {
                    rules.push("library")
                }
                (Role::Library, _) => {}
                (Role::Silent, _) => self.names.note_partial_application(&redex, &self.machine),
            }
        }
    }

    /// Whether the redex is the `let` that holds the rest of the program.
    fn is_top_level(&self) -> bool {
        self.machine.context().frames().next().is_none()
            && matches!(self.machine.redex().form(), Form::Let)
    }

    fn role(&self) -> Role {
        let (redex, names) = (self.machine.redex(), &self.names);
        let near: Vec<_> = self.machine.context().frames().take(4).collect();
        // The top-level `val` that the redex is in, if it is not deep inside.
        let declaration =
            if let [_, _] | [_, _, _] = near[..] { near.get(near.len() - 2) } else { None };
        match (redex.form(), redex.parts()) {
            (Form::Let, [decl, _]) if self.is_top_level() => match decl.form() {
                Form::Val if self.since.is_some() || names.is_result(decl) => Role::Final,
                _ => Role::Silent,
            },
            (Form::Let, [decl, _]) if matches!(decl.form(), Form::Sequence) => Role::Silent,
            // The type checker's way to apply an operator to a pair that is not written as one.
            (Form::Let, [decl, body]) if is_unpacking(decl, body) => Role::Silent,
            // Its way to take the argument of `fn () => e`.
            (Form::Case(1), [unit, _]) if is_unit(unit) => Role::Silent,
            _ if redex.is_value() || declaration.is_some_and(|decl| names.is_echo(decl)) => {
                Role::Silent
            }
            (Form::Fix(_), [body])
                if near.len() == 2 && is_function(body) && !names.is_result(near[0]) =>
            {
                Role::Silent
            }
            (Form::App, [function, _]) if names.is_users(function) => Role::Shown,
            _ if !names.is_users(redex) => Role::Library,
            _ if names.is_partial_application(redex) => Role::Silent,
            _ => Role::Shown,
        }
    }

    fn show(&mut self) -> io::Result<()> {
        if self.since.is_none() {
            self.pass_on_output()?;
        }
        let (context, redex) = (self.machine.context(), self.machine.redex());
        let focus = if self.is_top_level() { &redex.parts()[0] } else { redex };
        let size = self.sizes.of_state(context, focus, &self.names);
        let rule = self.since.as_ref().map(|rules| rules.join(", "));
        self.observer.state(rule.as_deref(), size, &mut || {
            Printer::new(&mut self.names).state(context, focus)
        })
    }

    fn pass_on_output(&mut self) -> io::Result<()> {
        self.observer.output(&self.machine.host().take_stdout())
    }
}

fn is_unpacking(decl: &Term, body: &Term) -> bool {
    matches!((decl.form(), decl.parts()), (Form::Val, [_, pattern])
        if matches!(pattern.form(), Form::Fields(_)) && pattern.span() == body.span())
}

fn is_unit(term: &Term) -> bool {
    matches!((term.form(), term.parts()), (Form::Record(_), []))
}

fn is_function(term: &Term) -> bool {
    matches!(term.form(), Form::Fn(_) | Form::Recursive(_))
}
