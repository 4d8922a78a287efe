(* At exit, a stream made by mkOutstream is flushed and then closed. *)
fun say text = (TextIO.output (TextIO.stdOut, text); TextIO.flushOut TextIO.stdOut)

val writer =
  TextPrimIO.WR
    {name = "w", chunkSize = 100,
     writeVec = SOME (fn s => (say (CharVectorSlice.vector s); CharVectorSlice.length s)),
     writeArr = SOME (fn s => (say (CharArraySlice.vector s); CharArraySlice.length s)),
     writeVecNB = NONE, writeArrNB = NONE, block = NONE, canOutput = NONE,
     getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
     close = fn () => say "closed\n", ioDesc = NONE}

val out = TextIO.mkOutstream (TextIO.StreamIO.mkOutstream (writer, IO.BLOCK_BUF))
val () = TextIO.output (out, "data\n")
val () = OS.Process.exit OS.Process.success
