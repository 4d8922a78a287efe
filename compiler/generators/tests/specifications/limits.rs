//! A specification that would need too much time, memory or stack is refused, and a large one that
//! would not is accepted.

use miniml_generators::{Problem, ProblemKind, lex, yacc};

use crate::grammar;

fn assert_too_large<T>(outcome: Result<T, Vec<Problem>>, words: &str) {
    let errors = outcome.err().expect(words);
    assert_eq!(errors[0].kind, ProblemKind::TooLarge);
    assert!(errors[0].message.contains(words), "{}", errors[0].message);
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn rule(regex: &str) -> String {
    format!("%% %% {regex} => (0);")
}

#[test]
fn a_deep_expression_is_refused() {
    let chain = joined(200, "", |it| format!("d{} = {{d{it}}}+b;", it + 1));
    assert_too_large(lex(&format!("%% d0 = a; {chain} %%")), "nested");
    for regex in ["(".repeat(100_000), format!("a{}", "*".repeat(100_000)), "a(b)|".repeat(10_000)]
    {
        assert_too_large(lex(&rule(&regex)), "nested");
    }
}

#[test]
fn an_expression_that_expands_too_far_is_refused() {
    let doubling = joined(60, "", |it| format!("d{} = {{d{it}}}{{d{it}}};", it + 1));
    assert_too_large(lex(&format!("%% d0 = a; {doubling} %%")), "expand");
    for regex in ["a{99999999999999999999}", "a{1000}{1000}", "\"\"{1000}{1000}"] {
        assert_too_large(lex(&rule(regex)), "expand");
    }
}

#[test]
fn a_lexer_with_too_many_parts_is_refused() {
    assert_too_large(lex(&rule(".*a.{30}")), "automaton");
    assert_too_large(lex(&rule("(a?){90000}")), "automaton");
    assert_too_large(lex(&format!("%% %% {}", "a => (0);".repeat(10_001))), "rules");
    let states = joined(5000, " ", |it| format!("S{it}"));
    assert_too_large(lex(&format!("%% %s {states}; %%")), "start states");
}

#[test]
fn a_large_lexer_is_accepted() {
    let keywords = joined(2000, "", |it| format!("word{} => ({it});", it * 7919));
    assert_eq!(lex(&format!("%% %% {keywords} [a-z0-9]+ => (0);")).unwrap().warnings, []);
    let prefixes = joined(300, "|", |it| format!("{}x", "[ab]".repeat(it + 1)));
    assert_eq!(lex(&rule(&prefixes)).unwrap().warnings, []);
    let deepest = format!("{}a{}", "(".repeat(100), ")+".repeat(100));
    assert_eq!(lex(&rule(&deepest)).unwrap().warnings, []);
}

/// A state must remember which terminals it has seen, so there is one for each subset.
#[test]
fn a_grammar_with_exponentially_many_states_is_refused() {
    let size = 24;
    let terminals = joined(size, "|", |it| format!("T{it}"));
    let nonterminals = joined(size, "|", |it| format!("n{it}"));
    let start = joined(size, "|", |it| format!("n{it} ()"));
    let rules = joined(size, "\n", |own| {
        let clause = |it| if it == own { format!("T{it} ()") } else { format!("T{it} n{own} ()") };
        format!("n{own} : {}", joined(size, "|", clause))
    });
    let declarations = format!("%name G %pos int %term {terminals} %nonterm s|{nonterminals}");
    assert_too_large(yacc(&format!("%% {declarations} %% s : {start} {rules}")), "automaton");
}

#[test]
fn a_long_chain_of_rules_needs_no_stack() {
    let size = 30_000;
    let nonterminals = joined(size + 1, "|", |it| format!("n{it}"));
    let rules = joined(size, "\n", |it| format!("n{it} : n{} ()", it + 1));
    let declarations = format!("%name G %pos int %term EOF %eop EOF %nonterm {nonterminals}");
    let spec = format!("%% {declarations} %% {rules} n{size} : ()");
    assert_eq!(yacc(&spec).unwrap().warnings, []);
}

#[test]
fn a_name_or_a_description_that_is_too_long_is_refused() {
    let name = "A".repeat(300);
    assert_too_large(
        yacc(&format!("%% %name G %pos int %term {name} %nonterm s %% s : ()")),
        "name",
    );
    let rule = format!("s : {} ()", "EOF ".repeat(7000));
    assert_too_large(yacc(&grammar("%verbose", &rule)), "too large");
}

#[test]
fn only_the_first_hundred_conflicts_are_shown() {
    let warnings = yacc(&grammar("", &"s : P () ".repeat(151))).unwrap().warnings;
    let conflicts: Vec<_> = warnings.iter().filter(|it| it.kind == ProblemKind::Conflict).collect();
    assert_eq!(conflicts.len(), 100);
    assert_eq!(conflicts[99].notes.last().unwrap(), "50 more conflicts are not shown");
}
