//! Decides what to compile and when, and owns the code.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;
use miniml_bytecode::{Flow, Label};
use miniml_runtime::tier::{
    Address, Door, Entry, EntryKind, Gates, Listing, Notice, Patience, Site, Tier,
};
use rustc_hash::FxHashMap;

use crate::compile::{Compiled, Job};
use crate::heat::{Heat, PERIOD, Status};
use crate::link::{Code, Refusal};
use crate::lower::Advice;
use crate::perf_map::PerfMap;
use crate::processor;
use crate::region::{Region, connected};
use crate::worker::Worker;

/// When code is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Once it is hot, while the program goes on.
    Auto,
    /// Before it first runs.
    Always,
    /// At random, from this seed, and with ways out at random. This is for tests.
    Erratic(u64),
}

/// Once a machine with this heap limit has so many bytes of code, it compiles no more.
fn most_code_bytes(max_heap: usize) -> usize {
    (max_heap / 64).clamp(1 << 20, 64 << 20)
}

pub fn tier(mode: Mode, perf_map: Option<PerfMap>) -> Box<dyn Tier> {
    Box::new(Native {
        mode,
        perf_map,
        random: Rng::with_seed(if let Mode::Erratic(seed) = mode { seed } else { 0 }),
        functions: FxHashMap::default(),
        notices: 0,
        worker: None,
        awaited: VecDeque::new(),
        has_given_up: false,
        code: Vec::new(),
        code_bytes: 0,
        compiled_weight: 0,
        compile_time: Duration::ZERO,
    })
}

struct Native {
    mode: Mode,
    perf_map: Option<PerfMap>,
    random: Rng,
    functions: FxHashMap<Address, Heat>,
    notices: u64,
    worker: Option<Worker>,
    /// The function and the doors of each job that the worker has, the oldest first.
    awaited: VecDeque<(Address, Vec<Door>)>,
    has_given_up: bool,
    code: Vec<Code>,
    code_bytes: usize,
    compiled_weight: u64,
    compile_time: Duration,
}

// SAFETY: the entries come from `lower`, which promises that; and `code` keeps them.
unsafe impl Tier for Native {
    fn gates(&self) -> Gates {
        processor::gates()
    }

    fn first_patience(&mut self) -> u32 {
        match self.mode {
            Mode::Auto => PERIOD,
            Mode::Always => 0,
            Mode::Erratic(_) => self.random.u32(0..4),
        }
    }

    fn notice(&mut self, notice: Notice, finished: &mut Vec<Entry>) -> Patience {
        self.notices += 1;
        self.heat(notice.key).add_notice(notice.door);
        if *self.heat(notice.key).status(notice.door) == Status::Interpreted && !self.has_given_up {
            self.consider(&notice);
        }
        self.collect(finished);
        let status = *self.heat(notice.key).status(notice.door);
        match status {
            Status::Native(native) => Patience::Enter(native),
            Status::Refused => Patience::ENDLESS,
            _ if self.has_given_up => Patience::ENDLESS,
            _ => Patience::Passes(self.first_patience()),
        }
    }

    fn effort(&self) -> (u64, Duration) {
        (self.compiled_weight, self.compile_time)
    }
}

impl Native {
    fn heat(&mut self, key: Address) -> &mut Heat {
        self.functions.entry(key).or_default()
    }

    /// Has the region round an interpreted door compiled, if its time has come.
    fn consider(&mut self, notice: &Notice) {
        /// A program that has given fewer has run for under a millisecond.
        const LEAST_NOTICES: u64 = 64;
        let (heat, is_auto) =
            (self.functions.entry(notice.key).or_default(), self.mode == Mode::Auto);
        if is_auto && (self.notices < LEAST_NOTICES || !heat.is_worth_weighing(notice.length())) {
            return;
        }
        heat.listing = heat.listing.take().or_else(|| notice.listing().map(Arc::new));
        let (Some(listing), Some(most_weight)) = (heat.listing.clone(), heat.most_weight()) else {
            return *heat.status(notice.door) = Status::Refused;
        };
        let mut doors = vec![notice.door];
        match self.mode {
            Mode::Auto => {
                let (interpreted, compiled) = heat.warm_doors();
                doors.extend(interpreted);
                doors.extend(connected(&listing, compiled, &doors));
            }
            Mode::Always => {
                doors.extend(heads(&listing).filter(|&it| *heat.status(it) == Status::Interpreted))
            }
            Mode::Erratic(_) => doors
                .extend(heads(&listing).chain(returns(&listing)).filter(|_| self.random.bool())),
        }
        let is_thrown_to = |door: &Door| {
            matches!(door, Door::Return(_))
                && listing.sites[door.index() - 1].is_some_and(|call| notice.is_thrown_to(call.end))
        };
        let region = Region::new(&listing, &doors, doors.iter().any(is_thrown_to), most_weight);
        if !region.contains(notice.door.index()) {
            return *heat.status(notice.door) = Status::Refused;
        }
        if is_auto && !heat.pays_for(&region, &listing, self.compiled_weight) {
            return;
        }
        doors.retain(|&door| {
            region.contains(door.index()) && *heat.status(door) == Status::Interpreted
        });
        let advice = listing.sites.iter().map(|site| self.advice(notice, site.as_ref())).collect();
        self.compiled_weight += region.weight as u64;
        self.submit(Job { listing, region, advice }, notice.key, doors);
    }

