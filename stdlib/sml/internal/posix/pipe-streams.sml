(* Streams of TextIO and BinIO on a descriptor, each from that descriptor and a name. *)

structure PipeStreams =
struct
  fun reading (fd, name) = {fd = fd, name = name, initBlkMode = true}

  fun writing (fd, name) =
    {fd = fd, name = name, appendMode = false, initBlkMode = true, chunkSize = 4096}

  fun textIn pipe =
    TextIO.mkInstream (TextIO.StreamIO.mkInstream (Posix.IO.mkTextReader (reading pipe), ""))

  fun binIn pipe =
    BinIO.mkInstream
      (BinIO.StreamIO.mkInstream (Posix.IO.mkBinReader (reading pipe), BinData.fromList []))

  fun textOut pipe =
    TextIO.mkOutstream
      (TextIO.StreamIO.mkOutstream (Posix.IO.mkTextWriter (writing pipe), IO.LINE_BUF))

  fun binOut pipe =
    BinIO.mkOutstream
      (BinIO.StreamIO.mkOutstream (Posix.IO.mkBinWriter (writing pipe), IO.BLOCK_BUF))
end
