//! Writes the structure `Actions`: for each rule, the code that pops its right side from the stack,
//! names the values and positions, and runs the action.
//!
//! Only the names that an action mentions are bound. The others cost nothing, and cannot clash
//! with the user's constructors.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{constructor, delay, force};
use crate::cursor::{Cursor, is_name_part};
use crate::output::Generated;
use crate::yacc::grammar::{Grammar, Rule, Symbol};
use crate::yacc::spec::Spec;

pub fn structure(out: &mut Generated, spec: &Spec<'_>, grammar: &Grammar<'_>) {
    out.line("structure Actions =\nstruct\nexception mlyAction of int");
    out.line("type yyarg = arg\ntype yypos = pos");
    out.line("type yystack = (LrTable.state * (svalue * pos * pos)) list");
    out.line("val yynonterm = LrTable.NT\nlocal open Header in");
    out.write("val actions = fn (yyrule, defaultPos : yypos, yystack : yystack, ");
    match spec.argument {
        Some((pattern, _)) => out.copy(pattern),
        None => out.write("_"),
    };
    out.line(" : yyarg) =>\ncase yyrule of");
    for (index, rule) in grammar.rules.iter().enumerate() {
        out.write(format!("{index} => "));
        reduction(out, spec, grammar, rule);
        out.line(" |");
    }
    out.line("_ => raise mlyAction yyrule\nend\nval void = MlyValue.VOID");
    let start = constructor(grammar.nonterminals[grammar.start].declared);
    out.line(format!("fun extract ({start} yyvalue) = yyvalue{}", force(spec)));
    out.line("  | extract _ = raise mlyAction ~1\nend\n");
}

/// How a rule's right side is taken apart.
#[derive(Default)]
struct Operands {
    /// For each symbol, the pattern of its entry on the stack.
    patterns: Vec<String>,
    /// What comes before the action. It computes any delayed values, from left to right.
    bindings: String,
}

fn reduction(out: &mut Generated, spec: &Spec<'_>, grammar: &Grammar<'_>, rule: &Rule<'_>) {
    let Operands { patterns, bindings } = operands(spec, grammar, rule);
    let left = grammar.nonterminals[rule.left].declared;
    let constructor = constructor(left);
    if !patterns.is_empty() {
        let entries: String = patterns.iter().rev().map(|entry| format!("{entry} :: ")).collect();
        out.write(format!("(case yystack of {entries}yystack =>"));
    }
    out.write(format!("\n  (yynonterm {}, ({constructor} ({}", rule.left, delay(spec)));
    out.write(format!("let{bindings} in\n    ")).copy(rule.action);
    match left.value_type {
        Some(_) => out.write(format!(" : {constructor} end),\n  ")),
        None => out.write("; () end),\n  "),
    };
    match patterns.len() {
        0 => out.write("defaultPos, defaultPos), yystack)"),
        last => {
            out.write(format!("yyleft1, yyright{last}), yystack) | _ => raise mlyAction yyrule)"))
        }
    };
}

fn operands(spec: &Spec<'_>, grammar: &Grammar<'_>, rule: &Rule<'_>) -> Operands {
    let mentioned = unqualified_names(rule.action.text);
    let mut occurrences = FxHashMap::<Symbol, usize>::default();
    let mut operands = Operands::default();
    for (number, &symbol) in (1..).zip(&rule.right) {
        let declared = grammar.declared(symbol);
        let occurrence = *occurrences.entry(symbol).and_modify(|count| *count += 1).or_insert(1);
        let name = declared.name.text;
        let names = |suffix: &str| {
            let short = (occurrence == 1).then(|| format!("{name}{suffix}"));
            let all = [format!("{name}{occurrence}{suffix}")].into_iter().chain(short);
            all.filter(|name| mentioned.contains(name.as_str())).collect::<Vec<_>>()
        };
        let mut bind = |names: &[String], variable: &str| {
            operands.bindings.extend(names.iter().map(|name| format!(" val {name} = {variable}")));
        };

        // A delayed action is run for its effects even if it has no value, or none that is wanted.
        let is_delayed =
            !spec.is_pure && (declared.value_type.is_some() || symbol.as_nonterminal().is_some());
        let variable = format!("yyvalue{number}");
        let mut value = "_".to_owned();
        if is_delayed || (declared.value_type.is_some() && !names("").is_empty()) {
            value = format!("{} {variable}", constructor(declared));
            if is_delayed {
                bind(std::slice::from_ref(&variable), &format!("{variable} ()"));
            }
            bind(&names(""), &variable);
        }
        let (left, right) = (format!("yyleft{number}"), format!("yyright{number}"));
        bind(&names("left"), &left);
        bind(&names("right"), &right);
        operands.patterns.push(format!("(_, ({value}, {left}, {right}))"));
    }
    operands
}

/// The alphanumeric names in a piece of code, outside its strings and comments.
fn unqualified_names(code: &str) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    let mut cursor = Cursor::new(code);
    while let Some(next) = cursor.peek() {
        if is_name_part(next) {
            names.insert(cursor.take_while(|c| is_name_part(c) || c == '.').text);
        } else if cursor.skip_ml().is_err() {
            break;
        }
    }
    names
}
