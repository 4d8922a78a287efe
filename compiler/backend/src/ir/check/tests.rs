//! Each rule rejects a program that breaks it, and the table of effects agrees with the machine's.

mod parse;

use miniml_bytecode::INSTRUCTIONS;

use self::parse::parse;
use super::{Checked, Effects, RULES, Stage, check};
use crate::ir::*;

/// One entry of `rejected.txt`, whose opening lines give its form.
struct Case {
    rule: &'static str,
    title: &'static str,
    stage: Stage,
    sound: String,
    broken: String,
}

fn cases() -> impl Iterator<Item = Case> {
    include_str!("tests/rejected.txt").split("\n== ").skip(1).map(|entry| {
        let (heading, text) = entry.split_once('\n').unwrap();
        let (label, title) = heading.split_once(": ").unwrap();
        let (rule, stage) = match label.split_once(", ") {
            Some((rule, "selected")) => (rule, Stage::Selected),
            Some((rule, "flat")) => (rule, Stage::Flat),
            _ => (label, Stage::Nested),
        };
        let without = |mark| {
            let lines = text.lines().filter(|line| !line.starts_with(mark));
            lines.map(|line| line.trim_start_matches(['-', '+'])).collect::<Vec<_>>().join("\n")
        };
        Case { rule, title, stage, sound: without('+'), broken: without('-') }
    })
}

/// Checks `after` as if a pass had made it of `before`.
fn check_pass(before: &str, after: &str, stage: Stage) -> Checked {
    let after = parse(after);
    check(&after, stage).and_then(|()| Effects::of(&parse(before)).check_kept(&after))
}

#[test]
fn each_case_is_sound_until_its_change_breaks_its_rule() {
    for Case { rule, title, stage, sound, broken } in cases() {
        if let Err(fault) = check_pass(&sound, &sound, stage) {
            panic!("{title}, unchanged: {fault}");
        }
        let found = check_pass(&sound, &broken, stage).err().map(|it| format!("{:?}", it.rule));
        assert_eq!(found.as_deref(), Some(rule), "{title}");
    }
}

#[test]
fn every_rule_has_a_case() {
    for rule in RULES {
        assert!(cases().any(|case| case.rule == format!("{rule:?}")), "{rule:?}");
    }
}

macro_rules! list_primitives {
    ($($name:ident($($operand:ident)*) $effect:ident;)*) => {
        const PRIMITIVES: &[(&str, Op)] = &[$((stringify!($name), Op::$name)),*];
    };
}
for_each_primitive!(list_primitives);

#[test]
fn the_optimiser_knows_every_effect_that_an_instruction_has() {
    for &(name, op) in PRIMITIVES {
        let row = INSTRUCTIONS.iter().find(|row| row.name == name).unwrap();
        let effect = op.effect(&[]);
        assert_eq!(effect.can_raise(), row.effects.raises, "{name}");
        let acts = row.effects.stores || !op.has_result();
        assert!(!(acts && effect.can_drop()), "{name} may be dropped");
        assert!(!(row.effects.stores && effect.can_reuse()), "{name} may be done just once");
    }
}
