(* Functional input streams. What a reader has given so far is a chain of chunks, and a stream is a
   place in that chain. An empty chunk, other than the first, marks an end of stream; more may
   follow it, as on a terminal. Chunks that no stream can reach are collected. *)

functor InputStreams
  (structure PrimIO : PRIM_IO
   structure Data : STREAM_DATA where type vector = PrimIO.vector) =
struct
  (* A source is truncated when `getReader` has taken its reader away. *)
  datatype state = Readable | Truncated | Shut

  type source =
    {original : PrimIO.reader,
     augmented : PrimIO.reader,
     state : state ref,
     finalClose : Cleanup.task ref}

  datatype chunk =
    Chunk of {source : source,
              data : Data.vector,
              start : PrimIO.pos option,
              next : chunk option ref}

  type instream = chunk * int

  fun operations ({augmented = PrimIO.RD reader, ...} : source) = reader

  fun fail (source, function, cause) =
    raise IO.Io {name = #name (operations source), function = function, cause = cause}

  (* A stream on one of the library's own readers, which need no closing when the program ends. *)
  fun ownInstream (reader, data) =
    let
      val source =
        {original = reader, augmented = PrimIO.augmentReader reader, state = ref Readable,
         finalClose = ref (Cleanup.idle ())}
    in
      (Chunk {source = source, data = data, start = NONE, next = ref NONE}, 0)
    end

  (* The chunk after this one. If it has yet to be read, `read` may decline to wait for it. *)
  fun successor (_, Chunk {next = known as ref (SOME _), ...}, _) = !known
    | successor (function, Chunk {source, next, ...}, read) =
        let
          val reader = operations source
          fun link (start, data) =
            next := SOME (Chunk {source = source, data = data, start = start, next = ref NONE})
          fun extend () =
            let val start = case #getPos reader of SOME getPos => SOME (getPos ()) | NONE => NONE
            in case read reader of SOME data => link (start, data) | NONE => () end
        in
          if !(#state source) <> Readable then link (NONE, Data.fromList [])
          else extend () handle cause => fail (source, function, cause);
          !next
        end

  fun await (function, chunk) =
    valOf (successor (function, chunk,
                      fn {readVec = SOME read, chunkSize, ...} => SOME (read chunkSize)
                       | _ => raise IO.BlockingNotSupported))

  fun poll chunk =
    successor ("canInput", chunk,
               fn {readVecNB = SOME read, chunkSize, ...} => read chunkSize
                | _ => raise IO.NonblockingNotSupported)

  fun buffered (Chunk {data, ...}, index) = (data, index)
  fun seek ((chunk, _) : instream, index : int) = (chunk, index)
  fun available (Chunk {data, ...}, index) = Data.length data - index

  fun part ((Chunk {data, ...}, index), count) =
    if count = Data.length data then data else Data.extract (data, index, count)

  (* The same place with input available at it, or else the place just past an end of stream. *)
  fun fill (function, stream as (chunk, _)) =
    if available stream > 0 then stream else (await (function, chunk), 0)

  (* The data that comes next, and where in it: no data at an end of stream. *)
  fun peek request = buffered (fill request)

  fun endOfStream stream = available (fill ("endOfStream", stream)) = 0

  fun input stream =
    let
      val stream as (chunk, index) = fill ("input", stream)
      val count = available stream
    in
      (part (stream, count), (chunk, index + count))
    end

  fun input1 (chunk as Chunk {data, ...}, index) =
    if index < Data.length data then SOME (Data.sub (data, index), (chunk, index + 1))
    else
      let val stream = (await ("input1", chunk), 0)
      in if available stream = 0 then NONE else input1 stream end

  (* Up to `limit` elements, if there is a limit, stopping after the next end of stream. *)
  fun gather (function, stream, limit) =
    let
      fun finish ([piece], rest) = (piece, rest)
        | finish (pieces, rest) = (Data.concat (rev pieces), rest)
      fun loop (stream, pieces, total) =
        if limit = SOME total then finish (pieces, stream)
        else
          let
            val stream as (chunk, index) = fill (function, stream)
            val count =
              case (limit, available stream) of
                (SOME most, ready) => if ready < most - total then ready else most - total
              | (NONE, ready) => ready
          in
            if count = 0 then finish (pieces, stream)
            else loop ((chunk, index + count), part (stream, count) :: pieces, total + count)
          end
    in
      loop (stream, [], 0)
    end

  fun inputN (stream, count) =
    if count < 0 then raise Size else gather ("inputN", stream, SOME count)

  fun inputAll stream = gather ("inputAll", stream, NONE)

  fun canInput (stream, wanted) =
    let
      fun loop (stream as (chunk, _), earlier) =
        let val total = earlier + available stream
        in
          if total >= wanted then SOME wanted
          else
            case poll chunk of
              NONE => if total = 0 then NONE else SOME total
            | SOME next => if available (next, 0) = 0 then SOME total else loop ((next, 0), total)
        end
    in
      if wanted < 0 then raise Size else loop (stream, 0)
    end

  fun deactivate ({state, finalClose, ...} : source, final) =
    (state := final; Cleanup.cancel (!finalClose))

  fun closeIn (Chunk {source, ...}, _) =
    if !(#state source) = Shut then ()
    else
      (deactivate (source, Shut);
       #close (operations source) () handle cause => fail (source, "closeIn", cause))

  (* Only what closes the reader is kept until the end, so that its data can be collected. *)
  fun mkInstream (reader as PrimIO.RD {close, ...}, data) =
    let
      val stream as (Chunk {source, ...}, _) = ownInstream (reader, data)
      val {state, finalClose, ...} = source
    in
      finalClose := Cleanup.closeAtExit (fn () => (state := Shut; close ()));
      stream
    end

  fun requireReadable (function, source : source) =
    if !(#state source) = Readable then () else fail (source, function, IO.ClosedStream)

  fun getReader (stream as (Chunk {source, ...}, _)) =
    let
      fun unread (stream as (Chunk {next, ...}, _)) =
        part (stream, available stream)
        :: (case !next of SOME chunk => unread (chunk, 0) | NONE => [])
    in
      requireReadable ("getReader", source);
      deactivate (source, Truncated);
      (#original source, Data.concat (unread stream))
    end

  (* Positions are abstract, so one inside a chunk is found by reading up to it again. *)
  fun filePosIn (stream as (Chunk {source, start, next, ...}, index)) =
    let
      fun reread (_, 0) = ()
        | reread (read, count) =
            case Data.length (read count) of 0 => () | got => reread (read, count - got)
      fun locate () =
        case (operations source, available stream, !next, start) of
          ({getPos = SOME getPos, ...}, 0, NONE, _) => getPos ()
        | (_, 0, SOME (Chunk {start = SOME position, ...}), _) => position
        | ({getPos = SOME getPos, setPos = SOME setPos, readVec = SOME read, ...}, _, _,
           SOME position) =>
            let val current = getPos ()
            in setPos position; reread (read, index); getPos () before setPos current end
        | _ => raise IO.RandomAccessNotSupported
    in
      requireReadable ("filePosIn", source);
      locate () handle cause => fail (source, "filePosIn", cause)
    end
end
