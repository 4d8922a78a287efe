(* TCP and UDP on the loopback interface. *)
use "support/check.sml";
open Socket
val text = Byte.bytesToString
val loopback = valOf (NetHostDB.fromString "127.0.0.1")
fun bound socket = (bind (socket, INetSock.toAddr (loopback, 0)); Ctl.getSockName socket)
fun ready (rds, wrs, exs, timeout) =
  let val found = select {rds = rds, wrs = wrs, exs = exs, timeout = timeout}
  in concat (map (Int.toString o length) [#rds found, #wrs found, #exs found]) end
val now = SOME Time.zeroTime

val listener : passive INetSock.stream_sock = INetSock.TCP.socket ()
val address = bound listener
val () = say ("host", NetHostDB.toString (#1 (INetSock.fromAddr address)))
val () = say ("family", AF.toString (familyOfAddr address))
val () = truth ("round trip", sameAddr (address, INetSock.toAddr (INetSock.fromAddr address)))
val () = say ("any", NetHostDB.toString (#1 (INetSock.fromAddr (INetSock.any 513))))
val () = number ("port", #2 (INetSock.fromAddr (INetSock.any 513)))
fun tcp () : active INetSock.stream_sock = INetSock.TCP.socket' 0
val () = fails ("not listening", fn () => connect (tcp (), address))
val () = listen (listener, 5)
val () = fails ("in use", fn () => bind (tcp (), address))
val () = truth ("nobody yet", isSome (acceptNB listener))
val client = tcp ()
val () = fails ("no peer", fn () => Ctl.getPeerName client)
val () = connect (client, address)
val () = fails ("connected", fn () => connect (client, address))
val (server, peer) = accept listener
val () = truth ("peers", sameAddr (peer, Ctl.getSockName client)
                         andalso sameAddr (Ctl.getPeerName client, address))
val desc = sockDesc server
val () =
  truth ("sameDesc", sameDesc (desc, sockDesc server)
                     andalso not (sameDesc (desc, sockDesc client)))
val () = say ("idle", ready ([desc], [desc], [desc], now))
val () = say ("timeout", ready ([desc], [], [], SOME (Time.fromMilliseconds 5)))
val () = truth ("nothing yet", isSome (recvVecNB (server, 10)))
val () = number ("sent", sendVec (client, bytes "hello"))
val () = say ("input", ready ([sockDesc client, desc], [], [], NONE))
val () = number ("NREAD", Ctl.getNREAD server)
val () = say ("peek", text (recvVec' (server, 2, {peek = true, oob = false})))
val array = Word8Array.array (5, 0wx2E)
val () = number ("recvArr", recvArr (server, Word8ArraySlice.slice (array, 1, SOME 3)))
val () = say ("rest", text (valOf (recvVecNB (server, 10))))
val () = number ("sendArr", sendArr (server, Word8ArraySlice.full array))
val () = say ("back", text (recvVec (client, 10)))
val () = fails ("negative", fn () => recvVec (client, ~1))

val () = truth ("mark", Ctl.getATMARK server)
val _ = sendVec' (client, bytes "!", {don't_route = false, oob = true})
val () = say ("urgent", ready ([], [], [desc], NONE))
val asked = OS.IO.pollPri (valOf (OS.IO.pollDesc (ioDesc server)))
val () = truth ("isPri", List.exists OS.IO.isPri (OS.IO.poll ([asked], now)))
val () = truth ("mark", Ctl.getATMARK server)
val () = say ("out of band", text (recvVec' (server, 1, {peek = false, oob = true})))
val () = (shutdown (client, NO_SENDS); say ("end", text (recvVec (server, 10))))
val () = (close client; fails ("close twice", fn () => close client))
val () = fails ("closed", fn () => sendVec (client, bytes "x"))

val second = tcp ()
val _ = connectNB (second, address)
val () = say ("connectNB", ready ([], [sockDesc second], [], NONE))
val () = say ("pending", ready ([sockDesc listener], [], [], NONE))
val () = truth ("acceptNB", isSome (acceptNB listener))
val () = truth ("ERROR", Ctl.getERROR second)
fun toggle (label, get, set) =
  say (label, Bool.toString (get second) ^ " " ^ (set (second, true); Bool.toString (get second)))
val () = app toggle
  [("REUSEADDR", Ctl.getREUSEADDR, Ctl.setREUSEADDR),
   ("KEEPALIVE", Ctl.getKEEPALIVE, Ctl.setKEEPALIVE),
   ("DONTROUTE", Ctl.getDONTROUTE, Ctl.setDONTROUTE),
   ("BROADCAST", Ctl.getBROADCAST, Ctl.setBROADCAST),
   ("OOBINLINE", Ctl.getOOBINLINE, Ctl.setOOBINLINE),
   ("NODELAY", INetSock.TCP.getNODELAY, INetSock.TCP.setNODELAY)]
val () = (Ctl.setDEBUG (second, false); truth ("DEBUG", Ctl.getDEBUG second))
val () = (Ctl.setSNDBUF (second, 10000); number ("SNDBUF", Ctl.getSNDBUF second))
val () = (Ctl.setRCVBUF (second, 20000); number ("RCVBUF", Ctl.getRCVBUF second))
val () = truth ("LINGER", isSome (Ctl.getLINGER second))
val () = Ctl.setLINGER (second, SOME (Time.fromSeconds 2))
val () = say ("LINGER", Time.toString (valOf (Ctl.getLINGER second)))
val () = fails ("LINGER", fn () => Ctl.setLINGER (second, SOME (Time.fromSeconds ~1)))
val () = say ("TYPE", SOCK.toString (Ctl.getTYPE second))

val (a, b) = (INetSock.UDP.socket (), INetSock.UDP.socket' 17)
val (atA, atB) = (bound a, bound b)
val () = truth ("no datagram", isSome (recvVecFromNB (b, 10)))
val () = sendVecTo (a, atB, bytes "a long message")
val (message, sender) = recvVecFrom (b, 6)
val () = (say ("cut short", text message); truth ("sender", sameAddr (sender, atA)))
val () = truth ("sendArrToNB", sendArrToNB (b, atA, Word8ArraySlice.slice (array, 1, SOME 2)))
val () = number ("recvArrFrom", #1 (recvArrFrom (a, Word8ArraySlice.full array)))
val () = say ("array", text (Word8Array.vector array))
val () = (sendVecTo (a, atB, bytes ""); say ("empty", text (#1 (recvVecFrom (b, 6)))))
val () = fails ("too long", fn () => sendVecTo (a, atB, bytes (StringCvt.padLeft #"x" 70000 "")))
