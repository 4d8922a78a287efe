//! Progress and preservation, as properties of the reference's steps on the textbook fragment.

use std::collections::BTreeSet;

use miniml_differential::{Front, Grammar, Style, generate, with_front};
use miniml_host::{Host, Options};
use miniml_reference::{Limits, Machine, Stop};

use crate::typing::{IllTyped, principal_type};

const PROGRAMS: u64 = 1000;

/// Reduces `val result = e`, typing every state, and gives the name of the rule of each step.
fn reduce(front: &mut Front, source: &str) -> Vec<&'static str> {
    let unit = front.elaborate(source).unwrap_or_else(|errors| panic!("{source}\n{errors}"));
    let (mut host, mut rules) = (Host::new(Options::captured()), Vec::new());
    let limits = Limits { fuel: Some(300), max_heap: None };
    let mut machine = Machine::new(front.program(), &unit, &mut host, limits).unwrap();
    let mut before = None;
    loop {
        let after = principal_type(front.program(), &machine)
            .unwrap_or_else(|why| panic!("no preservation after {rules:?}: {why}\n{source}"));
        if let (Some(before), Some(after)) = (&before, &after) {
            assert!(after.generalises(before), "{before:?} became {after:?}: {rules:?}\n{source}");
        }
        before = before.or(after);
        match machine.step() {
            Ok(rule) => rules.push(rule.name()),
            Err(Stop::Exit(0) | Stop::Uncaught { .. } | Stop::OutOfFuel) => return rules,
            Err(stop) => panic!("no progress after {rules:?}: {stop:?}\n{source}"),
        }
    }
}

#[test]
fn a_well_typed_state_is_final_or_steps_to_a_state_of_its_type() {
    let grammar = Grammar::new(Style::Textbook).unwrap();
    let rules: BTreeSet<_> = with_front(Style::Textbook, |front| {
        (0..PROGRAMS).flat_map(|seed| reduce(front, &generate(&grammar, seed).source)).collect()
    });
    let of_the_fragment = "beta beta-rec callcc case catch delta fix if-false if-true let-name \
        let-rec let-sequence let-val min propagate return select throw";
    assert_eq!(rules, of_the_fragment.split_whitespace().collect());
}

/// Core is untyped, so swapping two expressions of a program makes an ill-typed state.
#[test]
fn the_typing_of_states_can_fail() {
    let text = "val result = if true then 1 else 2".into();
    let dialect = miniml_syntax::Dialect::Standard;
    let input = miniml_driver::Input::Text { name: "swapped".into(), text, dialect };
    let mut checked = miniml_driver::check(&[input]).unwrap();
    checked.unit.decls.drain(..checked.unit.decls.len() - 1);
    let miniml_core::Decl::Val(_, expr) = checked.unit.decls[0] else { panic!("not a `val`") };
    let miniml_core::ExprKind::If(test, yes, _) = &mut checked.program.exprs[expr].kind else {
        panic!("not an `if`")
    };
    std::mem::swap(test, yes);
    let mut host = Host::new(Options::captured());
    let mut machine =
        Machine::new(&checked.program, &checked.unit, &mut host, Limits::default()).unwrap();
    assert!(matches!(principal_type(&checked.program, &machine), Err(IllTyped::Clash(..))));
    assert!(matches!(machine.step(), Err(Stop::Stuck(_))));
}
