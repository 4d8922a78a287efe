(* Compiles and runs the file that is the last argument, under Poly/ML. Standard output is the
   program's alone. Unless the program runs to its end, standard error has a word and its detail:
   `uncaught` and an exception's name, `refused` and a message, or `failed` if Poly/ML itself did. *)

(* The Basis says that a shift by 64 or more leaves only the sign. Poly/ML 5.7 leaves the word. *)
structure Word64 : WORD where type word = Word64.word =
struct
  open Word64
  fun ~>> (word, count) = Word64.~>> (word, Word.min (count, 0w63))
end;

local
  fun complain (text : string) : unit = TextIO.output (TextIO.stdErr, text)

  (* `OS.Process.exit` would wait for 0.4 seconds. *)
  fun finish () : 'a =
    (app TextIO.flushOut [TextIO.stdOut, TextIO.stdErr]; OS.Process.terminate OS.Process.success)

  fun report {message, hard, location = _, context = _} : unit =
    if hard then (complain "refused "; PolyML.prettyPrint (complain, 100) message; finish ()) else ()

  val source = TextIO.openIn (List.last (CommandLine.arguments ()))
  val options = [PolyML.Compiler.CPOutStream ignore, PolyML.Compiler.CPErrorMessageProc report]

  fun compileNext () : unit -> unit =
    PolyML.compiler (fn () => TextIO.input1 source, options)
    handle cause => (complain ("failed " ^ exnMessage cause); finish ())

  fun run () : unit = if TextIO.endOfStream source then finish () else (compileNext () (); run ())
in
  val () = run () handle uncaught => (complain ("uncaught " ^ exnName uncaught); finish ())
end
