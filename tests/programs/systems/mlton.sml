(* The portable parts of the structure MLton, as its manual describes them. *)

fun say words = print (String.concatWith " " words ^ "\n")
val bool = Bool.toString
val int = Int.toString

val cell = ref 1
val list = List.tabulate (3, fn i => i)
val () = say ["eq", bool (MLton.eq (cell, cell)), bool (MLton.eq (cell, ref 1)),
              bool (MLton.eq (list, list)), bool (MLton.eq (list, tl list)), bool (MLton.eq (7, 7)),
              bool (MLton.eq (7, 8)), bool (MLton.eq (NONE, SOME 1)), bool (MLton.eq (1.5, 2.5))]

val (squares, total) = MLton.Vector.unfoldi (4, 0, fn (i, sum) => (i * i, sum + i))
val (sums, _) = MLton.Array.unfoldi (3, 10, fn (i, sum) => (sum, sum + i + 1))
val () = say (map int (Vector.toList squares @ total :: Array.toList sums))

structure C = MLton.Cont
val () = say [int (1 + C.callcc (fn k => 10 + C.throw (k, 2)))]
val () = say [int (C.callcc (fn k => C.throw (C.prepend (k, size), "four")))]
val () = say [C.callcc (fn k => C.throw' (k, fn () => raise Div) handle Div => "inner")
              handle Div => "outer"]

exception Mine of int
val () = MLton.Exn.addExnMessager (fn Mine n => SOME ("mine " ^ int n) | _ => NONE)
val () = MLton.Exn.addExnMessager (fn Mine 0 => SOME "nothing" | _ => NONE)
val () = say (map General.exnMessage [Mine 0, Mine 1, Div])

fun draw seed = (MLton.Random.srand seed; List.tabulate (4, fn _ => MLton.Random.rand ()))
val name = MLton.Random.alphaNumString 20
val () = say ["random", bool (draw 0w1 = draw 0w1), bool (draw 0w1 = draw 0w2), int (size name),
              bool (CharVector.all Char.isAlphaNum name)]

structure Arch = MLton.Platform.Arch
structure System = MLton.Platform.OS
val () = say [Arch.toString (valOf (Arch.fromString "amd64")), System.toString System.FreeBSD,
              bool (System.fromString (System.toString System.host) = SOME System.host),
              bool (isSome (Arch.fromString "vax")), bool MLton.isMLton]
