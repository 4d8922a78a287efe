//! Groups and libraries of the compilation manager.

use miniml_driver::Cause::{Invalid, Unreadable};

use crate::{accepted, assert_refused, check_files, copies};

#[test]
fn members_come_in_any_order() {
    accepted(&[
        ("sources.cm", "Group is $/basis.cm $/smlnj-lib.cm main.sml f.fun : sml (opt : a) s.sig"),
        ("main.sml", "structure Main = F (val a = List.length [])"),
        ("f.fun", "functor F (A : S) = A"),
        ("s.sig", "signature S = sig val a : int end"),
    ]);
}

#[test]
fn a_member_sees_only_the_modules_of_the_others() {
    accepted(&[
        ("sources.cm", "group is a.sml b.sml"),
        ("a.sml", "val size = true infix size structure A = struct end"),
        ("b.sml", "structure B = struct open A val n : int = size \"\" end"),
    ]);
}

#[test]
fn a_member_that_needs_them_gets_the_values_and_types_of_those_that_it_names() {
    let util = ("a.sml", "type t = int infix ++ fun a ++ b = a + b signature A = sig end");
    let list = ("sources.cm", "Group is b.sml a.sml");
    accepted(&[list, util, ("b.sml", "signature B = A val n : t = 1 ++ 2")]);
    assert_refused(&[list, util, ("b.sml", "val n : t = 1")], Invalid, &["b.sml:1:9"]);
}

#[test]
fn a_member_can_extend_a_module_of_the_library() {
    accepted(&[
        ("sources.cm", "Group is main.sml list.sml"),
        ("main.sml", "val n : int = List.extra + List.length []"),
        ("list.sml", "structure List = struct open List val extra = 1 end"),
    ]);
}

#[test]
fn a_name_from_an_opened_structure_makes_no_cycle() {
    accepted(&[
        ("sources.cm", "Group is user.sml part.sml whole.sml"),
        ("user.sml", "structure User = struct open Whole val n = Part.n end"),
        ("part.sml", "structure Part = struct val n = User.n end"),
        ("whole.sml", "structure Whole = struct structure Part = struct val n = 1 end end"),
    ]);
}

#[test]
fn a_library_exports_what_it_lists() {
    let project = |description, main| {
        [
            ("main.sml", main),
            ("lib/lib.cm", description),
            ("lib/a.sml", "structure A = struct end structure B = struct end"),
        ]
    };
    let descriptions = [
        "Library structure A is a.sml",
        "Library (1.2) source(-) - (structure B functor F) is \"a.sml\"",
        "Library\n#if defined(NEW_CM)\nstructure A\n#else\nstructure B\n#endif\nis a.sml",
    ];
    for description in descriptions {
        accepted(&project(description, "CM.make \"lib/lib.cm\"; open A"));
        let hidden = project(description, "CM.make \"lib/lib.cm\";\nopen B");
        assert_refused(&hidden, Invalid, &["main.sml:2:6"]);
    }
}

#[test]
fn a_shared_group_is_loaded_once() {
    let checked = accepted(&[
        ("sources.cm", "Group is main.sml left.cm shared.cm"),
        ("main.sml", "val same : Shared.t = Left.value"),
        ("left.cm", "Library structure Left is left.sml shared.cm"),
        ("left.sml", "structure Left = struct val value = Shared.T end"),
        ("shared.cm", "Group is shared.lex"),
        ("shared.lex.sml", "structure Shared = struct datatype t = T val once = ref 1 end"),
    ]);
    assert_eq!(copies(&checked, "once"), 1);
}

