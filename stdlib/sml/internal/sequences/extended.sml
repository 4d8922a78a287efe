(* The signatures of sequences with one type of element, with what the Basis has added since 2004.
   The standard signatures lack it, since programs have structures of their own that match those. *)

signature EXTENDED_VECTOR =
sig
  include MONO_VECTOR

  _added
  val toList : vector -> elem list
  val append : vector * elem -> vector
  val prepend : elem * vector -> vector
end

signature EXTENDED_ARRAY =
sig
  include MONO_ARRAY

  _added
  val toList : array -> elem list
  val toVector : array -> vector
  val fromVector : vector -> array
end
