//! How precedence and default reductions fill a table, as `%verbose` describes it.

use miniml_generators::yacc;

use crate::grammar;

fn description(declarations: &str, rules: &str) -> String {
    let spec = grammar(&format!("%verbose {declarations}"), rules);
    yacc(&spec).unwrap().description.unwrap()
}

/// The actions of the state with this item, without the numbers of states and rules.
fn actions(description: &str, item: &str) -> String {
    let state = description.split("\nstate ").find(|state| state.contains(item)).unwrap();
    let entry = |line: &str| {
        let (symbol, action) = line.strip_prefix('\t')?.split_once('\t')?;
        Some(format!("{symbol} {}", action.split(' ').next()?))
    };
    state.lines().filter_map(entry).collect::<Vec<_>>().join(", ")
}

#[test]
fn precedence_settles_a_conflict_in_silence() {
    let cases = [
        ("%left P %left Q", "", "Q shift, . reduce"),
        ("%left Q %left P", "", ". reduce"),
        ("%right P Q", "", "P shift, Q shift, . reduce"),
        ("%nonassoc P %left Q", "", "Q shift, EOF reduce, . error"),
        ("%left P %left Q %left N", "%prec N", ". reduce"),
        ("%left P %left Q %nodefault", "", "P reduce, Q shift, EOF reduce, . error"),
    ];
    for (declarations, prec, expected) in cases {
        let text =
            description(declarations, &format!("s : e () e : N () | e P e {prec} () | e Q e ()"));
        assert_eq!(actions(&text, "e P e ."), expected, "{declarations}");
        assert!(!text.contains("conflict"), "{declarations}");
    }
}

#[test]
fn a_rule_has_the_precedence_of_its_last_terminal_even_if_that_has_none() {
    let text = description("%left P", "s : e () e : N () | e P Q e ()");
    assert!(text.starts_with("1 shift/reduce conflict\n"), "{text}");
    assert_eq!(actions(&text, "e P Q e ."), "P shift, . reduce");
}

#[test]
fn a_state_with_two_reductions_has_no_default() {
    let text = description("", "s : e P () | f Q () e : N () f : N ()");
    assert_eq!(actions(&text, "e : N ."), "P reduce, Q reduce, . error");
}

#[test]
fn the_start_symbol_may_be_left_recursive() {
    let text = description("", "s : N () | s P N ()");
    assert_eq!(actions(&text, "s : s . P N"), "P shift, EOF accept, . error");
}

#[test]
fn only_verbose_asks_for_a_description() {
    assert_eq!(yacc(&grammar("", "s : ()")).unwrap().description, None);
}
