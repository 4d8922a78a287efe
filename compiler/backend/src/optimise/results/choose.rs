//! Chooses the functions that return their results in parts.
//!
//! A tail call stays one only between functions that return alike. So a function is chosen only if
//! all that it tail-calls are too, or make no tail call themselves. A call that ceases to be a tail
//! call then cannot be part of a loop, and a chain of tail calls takes two more frames at most.

use std::collections::BTreeMap;

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use miniml_bytecode::MAX_RESULTS;
use petgraph::unionfind::UnionFind;

use super::values::{Shape, Sources, Values};
use super::{CallSite, Census, Plan};
use crate::ir::*;

/// Functions that tail calls join.
#[derive(Default)]
struct Family {
    members: Vec<FuncId>,
    built: Option<Plan>,
    passes_on: bool,
    /// How the callers take the result apart.
    read: Option<Shape>,
    /// The calls whose result is only taken apart, less those whose result is kept.
    balance: i32,
}

impl Family {
    fn add(&mut self, member: FuncId, sources: &Sources) {
        self.members.push(member);
        self.passes_on |= sources.passes_on;
        if let Some(Plan { shape, reals }) = sources.built {
            // One member may be polymorphic in a field where another is not.
            let reals = reals & self.built.map_or(u32::MAX, |other| other.reals);
            self.built = Some(Plan { shape, reals });
        }
    }

    /// A result that is passed on and then kept would be built a second time.
    fn plan(&self) -> Option<Plan> {
        let plan = self.built.filter(|built| Some(built.shape) == self.read)?;
        let fits = matches!(plan.shape, Shape::Number(_) | Shape::Record(2..=MAX_RESULTS));
        (fits && (self.balance > 0 || !self.passes_on)).then_some(plan)
    }
}

pub(super) fn plans(program: &Program, census: &Census) -> Vec<(FuncId, Plan)> {
    let values = Values::survey(program, census);
    let mut sources = SecondaryMap::new();
    census.functions.iter().for_each(|&it| sources[it] = values.sources(program, it));
    let chosen = candidates(program, census, &sources);

    let members = || census.functions.iter().copied().filter(|&function| chosen.contains(function));
    let mut joined = UnionFind::new(members().map(|it| it.index() + 1).max().unwrap_or(0));
    for function in members() {
        for &callee in sources[function].tail_callees.iter().flatten() {
            if chosen.contains(callee) {
                joined.union(function.index(), callee.index());
            }
        }
    }
    let mut families = BTreeMap::<usize, Family>::new();
    for function in members() {
        let family = families.entry(joined.find_mut(function.index())).or_default();
        family.add(function, &sources[function]);
        for call in &census.calls[function] {
            if !(is_tail(program, call) && chosen.contains(call.caller)) {
                let result = program.blocks[program.blocks[call.block].exit.targets[0]].params[0];
                family.read = family.read.or(values.read[result]);
                family.balance += if values.reads[result] == census.uses[result] { 1 } else { -1 };
            }
        }
    }
    let planned =
        families.into_values().filter_map(|family| Some((family.plan()?, family.members)));
    planned
        .flat_map(|(plan, members)| members.into_iter().map(move |member| (member, plan)))
        .collect()
}

fn is_tail(program: &Program, call: &CallSite) -> bool {
    program.blocks[call.block].exit.targets[0] == program.functions[call.caller].ret
}

/// The functions whose tail calls allow a change, and whose type of result is known: by what they
/// build, or by what one that they tail-call builds.
fn candidates(
    program: &Program,
    census: &Census,
    sources: &SecondaryMap<FuncId, Sources>,
) -> EntitySet<FuncId> {
    let tail_callers = |callee: FuncId| {
        census.calls[callee].iter().filter(|call| is_tail(program, call)).map(|call| call.caller)
    };
    let mut chosen = EntitySet::new();
    let mut pending = census.functions.clone();
    pending.retain(|&function| sources[function].built.is_some());
    while let Some(function) = pending.pop() {
        if chosen.insert(function) {
            pending.extend(tail_callers(function));
        }
    }
    pending.extend(&census.functions);
    while let Some(function) = pending.pop() {
        let allows = |callee: &Option<FuncId>| {
            callee.is_some_and(|it| {
                chosen.contains(it)
                    || (sources[it].tail_callees.is_empty() && sources[it].built.is_none())
            })
        };
        if chosen.contains(function)
            && (census.calls[function].is_empty()
                || program.captures_continuation(function)
                || !sources[function].tail_callees.iter().all(allows))
        {
            chosen.remove(function);
            pending.extend(tail_callers(function));
        }
    }
    chosen
}
