(* A stream and the writer taken from it have one file. Once either has closed it, neither may touch
   the file that is opened next. *)
structure S = TextIO.StreamIO

fun attempt action =
  print ((action (); "done\n") handle IO.ClosedStream => "closed\n" | IO.Io _ => "Io\n")

fun takenApart name =
  let
    val stream = TextIO.getOutstream (TextIO.openOut name)
    val (TextPrimIO.WR writer, _) = S.getWriter stream
  in
    (stream, writer)
  end

val (stream, writer) = takenApart "a"
val () = #close writer ()
val next = TextIO.openOut "b"
val () = S.closeOut stream
val () = attempt (fn () => (TextIO.output (next, "text"); TextIO.closeOut next))

val (stream, writer) = takenApart "c"
val () = S.closeOut stream
val next = TextIO.openOut "d"
val () = attempt (fn () => ignore (valOf (#writeVec writer) (CharVectorSlice.full "stray")))
val () = TextIO.closeOut next
val () = print (Position.toString (OS.FileSys.fileSize "d") ^ "\n")
