(* Vectors of characters: strings. *)

structure CharVector : EXTENDED_VECTOR =
struct
  open CharTypes

  structure Operations = Vectors (CharStorage)
  open Operations
end
