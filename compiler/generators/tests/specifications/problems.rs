//! Each error and warning, with its place.

use miniml_generators::yacc;

use crate::{grammar, lex_errors, lex_warnings, yacc_errors, yacc_warnings};

#[test]
fn a_malformed_lexer_is_refused() {
    let cases = [
        ("val x = 1", ": expected `%%` after the user declarations, but found the end of the file"),
        ("(* %% %%", "(*: this comment is never closed"),
        ("val s = \"\n%% %%", "\": this string is never closed"),
        ("%% 7 %%", "7: expected a definition or `%%`, but found `7`"),
        ("%% %fast %%", "%fast: ML-Lex has no directive `%fast`"),
        ("%% %s A, B; %%", ",: expected `;`, but found `,`"),
        ("%% %arg x; %%", "x: expected a pattern in parentheses, but found `x`"),
        ("%% %arg (x); %arg (y); %%", "%arg: `%arg` is given twice"),
        (
            "%% %structure A %header (b); %%",
            "%header: a lexer has only one `%structure` or `%header`",
        ),
        ("%% d = {d}; %%", "d: no expression named `d` is defined before this"),
        ("%% %% <S>a => (1);", "S: there is no start state `S`"),
        ("%% %% a => (1", "(: this parenthesis is never closed"),
        ("%% %% a => (1) b => (2);", "b: expected `;`, but found `b`"),
        ("%% %% (a => (1);", "(: this parenthesis is never closed"),
        ("%% %% [a => (1);", "[: this bracket is never closed"),
        ("%% %% \"a => (1);", "\": this string is never closed"),
        ("%% %% a| => (1);", "=: expected a regular expression, but found `=`"),
        ("%% %% a/b => (1);", "/: ML-Lex has no lookahead"),
        ("%% %% a$ => (1);", "$: ML-Lex has no lookahead"),
        ("%% %% a=b => (1);", "=: `=` has no meaning here"),
        ("%% %% a{-} => (1);", "-: expected the name of an expression, but found `-`"),
        ("%% %% a{2,} => (1);", "}: expected a count, but found `}`"),
        ("%% %% a{3,2} => (1);", "{3,2}: the first count of this repetition is above the second"),
        ("%% %% [z-a] => (1);", "z-a: this range ends before it starts"),
        ("%% %% [a-é] => (1);", "a-é: each end of a range must be a single byte"),
        ("%% %% \\65 => (1);", "\\65: a decimal escape has three digits"),
        ("%% %% \\200 => (1);", "\\200: this character is not ASCII"),
        ("%% %full %% \\256 => (1);", "\\256: no character has a code above 255"),
        ("%% %% \\", ": expected a character, but found the end of the file"),
    ];
    for (spec, expected) in cases {
        assert_eq!(lex_errors(spec), [format!("Malformed at {expected}")]);
    }
}

#[test]
fn a_doubtful_lexer_draws_a_warning() {
    let cases = [
        ("[a-z]+ => (1); if => (2);", "Unused at if: this rule can never match"),
        ("[ \\t] => (1);", "Suspicious at [ \\t]: a space in a set is ignored"),
        ("a(b)|c => (1);", "Suspicious at |: this choice starts at the last group before it"),
        (
            "\"ab\"* => (1);",
            "Suspicious at \"ab\": the operator after this string applies only to its last character",
        ),
    ];
    for (rules, expected) in cases {
        assert_eq!(lex_warnings(&format!("%% %% {rules}")), [expected]);
    }
}

#[test]
fn a_sound_lexer_draws_none() {
    for spec in [
        "%% %reject %% [a-z]+ => (REJECT ()); if => (2);",
        "%% %% [^a] => (1); a => (2); . => (3);",
        "%% %S A; %% <A>a => (1); ^a => (2); a => (3);",
        "%% %% [\\ \\t] => (1); \"a\"* => (2); (b)c|d => (3);",
        "val s = \"%%\" (* %% *) %% (* c *) %count; %% (* c *) a => (\")\" (* ( *));",
    ] {
        assert_eq!(lex_warnings(spec), [""; 0]);
    }
}

