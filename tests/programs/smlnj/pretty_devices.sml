(* The limits of pretty-printing devices, their styles, and their other destinations. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun contents path = let val file = TextIO.openIn path in TextIO.inputAll file end
fun written write =
  let val file = TextIO.openOut "out"
  in write file : unit; TextIO.closeOut file; String.toString (contents "out") end

structure Device = SimpleTextIODev
structure P = PPStreamFn (structure Token = StringToken structure Device = Device)
fun nest _ 0 = ()
  | nest s depth =
      (P.openVBox s (P.Abs 2); P.token s "x"; P.cut s; nest s (depth - 1); P.closeBox s)
fun limited limit write =
  written (fn file =>
    let
      val device = Device.openDev {dst = file, wid = 4}
      val stream = (limit device : unit; P.openStream device)
    in
      write stream : unit;
      P.closeStream stream
    end)
fun nested stream = nest stream 3
fun paragraph s = (P.openHOVBox s (P.Abs 0); P.string s "abc"; P.space s 1; P.string s "def")

val () = show "no limits" (fn () => limited ignore nested ^ "|")
val () = show "indentation" (fn () =>
  limited (fn d => Device.setMaxIndent (d, SOME 3)) nested ^ "|")
val () = show "depth" (fn () => limited (fn d => Device.setMaxDepth (d, SOME 1)) nested)
val () = show "ellipses" (fn () =>
  limited (fn d => (Device.setMaxDepth (d, SOME 0); Device.setEllipses (d, "#"))) nested)
val () = show "left open" (fn () => limited ignore paragraph)
val () = show "endless line" (fn () => limited (fn d => Device.setLineWidth (d, NONE)) paragraph)
val () = show "control" (fn () =>
  limited ignore (fn s => (paragraph s; P.control s (fn d => Device.char (d, #"!")))))
val () = show "no box" (fn () => limited ignore P.closeBox)
val () = show "closed" (fn () => limited ignore (fn s => (P.closeStream s; P.string s "x")))

val buffer = CharBuffer.new 0
val () =
  let val s = CharBufferPP.openBuf {dst = buffer, wid = 9}
  in CharBufferPP.string s "one"; CharBufferPP.closeStream s end
val () =
  let val s = TextPP.openBuffer {dst = buffer, wid = 9}
  in TextPP.nbSpace s 1; TextPP.string s "two"; TextPP.closeStream s end
val () = show "buffered" (fn () => CharBuffer.contents buffer)

structure A = ANSITermPP
fun styled mode =
  written (fn file =>
    let val s = A.openOut {dst = file, wid = 9}
    in
      ANSITermDev.styleMode (A.getDevice s, mode);
      A.pushStyle (s, [ANSITerm.BF]);
      A.token s (A.Tok.token ([ANSITerm.FG ANSITerm.Red], "a"));
      A.string s "b";
      A.popStyle s;
      A.popStyle s;
      A.closeStream s
    end)
val () = show "not a terminal" (fn () => styled NONE)
val () = show "styled" (fn () => styled (SOME true))

structure Logged = PPDebugFn (P)
fun logged file =
  let val s = Logged.openStream (Device.openDev {dst = TextIO.openOut "other", wid = 9})
  in Logged.debugStrm := file; Logged.openHBox s; Logged.string s "x" end
val () = show "logged" (fn () =>
  bools (map (fn name => String.isSubstring name (written logged)) ["openHBox", "string", "cut"]))