#[test]
fn faults_name_their_place() {
    let cases = [
        ("Group is none.sml", Unreadable, ["none.sml", "sources.cm:1:10"]),
        ("Group is sources.cm", Invalid, ["depends on itself", "sources.cm:1:10"]),
        ("Group is a.sml b.sml", Invalid, ["a.sml` depends on itself", "b.sml:1:15"]),
        ("Group is a.sml again.sml", Invalid, ["declare `A`", "again.sml:1:11"]),
        ("Library functor F is", Invalid, ["functor `F`", "sources.cm:1:17"]),
        ("a.sml", Invalid, ["`Group` or `Library`", "sources.cm:1:1"]),
        ("Group a.sml", Invalid, ["`is`", "sources.cm:1:7"]),
        ("Group is a.grm", Unreadable, ["a.grm`", "sources.cm:1:10"]),
        ("Group is $cml/cml.cm", Invalid, ["not provided", "sources.cm:1:10"]),
        ("Group is\n#error too old", Invalid, ["too old", "sources.cm:2:1"]),
    ];
    for (text, cause, fragments) in cases {
        let files = [
            ("sources.cm", text),
            ("a.sml", "structure A = B"),
            ("b.sml", "structure B = A"),
            ("again.sml", "structure A = struct end"),
        ];
        assert_refused(&files, cause, &fragments);
    }
}

#[test]
fn an_export_list_is_worked_out() {
    let library = |exports| format!("Library {exports} is a.sml b.sml inner.cm");
    for (exports, seen) in [
        ("source(a.sml)", "Int"),
        ("source(./b.sml) group(-)", "Real Word"),
        ("source(-) * (structure Real structure Word)", "Real"),
        ("source(-) - source(b.sml) library(inner.cm)", "Int Word"),
        ("\n#if defined(structure Own)\nstructure Real\n#else\n#error no\n#endif\n", "Real"),
    ] {
        for name in ["Int", "Real", "Word"] {
            let main = format!("CM.make \"lib.cm\"; val () = {name}.own");
            let files = [
                ("main.sml", &*main),
                ("lib.cm", &library(exports)),
                ("a.sml", "structure Int = struct val own = () end structure Own = Int"),
                ("b.sml", "structure Real = struct val own = () end"),
                ("inner.cm", "Group is c.sml"),
                ("c.sml", "structure Word = struct val own = () end"),
            ];
            assert_eq!(check_files(&files).is_ok(), seen.contains(name), "{name} of {exports}");
        }
    }
}

#[test]
fn what_a_list_of_sources_leaves_out_hides_nothing_and_can_be_named() {
    accepted(&[
        ("sources.cm", "Group is first.cm lib.cm main.sml"),
        ("first.cm", "Group is first.sml"),
        ("first.sml", "structure Both = struct val n = 1 end"),
        ("lib.cm", "Library source(api.sml) is api.sml private.sml"),
        ("api.sml", "structure Api = struct end"),
        ("private.sml", "structure Both = struct end structure Private = struct val n = 2 end"),
        ("main.sml", "val n = Both.n + Private.n"),
    ]);
}

#[test]
fn a_faulty_member_is_left_out_only_if_no_export_needs_it() {
    let project = |description| {
        [
            ("sources.cm", description),
            ("main.sml", "structure Main = struct end"),
            ("list.sml", "structure List = struct val length = 1 + true end"),
            ("user.sml", "structure User = struct val n = List.length end"),
        ]
    };
    let checked = accepted(&project("Library structure Main is main.sml list.sml user.sml"));
    let warnings: Vec<_> = checked.warnings.iter().map(|it| it.code.to_string()).collect();
    assert_eq!(warnings, ["W0201", "W0201"]);
    for description in ["Library structure User is list.sml user.sml", "Group is list.sml"] {
        assert_refused(&project(description), Invalid, &["list.sml:1:"]);
    }
}

#[test]
fn a_top_level_fixity_reaches_only_a_member_that_needs_it() {
    accepted(&[
        ("sources.cm", "Group is pattern.sml applied.sml plain.sml pair.sml"),
        ("pair.sml", "infix @@ structure Pair = struct datatype t = @@ of int * int end"),
        ("pattern.sml", "structure A = struct open Pair fun first (a @@ _) = a end"),
        ("applied.sml", "structure B = struct open Pair val pair : t = 1 @@ 2 end"),
        ("plain.sml", "structure C = struct fun @@ x = x + 1 val n : int = @@ 1 end"),
    ]);
}
