//! Writes the table as a string of numbers, with the ML that unpacks it for `LrTable.mkLrTable`.
//!
//! The string has the distinct rows of actions, the index of each state's row, and each state's
//! gotos. A list of pairs has each key plus 1 before its value, and ends with 0.

use indexmap::IndexSet;

use crate::output::{Generated, NUMBER_READER};
use crate::yacc::grammar::Grammar;
use crate::yacc::states::INITIAL;
use crate::yacc::table::{Action, Table};

pub fn declaration(out: &mut Generated, grammar: &Grammar<'_>, table: &Table) {
    let mut rows = IndexSet::new();
    let row_numbers: Vec<usize> = table.rows.iter().map(|row| rows.insert_full(row).0).collect();
    let mut numbers = vec![table.rows.len(), grammar.rules.len(), INITIAL, rows.len()];
    for row in rows {
        numbers.extend(pairs(row.actions.iter().map(|&(terminal, it)| (terminal, code(it)))));
        numbers.push(code(row.default));
    }
    numbers.extend(row_numbers);
    numbers.extend(table.gotos.iter().flat_map(|gotos| pairs(gotos.iter().copied())));

    out.line("local").write(NUMBER_READER).write("val yynext = yyreader ").numbers(numbers);
    out.line("").write(include_str!("unpack.sml"));
}

fn pairs(pairs: impl Iterator<Item = (usize, usize)>) -> impl Iterator<Item = usize> {
    pairs.flat_map(|(key, value)| [key + 1, value]).chain([0])
}

fn code(action: Action) -> usize {
    match action {
        Action::Error => 0,
        Action::Accept => 1,
        Action::Shift(state) => 2 + 2 * state,
        Action::Reduce(rule) => 3 + 2 * rule,
    }
}
