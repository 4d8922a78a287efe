//! Writes a lexer as ML: its automaton as one array, the scanner that walks it, and the actions.
//!
//! A state is the index in the array of its transition on class 0, and 0 is the dead state. The
//! entries before that index are:
//!
//! | At | What |
//! | --- | --- |
//! | -1 | The first rule that matches here, counting from 1, or else 0 |
//! | -2 | 1 if the state has a way out. If not, the scanner does not wait for input |
//! | -3 | Where the array lists all the rules that match here, and then 0, for `REJECT` |
//!
//! Every name that the scanner binds starts with `yy`, so that it hides none from an action.

use super::automaton::{Automaton, DEAD};
use super::spec::{Heading, Options, Spec};
use crate::output::{Generated, NUMBER_READER};

const ROW_HEADING: usize = 3;

pub fn structure(spec: &Spec<'_>, automaton: &Automaton) -> Generated {
    let mut out = Generated::default();
    match spec.options.heading {
        Some(Heading::Header(header)) => out.copy(header),
        Some(Heading::Structure(name)) => out.write("structure ").copy(name),
        None => out.write("structure Mlex"),
    };
    out.line(" =\nstruct\nstructure UserDeclarations =\nstruct");
    out.copy(spec.declarations).line("\nend\n\nexception LexError\n");
    internal(&mut out, spec, automaton);
    if spec.options.takes_position {
        out.line("fun makeLexer (yyinput, yygone0 : int) =\nlet");
    } else {
        out.line("fun makeLexer yyinput =\nlet\nval yygone0 = 1");
    }
    out.line(include_str!("scanner.sml"));
    if spec.options.counts_lines {
        out.line(include_str!("count.sml"));
    }
    if spec.options.can_reject {
        out.line(include_str!("reject.sml"));
    }
    entry(&mut out, &spec.options);
    actions(&mut out, spec);
    if spec.options.argument.is_some() {
        out.line("in continue end");
    }
    out.line("in lex end\nend");
    out
}

fn internal(out: &mut Generated, spec: &Spec<'_>, automaton: &Automaton) {
    out.line("structure Internal =\nstruct");
    out.line("type result = UserDeclarations.lexresult\nexception LexerError\n");
    out.line("structure StartStates =\nstruct\ndatatype yystartstate = STARTSTATE of int");
    for (index, name) in spec.start_states.iter().enumerate() {
        out.line(format!("val {name} = STARTSTATE {}", 2 * index));
    }
    out.line("end\n").line(NUMBER_READER).line(include_str!("unpack.sml"));
    let starts = automaton.starts.iter().flatten().map(|&state| offset(automaton, state));
    array(out, "yystarts", &starts.collect::<Vec<_>>());
    array(out, "yyclasses", &automaton.classes);
    array(out, "yytable", &table(automaton, spec.options.can_reject));
    out.line("end\n");
}

fn row_size(automaton: &Automaton) -> usize {
    ROW_HEADING + automaton.states[DEAD].next.len()
}

/// Where a state is in the array. The dead state has a row too, for a start state with no rules.
fn offset(automaton: &Automaton, state: usize) -> usize {
    state * row_size(automaton) + ROW_HEADING
}

fn table(automaton: &Automaton, can_reject: bool) -> Vec<usize> {
    let rows_size = automaton.states.len() * row_size(automaton);
    let (mut rows, mut rule_lists) = (Vec::new(), Vec::new());
    for state in &automaton.states {
        if can_reject {
            rows.push(rows_size + rule_lists.len());
            rule_lists.extend(state.rules.iter().map(|rule| rule + 1).chain([0]));
        } else {
            rows.push(0);
        }
        rows.push(usize::from(state.next.iter().any(|&next| next != DEAD)));
        rows.push(state.rules.first().map_or(0, |rule| rule + 1));
        let target = |&next: &usize| if next == DEAD { 0 } else { offset(automaton, next) };
        rows.extend(state.next.iter().map(target));
    }
    [rows, rule_lists].concat()
}

/// Declares an array, as the lengths and values of its runs.
fn array(out: &mut Generated, name: &str, entries: &[usize]) {
    let runs = entries.chunk_by(|a, b| a == b).flat_map(|run| [run.len(), run[0]]);
    out.write(format!("val {name} = yyunpack ({}, ", entries.len())).numbers(runs).line(")");
}

/// Declares `lex` and `continue`, which scan a token and go to its action.
fn entry(out: &mut Generated, options: &Options<'_>) {
    let argument = match options.argument {
        Some(pattern) => {
            out.write("fun lex (yyarg as ").copy(pattern).line(") =\nlet");
            out.line("fun continue () : Internal.result =");
            "yyarg"
        }
        None => {
            out.line("fun lex () : Internal.result = continue ()");
            out.line("and continue () : Internal.result =");
            "()"
        }
    };
    out.line("  let val yystate = yyfirstState () val yyrule = yymatch yystate");
    out.line(format!("  in if yyrule < 0 then UserDeclarations.eof {argument}"));
    out.line("     else yyact (yyrule, yystate, !yyb, !yystart, !yybufpos) end");
}

/// Declares `yyact`. As in ML-Lex, the user's declarations hide all but `yytext`.
fn actions(out: &mut Generated, spec: &Spec<'_>) {
    out.line("and yyact (yyrule, yystate : int, yybuffer, yyfrom, yyto) : Internal.result =");
    out.line("  let\n    val yypos = yyfrom + !yygone");
    out.line("    fun yymktext () = String.substring (yybuffer, yyfrom, yyto - yyfrom)");
    if spec.options.counts_lines {
        out.line("    val () = yycount (yybuffer, yyfrom, yyto)");
    }
    if spec.options.can_reject {
        out.line("    fun REJECT () =");
        out.line(
            "      let val (yyrule, yyto) = yyreject (yyrule, yystate, yybuffer, yyfrom, yyto)",
        );
        out.line("      in yybufpos := yyto; yyact (yyrule, yystate, yybuffer, yyfrom, yyto) end");
    }
    out.line("    open UserDeclarations Internal.StartStates\n  in\n    case yyrule of");
    for (index, rule) in spec.rules.iter().enumerate() {
        out.write(format!("      {} => ", index + 1));
        if rule.action.text.contains("yytext") {
            out.write("let val yytext = yymktext () in ").copy(rule.action).line(" end |");
        } else {
            out.copy(rule.action).line(" |");
        }
    }
    out.line("      _ => raise Internal.LexerError\n  end");
}
