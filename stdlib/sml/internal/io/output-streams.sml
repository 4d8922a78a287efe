(* Output streams. One that the library opened writes to a channel of the host, which buffers it
   and flushes it however the program ends. One made from a writer has its buffer in the heap. *)

signature HOST_CHANNEL =
sig
  type elem
  type vector
  type writer
  type channel

  (* These raise Prim.HostFailure. *)
  val write : channel * vector -> unit
  val write1 : channel * elem -> unit
  val flush : channel -> unit
  val close : channel -> unit
  val getMode : channel -> IO.buffer_mode
  val setMode : channel * IO.buffer_mode -> unit

  (* An unbuffered writer. It and its stream must know when the other has closed the channel, whose
     number may then be given to another file. *)
  val writer : channel * {name : string, isClosed : unit -> bool, noteClosed : unit -> unit}
               -> writer

  val hasNewline : vector -> bool
end

functor OutputStreams
  (structure PrimIO : PRIM_IO
   structure Data : STREAM_DATA
     where type vector = PrimIO.vector
     where type vector_slice = PrimIO.vector_slice
   structure Channel : HOST_CHANNEL
     where type elem = Data.elem
     where type vector = PrimIO.vector
     where type writer = PrimIO.writer) =
struct
  (* A stream is terminated when `getWriter` has taken its writer away. *)
  datatype status = Writable | Terminated | Closed

  (* `pending` has the latest vector first, and `count` elements in all. *)
  type buffer =
    {original : PrimIO.writer,
     augmented : PrimIO.writer,
     mode : IO.buffer_mode ref,
     pending : Data.vector list ref,
     count : int ref,
     finalFlush : Cleanup.task ref,
     finalClose : Cleanup.task ref}

  datatype target = Host of Channel.channel | Heap of buffer

  type outstream = {name : string, status : status ref, target : target}
  type out_pos = outstream * PrimIO.pos

  fun fail ({name, ...} : outstream, function, cause) =
    raise IO.Io {name = name,
                 function = function,
                 cause = case cause of Prim.HostFailure => Prelude.lastError () | _ => cause}

  fun drain ({augmented = PrimIO.WR {writeVec, ...}, pending, count, finalFlush, ...} : buffer) =
    let
      val data = Data.concat (rev (!pending))
      fun loop start =
        case (Data.length data - start, writeVec) of
          (0, _) => ()
        | (left, SOME write) =>
            let val written = write (Data.vectorSlice (data, start, left))
            in if written < 0 orelse written > left then raise Size else loop (start + written) end
        | (_, NONE) => raise IO.BlockingNotSupported
    in
      pending := [];
      count := 0;
      Cleanup.cancel (!finalFlush);
      loop 0
    end

  (* No handler is left to hear of a failure, so the host is told. *)
  fun drainAtExit (buffer as {original = PrimIO.WR {name, ...}, ...} : buffer) =
    let val noteLoss = _host "io_note_loss" : string * string * int -> unit
    in
      drain buffer
      handle Prelude.SysErr (message, SOME (Prelude.Errno code)) => noteLoss (name, message, code)
           | cause => noteLoss (name, exnMessage cause, 0)
    end

  fun append (buffer : buffer, data) =
    let
      val {augmented = PrimIO.WR writer, mode, pending, count, finalFlush, ...} = buffer
      val wasEmpty = null (!pending)
      val () = (pending := data :: !pending; count := !count + Data.length data)
      val isDue =
        !count >= #chunkSize writer orelse !mode = IO.NO_BUF
        orelse !mode = IO.LINE_BUF andalso Channel.hasNewline data
    in
      if isDue orelse not (isSome (#writeVec writer)) then drain buffer
      else if wasEmpty then finalFlush := Cleanup.flushAtExit (fn () => drainAtExit buffer)
      else ()
    end

  fun output (stream as {status, target, ...} : outstream, data) =
    (case (!status, target) of
       (Writable, Host channel) => Channel.write (channel, data)
     | (Writable, Heap buffer) => append (buffer, data)
     | _ => raise IO.ClosedStream)
    handle cause => fail (stream, "output", cause)

  fun output1 (stream as {status, target, ...} : outstream, element) =
    (case (!status, target) of
       (Writable, Host channel) => Channel.write1 (channel, element)
     | (Writable, Heap buffer) => append (buffer, Data.fromList [element])
     | _ => raise IO.ClosedStream)
    handle cause => fail (stream, "output1", cause)

  fun flush (function, stream as {status, target, ...} : outstream) =
    (case (!status, target) of
       (Writable, Host channel) => Channel.flush channel
     | (Writable, Heap buffer) => drain buffer
     | _ => ())
    handle cause => fail (stream, function, cause)

  fun flushOut stream = flush ("flushOut", stream)

  fun deactivate ({status, target, ...} : outstream, final) =
    (status := final;
     case target of
       Heap {finalClose, ...} => Cleanup.cancel (!finalClose)
     | Host _ => ())

  fun closeOut (stream as {status, target, ...} : outstream) =
    if !status = Closed then ()
    else
      (flush ("closeOut", stream);
       deactivate (stream, Closed);
       (case target of
          Host channel => Channel.close channel
        | Heap {original = PrimIO.WR {close, ...}, ...} => close ())
       handle cause => fail (stream, "closeOut", cause))

  fun mkOutstream (writer as PrimIO.WR {name, ...}, mode) =
    let
      val buffer =
        {original = writer, augmented = PrimIO.augmentWriter writer, mode = ref mode,
         pending = ref [], count = ref 0,
         finalFlush = ref (Cleanup.idle ()), finalClose = ref (Cleanup.idle ())}
      val stream = {name = name, status = ref Writable, target = Heap buffer}
    in
      #finalClose buffer := Cleanup.closeAtExit (fn () => closeOut stream);
      stream
    end

  (* A closed channel's number may since have been given to another file. *)
  fun getBufferMode ({target = Heap {mode, ...}, ...} : outstream) = !mode
    | getBufferMode {status = ref Writable, target = Host channel, ...} = Channel.getMode channel
    | getBufferMode _ = IO.NO_BUF

  fun setBufferMode (stream as {status, target, ...} : outstream, wanted) =
    (if wanted = IO.NO_BUF then flush ("setBufferMode", stream) else ();
     case (!status, target) of
       (_, Heap {mode, ...}) => mode := wanted
     | (Writable, Host channel) => Channel.setMode (channel, wanted)
     | _ => ())

  (* The writer, with everything written to it so far. *)
  fun flushedWriter (function, stream as {name, status, target} : outstream) =
    (if !status = Writable then flush (function, stream)
     else fail (stream, function, IO.ClosedStream);
     case target of
       Host channel =>
         Channel.writer (channel, {name = name,
                                   isClosed = fn () => !status = Closed,
                                   noteClosed = fn () => status := Closed})
     | Heap {original, ...} => original)

  fun getWriter stream =
    (flushedWriter ("getWriter", stream), getBufferMode stream)
    before deactivate (stream, Terminated)

  fun getPosOut stream =
    case flushedWriter ("getPosOut", stream) of
      PrimIO.WR {getPos = SOME getPos, ...} =>
        (stream, getPos () handle cause => fail (stream, "getPosOut", cause))
    | _ => fail (stream, "getPosOut", IO.RandomAccessNotSupported)

  fun setPosOut (stream, position) =
    case flushedWriter ("setPosOut", stream) of
      PrimIO.WR {setPos = SOME setPos, ...} =>
        (setPos position handle cause => fail (stream, "setPosOut", cause); stream)
    | _ => fail (stream, "setPosOut", IO.RandomAccessNotSupported)

  fun filePosOut ((_, position) : out_pos) = position
end
