//! Writes a parser as ML: the signatures, and the functor that matches them.
//!
//! The user's code sees the names that it sees under ML-Yacc. All others start with `yy`.

mod actions;
mod recovery;
mod tables;

use super::grammar::Grammar;
use super::spec::{Declared, Spec};
use super::table::Table;
use crate::output::Generated;

pub fn signature(spec: &Spec<'_>, grammar: &Grammar<'_>) -> Generated {
    let name = spec.name.text;
    let mut out = Generated::default();
    out.line(format!("signature {name}_TOKENS =\nsig"));
    if let Some(specifications) = spec.token_sig_info {
        out.copy(specifications).line("");
    }
    out.line("  type ('a, 'b) token\n  type svalue");
    for terminal in &grammar.terminals {
        out.write("  val ").copy(terminal.declared.name).write(" : ");
        if let Some(value_type) = terminal.declared.value_type {
            out.write("(").copy(value_type).write(") * ");
        }
        out.line("'a * 'a -> (svalue, 'a) token");
    }
    out.line(format!("end\n\nsignature {name}_LRVALS =\nsig"));
    out.line(format!("  structure Tokens : {name}_TOKENS\n  structure ParserData : PARSER_DATA"));
    out.line("  sharing type ParserData.Token.token = Tokens.token");
    out.line("  sharing type ParserData.svalue = Tokens.svalue\nend");
    out
}

pub fn structure(spec: &Spec<'_>, grammar: &Grammar<'_>, table: &Table) -> Generated {
    let name = spec.name.text;
    let mut out = Generated::default();
    match spec.header {
        Some(header) => out.copy(header),
        None => out.write(format!(
            "functor {name}LrValsFun (structure Token : TOKEN) :\n  \
             sig structure ParserData : PARSER_DATA structure Tokens : {name}_TOKENS end"
        )),
    };
    out.line(" =\nstruct\nstructure ParserData =\nstruct\nstructure Header =\nstruct");
    out.copy(spec.declarations).line("\nend\n");
    out.line("structure LrTable = Token.LrTable\nstructure Token = Token\n");
    types(&mut out, spec, grammar);
    recovery::structure(&mut out, spec, grammar);
    actions::structure(&mut out, spec, grammar);
    tables::declaration(&mut out, grammar, table);
    out.line("end\n");
    tokens(&mut out, spec, grammar);
    out.line("end");
    out
}

/// The constructor of a symbol's values, which is also the name of their type.
fn constructor(symbol: Declared<'_>) -> String {
    match symbol.value_type {
        Some(_) => format!("MlyValue.yy_{}", symbol.name.text),
        None => "MlyValue.yyvoid".to_owned(),
    }
}

/// What goes before a value, so that it is not computed until the parse has succeeded.
fn delay(spec: &Spec<'_>) -> &'static str {
    if spec.is_pure { "" } else { "fn () => " }
}

/// What goes after a delayed value, to compute it.
fn force(spec: &Spec<'_>) -> &'static str {
    if spec.is_pure { "" } else { " ()" }
}

fn types(out: &mut Generated, spec: &Spec<'_>, grammar: &Grammar<'_>) {
    out.write("local open Header in\ntype pos = ").copy(spec.position_type).write("\ntype arg = ");
    match spec.argument {
        Some((_, argument_type)) => out.copy(argument_type),
        None => out.write("unit"),
    };
    out.line("\nstructure MlyValue =\nstruct\ntype yyvoid = unit");
    let mut names = vec!["yyvoid".to_owned()];
    for symbol in spec.terminals.iter().chain(&spec.nonterminals) {
        if let Some(value_type) = symbol.value_type {
            let name = format!("yy_{}", symbol.name.text);
            out.write(format!("type {name} = ")).copy(value_type).line("");
            names.push(name);
        }
    }
    out.line("datatype svalue =\n    VOID");
    let delayed = if spec.is_pure { "" } else { "yyvoid -> " };
    for name in names {
        out.line(format!("  | {name} of {delayed}{name}"));
    }
    out.line("end\nend\ntype svalue = MlyValue.svalue");
    out.line(format!(
        "type result = {}\n",
        constructor(grammar.nonterminals[grammar.start].declared)
    ));
}

fn tokens(out: &mut Generated, spec: &Spec<'_>, grammar: &Grammar<'_>) {
    out.line(format!("structure Tokens : {}_TOKENS =\nstruct", spec.name.text));
    if spec.token_sig_info.is_some() {
        out.line("open ParserData.Header");
    }
    out.line(
        "type svalue = ParserData.svalue\ntype ('a, 'b) token = ('a, 'b) ParserData.Token.token",
    );
    out.line("fun yytoken (yyterm, yyvalue, yyleft, yyright) =");
    out.line("  ParserData.Token.TOKEN (ParserData.LrTable.T yyterm, (yyvalue, yyleft, yyright))");
    for (index, terminal) in grammar.terminals.iter().enumerate() {
        let (parameter, value) = match terminal.declared.value_type {
            Some(_) => (
                "yyvalue, ",
                format!("{} ({}yyvalue)", constructor(terminal.declared), delay(spec)),
            ),
            None => ("", "MlyValue.VOID".to_owned()),
        };
        out.write("fun ").copy(terminal.declared.name);
        out.write(format!(" ({parameter}yyleft, yyright) = "));
        out.line(format!("yytoken ({index}, ParserData.{value}, yyleft, yyright)"));
    }
    out.line("end");
}
