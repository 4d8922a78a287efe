(* Streams on the host's descriptors: what TextIO and BinIO share. Elements must be bytes. *)

functor FileStreams
  (structure PrimIO : PRIM_IO where type pos = int
   structure Data : STREAM_DATA
     where type elem = PrimIO.elem
     where type vector = PrimIO.vector
     where type vector_slice = PrimIO.vector_slice) =
struct
  val chunkSize = 32768

  val hostClose = _host "io_close" : int -> unit
  val hostRead = _host "io_read" : int * int -> Data.vector
  val hostIsReady = _host "io_is_ready" : int -> bool
  val hostKind = _host "io_kind" : int -> string
  val hostPosition = _host "io_position" : int -> int
  val hostSetPosition = _host "io_set_position" : int * int -> unit
  val hostSize = _host "io_size" : int -> int

  (* The index of the first newline from an index on, or ~1. *)
  val findNewline = _host "io_find_newline" : Data.vector * int -> int

  (* What a reader and a writer on a descriptor have in common. The standard streams are shared
     with other programs, so they have no positions even when they are files. *)
  fun device (descriptor, isClosed, noteClosed) =
    let
      fun number () = if isClosed () then raise IO.ClosedStream else descriptor
      val isFile = descriptor > 2 andalso System.call hostKind descriptor = "file"
      fun ifFile operation = if isFile then SOME operation else NONE
    in
      {number = number,
       getPos = ifFile (fn () => System.call hostPosition (number ())),
       setPos = ifFile (fn position => System.call hostSetPosition (number (), position)),
       endPos = ifFile (fn () => System.call hostSize (number ())),
       close = fn () =>
         if isClosed () then () else (noteClosed (); System.call hostClose descriptor)}
    end

  fun hostReader (descriptor, name) =
    let
      val closed = ref false
      val {number, getPos, setPos, endPos, close} =
        device (descriptor, fn () => !closed, fn () => closed := true)
      fun read count = if count < 0 then raise Size else System.call hostRead (number (), count)
      fun avail () =
        case (getPos, endPos) of
          (SOME here, SOME last) => SOME (if last () > here () then last () - here () else 0)
        | _ => NONE
    in
      PrimIO.augmentReader
        (PrimIO.RD {name = name, chunkSize = chunkSize,
                    readVec = SOME read, readArr = NONE, readVecNB = NONE, readArrNB = NONE,
                    block = NONE, canInput = SOME (fn () => System.call hostIsReady (number ())),
                    avail = avail,
                    getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                    close = close, ioDesc = SOME (System.Descriptor descriptor)})
    end

  structure Channel =
  struct
    type elem = Data.elem
    type vector = Data.vector
    type writer = PrimIO.writer
    type channel = int

    val write = _host "io_write" : int * vector -> unit
    val write1 = _host "io_write_byte" : int * elem -> unit
    val flush = _host "io_flush" : int -> unit
    val close = hostClose

    fun getMode descriptor =
      case System.call (_host "io_buffering" : int -> int) descriptor of
        0 => IO.NO_BUF
      | 1 => IO.LINE_BUF
      | _ => IO.BLOCK_BUF

    fun setMode (descriptor, mode) =
      System.call (_host "io_set_buffering" : int * int -> unit)
        (descriptor, case mode of IO.NO_BUF => 0 | IO.LINE_BUF => 1 | IO.BLOCK_BUF => 2)

    fun hasNewline data = findNewline (data, 0) >= 0

    fun writer (descriptor, {name, isClosed, noteClosed}) =
      let
        val {number, getPos, setPos, endPos, close} = device (descriptor, isClosed, noteClosed)
        fun writeVec slice =
          (System.call write (number (), Data.extract (Data.vectorRange slice));
           System.call flush descriptor;
           #3 (Data.vectorRange slice))
      in
        PrimIO.augmentWriter
          (PrimIO.WR {name = name, chunkSize = chunkSize,
                      writeVec = SOME writeVec, writeArr = NONE,
                      writeVecNB = NONE, writeArrNB = NONE, block = NONE, canOutput = NONE,
                      getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                      close = close, ioDesc = SOME (System.Descriptor descriptor)})
      end
  end

  structure Functional =
  struct
    type elem = PrimIO.elem
    type vector = PrimIO.vector
    type reader = PrimIO.reader
    type writer = PrimIO.writer
    type pos = PrimIO.pos

    structure In = InputStreams (structure PrimIO = PrimIO structure Data = Data)
    structure Out =
      OutputStreams (structure PrimIO = PrimIO structure Data = Data structure Channel = Channel)
    open In Out
  end

  structure Imperative =
    ImperativeStreams (structure StreamIO = Functional
                       val length = Data.length
                       val sub = Data.sub
                       val buffered = Functional.buffered
                       val seek = Functional.seek)
  open Imperative

  structure StreamIO = Functional

  fun hostInstream source = StreamIO.ownInstream (hostReader source, Data.fromList [])

  fun opening (function, name, attempt) =
    System.call attempt ()
    handle cause as Prelude.SysErr _ =>
      raise IO.Io {name = name, function = function, cause = cause}

  fun openIn name =
    opening ("openIn", name, fn () =>
      mkInstream (hostInstream ((_host "io_open_in" : string -> int) name, name)))

  fun openWriting (function, name, appending) : outstream =
    opening (function, name, fn () =>
      ref {name = name,
           status = ref StreamIO.Writable,
           target = StreamIO.Host ((_host "io_open_out" : string * bool -> int) (name, appending))})

  fun openOut name = openWriting ("openOut", name, false)
  fun openAppend name = openWriting ("openAppend", name, true)
end
