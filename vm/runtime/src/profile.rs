//! Where time and allocation go, by function of the source.
//!
//! While a machine is profiled, the loader puts a [`Charge`] wherever control may pass from one
//! function to another. It counts allocation exactly, and names the running function to a thread
//! that samples the clock. Other machines have no such op, and pay nothing.

mod owners;
mod report;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use std::{io, mem};

use cranelift_entity::PrimaryMap;
use miniml_bytecode::{FunctionId, Module};
use rustc_hash::FxHashMap;

pub use self::report::{FunctionCost, Profile};
use crate::machine::{Control, Machine, Op, Step};

const INTERVAL: Duration = Duration::from_micros(500);
/// The account that is charged before any code has run.
const NOBODY: u32 = u32::MAX;

pub struct Profiler {
    accounts: Vec<FunctionCost>,
    /// The account of each instruction of the module being loaded.
    owners: PrimaryMap<FunctionId, Vec<u32>>,
    /// That of the last [`Charge`] that the loader was given.
    last_loaded: u32,
    running: Arc<AtomicU32>,
    /// What had been allocated when the running function took over.
    allocated: u64,
    /// Dropping this ends the sampler.
    keep_sampling: Sender<()>,
    sampler: JoinHandle<FxHashMap<u32, Duration>>,
    /// The process that has the sampler. One that is forked from it does not.
    process: u32,
}

impl Profiler {
    pub fn start() -> io::Result<Self> {
        let running = Arc::new(AtomicU32::new(NOBODY));
        let (keep_sampling, stop) = mpsc::channel();
        let watched = Arc::clone(&running);
        // A thread that is still starting may hold a lock, and a fork would leave that locked.
        let (starting, started) = mpsc::channel::<()>();
        let sampler = thread::Builder::new().spawn(move || {
            drop(starting);
            sample(&watched, &stop)
        })?;
        _ = started.recv();
        Ok(Self {
            accounts: Vec::new(),
            owners: PrimaryMap::new(),
            last_loaded: NOBODY,
            running,
            allocated: 0,
            keep_sampling,
            sampler,
            process: std::process::id(),
        })
    }

    /// Opens accounts for a module that is about to be loaded.
    pub fn admit(&mut self, module: &Module) {
        self.owners = owners::assign(module, &mut self.accounts);
    }

    /// The op to put before an instruction of that module, if it needs one. It `is_entered` if
    /// control may come to it by a jump, a call or a return.
    pub fn charge(
        &mut self,
        function: FunctionId,
        index: usize,
        is_entered: bool,
    ) -> Option<Charge> {
        let account = self.owners[function][index];
        (mem::replace(&mut self.last_loaded, account) != account || is_entered)
            .then_some(Charge { account })
    }

    /// `allocated` is the machine's total so far.
    #[inline(always)]
    fn pass_to(&mut self, account: u32, allocated: u64) {
        let bytes = allocated.saturating_sub(mem::replace(&mut self.allocated, allocated));
        if let Some(cost) = self.accounts.get_mut(self.running.load(Ordering::Relaxed) as usize) {
            cost.allocated_bytes += bytes;
        }
        self.running.store(account, Ordering::Relaxed);
    }

    pub fn finish(mut self, allocated: u64) -> Profile {
        self.pass_to(NOBODY, allocated);
        if self.process != std::process::id() {
            mem::forget((self.keep_sampling, self.sampler));
            return Profile::new(self.accounts);
        }
        drop(self.keep_sampling);
        for (account, time) in self.sampler.join().unwrap_or_default() {
            if let Some(cost) = self.accounts.get_mut(account as usize) {
                cost.time = time;
            }
        }
        Profile::new(self.accounts)
    }
}

/// Gives the time between two samples to the account that the second finds running.
fn sample(running: &AtomicU32, stop: &Receiver<()>) -> FxHashMap<u32, Duration> {
    let (mut times, mut last) = (FxHashMap::default(), Instant::now());
    while stop.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        let now = Instant::now();
        *times.entry(running.load(Ordering::Relaxed)).or_default() += now - last;
        last = now;
    }
    times
}

/// Charges what follows to an account.
pub struct Charge {
    account: u32,
}

// SAFETY: it touches no register.
unsafe impl Op for Charge {
    #[inline(always)]
    fn run(&self, m: &mut Machine) -> Step {
        if let Some(profiler) = &mut m.state.profiler {
            profiler.pass_to(self.account, m.state.heap.stats(m.regs.hp).allocated_bytes);
        }
        Ok(Control::Next)
    }
}
