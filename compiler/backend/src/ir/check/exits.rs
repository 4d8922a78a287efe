//! Checks how each block of a function ends, on its own: its operands, its targets and its callee.

use miniml_bytecode::{MAX_CURRIED, MAX_RESULTS, MAX_TUPLED};
use rustc_hash::FxHashSet;

use super::{Checked, Rule, Stage};
use crate::ir::*;

pub fn check(program: &Program, function: FuncId, stage: Stage) -> Checked {
    for &id in &program.functions[function].blocks {
        let Block { exit, handler, .. } = &program.blocks[id];
        let place = || format!("{:?} in {id} of {function}", exit.kind);
        let handler_fits = handler.is_none_or(|to| program.blocks[to].params.len() == 1);
        Rule::ExitFits.require(fits(program, exit) && handler_fits, place)?;
        Rule::Stage.require(belongs_to(stage, program, exit), place)?;
        if let ExitKind::Call(callee) = exit.kind {
            Rule::CallFits.require(call_fits(program, callee, &exit.args), place)?;
            let given = program.callee(exit).map_or(1, |callee| program.results(callee).len());
            Rule::CallFits.require(program.blocks[exit.targets[0]].params.len() == given, place)?;
        }
    }
    let results = program.results(function);
    let can_return = program.is_one_value(results)
        || (results.len() <= MAX_RESULTS as usize && !program.captures_continuation(function));
    Rule::CallFits.require(can_return, || function.to_string())
}

fn fits(program: &Program, Exit { kind, args, targets, .. }: &Exit) -> bool {
    let takes: Vec<usize> = targets.iter().map(|&to| program.blocks[to].params.len()).collect();
    match (kind, args.len(), &takes[..]) {
        (ExitKind::Jump, passed, &[taken]) => passed == taken,
        (ExitKind::If(Test::HasTag(_)), operands, [0, 0]) => operands == 1,
        (ExitKind::Case(keys), 1, _) => arms_fit(keys, &takes),
        (ExitKind::Call(_), _, [_])
        | (ExitKind::Return, 1.., [])
        | (ExitKind::If(_), 2, [0, 0])
        | (ExitKind::Catch, 2, [0 | 1, 0])
        | (ExitKind::Raise | ExitKind::Reraise | ExitKind::Abandon, 1, [])
        | (ExitKind::Throw, 2, []) => true,
        _ => false,
    }
}

/// The keys differ, and only the arm of a tag takes fields.
fn arms_fit(keys: &[Key], takes: &[usize]) -> bool {
    let numbers: FxHashSet<i64> = keys.iter().map(|key| key.number()).collect();
    let mut arms = keys.iter().zip(takes);
    numbers.len() == keys.len()
        && matches!(takes.get(keys.len()..), Some([] | [0]))
        && arms.all(|(key, &fields)| matches!(key, Key::Tag(_)) || fields == 0)
}

fn belongs_to(stage: Stage, program: &Program, exit: &Exit) -> bool {
    match &exit.kind {
        ExitKind::Catch => stage == Stage::Nested,
        ExitKind::Case(keys) if stage >= Stage::Selected => {
            keys.is_sorted_by_key(|key| key.number())
                && exit.targets.len() == keys.len() + 1
                && exit.targets.iter().all(|&arm| program.blocks[arm].params.is_empty())
        }
        ExitKind::If(Test::HasTag(_)) | ExitKind::Call(Callee::UnknownTupled) => {
            stage >= Stage::Selected
        }
        ExitKind::Call(Callee::Known) => stage < Stage::Flat,
        ExitKind::Call(Callee::Direct(_)) => stage == Stage::Flat,
        _ => true,
    }
}

fn call_fits(program: &Program, callee: Callee, args: &[Atom]) -> bool {
    let takes = |function| program.params(function).len();
    match (callee, args) {
        (Callee::Direct(function), _) => takes(function) == args.len(),
        (Callee::Known, [name, passed @ ..]) => {
            program.named_function(*name).map(takes) == Some(passed.len())
        }
        (Callee::Unknown, [_, passed @ ..]) => (1..=MAX_CURRIED as usize).contains(&passed.len()),
        (Callee::UnknownTupled, [_, fields @ ..]) => {
            (2..=MAX_TUPLED as usize).contains(&fields.len())
        }
        (_, []) => false,
    }
}
