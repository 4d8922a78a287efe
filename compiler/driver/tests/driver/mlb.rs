//! ML Basis files.

use miniml_driver::Cause::{Invalid, Unreadable};

use crate::{accepted, assert_refused, copies};

#[test]
fn local_exports_only_its_body() {
    let library = "local $(SML_LIB)/basis/basis.mlb (* a (* comment *) *)
                         ann \"warnUnused true\" \"other\" in \"the code.sml\" end
                   in structure Kept and Renamed = Hidden; signature S structure L = List end";
    let code = "infix ++ val hidden = 1 signature S = sig end \
                structure Kept = struct val a = 1 end structure Hidden = struct val b = 2 end";
    let project = |main| {
        [
            ("main.mlb", "lib/lib.mlb main.sml"),
            ("lib/lib.mlb", library),
            ("lib/the code.sml", code),
            ("main.sml", main),
        ]
    };
    accepted(&project("val ++ = Kept.a + Renamed.b + L.length [] structure E : S = Kept"));
    assert_refused(&project("val a = Hidden.b"), Invalid, &["main.sml:1:9"]);
    assert_refused(&project("val a = hidden"), Invalid, &["main.sml:1:9"]);
}

#[test]
fn a_nested_file_sees_nothing_of_its_user() {
    let files = [
        ("main.mlb", "a.sml b.mlb"),
        ("b.mlb", "b.sml"),
        ("a.sml", "val a = 1"),
        ("b.sml", "val b = a"),
    ];
    assert_refused(&files, Invalid, &["b.sml:1:9"]);
}

#[test]
fn a_shared_file_is_loaded_once_with_its_fixities() {
    let checked = accepted(&[
        ("main.mlb", "local shared.mlb in a.sml end sub/../shared.mlb sub/b.sml"),
        ("shared.mlb", "shared.sml"),
        ("shared.sml", "infix ++ datatype t = op ++ of int * int val once = ref 1"),
        ("a.sml", "val a = 1 ++ 2"),
        ("sub/b.sml", "val x ++ y = a"),
    ]);
    assert_eq!(copies(&checked, "once"), 1);
}

#[test]
fn a_local_directive_is_not_exported() {
    accepted(&[
        ("main.mlb", "ops.sml other.mlb main.sml"),
        ("other.mlb", "other.sml"),
        ("ops.sml", "infix ++ fun a ++ b = a"),
        ("other.sml", "local infixr ++ in end"),
        ("main.sml", "val n : int = 1 ++ 2"),
    ]);
}

#[test]
fn a_basis_is_seen_only_where_it_is_opened() {
    let project = |main| {
        [
            ("main.mlb", main),
            ("a.sml", "val a = 1"),
            ("b.sml", "val b = a"),
            ("c.sml", "val c : int = b"),
        ]
    };
    accepted(&project(
        "basis A = bas a.sml end basis B = let open A in bas b.sml end end open B c.sml",
    ));
    assert_refused(&project("basis A = bas a.sml end b.sml"), Invalid, &["b.sml:1:9"]);
}

#[test]
fn faults_name_their_place() {
    let cases = [
        ("\n none.sml", Unreadable, ["none.sml", "main.mlb:2:2"]),
        ("main.mlb", Invalid, ["depends on itself", "main.mlb:1:1"]),
        ("local in", Invalid, ["E0204", "main.mlb:1:9"]),
        ("end", Invalid, ["E0204", "main.mlb:1:1"]),
        ("(* open", Invalid, ["comment is never closed", "main.mlb:1:1"]),
        ("structure Nowhere", Invalid, ["structure `Nowhere`", "main.mlb:1:11"]),
        ("open B", Invalid, ["basis `B`", "main.mlb:1:6"]),
        ("$(MINIML_UNSET)/a.sml", Invalid, ["variable `MINIML_UNSET`", "main.mlb:1:1"]),
        ("$(SML_LIB)/cml/cml.mlb", Invalid, ["not provided", "main.mlb:1:1"]),
        (&"local ".repeat(30_000), Invalid, ["E0203", "main.mlb:1:"]),
    ];
    for (text, cause, fragments) in cases {
        assert_refused(&[("main.mlb", text)], cause, &fragments);
    }
}

#[test]
fn naming_the_basis_again_restores_its_names_and_no_others() {
    let project = |description, main| {
        [
            ("main.mlb", description),
            ("basis.mlb", "$(SML_LIB)/basis/basis.mlb"),
            (
                "own.sml",
                "val size = () structure List = struct end structure Queue = struct val n = 1 end",
            ),
            ("main.sml", main),
        ]
    };
    let restored = "val n : int = size \"\" + List.length [] + Queue.n";
    accepted(&project("own.sml $(SML_LIB)/basis/basis.mlb main.sml", restored));
    accepted(&project("own.sml basis.mlb main.sml", restored));
    accepted(&project("own.sml local basis.mlb in end main.sml", "val () = size"));
    accepted(&project("basis B = bas basis.mlb own.sml end open B main.sml", "val () = size"));
}

#[test]
fn annotations_allow_line_comments_and_silence_warnings() {
    let project = |description| {
        [("main.mlb", description), ("b.mlb", "a.sml"), ("a.sml", "(*) one\nfun f 1 = 1 | f 1 = 2")]
    };
    let warnings = |description| accepted(&project(description)).warnings.len();
    assert_eq!(warnings("ann \"allowLineComments true\" in a.sml end"), 2);
    assert_eq!(warnings("ann \"allowSuccessorML true\" \"redundantMatch ignore\" in a.sml end"), 1);
    for description in [
        "ann \"allowLineComments true\" in end a.sml",
        "ann \"allowLineComments true\" in b.mlb end",
        "ann \"allowSuccessorML true\" \"allowLineComments false\" in a.sml end",
    ] {
        assert_refused(&project(description), Invalid, &["E0104"]);
    }
}

#[test]
fn a_path_may_have_escapes() {
    accepted(&[("main.mlb", "\"a\\032\\   \\b.sml\""), ("a b.sml", "")]);
}
