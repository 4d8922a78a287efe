(* At the end, each stream that is still active is closed once, after the program's own actions.
   A reader or a writer that has been taken back from its stream is left alone. *)
structure S = TextIO.StreamIO

fun closing name () = print (name ^ " closed\n")

fun instream name =
  S.mkInstream
    (TextPrimIO.RD
       {name = name, chunkSize = 1, readVec = SOME (fn _ => ""), readArr = NONE,
        readVecNB = NONE, readArrNB = NONE, block = NONE, canInput = NONE, avail = fn () => NONE,
        getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
        close = closing name, ioDesc = NONE},
     "")

fun outstream name =
  S.mkOutstream
    (TextPrimIO.WR
       {name = name, chunkSize = 100, writeVec = SOME CharVectorSlice.length, writeArr = NONE,
        writeVecNB = NONE, writeArrNB = NONE, block = NONE, canOutput = NONE,
        getPos = NONE, setPos = NONE, endPos = NONE, verifyPos = NONE,
        close = closing name, ioDesc = NONE},
     IO.BLOCK_BUF)

val () = OS.Process.atExit (fn () => print "action\n")
val _ = instream "active reader"
val () = S.closeIn (instream "early reader")
val () = S.closeOut (outstream "early writer")
val _ = S.getReader (instream "taken reader")
val _ = S.getWriter (outstream "taken writer")
