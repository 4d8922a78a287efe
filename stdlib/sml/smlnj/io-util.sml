(* Redirection of standard input or output for the time of a call, however that ends. *)

signature IO_UTIL =
sig
  val withInputFile : string * ('a -> 'b) -> 'a -> 'b
  val withInstream : TextIO.instream * ('a -> 'b) -> 'a -> 'b
  val withOutputFile : string * ('a -> 'b) -> 'a -> 'b
  val withOutstream : TextIO.outstream * ('a -> 'b) -> 'a -> 'b
end

structure IOUtil : IO_UTIL =
struct
  fun finally (f, x, cleanUp) = (f x handle e => (cleanUp (); raise e)) before cleanUp ()

  (* What the call has read is gone from the stream afterwards. *)
  fun withInstream (stream, f) x =
    let
      val original = TextIO.getInstream TextIO.stdIn
      fun restore () =
        (TextIO.setInstream (stream, TextIO.getInstream TextIO.stdIn);
         TextIO.setInstream (TextIO.stdIn, original))
    in
      TextIO.setInstream (TextIO.stdIn, TextIO.getInstream stream);
      finally (f, x, restore)
    end

  fun withOutstream (stream, f) x =
    let val original = TextIO.getOutstream TextIO.stdOut
    in
      TextIO.setOutstream (TextIO.stdOut, TextIO.getOutstream stream);
      finally (f, x, fn () => TextIO.setOutstream (TextIO.stdOut, original))
    end

  fun withInputFile (path, f) x =
    let val stream = TextIO.openIn path
    in finally (withInstream (stream, f), x, fn () => TextIO.closeIn stream) end

  fun withOutputFile (path, f) x =
    let val stream = TextIO.openOut path
    in finally (withOutstream (stream, f), x, fn () => TextIO.closeOut stream) end
end
