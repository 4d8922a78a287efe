(* Compiles and runs the file that is the last argument, under Poly/ML. Standard output is the
   program's alone. The exit status is 0; or 1, with the name of an uncaught exception on standard
   error; or 3, with the messages that refused the program. *)
local
  fun complain (text : string) : unit = TextIO.output (TextIO.stdErr, text)

  fun finish (status : Word8.word) : 'a =
    (TextIO.flushOut TextIO.stdOut; TextIO.flushOut TextIO.stdErr; Posix.Process.exit status)

  fun report {message, hard, location = _, context = _} : unit =
    if hard then (PolyML.prettyPrint (complain, 100) message; finish 0w3) else ()

  val source = TextIO.openIn (List.last (CommandLine.arguments ()))
  val options = [PolyML.Compiler.CPOutStream ignore, PolyML.Compiler.CPErrorMessageProc report]

  fun run () : unit =
    if TextIO.endOfStream source then finish 0w0
    else (PolyML.compiler (fn () => TextIO.input1 source, options) (); run ())
in
  val () = run () handle uncaught => (complain (exnName uncaught); finish 0w1)
end
