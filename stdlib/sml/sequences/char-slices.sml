(* Slices of vectors and arrays of characters. *)

structure CharVectorSlice : EXTENDED_VECTOR_SLICE =
struct
  open CharTypes
  type slice = vector_slice

  structure Operations =
    VectorSlices (structure Storage = CharStorage
                  type 'a slice = slice
                  val make = vectorSlice
                  val base = vectorRange)
  open Operations
end

structure CharArraySlice : EXTENDED_ARRAY_SLICE =
struct
  open CharTypes
  type slice = array_slice

  structure Operations =
    ArraySlices (structure Storage = CharStorage
                 type 'a slice = slice
                 type 'a vector_slice = vector_slice
                 val make = arraySlice
                 val base = arrayRange
                 val vectorBase = vectorRange)
  open Operations
end
