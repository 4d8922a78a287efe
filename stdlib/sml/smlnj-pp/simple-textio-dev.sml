(* A pretty-printing device that writes plain text to a stream. *)

structure SimpleTextIODev :
sig
  include PP_DEVICE

  val openDev : {dst : TextIO.outstream, wid : int} -> device
end = PlainDevice
