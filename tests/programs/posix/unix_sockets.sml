(* Sockets in the file system, pairs of them, and GenericSock. *)
use "support/check.sml";
open Socket
val text = Byte.bytesToString
type connected = active UnixSock.stream_sock

val listener : passive UnixSock.stream_sock = UnixSock.Strm.socket ()
val address = UnixSock.toAddr "stream"
val () = (bind (listener, address); listen (listener, 1))
val () = say ("name", UnixSock.fromAddr (Ctl.getSockName listener))
val () = truth ("family", familyOfAddr address = UnixSock.unixAF)
val () = truth ("a socket", Posix.FileSys.ST.isSock (Posix.FileSys.stat "stream"))
val () = truth ("kind", OS.IO.kind (ioDesc listener) = OS.IO.Kind.socket)
val client : connected = UnixSock.Strm.socket ()
val () = fails ("in use", fn () => bind (client, address))
val () = fails ("missing", fn () => connect (client, UnixSock.toAddr "missing"))
val () = connect (client, address)
val (server, peer) = accept listener
val () = say ("unnamed", UnixSock.fromAddr peer)
val () = (put (valOf (Posix.FileSys.iodToFD (ioDesc client)), "by Posix"); close client)
val () = say ("received", text (recvVec (server, 100)))
val () = fails ("peer gone", fn () => sendVec (server, bytes "x"))

val (left, right) : connected * connected = UnixSock.Strm.socketPair ()
val block = bytes (StringCvt.padLeft #"x" 10000 "")
fun fill total = case sendVecNB (left, block) of SOME count => fill (total + count) | NONE => total
fun drain total =
  case recvArrNB (right, Word8ArraySlice.full (Word8Array.array (7000, 0w0))) of
    SOME count => drain (total + count)
  | NONE => total
val () = truth ("all arrives", fill 0 = drain 0)
val () = (shutdown (left, NO_RECVS_OR_SENDS); say ("shut", text (recvVec (right, 1))))

val (a, b) = (UnixSock.DGrm.socket (), UnixSock.DGrm.socket ())
val () = (bind (a, UnixSock.toAddr "a"); bind (b, UnixSock.toAddr "b"))
val () = app (fn word => sendVecTo (a, UnixSock.toAddr "b", bytes word)) ["one", "two"]
fun show (message, sender) = say (text message, UnixSock.fromAddr sender)
val () = show (recvVecFrom' (b, 10, {peek = true, oob = false}))
val () = (show (recvVecFrom (b, 10)); show (valOf (recvVecFromNB (b, 10))))
val () = say ("pair", SOCK.toString (Ctl.getTYPE (#1 (UnixSock.DGrm.socketPair ()))))

val (left, right) : connected * connected = GenericSock.socketPair (UnixSock.unixAF, SOCK.stream)
val () = (ignore (sendVec (left, bytes "generic")); say ("pair", text (recvVec (right, 10))))
val generic : INetSock.dgram_sock = GenericSock.socket (INetSock.inetAF, SOCK.dgram)
val () = truth ("type", Ctl.getTYPE generic = SOCK.dgram)
val () = fails ("protocol", fn () => GenericSock.socket' (INetSock.inetAF, SOCK.stream, 17))
val () = fails ("no pair", fn () => GenericSock.socketPair' (INetSock.inetAF, SOCK.stream, 0))
val () = truth ("families", List.all (fn (name, af) => AF.toString af = name) (AF.list ()))
val () = truth ("types", List.all (fn (name, t) => SOCK.fromString name = SOME t) (SOCK.list ()))
val () = truth ("INET", AF.fromString "INET" = SOME INetSock.inetAF)
val () = truth ("unknown", isSome (AF.fromString "NO SUCH"))
