//! The machine: its state, its limits, and the ways in which it stops.

use std::rc::Rc;

use miniml_core::{Program, Unit};
use miniml_host::{Cutoff, Host, Meter, show};
use miniml_syntax::Span;

use crate::context::Context;
use crate::foreign::Inspector;
use crate::load::{LoadError, LoadedUnit, load};
use crate::rules::Rule;
use crate::term::{Form, Term};
use crate::usage::{self, Footprint};
use crate::value::Fault;

/// The default is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The most steps to take. Steps that hide much work count for more: see [`Meter`].
    pub fuel: Option<u64>,
    /// The most bytes that the state's terms may take, the context among them. A cycle through a
    /// reference or an array counts even when nothing else reaches it.
    pub max_heap: Option<usize>,
}

/// Why the machine takes no more steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program ran to its end (status 0), or asked to exit.
    Exit(u8),
    Uncaught {
        /// The exception's name, then its argument if it has one.
        exception: String,
        /// Where it was raised, then the innermost terms that were waiting for the result.
        trace: Vec<Span>,
    },
    OutOfFuel,
    HeapLimit {
        /// The function that holds most of the innermost frames, if the context is deep.
        recursing: Option<String>,
    },
    /// No rule applies to the term here, which a well-typed program never comes to.
    Stuck(Span),
}

/// A program in the course of its reduction.
pub struct Machine<'a> {
    redex: Term,
    pub(crate) context: Context,
    pub(crate) at_exit: Option<Term>,
    pub(crate) program: &'a Program,
    pub(crate) host: &'a mut Host,
    functions: Vec<(Rc<str>, Span)>,
    /// How the program ended, while its `at_exit` function runs.
    ending: Option<Stop>,
    steps: u64,
    footprint: Footprint,
    /// What that and the buffers of open files may rise to.
    ceiling: usize,
    /// What one step may use past the ceiling, while it works.
    pub(crate) slack: usize,
}

/// How many frames a report looks at.
const REPORTED_FRAMES: usize = 1000;

impl<'a> Machine<'a> {
    /// The state at the first redex of `unit`, which imports nothing.
    pub fn new(
        program: &'a Program,
        unit: &Unit,
        host: &'a mut Host,
        limits: Limits,
    ) -> Result<Self, LoadError> {
        let LoadedUnit { mut term, functions } = load(program, unit, host)?;
        let mut context = Context::empty();
        context.refocus(&mut term);
        // Loading is no part of the run, nor are the terms that other runs have left.
        let mut footprint = Footprint::default();
        footprint.update();
        usage::take_work();
        host.meter = Meter::new(limits.fuel, None);
        Ok(Self {
            redex: term,
            context,
            at_exit: None,
            program,
            host,
            functions,
            ending: None,
            steps: 0,
            ceiling: footprint.bytes().saturating_add(limits.max_heap.unwrap_or(usize::MAX)),
            footprint,
            slack: limits.max_heap.map_or(0, |bytes| bytes / 16) + (1 << 20),
        })
    }

    /// What the next step contracts; a value, if the program is over.
    pub fn redex(&self) -> &Term {
        &self.redex
    }

    /// The rest of the program, around the redex.
    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn host(&mut self) -> &mut Host {
        self.host
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Takes steps until there are none. The caller flushes the host.
    pub fn run(&mut self) -> Stop {
        loop {
            if let Err(stop) = self.step() {
                return stop;
            }
        }
    }

    /// Contracts the redex, and finds the next.
    pub fn step(&mut self) -> Result<Rule, Stop> {
        self.footprint.update();
        let redex = self.redex.clone();
        let (rule, reduct) = match redex.form() {
            _ if redex.is_value() => self.end(Stop::Exit(0))?,
            _ if self.pay().is_err() => return Err(Stop::OutOfFuel),
            _ if self.bytes() > self.ceiling => return Err(self.heap_limit()),
            Form::Raise => self.unwind(&redex).map_or_else(|| self.end(self.uncaught()), Ok)?,
            _ => self.contract(&redex).map_err(|fault| match fault {
                Fault::Exit(status) => Stop::Exit(status),
                Fault::OutOfFuel => Stop::OutOfFuel,
                Fault::HeapLimit => self.heap_limit(),
                Fault::Raise(_) | Fault::Stuck => Stop::Stuck(redex.span()),
            })?,
        };
        self.steps += 1;
        // Once nothing else holds the reduct's parts, refocusing need not copy them.
        drop(redex);
        self.redex = reduct;
        self.context.refocus(&mut self.redex);
        Ok(rule)
    }

    /// Pays a unit for the next step, and for the terms that the last one made and visited.
    fn pay(&mut self) -> Result<(), Cutoff> {
        let meter = &mut self.host.meter;
        if meter.is_counting() {
            meter.spend(1).and_then(|()| meter.work(usage::take_work()))
        } else {
            Ok(())
        }
    }

    /// Stops, unless an `at_exit` function is still to run. The first failure is the one reported.
    fn end(&mut self, stop: Stop) -> Result<(Rule, Term), Stop> {
        let stop = self.ending.clone().filter(|first| *first != Stop::Exit(0)).unwrap_or(stop);
        let Some(function) = self.at_exit.take() else { return Err(stop) };
        self.ending = Some(stop);
        self.context = Context::empty();
        Ok((Rule::AtExit, Term::closed(Form::App, [function, Term::unit()])))
    }

    fn bytes(&self) -> usize {
        self.footprint.bytes() + self.host.held_bytes()
    }

    /// How many more bytes the heap limit allows.
    pub(crate) fn room(&self) -> usize {
        self.ceiling.saturating_sub(self.bytes())
    }

    fn waiting(&self) -> impl Iterator<Item = Span> {
        self.context.frames().take(REPORTED_FRAMES).map(Term::span)
    }

    fn uncaught(&self) -> Stop {
        Stop::Uncaught {
            exception: show::uncaught(&Inspector(self.program), self.redex.parts()[0].clone()),
            trace: [self.redex.span()].into_iter().chain(self.waiting()).collect(),
        }
    }

    fn heap_limit(&self) -> Stop {
        let mut starts: Vec<u32> = self.waiting().map(|span| span.start).collect();
        starts.sort_unstable();
        let commonest = starts.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        let recursing = commonest.filter(|_| starts.len() == REPORTED_FRAMES).and_then(|run| {
            let around = self.functions.iter().filter(|(_, f)| (f.start..f.end).contains(&run[0]));
            around.max_by_key(|(_, span)| span.start).map(|(name, _)| name.to_string())
        });
        Stop::HeapLimit { recursing }
    }
}
