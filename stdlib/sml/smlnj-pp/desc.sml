(* Layouts as values, which are written to a pretty-printing stream later. *)

signature PP_DESC =
sig
  structure PPS : PP_STREAM

  type pp_desc

  val hBox : pp_desc list -> pp_desc
  val vBox : PPS.indent * pp_desc list -> pp_desc
  val hvBox : PPS.indent * pp_desc list -> pp_desc
  val hovBox : PPS.indent * pp_desc list -> pp_desc
  val box : PPS.indent * pp_desc list -> pp_desc

  val token : PPS.token -> pp_desc
  val string : string -> pp_desc
  val style : PPS.style * pp_desc list -> pp_desc

  val break : {nsp : int, offset : int} -> pp_desc
  val space : int -> pp_desc
  val cut : pp_desc
  val newline : pp_desc
  val nbSpace : int -> pp_desc
  val control : (PPS.device -> unit) -> pp_desc

  val description : PPS.stream * pp_desc -> unit
end

functor PPDescFn (S : PP_STREAM) : PP_DESC =
struct
  structure PPS = S

  datatype pp_desc = Desc of S.stream -> unit

  fun description (stream, Desc write) = write stream

  fun enclosed (start, parts, finish) =
    Desc (fn stream =>
      (start stream : unit; app (fn part => description (stream, part)) parts; finish stream))

  fun boxed openBox (indent, parts) = enclosed (fn s => openBox s indent, parts, S.closeBox)
  fun command write argument = Desc (fn stream => write stream argument)

  fun hBox parts = enclosed (S.openHBox, parts, S.closeBox)
  fun vBox contents = boxed S.openVBox contents
  fun hvBox contents = boxed S.openHVBox contents
  fun hovBox contents = boxed S.openHOVBox contents
  fun box contents = boxed S.openBox contents

  fun token t = command S.token t
  fun string text = command S.string text
  fun style (style, parts) = enclosed (fn s => S.pushStyle (s, style), parts, S.popStyle)

  fun break sizes = command S.break sizes
  fun space count = command S.space count
  val cut = Desc S.cut
  val newline = Desc S.newline
  fun nbSpace count = command S.nbSpace count
  fun control action = command S.control action
end
