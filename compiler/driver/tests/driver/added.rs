//! What the library has gained since a release must change no program written before.

use miniml_driver::Cause::Invalid;

use crate::{accepted, assert_refused};

#[test]
fn opening_a_structure_hides_no_older_name_by_a_new_member() {
    for text in [
        "val reduce = 1 open List val n : int = reduce",
        "fun f (update : int) : int = let open List in update end",
        "open String val xs : int list = rev [1]",
        "open Array open List val n : int = sub (fromList [1], 0)",
        "val mapi = 1 local open List in val n : int = mapi end",
        "structure S = struct val findi = 1 open List end val n : int = S.findi",
        "structure Mine = struct open List end val splitAt = 1 open Mine val n : int = splitAt",
        "functor F (val appi : int) = struct open List val n : int = appi end",
        "datatype t = isNone open Option fun f isNone = 1 val g : t -> int = f",
        "structure Weak = struct val n = 1 end open SMLofNJ val n : int = Weak.n",
        "open Unsafe val x : real = Real64.fromInt 1",
        "val fullGC = 1 open PolyML; functor F () = struct end; val n : int = fullGC",
    ] {
        accepted(&[("main.sml", text)]);
    }
}

#[test]
fn nor_does_a_file_that_has_opened_it() {
    accepted(&[
        ("app.mlb", "own.sml opened.mlb main.sml"),
        ("own.sml", "val reduce = 1"),
        ("opened.mlb", "opened.sml"),
        ("opened.sml", "open List String"),
        ("main.sml", "val (n : int, xs : int list) = (reduce, rev (concatMap (fn x => [x]) [1]))"),
    ]);
}

#[test]
fn a_new_member_is_otherwise_like_any_other() {
    for text in [
        "open List val xs : int list = mapi op + [1]",
        "open List open ListPair val xs : int list = mapi #1 ([1], [2])",
        "structure String = struct open String end val text : string = String.rev \"a\"",
        "val sub = 1 structure S = struct val sub = List.sub end open S val n : int = sub ([1], 0)",
        "val sub = 1 structure S : sig val sub : int list * int -> int end = List \
         open S val n : int = sub ([1], 0)",
    ] {
        accepted(&[("main.sml", text)]);
    }
}

#[test]
fn the_standard_signatures_keep_their_members() {
    for (signature, member) in [("List : LIST", "mapi"), ("CharVector : MONO_VECTOR", "toList")] {
        let text = format!("structure S = {signature} val f = S.{member}");
        assert_refused(&[("main.sml", &text)], Invalid, &["E0301", member]);
    }
}