#[test]
fn a_malformed_grammar_is_refused() {
    let cases = [
        ("%fast", "s : ()", "%fast: ML-Yacc has no directive `%fast`"),
        ("%prec P", "s : ()", "%prec: `%prec` belongs in a rule"),
        ("%pure ;", "s : ()", ";: expected a directive or `%%`, but found `;`"),
        ("%arg (x) :", "s : ()", "%%: expected a type, but found `%%`"),
        ("%subst P by Q", "s : ()", "by: expected `for`, but found `by`"),
        ("%change P Q", "s : ()", "%%: expected `->`, but found `%%`"),
        ("%value P (1)", "s : ()", "P: `P` carries no value"),
        ("%left e", "s : ()", "e: `e` is not a terminal"),
        ("%start P", "s : ()", "P: `P` is not a nonterminal"),
        ("", "", ": expected a rule, but found the end of the file"),
        ("", "s : P | Q ()", "|: expected an action in parentheses, but found `|`"),
        ("", "s : P ();", ";: expected a rule, but found `;`"),
        ("", "P : () | Q ()", "P: `P` is not a nonterminal"),
        ("", "s : P %prec R ()", "R: `R` is declared by neither `%term` nor `%nonterm`"),
    ];
    for (declarations, rules, expected) in cases {
        let errors = yacc_errors(&grammar(declarations, rules));
        assert_eq!(errors, [format!("Malformed at {expected}")]);
    }
    assert_eq!(
        yacc_errors("%% %name G %term A %nonterm s %% s : ()"),
        ["Malformed at %%: a `%pos` must come before the rules"]
    );
}

#[test]
fn every_wrong_name_is_reported_at_once() {
    assert_eq!(
        yacc_errors("%% %name G %pos int %term A | A %nonterm s %% s : x () | y ()"),
        [
            "Malformed at A: `A` is declared twice",
            "Malformed at x: `x` is declared by neither `%term` nor `%nonterm`",
            "Malformed at y: `y` is declared by neither `%term` nor `%nonterm`",
        ]
    );
}

#[test]
fn a_doubtful_grammar_draws_a_warning() {
    let cases = [
        ("%pos real", "s : ()", "%pos: this second `%pos` is ignored"),
        ("%left P %right P", "s : ()", "P: `P` already has a precedence, so this one is ignored"),
        (
            "%value N (1) %value N (2)",
            "s : ()",
            "N: `N` already has a `%value`, so this one is ignored",
        ),
        ("%prefer N", "s : ()", "N: `N` has no `%value`, so no repair can insert it"),
        ("%noshift P", "s : P ()", "P: `P` is in a rule, though `%noshift` lists it"),
        ("", "s : e ()", "e: `e` is used, but has no rules"),
    ];
    for (declarations, rules, expected) in cases {
        let warnings = yacc_warnings(&grammar(declarations, rules));
        assert_eq!(warnings, [format!("Suspicious at {expected}")]);
    }
    assert_eq!(
        yacc_warnings("%% %name G %pos int %term A %nonterm s %% s : A ()"),
        ["Suspicious at s: no terminal may follow `s`, so no parse can end"]
    );
    assert_eq!(
        yacc_warnings(&grammar("", "s : () e : P Q ()")),
        ["Unused at P Q: the rule `e : P Q` is never reduced"]
    );
}

#[test]
fn a_conflict_shows_its_rules_its_lookaheads_and_the_choice() {
    let spec = grammar("%left Q", "s : e () e : N () | e P e () | e Q e %prec N ()");
    assert_eq!(
        yacc_warnings(&spec),
        [
            "Conflict at e P e: shift/reduce conflict on `P` and `Q` after `e : e P e`",
            "Conflict at e Q e: shift/reduce conflict on `P` and `Q` after `e : e Q e`",
        ]
    );
    let warning = &yacc(&spec).unwrap().warnings[0];
    let related = warning.related.iter().map(|(place, label)| (&spec[place.clone()], &**label));
    assert!(
        related
            .eq([("e P e", "`e : e . P e` could shift"), ("e Q e", "`e : e . Q e` could shift")])
    );
    assert_eq!(warning.notes[0], "the parser shifts, and does not reduce by this rule");

    let spec = grammar("", "s : e P () | f P () | f Q () e : N () f : N ()");
    assert_eq!(
        yacc_warnings(&spec),
        ["Conflict at N: reduce/reduce conflict on `P` after `f : N`"]
    );
    let warning = &yacc(&spec).unwrap().warnings[0];
    assert_eq!(warning.notes, ["the parser reduces by `e : N`, which is written first"]);

    assert_eq!(
        yacc_warnings(&grammar("%eop P", "s : N () | s P N ()")),
        ["Conflict at s: the parse could end or go on at `P` after `s`"]
    );
}
