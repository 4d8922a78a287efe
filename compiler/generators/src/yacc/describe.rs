//! Writes the description that `%verbose` asks for, in the layout of ML-Yacc's `.desc` files: a
//! count of the problems, the problems, and then each state after its conflicts.

use super::budget::{Budget, Exhausted};
use super::grammar::{Grammar, Symbol};
use super::states::{Item, State};
use super::table::{Action, Conflict, Table};
use super::warnings::never_reduced;

pub fn describe(
    grammar: &Grammar<'_>,
    states: &[State],
    table: &Table,
    budget: &mut Budget,
) -> Result<String, Exhausted> {
    let mut page = Page { grammar, budget, text: String::new() };
    page.problems(table)?;
    let mut conflicts = table.conflicts.iter().peekable();
    for (index, state) in states.iter().enumerate() {
        page.line("")?;
        while let Some(conflict) = conflicts.next_if(|conflict| conflict.state == index) {
            page.conflict(conflict)?;
        }
        page.state(index, state, table)?;
    }
    Ok(page.text)
}

struct Page<'a> {
    grammar: &'a Grammar<'a>,
    budget: &'a mut Budget,
    text: String,
}

impl Page<'_> {
    fn line(&mut self, line: impl AsRef<str>) -> Result<(), Exhausted> {
        self.text.extend([line.as_ref(), "\n"]);
        self.budget.spend(1 + line.as_ref().len() / 4)
    }

    fn problems(&mut self, table: &Table) -> Result<(), Exhausted> {
        let unreduced: Vec<usize> = never_reduced(self.grammar, table).collect();
        let count = |kind| table.conflicts.iter().filter(|it| kind_of(it) == kind).count();
        for kind in ["reduce/reduce", "shift/reduce", "accept"] {
            self.total(count(kind), &format!("{kind} conflict"), "")?;
        }
        self.total(unreduced.len(), "rule", " not reduced")?;
        for rule in unreduced {
            let rule = self.grammar.show(rule, None);
            self.line(format!("warning: rule <{rule}> will never be reduced"))?;
        }
        table.conflicts.iter().try_for_each(|conflict| self.conflict(conflict))
    }

    fn total(&mut self, count: usize, noun: &str, rest: &str) -> Result<(), Exhausted> {
        match count {
            0 => Ok(()),
            1 => self.line(format!("1 {noun}{rest}")),
            _ => self.line(format!("{count} {noun}s{rest}")),
        }
    }

    fn conflict(&mut self, conflict: &Conflict) -> Result<(), Exhausted> {
        let terminal = self.grammar.name(Symbol::Terminal(conflict.terminal));
        let detail = match (conflict.winner, conflict.loser) {
            (Action::Reduce(winner), Action::Reduce(loser)) => {
                format!("between rule {loser} and rule {winner} on {terminal}")
            }
            (Action::Shift(_), loser) => format!("(shift {terminal}, {})", show(loser)),
            (_, loser) => format!("(accept on {terminal}, {})", show(loser)),
        };
        let (state, kind) = (conflict.state, kind_of(conflict));
        self.line(format!("error:  state {state}: {kind} conflict {detail}"))
    }

    fn state(&mut self, index: usize, state: &State, table: &Table) -> Result<(), Exhausted> {
        let grammar = self.grammar;
        self.line(format!("state {index}:\n"))?;
        for &Item { rule, dot } in &state.kernel {
            let item = grammar.show(rule, Some(dot));
            if dot == grammar.rules[rule].right.len() {
                self.line(format!("\t{item}  (reduce by rule {rule})"))?;
            } else {
                self.line(format!("\t{item}"))?;
            }
        }
        self.line("")?;
        for &(terminal, action) in &table.rows[index].actions {
            self.line(format!("\t{}\t{}", grammar.name(Symbol::Terminal(terminal)), show(action)))?;
        }
        self.line("")?;
        for &(nonterminal, target) in &table.gotos[index] {
            let name = grammar.name(Symbol::Nonterminal(nonterminal));
            self.line(format!("\t{name}\tgoto {target}"))?;
        }
        self.line(format!("\n\t.\t{}", show(table.rows[index].default)))
    }
}

fn kind_of(conflict: &Conflict) -> &'static str {
    match conflict.winner {
        Action::Shift(_) => "shift/reduce",
        Action::Reduce(_) => "reduce/reduce",
        Action::Accept | Action::Error => "accept",
    }
}

fn show(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("shift {state}"),
        Action::Reduce(rule) => format!("reduce by rule {rule}"),
        Action::Accept => "accept".to_owned(),
        Action::Error => "error".to_owned(),
    }
}
