//! What is copied from a specification, and that no damage to one upsets a generator.

use fastrand::Rng;
use miniml_generators::{Generated, Problem, lex, yacc};

const LEXER: &str = r#"val é = "%%" %%
%header (functor F (A : S)); %arg (depth); %count %reject %full %s STRING;
digit = [0-9\200];
%%
<INITIAL, STRING> ^{digit}{1,3} | "a\"" => (size yytext (* ) *));
([^a-c]|.)* => (")\
   \");
"#;

const GRAMMAR: &str = r#"val é = 1 (* %% *) %%
%name G %pos Source.pos (* where *) %arg (file) : string %header (functor F (Token : TOKEN))
%term N of {a : int} list | P | EOF %nonterm s of int -> int | e
%token_sig_info (val n : int) %eop EOF %noshift EOF %keyword P %left P %verbose
%value N ([]) %prefer P %subst N for P | P for N %change P P -> | -> N P
%%
s : e (fn x => (x))
e : N () | e P e %prec P (print ")")
"#;

/// The copied pieces, once it is checked that they are in order and true to the specification.
fn copies<'g>(spec: &str, generated: &'g Generated) -> Vec<&'g str> {
    assert!(generated.copies.is_sorted_by(|first, next| first.output.end <= next.output.start));
    let piece = |copy: &miniml_generators::Copy| {
        let text = &generated.text[copy.output.clone()];
        assert!(spec[copy.spec_start..].starts_with(text) && !text.is_empty());
        text
    };
    generated.copies.iter().map(piece).collect()
}

#[test]
fn a_lexer_records_what_it_copies() {
    assert_eq!(
        copies(LEXER, &lex(LEXER).unwrap().structure),
        [
            "functor F (A : S)",
            "val é = \"%%\" ",
            "(depth)",
            "(size yytext (* ) *))",
            "(\")\\\n   \\\")"
        ]
    );
}

#[test]
fn a_parser_records_what_it_copies() {
    let parser = yacc(GRAMMAR).unwrap();
    let signature = ["val n : int", "N", "{a : int} list", "P", "EOF"];
    assert_eq!(copies(GRAMMAR, &parser.signature), signature);
    let heading = ["functor F (Token : TOKEN)", "val é = 1 (* %% *) "];
    let types = ["Source.pos", "string", "{a : int} list", "int -> int"];
    let code = ["([])", "(file)", "(fn x => (x))", "()", "(print \")\")"];
    let all = [&heading[..], &types, &code, &["N", "P", "EOF"]].concat();
    assert_eq!(copies(GRAMMAR, &parser.structure), all);
}

fn damaged(rng: &mut Rng, spec: &str) -> String {
    let mut characters: Vec<char> = spec.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let (at, other) = (rng.usize(..characters.len()), *rng.choice(&characters).unwrap());
        match rng.u8(..10) {
            0 => characters.truncate(at + 1),
            1..4 if characters.len() > 1 => drop(characters.remove(at)),
            _ => characters.insert(at, other),
        }
    }
    characters.into_iter().collect()
}

fn check_places(spec: &str, problems: &[Problem]) {
    for problem in problems {
        let related = problem.related.iter().map(|(place, _)| place);
        assert!(related.chain([&problem.place]).all(|it| spec.get(it.clone()).is_some()), "{spec}");
    }
}

#[test]
fn a_damaged_specification_gives_output_or_errors_with_true_places() {
    let mut accepted = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (lexer, grammar) = (damaged(rng, LEXER), damaged(rng, GRAMMAR));
        let outcomes = [
            (&lexer, lex(&lexer).map(|it| (it.structure, it.warnings))),
            (&grammar, yacc(&grammar).map(|it| (it.structure, it.warnings))),
        ];
        for (spec, outcome) in outcomes {
            match outcome {
                Ok((structure, warnings)) => {
                    accepted += 1;
                    copies(spec, &structure);
                    check_places(spec, &warnings);
                }
                Err(errors) => {
                    assert!(!errors.is_empty());
                    check_places(spec, &errors);
                }
            }
        }
    }
    assert!((400..3600).contains(&accepted), "{accepted} of 4000 were accepted");
}
