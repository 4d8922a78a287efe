(* Input and output of text. *)

signature TEXT_STREAM_IO =
sig
  include STREAM_IO where type vector = string where type elem = char

  val inputLine : instream -> (string * instream) option
  val outputSubstr : outstream * substring -> unit
end

(* IMPERATIVE_IO is spelt out, since a signature cannot extend a structure that it includes. *)
signature TEXT_IO =
sig
  structure StreamIO : TEXT_STREAM_IO
    where type reader = TextPrimIO.reader
    where type writer = TextPrimIO.writer
    where type pos = TextPrimIO.pos

  type vector = string
  type elem = char
  type instream
  type outstream

  val input : instream -> vector
  val input1 : instream -> elem option
  val inputN : instream * int -> vector
  val inputAll : instream -> vector
  val canInput : instream * int -> int option
  val lookahead : instream -> elem option
  val closeIn : instream -> unit
  val endOfStream : instream -> bool
  val mkInstream : StreamIO.instream -> instream
  val getInstream : instream -> StreamIO.instream
  val setInstream : instream * StreamIO.instream -> unit

  val output : outstream * vector -> unit
  val output1 : outstream * elem -> unit
  val flushOut : outstream -> unit
  val closeOut : outstream -> unit
  val mkOutstream : StreamIO.outstream -> outstream
  val getOutstream : outstream -> StreamIO.outstream
  val setOutstream : outstream * StreamIO.outstream -> unit
  val getPosOut : outstream -> StreamIO.out_pos
  val setPosOut : outstream * StreamIO.out_pos -> unit

  val inputLine : instream -> string option
  val outputSubstr : outstream * substring -> unit
  val openIn : string -> instream
  val openOut : string -> outstream
  val openAppend : string -> outstream
  val openString : string -> instream
  val stdIn : instream
  val stdOut : outstream
  val stdErr : outstream
  val print : string -> unit

  val scanStream :
    ((StreamIO.instream -> (char * StreamIO.instream) option)
     -> StreamIO.instream -> ('a * StreamIO.instream) option)
    -> instream -> 'a option
end

structure TextIO :> TEXT_IO =
struct
  structure Files = FileStreams (structure PrimIO = TextPrimIO structure Data = TextData)
  open Files

  structure StreamIO =
  struct
    open StreamIO

    (* A last line without its newline is given one, and the end of the stream is left unread. *)
    fun inputLine stream =
      let
        fun loop (stream, pieces) =
          case peek ("inputLine", stream) of
            ("", _) => if null pieces then NONE else SOME (concat (rev ("\n" :: pieces)), stream)
          | (data, start) =>
              let
                val newline = findNewline (data, start)
                val stop = if newline < 0 then size data else newline + 1
                val (piece, rest) = inputN (stream, stop - start)
              in
                if newline < 0 then loop (rest, piece :: pieces)
                else SOME (concat (rev (piece :: pieces)), rest)
              end
      in
        loop (stream, [])
      end

    fun outputSubstr (stream, part) = output (stream, substring (Prelude.substringBase part))
  end

  fun inputLineAcrossChunks stream =
    case StreamIO.inputLine (getInstream stream) of
      SOME (line, rest) => (setInstream (stream, rest); SOME line)
    | NONE => (ignore (input stream); NONE)

  fun inputLine (stream as {data, index, ...} : instream) =
    let
      val start = !index
      val stop = findNewline (!data, start) + 1
    in
      if stop = 0 then inputLineAcrossChunks stream
      else (index := stop; SOME (substring (!data, start, stop - start)))
    end

  fun outputSubstr (stream, part) = StreamIO.outputSubstr (!stream, part)

  fun openString text = mkInstream (StreamIO.ownInstream (TextPrimIO.openVector "", text))

  fun scanStream scan stream =
    case scan StreamIO.input1 (getInstream stream) of
      SOME (value, rest) => (setInstream (stream, rest); SOME value)
    | NONE => NONE

  (* These three are written as constants, so that a program holds only those that it uses. *)
  val stdIn : instream =
    {data = ref "", index = ref 0, rest = ref (Unopened (fn () => hostInstream (0, "<stdIn>")))}

  val stdOut : outstream =
    ref {name = "<stdOut>", status = ref StreamIO.Writable, target = StreamIO.Host 1}

  val stdErr : outstream =
    ref {name = "<stdErr>", status = ref StreamIO.Writable, target = StreamIO.Host 2}

  val print = print

  (* `print` writes to the host directly, until something happens to stdOut. *)
  fun divertPrint stream =
    if stream = stdOut then
      Prelude.divertedPrint := SOME (fn text => (output (stdOut, text); flushOut stdOut))
    else ()

  fun setOutstream (stream, target) = (divertPrint stream; Files.setOutstream (stream, target))
  fun closeOut stream = (divertPrint stream; Files.closeOut stream)
end
