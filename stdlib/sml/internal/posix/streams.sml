(* Readers and writers on descriptors. Each operation waits or not as its name says, whatever the
   descriptor's mode, so no mode is ever changed under another process that shares it. *)

functor DescriptorStreams
  (structure PrimIO : PRIM_IO where type pos = int
   structure Data : PRIM_DATA
     where type vector = PrimIO.vector
     where type vector_slice = PrimIO.vector_slice
     where type array_slice = PrimIO.array_slice) =
struct
  structure Transfer = Transfers (Data)
  open Transfer

  fun seek request = System.call (_host "posix_seek" : int * int * int -> int) request

  (* What a reader and a writer have in common. As with TextIO's own streams, closing a standard
     one leaves it open for the rest of the program, and for the message of its failure. *)
  fun device (fd, condition, maySeek) =
    let
      val closed = ref false
      fun number () = if !closed then raise IO.ClosedStream else fd
      val isFile =
        maySeek andalso PosixFileSys.ST.isReg (PosixFileSys.fstat fd)
        handle Prelude.SysErr (_, SOME _) => false
      fun ifFile operation = if isFile then SOME operation else NONE
      fun release () = if fd > 2 then System.call (_host "posix_close" : int -> unit) fd else ()
    in
      {number = number,
       block = SOME (fn () => Readiness.await (number (), condition)),
       isReady = SOME (fn () => Readiness.holds (number (), condition)),
       getPos = ifFile (fn () => seek (number (), 0, 1)),
       setPos = ifFile (fn position => ignore (seek (number (), position, 0))),
       endPos = ifFile (fn () => PosixFileSys.ST.size (PosixFileSys.fstat (number ()))),
       close = fn () => if !closed then () else (closed := true; release ())}
    end

  fun waiting (number, transfer) = SOME (fn x => transfer always (number (), x))

  fun prompt (number, transfer) =
    SOME (fn x => Refusal.unlessWaiting (transfer never) (number (), x))

  fun reader {fd, name, initBlkMode = _ : bool} =
    let
      val {number, block, isReady, getPos, setPos, endPos, close} =
        device (fd, Readiness.input, true)
      fun avail () =
        case (getPos, endPos) of
          (SOME here, SOME last) => SOME (if last () > here () then last () - here () else 0)
        | _ => NONE
    in
      PrimIO.RD {name = name, chunkSize = 32768,
                 readVec = waiting (number, readVec), readArr = waiting (number, readArr),
                 readVecNB = prompt (number, readVec), readArrNB = prompt (number, readArr),
                 block = block, canInput = isReady, avail = avail,
                 getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                 close = close, ioDesc = SOME (System.Descriptor fd)}
    end

  fun writer {fd, name, appendMode, initBlkMode = _ : bool, chunkSize} =
    let
      val {number, block, isReady, getPos, setPos, endPos, close} =
        device (fd, Readiness.output, not appendMode)
    in
      PrimIO.WR {name = name, chunkSize = chunkSize,
                 writeVec = waiting (number, writeVec), writeArr = waiting (number, writeArr),
                 writeVecNB = prompt (number, writeVec), writeArrNB = prompt (number, writeArr),
                 block = block, canOutput = isReady,
                 getPos = getPos, setPos = setPos, endPos = endPos, verifyPos = getPos,
                 close = close, ioDesc = SOME (System.Descriptor fd)}
    end
end
