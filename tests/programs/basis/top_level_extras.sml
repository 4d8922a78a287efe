(* What programs written for other systems expect to find. *)
val () = app load ["Int", "List"]
val () = Control.Print.printDepth := 100
val () = print (Debug.show (SOME [1, ~2], "a\n", 1.0) ^ "\n")
val () = print (PolyML.makestring {x = #"c"} ^ "\n")
val () = app use ["other.sml"] handle Fail _ => print "use is not a run-time function\n"

val once = SMLofNJ.Susp.delay (fn () => (print "forced\n"; 21))
val () = print (Int.toString (SMLofNJ.Susp.force once + SMLofNJ.Susp.force once) ^ "\n")
