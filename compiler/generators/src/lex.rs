//! ML-Lex: a specification is read, its rules become one automaton, and that is written as ML.

mod automaton;
mod emit;
mod pattern;
mod spec;
#[cfg(test)]
mod tests;

use crate::output::Generated;
use crate::problem::{Problem, ProblemKind};
use automaton::Automaton;
use spec::Spec;

/// What ML-Lex makes of a specification.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The text of `NAME.lex.sml`.
    pub structure: Generated,
    pub warnings: Vec<Problem>,
}

/// Generates a lexer from the text of a `.lex` file.
pub fn lex(spec: &str) -> Result<Lexer, Vec<Problem>> {
    let mut warnings = Vec::new();
    let spec = spec::parse(spec, &mut warnings).map_err(|error| vec![error])?;
    let automaton = automaton::build(&spec).map_err(|error| vec![error])?;
    warnings.extend(unused_rules(&spec, &automaton));
    warnings.sort_by_key(|warning| warning.place.start);
    Ok(Lexer { structure: emit::structure(&spec, &automaton), warnings })
}

fn unused_rules(spec: &Spec<'_>, automaton: &Automaton) -> Vec<Problem> {
    let mut used = vec![false; spec.rules.len()];
    for &rule in automaton.states.iter().flat_map(|state| &state.rules) {
        used[rule] = true;
    }
    // A last rule that catches whatever the others miss is prudent even if they miss nothing.
    let unused = spec.rules.iter().zip(used).filter(|(rule, used)| !used && !rule.is_catch_all());
    let warn = |(rule, _): (&spec::Rule<'_>, bool)| {
        Problem::new(ProblemKind::Unused, rule.place.clone(), "this rule can never match")
            .with_note("an earlier rule matches whatever this one does")
    };
    unused.map(warn).collect()
}
