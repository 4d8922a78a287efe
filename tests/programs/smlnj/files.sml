(* Redirection of the standard streams, and searches along a path. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun line () = valOf (TextIO.inputLine TextIO.stdIn)
fun contents path = String.toString (IOUtil.withInputFile (path, TextIO.inputAll) TextIO.stdIn)

val () = app OS.FileSys.mkDir ["a", "b", "c"]
val () = IOUtil.withOutputFile ("b/f", print) "one\ntwo\n"
val () = show "written" (fn () => contents "b/f")
val () = show "raised" (fn () => IOUtil.withOutputFile ("c/f", fn () => (print "x"; raise Div)) ())
val () = show "kept" (fn () => contents "c/f")
val () = show "read" (fn () => IOUtil.withInstream (TextIO.openString "first\nsecond\n", line) ())
val () = show "no file" (fn () => contents "a/f")

val folders = ["a", "b", "c"]
val () = show "first" (fn () => valOf (PathUtil.findFile folders "f"))
val () = show "all" (fn () => String.concatWith " " (PathUtil.findFiles folders "f"))
val () = show "none" (fn () => valOf (PathUtil.findFile folders "g"))
val () = show "chosen" (fn () => valOf (PathUtil.existsFile (String.isPrefix "c") folders "f"))
val () = show "absolute" (fn () =>
  Int.toString (length (PathUtil.findFiles folders (OS.FileSys.fullPath "b/f"))))
