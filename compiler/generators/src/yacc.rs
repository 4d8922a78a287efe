//! ML-Yacc: a specification is read, its LALR(1) table is built, and both are written as ML.

mod budget;
mod conflicts;
mod describe;
mod emit;
mod grammar;
mod lookahead;
mod resolve;
mod spec;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod warnings;

use crate::output::Generated;
use crate::problem::Problem;
use budget::{Budget, Exhausted};
use grammar::Grammar;
use states::State;
use table::Table;

/// What ML-Yacc makes of a specification.
#[derive(Clone, Debug)]
pub struct Parser {
    /// The text of `NAME.grm.sig`.
    pub signature: Generated,
    /// The text of `NAME.grm.sml`.
    pub structure: Generated,
    /// The text of `NAME.grm.desc`, under `%verbose`.
    pub description: Option<String>,
    pub warnings: Vec<Problem>,
}

/// Generates a parser from the text of a `.grm` file.
pub fn yacc(spec: &str) -> Result<Parser, Vec<Problem>> {
    let mut warnings = Vec::new();
    let spec = spec::parse(spec, &mut warnings).map_err(|error| vec![error])?;
    let grammar = resolve::resolve(&spec, &mut warnings)?;
    let too_large = |Exhausted| {
        let message = "the automaton of this grammar is too large";
        vec![Problem::too_large(spec.rules_mark.clone(), message)]
    };
    let mut budget = Budget::default();
    let (states, table) = analyse(&grammar, &mut budget).map_err(too_large)?;
    warnings.extend(warnings::of_rules(&grammar, &table));
    warnings.extend(conflicts::warnings(&grammar, &states, &table));
    warnings.sort_by_key(|warning| warning.place.start);
    let describe = || describe::describe(&grammar, &states, &table, &mut budget);
    Ok(Parser {
        signature: emit::signature(&spec, &grammar),
        structure: emit::structure(&spec, &grammar, &table),
        description: spec.is_verbose.then(describe).transpose().map_err(too_large)?,
        warnings,
    })
}

fn analyse(grammar: &Grammar<'_>, budget: &mut Budget) -> Result<(Vec<State>, Table), Exhausted> {
    let states = states::build(grammar, budget)?;
    let lookaheads = lookahead::compute(grammar, &states, budget)?;
    let table = table::build(grammar, &states, &lookaheads, budget)?;
    Ok((states, table))
}
