(* setTime needs no open file; on a FIFO it must not wait for a writer. *)
val _ = OS.Process.system "mkfifo fifo"
val () = OS.FileSys.setTime ("fifo", NONE)
val () = print "done\n"

val () =
  app (fn milliseconds =>
         (OS.FileSys.setTime ("fifo", SOME (Time.fromMilliseconds milliseconds));
          print (Time.toString (OS.FileSys.modTime "fifo") ^ "\n")))
      [1500, ~1500]
