//! Writes the structure `EC`: what the library needs to know of the terminals to repair an error.

use super::{constructor, delay};
use crate::output::Generated;
use crate::yacc::grammar::Grammar;
use crate::yacc::spec::Spec;

pub fn structure(out: &mut Generated, spec: &Spec<'_>, grammar: &Grammar<'_>) {
    out.line("structure EC =\nstruct");
    predicate(out, "is_keyword", grammar.terminals_where(|terminal| terminal.is_keyword));
    predicate(out, "noShift", grammar.terminals_where(|terminal| terminal.is_unshiftable));

    let valueless = grammar.terminals_where(|terminal| terminal.declared.value_type.is_none());
    out.line(format!("val terms : LrTable.term list = {}", list(valueless)));
    out.line("val preferred_change : (LrTable.term list * LrTable.term list) list =");
    for change in &grammar.changes {
        let (old, new) = (list(change.old.iter().copied()), list(change.new.iter().copied()));
        out.line(format!("  ({old}, {new}) ::"));
    }
    out.line("  []");

    out.line("fun showTerminal (LrTable.T yyterm) =\n  case yyterm of");
    for (index, terminal) in grammar.terminals.iter().enumerate() {
        out.line(format!("    {index} => \"{}\" |", terminal.declared.name.text));
    }
    out.line("    _ => \"bogus-term\"");

    out.line("fun errtermvalue (LrTable.T yyterm) =\n  let open Header in case yyterm of");
    for (index, terminal) in grammar.terminals.iter().enumerate() {
        if let Some(code) = terminal.value {
            let constructor = constructor(terminal.declared);
            out.write(format!("    {index} => {constructor} ({}", delay(spec)));
            out.copy(code).line(format!(" : {constructor}) |"));
        }
    }
    out.line("    _ => MlyValue.VOID\n  end\nend\n");
}

fn predicate(out: &mut Generated, name: &str, terminals: impl Iterator<Item = usize>) {
    let cases: String = terminals.map(|terminal| format!("{terminal} => true | ")).collect();
    out.line(format!("fun {name} (LrTable.T yyterm) = case yyterm of {cases}_ => false"));
}

fn list(terminals: impl Iterator<Item = usize>) -> String {
    let terminals: Vec<String> = terminals.map(|index| format!("LrTable.T {index}")).collect();
    format!("[{}]", terminals.join(", "))
}
