(* Unix. *)
use "support/check.sml";
type text = (TextIO.instream, TextIO.outstream) Unix.proc
fun shell line : text = Unix.execute ("/bin/sh", ["-c", line])
fun reap (label, proc) = say (label, ending (Unix.fromStatus (Unix.reap proc)))

val echo = shell "read line; echo \"<$line>\"; cat; exit 4"
val other = shell "cat"
val (from, to) = Unix.streamsOf echo
val () = (TextIO.output (to, "one\n"); TextIO.flushOut to; print (valOf (TextIO.inputLine from)))
val () = (TextIO.output (to, "two"); TextIO.closeOut to; say ("rest", TextIO.inputAll from))
val () = (reap ("reaped", echo); reap ("again", echo))
val () = truth ("closed by reap", OS.Process.isSuccess (Unix.reap other))

val inEnv : text = Unix.executeInEnv ("/bin/sh", ["-c", "printf %s \"$A$HOME\""], ["A=b"])
val () = (say ("environment", TextIO.inputAll (Unix.textInstreamOf inEnv)); reap ("ended", inEnv))

val binary : (BinIO.instream, BinIO.outstream) Unix.proc = Unix.execute ("/bin/sh", ["-c", "cat"])
val to = Unix.binOutstreamOf binary
val () = (BinIO.output (to, Word8Vector.fromList [0w0, 0w255]); BinIO.closeOut to)
val () =
  say ("bytes", String.toString (Byte.bytesToString (BinIO.inputAll (Unix.binInstreamOf binary))))
val () = reap ("binary", binary)

val writer = shell "cat > kept"
val () = (TextIO.output (Unix.textOutstreamOf writer, "flushed by reap"); reap ("writer", writer))
val () = say ("kept", TextIO.inputAll (TextIO.openIn "kept"))

val victim = shell "echo ready; exec sleep 60"
val _ = TextIO.inputLine (Unix.textInstreamOf victim)
val () = (Unix.kill (victim, Posix.Signal.term); reap ("killed", victim))
val () = truth ("a success", OS.Process.isSuccess (Unix.reap victim))
val () = reap ("broken pipe", shell "kill -PIPE $$")
val () = fails ("missing", fn () => Unix.execute ("./missing", []) : text)
val () = (OS.Process.atExit (fn () => print "at exit\n"); Unix.exit 0w0)
