(* Compiles and runs the file that is the last argument, under Poly/ML. Standard output is the
   program's alone. Unless the program runs to its end, standard error has a word and its detail:
   `uncaught` and an exception's name, `refused` and a message, or `failed` if Poly/ML itself did. *)

(* Where Poly/ML 5.7 departs from the Basis: a shift by a huge count must leave only the sign, a
   word that does not fit an `int` must raise Overflow, a negative `int` or an extended sign must
   fill the top bit, and neither `andb (0w0, word)` nor `toLarge (fromLarge word)` may be folded to
   `word`. *)
functor Mended (Original : WORD) : WORD =
struct
  val longest = Word.fromInt (Original.wordSize - 1)
  open Original
  fun ~>> (word, count) = Original.~>> (word, Word.min (count, longest))
  val toIntX = Int.fromLarge o toLargeIntX
  val fromInt = fromLargeInt o Int.toLarge
  val toLarge = LargeWord.fromLargeInt o toLargeInt
  val toLargeX = LargeWord.fromLargeInt o toLargeIntX
  fun andb (left, right) = if left = fromInt 0 then left else Original.andb (left, right)
end

structure Word = Mended (Word)
structure Word8 = Mended (Word8)
structure Word32 = Mended (Word32)
structure Word64 = Mended (Word64);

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
