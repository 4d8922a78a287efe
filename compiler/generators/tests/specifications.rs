//! The generators as a caller sees them: what they accept, what they copy and what they report.

mod specifications {
    mod limits;
    mod output;
    mod problems;
    mod tables;
}

use miniml_generators::{Problem, lex, yacc};

/// A grammar with a few symbols, these further declarations, and these rules.
fn grammar(declarations: &str, rules: &str) -> String {
    format!(
        "%% %name G %pos int %term N of int | P | Q | EOF %nonterm s | e | f %eop EOF \
         {declarations} %% {rules}"
    )
}

fn lex_errors(spec: &str) -> Vec<String> {
    show(spec, &lex(spec).expect_err(spec))
}

fn lex_warnings(spec: &str) -> Vec<String> {
    show(spec, &lex(spec).expect(spec).warnings)
}

fn yacc_errors(spec: &str) -> Vec<String> {
    show(spec, &yacc(spec).expect_err(spec))
}

fn yacc_warnings(spec: &str) -> Vec<String> {
    show(spec, &yacc(spec).expect(spec).warnings)
}

/// Each problem as its kind, the text at its place, and its message.
fn show(spec: &str, problems: &[Problem]) -> Vec<String> {
    let show =
        |it: &Problem| format!("{:?} at {}: {}", it.kind, &spec[it.place.clone()], it.message);
    problems.iter().map(show).collect()
}
