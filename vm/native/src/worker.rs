//! Where jobs are compiled: on the running thread, or on another so that the program need not wait.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::{mem, process, thread};

use crate::compile::{Compiled, Compiler, Job};
use crate::link::Refusal;

const STACK_BYTES: usize = 1 << 20;

pub type Outcome = Result<Compiled, Refusal>;

pub enum Worker {
    Here(Box<Compiler>, Option<Outcome>),
    /// Dropping this ends the thread, once it has finished the job in hand.
    Thread {
        jobs: Sender<Job>,
        outcomes: Receiver<Outcome>,
        /// The process that has the thread. One that is forked from it does not.
        process: u32,
    },
}

impl Worker {
    pub fn here() -> Option<Self> {
        Some(Self::Here(Box::new(Compiler::new()?), None))
    }

    pub fn thread() -> Option<Self> {
        let (jobs, to_do) = channel::<Job>();
        let (done, outcomes) = channel();
        // A thread that is still starting may hold a lock, and a fork would leave that locked.
        let (starting, started) = channel::<()>();
        let work = move || {
            drop(starting);
            let mut compiler = Compiler::new()?;
            to_do.iter().try_for_each(|job| done.send(compiler.compile(&job)).ok())
        };
        let thread = thread::Builder::new().name("miniml-native".into()).stack_size(STACK_BYTES);
        thread.spawn(work).ok()?;
        _ = started.recv();
        Some(Self::Thread { jobs, outcomes, process: process::id() })
    }

    /// Whether this is a copy that a fork has made. Its channels may then be half written.
    pub fn is_orphan(&self) -> bool {
        matches!(self, Self::Thread { process, .. } if *process != process::id())
    }

    /// Lets go of it without touching the channels of an orphan.
    pub fn dismiss(self) {
        if self.is_orphan() {
            mem::forget(self);
        }
    }

    /// A worker that is here must have its outcome taken before the next job.
    pub fn submit(&mut self, job: Job) {
        match self {
            Self::Here(compiler, outcome) => {
                *outcome = Some(stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || {
                    compiler.compile(&job)
                }));
            }
            // If the thread has gone, `outcome` says so.
            Self::Thread { jobs, .. } => _ = jobs.send(job),
        }
    }

    /// That of the oldest job, if it is ready.
    pub fn outcome(&mut self) -> Option<Outcome> {
        match self {
            Self::Here(_, outcome) => outcome.take(),
            Self::Thread { outcomes, .. } => match outcomes.try_recv() {
                Ok(outcome) => Some(outcome),
                Err(TryRecvError::Empty) => None,
                Err(TryRecvError::Disconnected) => Some(Err(Refusal::Unavailable)),
            },
        }
    }
}