    fn advice(&mut self, notice: &Notice, site: Option<&Site>) -> Advice {
        let is_thrown_to = site.is_some_and(|it| notice.is_thrown_to(it.end));
        let is_thorough = site.is_some_and(|it| notice.is_unusual(it.op.at));
        match self.mode {
            Mode::Auto => Advice { is_thorough, is_thrown_to, is_left: false },
            // Nothing has run yet to give advice.
            Mode::Always => Advice { is_thorough: true, is_thrown_to, is_left: false },
            Mode::Erratic(_) => Advice {
                is_thorough: self.random.bool(),
                is_thrown_to: self.random.bool(),
                is_left: self.random.u8(..32) == 0,
            },
        }
    }

    fn submit(&mut self, job: Job, key: Address, doors: Vec<Door>) {
        self.outlive_fork();
        let start = if self.mode == Mode::Auto { Worker::thread } else { Worker::here };
        self.worker = self.worker.take().or_else(start);
        match &mut self.worker {
            Some(worker) => {
                worker.submit(job);
                self.settle(key, &doors, Status::Awaited);
                self.awaited.push_back((key, doors));
            }
            None => self.has_given_up = true,
        }
    }

    /// A forked process has no worker, and what that was doing must be asked for again.
    fn outlive_fork(&mut self) {
        if let Some(orphan) = self.worker.take_if(|worker| worker.is_orphan()) {
            orphan.dismiss();
            while let Some((key, doors)) = self.awaited.pop_front() {
                self.settle(key, &doors, Status::Interpreted);
            }
        }
    }

    fn settle(&mut self, key: Address, doors: &[Door], status: Status) {
        doors.iter().for_each(|&door| *self.heat(key).status(door) = status);
    }

    /// Takes what the worker has finished.
    fn collect(&mut self, finished: &mut Vec<Entry>) {
        if !self.awaited.is_empty() {
            self.outlive_fork();
        }
        while !self.awaited.is_empty()
            && let Some(result) = self.worker.as_mut().and_then(Worker::outcome)
            && let Some((key, doors)) = self.awaited.pop_front()
        {
            self.settle(key, &doors, Status::Refused);
            match result {
                Ok(compiled) => self.adopt(key, compiled, finished),
                Err(Refusal::Unsuitable) => {
                    self.heat(key).failures += 1;
                    self.settle(key, &doors, Status::Interpreted);
                }
                Err(Refusal::Unavailable) => self.has_given_up = true,
            }
        }
    }

    fn adopt(
        &mut self,
        key: Address,
        Compiled { code, entries, time }: Compiled,
        finished: &mut Vec<Entry>,
    ) {
        let heat = self.functions.entry(key).or_default();
        for entry in &entries {
            if let EntryKind::Door(door) = entry.kind {
                *heat.status(door) = Status::Native(entry.native);
            }
        }
        if let (Some(map), Some(listing)) = (&mut self.perf_map, &heat.listing) {
            map.add(&code, &format!("{} {}", listing.function.name, listing.id));
        }
        finished.extend(entries);
        self.compile_time += time;
        self.code_bytes += code.footprint();
        let max_heap = heat.listing.as_ref().map_or(0, |listing| listing.machine().max_heap);
        self.has_given_up |= self.code_bytes > most_code_bytes(max_heap);
        self.code.push(code);
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.dismiss();
        }
    }
}

fn heads(listing: &Listing) -> impl Iterator<Item = Door> {
    let heads = (0..).zip(&listing.sites).filter(|(_, site)| site.is_some_and(|it| it.is_head()));
    heads.map(|(index, _)| Door::Head(Label(index)))
}

fn returns(listing: &Listing) -> impl Iterator<Item = Door> {
    let calls = (0..).zip(&listing.function.code).filter(|(_, it)| it.flow() == Flow::Calls);
    calls.map(|(index, _)| Door::Return(Label(index + 1)))
}
