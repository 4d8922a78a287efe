(* NetHostDB, NetProtDB and NetServDB. A small system may lack the last two tables. *)
use "support/check.sml";
structure H = NetHostDB
fun parse text =
  say (text, case H.scan Substring.getc (Substring.full text) of
               SOME (address, rest) => H.toString address ^ " [" ^ Substring.string rest ^ "]"
             | NONE => "NONE")
val () = app parse
  ["1.2.3.4", "  255.0.0.255 x", "16909060", "1.131844", "1.2.772", "0x7f.0.0.01", "010.0.0.0X10",
   "1.2.3.4.5", "1.2.3.x", "x", "", "256.1.1.1"]

val entry = valOf (H.getByName "localhost")
val () = say ("address", H.toString (H.addr entry))
val () = truth ("first", hd (H.addrs entry) = H.addr entry)
val () = truth ("family", H.addrType entry = INetSock.inetAF)
val () =
  truth ("name", List.exists (fn name => name = "localhost") (H.name entry :: H.aliases entry))
val () = say ("by address", H.toString (H.addr (valOf (H.getByAddr (H.addr entry)))))
val () =
  truth ("own name",
         List.exists (fn it => it = ("nodename", H.getHostName ())) (Posix.ProcEnv.uname ()))

fun given table (label, check) = truth (label, not (OS.FileSys.access (table, [])) orelse check ())
structure P = NetProtDB
val () = app (given "/etc/protocols")
  [("tcp", fn () => P.protocol (valOf (P.getByName "tcp")) = 6),
   ("alias", fn () => P.name (valOf (P.getByName "UDP")) = "udp"),
   ("17", fn () => P.aliases (valOf (P.getByNumber 17)) = ["UDP"]),
   ("no protocol", fn () => not (isSome (P.getByName "no such")))]
structure S = NetServDB
val () = app (given "/etc/services")
  [("ssh", fn () => S.port (valOf (S.getByName ("ssh", NONE))) = 22),
   ("over udp", fn () => S.protocol (valOf (S.getByName ("domain", SOME "udp"))) = "udp"),
   ("25", fn () => S.name (valOf (S.getByPort (25, SOME "tcp"))) = "smtp"),
   ("alias", fn () =>
      List.exists (fn it => it = "mail") (S.aliases (valOf (S.getByName ("mail", NONE))))),
   ("no service", fn () => not (isSome (S.getByName ("ssh", SOME "no such"))))]
