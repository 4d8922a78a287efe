(* A write that fails is reported on its own stream, once, and stops nothing else. Linux only. *)
fun attempt (what, action) =
  (action (); print (what ^ " succeeded\n"))
  handle IO.Io _ => print (what ^ " raised Io\n")
       | OS.SysErr _ => print (what ^ " raised SysErr\n")

val full = TextIO.openOut "/dev/full"
val () = TextIO.output (full, "lost")
val () = ignore (OS.Process.system "echo ran") handle OS.SysErr _ => print "system raised SysErr\n"
val () = attempt ("closeOut", fn () => TextIO.closeOut full)

(* A stream that could not be flushed is left open. *)
val () = attempt ("output", fn () => TextIO.output (full, ""))
val () = attempt ("closeOut", fn () => TextIO.closeOut full)
