(* Descriptors among the Basis's own streams. *)
use "support/check.sml";
open Posix.IO
structure F = Posix.FileSys
fun reading fd = {fd = fd, name = "in", initBlkMode = true}
fun writing fd = {fd = fd, name = "out", appendMode = false, initBlkMode = true, chunkSize = 16}
fun isReady (condition, fd) =
  not (null (OS.IO.poll ([condition (valOf (OS.IO.pollDesc (F.fdToIOD fd)))], SOME Time.zeroTime)))

val {infd, outfd} = pipe ()
val input = TextIO.mkInstream (TextIO.StreamIO.mkInstream (mkTextReader (reading infd), ""))
val output =
  TextIO.mkOutstream (TextIO.StreamIO.mkOutstream (mkTextWriter (writing outfd), IO.BLOCK_BUF))
val () = truth ("kind", OS.IO.kind (F.fdToIOD infd) = OS.IO.Kind.pipe)
val () = (TextIO.output (output, "one\ntwo"); truth ("buffered", isReady (OS.IO.pollIn, infd)))
val () = truth ("canInput", isSome (TextIO.canInput (input, 1)))
val () = (TextIO.flushOut output; truth ("flushed", isReady (OS.IO.pollIn, infd)))
val () = say ("line", String.toString (valOf (TextIO.inputLine input)))
val () = (TextIO.closeOut output; say ("rest", TextIO.inputAll input); TextIO.closeIn input)
val () = fails ("closed with its stream", fn () => close infd)

val {infd, outfd} = pipe ()
val BinPrimIO.WR {writeVecNB, ...} = mkBinWriter (writing outfd)
val BinPrimIO.RD {readVecNB, getPos, ...} = mkBinReader (reading infd)
fun fill () =
  if isSome (valOf writeVecNB (bytes (StringCvt.padLeft #"x" 4096 ""))) then fill () else ()
fun drain () = if isSome (valOf readVecNB 4096) then drain () else ()
val () = truth ("position of a pipe", isSome getPos)
val () = truth ("room", isReady (OS.IO.pollOut, outfd))
val () = (fill (); truth ("room when full", isReady (OS.IO.pollOut, outfd)))
val () = (drain (); truth ("room when drained", isReady (OS.IO.pollOut, outfd)))

val file = F.creat ("file", F.S.irwxu)
val binary =
  BinIO.mkOutstream (BinIO.StreamIO.mkOutstream (mkBinWriter (writing file), IO.BLOCK_BUF))
val () = (BinIO.output (binary, Byte.stringToBytes "0123456789"); BinIO.closeOut binary)
val BinPrimIO.RD {readVec, setPos, endPos, avail, ...} =
  mkBinReader (reading (F.openf ("file", O_RDONLY, F.O.flags [])))
val () = (valOf setPos 6; number ("avail", valOf (avail ())))
val () = number ("endPos", Position.toInt (valOf endPos ()))
val () = say ("from 6", Byte.bytesToString (valOf readVec 3))

val (TextPrimIO.RD {ioDesc, ...}, _) =
  TextIO.StreamIO.getReader (TextIO.getInstream (TextIO.openIn "file"))
val () = say ("TextIO's own", get (valOf (F.iodToFD (valOf ioDesc)), 4))

val () = (print "a"; put (F.stdout, "b"); print "c"; put (dup F.stdout, "d"); print "\n")
val saved = dup F.stdout
val log = F.creat ("log", F.S.irwxu)
val () = (print "before\n"; dup2 {old = log, new = F.stdout}; close log; print "print, ")
val _ = OS.Process.system "printf 'a command, '"
val () = (print "print"; close F.stdout)
val lowest = dup saved
val () = word ("lowest", F.fdToWord lowest)
val () = say ("log", TextIO.inputAll (TextIO.openIn "log"))
val () = dup2 {old = F.openf ("file", O_RDONLY, F.O.flags []), new = F.stdin}
val () = say ("stdin", get (F.stdin, 3))
val () = say ("stdIn", TextIO.inputAll TextIO.stdIn)
