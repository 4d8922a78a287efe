(* Arrays of bytes. *)

structure Word8Array : EXTENDED_ARRAY =
struct
  open Word8Types

  structure Operations = Arrays (Word8Storage)
  open Operations
end
