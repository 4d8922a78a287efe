(* MLton.Process and MLton's temporary files, as its manual describes them. *)

open MLton.Process

fun shell (command, stdin, stdout) =
  create {path = "/bin/sh", args = ["-c", command], env = SOME ["WORD=given"],
          stdin = stdin, stdout = stdout, stderr = Param.null}

fun ending Posix.Process.W_EXITED = "success"
  | ending (Posix.Process.W_EXITSTATUS code) = "status " ^ Word8.fmt StringCvt.DEC code
  | ending _ = "signal"

fun report process = print (ending (reap process) ^ "\n")

val first = shell ("read line; echo $line $WORD; echo lost >&2; exit 3", Param.pipe, Param.pipe)
val second = shell ("read line; echo \"<$line>\"", Param.child (getStdout first), Param.pipe)
val () = TextIO.output (Child.textOut (getStdin first), "written\n")
val () = print (TextIO.inputAll (Child.textIn (getStdout second)))
val () = (report first; report second; report first)

val () = ignore (shell ("", Param.child (getStdout first), Param.self))
  handle DoublyRedirected => print "doubly redirected\n"

val (name, file) = MLton.TextIO.mkstemps {prefix = "note", suffix = ".txt"}
val () = (TextIO.output (file, "from a file\n"); TextIO.closeOut file)
val () = print (Int.toString (size name) ^ " " ^ valOf (OS.Path.ext name) ^ "\n")
val () = report (shell ("read line; echo $line", Param.file name, Param.self))

val quiet = shell ("read line", Param.forget Param.pipe, Param.forget Param.null)
val () = ignore (Child.textIn (Child.remember (getStdout quiet)))
  handle MisuseOfForget => print "misuse\n"
val () = (kill (quiet, Posix.Signal.kill); report quiet)

val absent = spawn {path = "./absent", args = ["absent"]}
val () = print (ending (#2 (Posix.Process.waitpid (Posix.Process.W_CHILD absent, []))) ^ "\n")
