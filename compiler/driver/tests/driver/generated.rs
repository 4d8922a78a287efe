//! Projects that list `.lex` and `.grm` files.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use miniml_driver::Cause::Invalid;
use miniml_driver::{Input, check};
use miniml_syntax::Colour;

use crate::{accepted, assert_refused, check_files};

const LEXER: &str = "type lexresult = int\nfun eof () = 0\n%%\n%%\n[a-z]+ => (size yytext);\n";
const GRAMMAR: &str = "%%\n%name Sum\n%term N of int | PLUS | EOF\n%nonterm e of int\n%pos int\n\
                       %eop EOF\n%left PLUS\n%%\ne : N (N)\n  | e PLUS e (e1 + e2)\n";
const MAIN: &str = "structure Main = struct val lexer = Mlex.makeLexer \
                    structure Values : Sum_LRVALS = SumLrValsFun (structure Token = LrParser.Token) end";

#[test]
fn every_kind_of_project_generates_what_it_lacks() {
    for project in [
        ("sources.cm", "Group is main.sml $/ml-yacc-lib.cm a.lex a.grm"),
        ("sources.cm", "Group is main.sml a.lex.sml a.grm.sig a.grm.sml"),
        ("app.mlb", "$(SML_LIB)/mlyacc-lib/mlyacc-lib.mlb a.lex a.grm main.sml"),
        ("app.mlb", "a.lex.sml a.grm.sig a.grm.sml main.sml"),
        ("load.sml", "app use [\"a.lex.sml\", \"a.grm\", \"main.sml\"];"),
    ] {
        let checked =
            accepted(&[project, ("a.lex", LEXER), ("a.grm", GRAMMAR), ("main.sml", MAIN)]);
        assert_eq!(checked.render_warnings(Colour::Never), "");
    }
}

#[test]
fn a_file_beside_the_specification_is_used_unless_it_is_older() {
    let folder = tempfile::tempdir().unwrap();
    let (specification, output) = (folder.path().join("a.lex"), folder.path().join("a.lex.sml"));
    fs::write(&specification, LEXER).unwrap();
    let is_generated = || {
        let checked = check(&[Input::File(specification.clone())]).unwrap();
        assert!(checked.files.contains(&specification.canonicalize().unwrap()));
        checked.program.vars.values().any(|var| &*var.name == "makeLexer")
    };
    assert!(is_generated() && !output.exists());
    fs::write(&output, "structure Mlex = struct end").unwrap();
    assert!(!is_generated());
    let earlier = SystemTime::now() - Duration::from_secs(3600);
    File::options().write(true).open(&output).unwrap().set_modified(earlier).unwrap();
    assert!(is_generated());
}

#[test]
fn an_error_points_into_the_specification() {
    let refused = |name, text: String, fragments: &[&str]| {
        assert_refused(&[(name, &text)], Invalid, fragments);
    };
    refused("a.lex", LEXER.replace("size", "length"), &["a.lex:5:19", "(length yytext);"]);
    refused("a.lex", LEXER.replace("=> (", "=> (val "), &["a.lex:5:12"]);
    refused("a.lex", LEXER.replace("a-z", "z-a"), &["E0208", "a.lex:5:2"]);
    refused("a.grm", GRAMMAR.replace("e2", "e3"), &["E0301", "a.grm:10:20", "(e1 + e3)"]);
    refused("a.grm", GRAMMAR.replace("(N)", "(\"N\")"), &["a.grm:9:"]);
    refused("a.grm", GRAMMAR.replace(": N", ": M"), &["E0208", "a.grm:9:5"]);
}

#[test]
fn conflicts_and_the_users_own_code_draw_warnings() {
    let text = GRAMMAR.replace("%left PLUS", "").replace("(N)", "(case N of 0 => 1)");
    let warnings = check_files(&[("a.grm", text)]).unwrap().render_warnings(Colour::Never);
    for fragment in ["W0202", "e PLUS e", "W0301", "a.grm:9:7"] {
        assert!(warnings.contains(fragment), "no {fragment:?} in\n{warnings}");
    }
    assert_eq!(warnings.matches("warning[").count(), 2, "{warnings}");
}
