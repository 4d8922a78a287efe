//! `derive --typing` on each form whose types must be looked up. The judgments are worked by hand.

use crate::{miniml, on_file};

/// The judgment of each line, with its rule.
fn judgments(program: &str) -> Vec<String> {
    let lines = miniml("derive --typing", program).lines();
    let judgment = |line: &String| {
        let mut words = line.split(' ').skip(1);
        let rule = words.next().filter(|rule| rule.starts_with("tp_"))?;
        let is_drawn =
            |word: &&str| word.starts_with(|c: char| c.is_ascii_digit() || "│┌├".contains(c));
        Some(format!("{rule} {}", words.skip_while(is_drawn).collect::<Vec<_>>().join(" ")))
    };
    lines.iter().filter_map(judgment).collect()
}

#[track_caller]
fn assert_derives(program: &str, expected: &[&str]) {
    let found = judgments(program);
    for judgment in expected {
        assert!(found.iter().any(|it| it == judgment), "no {judgment} in {found:#?}");
    }
}

#[test]
fn a_definition_is_typed_afresh_at_each_use() {
    assert_derives(
        "val twice = lam f. lam x. f (f x); ⟨twice s z, twice not⟩",
        &[
            "tp_app f : nat -> nat, x : nat ▷ f x : nat",
            "tp_app f : bool -> bool, x : bool ▷ f x : bool",
        ],
    );
}

#[test]
fn a_definition_shares_the_variables_of_its_context_and_no_others() {
    assert_derives(
        "lam y. let name k = lam x. fst ⟨x, ⟨y, lam w. w⟩⟩ in k z",
        &[
            "tp_var y : 'a, x : α, w : β ▷ w : β",
            "tp_var y : 'a, x : nat, w : γ ▷ w : γ",
            "tp_var y : 'a, x : nat ▷ y : 'a",
        ],
    );
}

#[test]
fn functions_of_one_group_are_instances_of_one_pair() {
    assert_derives(
        "let fun f x = g x and g y = y in f z end",
        &[
            "tp_var f&g : (α -> α) * (α -> α), x : α ▷ f&g : (α -> α) * (α -> α)",
            "tp_var f&g : ∀α. (α -> α) * (α -> α) ▷ f&g : (nat -> nat) * (nat -> nat)",
        ],
    );
}

#[test]
fn an_operator_as_a_value_has_its_types_from_its_parameter() {
    assert_derives("(op =) ⟨z, z⟩; op +", &["tp_snd p : int * int ▷ snd p : int"]);
    assert_derives("let val f = op = in f ⟨z, z⟩ end", &["tp_fst p : α * α ▷ fst p : α"]);
}

#[test]
fn only_what_the_checker_generalises_is_quantified() {
    assert_derives(
        "lam u. let val r = (lam x. x) (lam y. y) in r end",
        &["tp_var u : 'a, r : 'b -> 'b ▷ r : 'b -> 'b"],
    );
    assert_derives(
        "let val (f, n) = (lam x. x, 1) in f n end",
        &["tp_var f : ∀α. α -> α, n : int ▷ f : int -> int"],
    );
}

#[test]
fn annotations_and_overloading_are_the_checkers() {
    assert_derives("lam x : real. x + x", &["tp_plus x : real ▷ x + x : real"]);
    assert_derives("type t = int list; lam x : t. x", &["tp_var x : int list ▷ x : int list"]);
    assert_derives("lam x. x = x", &["tp_var x : ''a ▷ x : ''a"]);
}

#[test]
fn a_huge_type_is_cut_short_and_a_huge_group_is_refused() {
    let doubling: String =
        (1..60).map(|n| format!("let val x{n} = ⟨x{0}, x{0}⟩ in ", n - 1)).collect();
    let lines = judgments(&format!("let val x0 = 1 in {doubling} 1"));
    assert!(lines.iter().any(|line| line.contains('…')));
    let group: Vec<_> = (0..50_000).map(|n| format!("f{n} x = x")).collect();
    let program = format!("fun {}", group.join(" and "));
    on_file("derive --untyped", "a.mml", &program).exits(3).complains("too large");
}
