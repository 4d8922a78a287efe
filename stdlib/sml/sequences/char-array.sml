(* Arrays of characters. *)

structure CharArray : EXTENDED_ARRAY =
struct
  open CharTypes

  structure Operations = Arrays (CharStorage)
  open Operations
end
