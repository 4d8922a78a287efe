(* `exportFn` makes its function the program, and does not return. Reals are cast by their bits. *)

fun main (_, arguments) =
  (print (Int.toString (length arguments) ^ " arguments\n");
   print (Word64.toString (Unsafe.Real64.castToWord ~2.0) ^ "\n");
   print (Real.toString (Unsafe.Real64.castFromWord 0wx3FF8000000000000) ^ "\n");
   OS.Process.success)

val () = SMLofNJ.Internals.GC.messages false
val () = SMLofNJ.exportFn ("image", main)
val () = print "unreachable\n"
