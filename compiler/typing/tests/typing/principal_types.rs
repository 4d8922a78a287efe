//! Programs that are accepted, and the last binding of each.

use miniml_syntax::Dialect;

use crate::check_as;

fn assert_last_bindings(dialect: Dialect, cases: &[(&str, &str)]) {
    for &(text, expected) in cases {
        let outcome = check_as(text, dialect);
        assert_eq!(outcome.messages, "", "{text}");
        assert_eq!(outcome.bindings.last().unwrap(), expected, "{text}");
    }
}

#[test]
fn core_language() {
    let cases = [
        ("fun s x y z = x z (y z)", "val s : ('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c"),
        ("fun f (x, y) = x = [y]", "val f : ''a list * ''a -> bool"),
        ("fun f (r, x) = r = ref x", "val f : 'a ref * 'a -> bool"),
        (
            "fun f x = let fun g y = (x, y) in (g 1, g ()) end",
            "val f : 'a -> ('a * int) * ('a * unit)",
        ),
        ("val e = SOME []", "val e : 'a list option"),
        ("val r = ref [] val () = r := [1] val s = r", "val s : int list ref"),
        ("val rec f as g = fn x => g x", "val g : 'a -> 'b"),
        ("val rec NONE = fn x => x", "val NONE : 'a -> 'a"),
        ("val r = {b = (), 10 = 1.0, 9 = #\"c\"}", "val r : {9 : char, 10 : real, b : unit}"),
        ("val r = ({2 = 1, 1 = ()}, {1 = ()})", "val r : (unit * int) * {1 : unit}"),
        ("type 'a pair = 'a * 'a fun f (p : 'b pair) = p", "val f : 'a pair -> 'a pair"),
        ("type 'a t = int fun f (x : 'a t) : bool t = x + 0", "val f : int -> int"),
        (
            "datatype 'a t = A | B of 'a u withtype 'a u = 'a t list val b = B",
            "val b : 'a u -> 'a t",
        ),
        ("val x = 1 local val x = () in val y = x end val z = (x, y)", "val z : int * unit"),
        ("val x = 1 local local val x = () in val x = 1.0 end in end val y = x", "val y : int"),
    ];
    assert_last_bindings(Dialect::Standard, &cases);
}

#[test]
fn overloading_and_flexible_records_use_the_whole_context() {
    let cases = [
        ("fun f x = x + x", "val f : int -> int"),
        ("fun f x = x + x val y = f 1.0", "val y : real"),
        ("fun f (x, y) = x / y", "val f : real * real -> real"),
        ("type t = real val x = 1.0 val y : t = x val z = x", "val z : real"),
        ("type t = real fun f (x : t) = x / x", "val f : t -> real"),
        ("val w = 0w1 val b : word8 = w", "val b : Word8.word"),
        ("fun f r = #a r val p = (f {a = 1, b = 2}, f {a = (), b = 1.0})", "val p : int * unit"),
        ("fun f r = #1 r val _ = f (1, 2); val g = f", "val g : 'a * 'b -> 'a"),
        (
            "fun f r = (#a r; r = r) val _ = f {a = 1, b = 2}; val g = f",
            "val g : {a : ''a, b : ''b} -> bool",
        ),
    ];
    assert_last_bindings(Dialect::Standard, &cases);
}

#[test]
fn modules() {
    let cases = [
        (
            "structure S :> sig type t val x : t end = struct type t = int val x = 1 end
             val y = S.x",
            "val y : S.t",
        ),
        (
            "structure S : sig type t val x : t end = struct type t = real val x = 1.0 end
             val y = 1.0 + S.x",
            "val y : real",
        ),
        ("functor F () = struct datatype t = T end structure A = F () val y = A.T", "val y : A.t"),
        (
            "signature S = sig type t val x : t end where type t = int",
            "signature S = sig\n  type t = int\n  val x : int\nend",
        ),
        (
            "functor F (type t eqtype u sharing type t = u val x : t) = struct val b = x = x end
             val y = ()",
            "val y : unit",
        ),
        (
            "val x = 1 functor F () = struct val y = x end val x = ()
             structure A = F () open A val z = y",
            "val z : int",
        ),
        (
            "signature S = sig structure K : sig type t end val x : K.t end",
            "signature S = sig\n  structure K : sig\n    type t\n  end\n  val x : K.t\nend",
        ),
        (
            "functor F (type t val x : t) = struct val y = x end
             structure A = F (type t = int val x = 1) val y = A.y",
            "val y : int",
        ),
    ];
    assert_last_bindings(Dialect::Standard, &cases);
}

#[test]
fn textbook_notation() {
    let cases = [
        ("let name r = ref [] in (r := [1]; r := [true]; r := [])", "val it : unit"),
        ("fn z => z", "val it : 'a -> 'a"),
        ("fn (z, x) => x | (s n, _) => n", "val it : nat * nat -> nat"),
        ("fun f s = case s of z => s | s k => k", "val f : nat -> nat"),
        ("fix f. lam x. f x", "val it : 'a -> 'b"),
        ("lam x. letcc k in x", "val it : 'a -> 'a"),
    ];
    assert_last_bindings(Dialect::Textbook, &cases);
}
