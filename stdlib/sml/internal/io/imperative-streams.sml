(* Imperative streams over functional ones. An input stream keeps the current chunk at hand, so
   that most reads only move an index: `buffered` gives a functional stream's chunk and its index
   there, and `seek` gives the stream at another index of that chunk. *)

functor ImperativeStreams
  (structure StreamIO : STREAM_IO
   val length : StreamIO.vector -> int
   val sub : StreamIO.vector * int -> StreamIO.elem
   val buffered : StreamIO.instream -> StreamIO.vector * int
   val seek : StreamIO.instream * int -> StreamIO.instream) =
struct
  structure StreamIO = StreamIO

  type vector = StreamIO.vector
  type elem = StreamIO.elem

  datatype rest = Opened of StreamIO.instream | Unopened of unit -> StreamIO.instream
  type instream = {data : vector ref, index : int ref, rest : rest ref}
  type outstream = StreamIO.outstream ref

  fun mkInstream functional : instream =
    let val (data, index) = buffered functional
    in {data = ref data, index = ref index, rest = ref (Opened functional)} end

  fun setInstream ({data, index, rest} : instream, functional) =
    let val (chunk, start) = buffered functional
    in data := chunk; index := start; rest := Opened functional end

  fun getInstream (stream as {index, rest, ...} : instream) =
    case !rest of
      Opened functional => seek (functional, !index)
    | Unopened start => (setInstream (stream, start ()); getInstream stream)

  fun advance (stream, read) =
    let val (result, functional) = read (getInstream stream)
    in setInstream (stream, functional); result end

  fun input stream = advance (stream, StreamIO.input)
  fun inputAll stream = advance (stream, StreamIO.inputAll)
  fun inputN (stream, count) = advance (stream, fn from => StreamIO.inputN (from, count))
  fun canInput (stream, count) = StreamIO.canInput (getInstream stream, count)

  (* Unlike StreamIO.input1, this moves past an end of stream. *)
  fun input1FromNextChunk stream =
    let val data = inputN (stream, 1)
    in if length data = 0 then NONE else SOME (sub (data, 0)) end

  fun input1 (stream as {data = ref data, index as ref i, ...} : instream) =
    if i < length data then (index := i + 1; SOME (sub (data, i)))
    else input1FromNextChunk stream

  fun lookahead (stream as {data = ref data, index = ref i, ...} : instream) =
    if i < length data then SOME (sub (data, i))
    else case StreamIO.input1 (getInstream stream) of SOME (next, _) => SOME next | NONE => NONE

  fun endOfStream (stream as {data, index, ...} : instream) =
    !index >= length (!data) andalso StreamIO.endOfStream (getInstream stream)

  (* What was buffered is dropped, so that a closed stream is at its end. *)
  fun closeIn stream =
    let fun drop () = if length (input stream) = 0 then () else drop ()
    in StreamIO.closeIn (getInstream stream); drop () end

  fun mkOutstream functional : outstream = ref functional
  fun getOutstream stream = (StreamIO.flushOut (!stream); !stream)
  fun setOutstream (stream, functional) = (StreamIO.flushOut (!stream); stream := functional)

  fun output (stream, data) = StreamIO.output (!stream, data)
  fun output1 (stream, element) = StreamIO.output1 (!stream, element)
  fun flushOut stream = StreamIO.flushOut (!stream)
  fun closeOut stream = StreamIO.closeOut (!stream)
  fun getPosOut stream = StreamIO.getPosOut (!stream)
  fun setPosOut (stream, position) = stream := StreamIO.setPosOut position
end
