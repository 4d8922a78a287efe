(* Pretty-printing of plain text to a stream. *)

structure TextIOPP :
sig
  include PP_STREAM where type token = string

  val openOut : {dst : TextIO.outstream, wid : int} -> stream
end =
struct
  structure PP = PPStreamFn (structure Token = StringToken structure Device = SimpleTextIODev)
  open PP

  fun openOut options = openStream (SimpleTextIODev.openDev options)
end
