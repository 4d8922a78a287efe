(* Pretty-printing of plain text, to a stream or to a buffer. *)

structure TextPP :
sig
  include PP_STREAM where type token = string

  val openOutstream : {dst : TextIO.outstream, wid : int} -> stream
  val openBuffer : {dst : CharBuffer.buf, wid : int} -> stream
end =
struct
  open TextIOPP

  val openOutstream = openOut
  val openBuffer = CharBufferPP.openBuf
end
