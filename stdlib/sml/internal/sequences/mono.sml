(* A monomorphic vector or array of anything but bytes is the polymorphic one at that type. *)

functor MonoVector (type elem) : EXTENDED_VECTOR =
struct
  open Vector
  type elem = elem
  type vector = elem vector
end

functor MonoArray (type elem) : EXTENDED_ARRAY =
struct
  open Array
  type elem = elem
  type vector = elem vector
  type array = elem array
end
