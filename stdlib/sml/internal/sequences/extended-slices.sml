(* The signatures of slices with one type of element, with what the Basis has added since 2004. *)

signature EXTENDED_VECTOR_SLICE =
sig
  include MONO_VECTOR_SLICE

  _added
  val triml : int -> slice -> slice
  val trimr : int -> slice -> slice
  val splitAt : slice * int -> slice * slice
  val getVec : slice * int -> (vector * slice) option
end

signature EXTENDED_ARRAY_SLICE =
sig
  include MONO_ARRAY_SLICE

  _added
  val triml : int -> slice -> slice
  val trimr : int -> slice -> slice
  val splitAt : slice * int -> slice * slice
  val getVec : slice * int -> (vector * slice) option
end
