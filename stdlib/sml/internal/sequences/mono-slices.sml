(* A monomorphic slice of anything but bytes is the polymorphic one at that type. *)

functor MonoVectorSlice (type elem) : EXTENDED_VECTOR_SLICE =
struct
  open VectorSlice
  type elem = elem
  type vector = elem vector
  type slice = elem slice
end

functor MonoArraySlice (type elem) : EXTENDED_ARRAY_SLICE =
struct
  open ArraySlice
  type elem = elem
  type vector = elem vector
  type array = elem array
  type vector_slice = elem VectorSlice.slice
  type slice = elem slice
end
