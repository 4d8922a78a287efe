(* Pretty-printing of plain text to a buffer. *)

structure CharBufferPP :
sig
  include PP_STREAM where type token = string

  val openBuf : {dst : CharBuffer.buf, wid : int} -> stream
end =
struct
  open TextIOPP

  fun openBuf {dst, wid} =
    openStream (PlainDevice.create
      {write = fn text => CharBuffer.addVec (dst, text), flush = ignore, styles = (), width = wid})
end
