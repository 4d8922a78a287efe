//! `miniml lex` and `miniml yacc`, and the backtraces of generated code.

use crate::common::Scratch;

const PROJECT: [(&str, &str); 3] = [
    ("sums.lex", include_str!("../projects/lex_yacc/sums.lex")),
    ("sums.grm", include_str!("../projects/lex_yacc/sums.grm")),
    ("main.sml", include_str!("../projects/lex_yacc/main.sml")),
];

fn project() -> Scratch {
    PROJECT.iter().fold(Scratch::new(), |scratch, (name, text)| scratch.and(name, text))
}

#[test]
fn the_files_that_they_write_stand_alone() {
    let scratch = project();
    scratch.miniml("lex sums.lex").exits(0).prints("");
    scratch.miniml("yacc sums.grm").exits(0).prints("");
    let finished = scratch.miniml("run --strict sums.grm.sig sums.grm.sml sums.lex.sml main.sml");
    finished.exits(0).prints(include_str!("../projects/lex_yacc/sources.out"));
    assert_eq!(finished.stderr, "");
}

#[test]
fn a_wrong_specification_writes_nothing() {
    let scratch = Scratch::with("a.lex", "%%\n%%\n(a => (1);").and("a.lex.sml", "earlier");
    scratch.miniml("lex a.lex").exits(3).says("E0208").says("a.lex:3:1");
    assert_eq!(scratch.read("a.lex.sml"), b"earlier");
    scratch.miniml("yacc absent.grm").exits(2).says("no such file");
}

#[test]
fn a_backtrace_names_the_line_of_the_action() {
    let lexer = "type lexresult = int\nfun eof () = 0\n%%\n%%\na => (1);\nb => (raise Div);\n";
    let scratch =
        Scratch::with("a.lex", lexer).and("m.sml", "val _ = Mlex.makeLexer (fn _ => \"b\") ()");
    scratch.miniml("run a.lex m.sml").exits(1).says("a.lex:6");
}
