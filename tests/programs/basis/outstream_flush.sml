(* getOutstream and setOutstream each flush first. *)
fun contents name =
  let val stream = TextIO.openIn name
  in TextIO.inputAll stream before TextIO.closeIn stream end

val (out, other) = (TextIO.openOut "a", TextIO.openOut "b")

val () = TextIO.output (out, "one")
val _ = TextIO.getOutstream out
val () = print ("after getOutstream: " ^ contents "a" ^ "\n")

val () = TextIO.output (out, "two")
val () = TextIO.setOutstream (out, TextIO.getOutstream other)
val () = print ("after setOutstream: " ^ contents "a" ^ "\n")
