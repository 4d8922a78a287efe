(* Slices of vectors and arrays of bytes. *)

structure Word8VectorSlice : EXTENDED_VECTOR_SLICE =
struct
  open Word8Types
  type slice = vector_slice

  structure Operations =
    VectorSlices (structure Storage = Word8Storage
                  type 'a slice = slice
                  val make = vectorSlice
                  val base = vectorRange)
  open Operations
end

structure Word8ArraySlice : EXTENDED_ARRAY_SLICE =
struct
  open Word8Types
  type slice = array_slice

  structure Operations =
    ArraySlices (structure Storage = Word8Storage
                 type 'a slice = slice
                 type 'a vector_slice = vector_slice
                 val make = arraySlice
                 val base = arrayRange
                 val vectorBase = vectorRange)
  open Operations
end
