(* Vectors of bytes. *)

structure Word8Vector : EXTENDED_VECTOR =
struct
  open Word8Types

  structure Operations = Vectors (Word8Storage)
  open Operations
end
