//! The live slots of a CEKS state: those that its closures reach, directly or through the store.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Address, Ceks, Closure, Env, Task, Value};
use crate::calculus::{Con, Operand};
use crate::textbook::store::Store;

pub fn live_slots(state: &Ceks) -> BTreeSet<usize> {
    let mut marker =
        Marker { store: &state.store, live: BTreeSet::new(), pending: vec![&state.control] };
    state.continuation.iter().for_each(|task| marker.task(task));
    let mut visited = FxHashSet::default();
    while let Some(value) = marker.pending.pop() {
        match (value.as_data(), value.as_closure()) {
            _ if !visited.insert(value.identity()) => {}
            (Some((&Con::Location(address), _)), _) => marker.slot(address),
            (Some((_, parts)), _) => marker.pending.extend(parts),
            (None, closure) => closure.into_iter().for_each(|Closure(_, env)| marker.env(env)),
        }
    }
    marker.live
}

struct Marker<'a> {
    store: &'a Store<Value>,
    live: BTreeSet<usize>,
    /// Values that are reached, but not yet looked into.
    pending: Vec<&'a Value>,
}

impl<'a> Marker<'a> {
    fn slot(&mut self, address: usize) {
        if self.live.insert(address) {
            self.pending.extend(self.store.get(address));
        }
    }

    fn env(&mut self, env: &Env) {
        env.iter().for_each(|&(_, Address(address))| self.slot(address));
    }

    fn task(&mut self, task: &'a Task) {
        match task {
            Task::Arg(value) | Task::Fun(value) | Task::Set(value) => self.pending.push(value),
            Task::NArg(_, done, rest) => self.pending.extend(done.iter().chain(rest.iter())),
            Task::Choose(_, env) | Task::Candidate(_, env, _) => self.env(env),
        }
    }
}
