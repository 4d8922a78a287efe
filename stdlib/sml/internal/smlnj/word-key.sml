(* Words as the keys of the ready-made collections. *)

structure WordKey =
struct
  type ord_key = word
  type hash_key = word

  fun compare (a : word, b) = if a < b then LESS else if a > b then GREATER else EQUAL
  fun hashVal (key : word) = key
  fun sameKey (a : word, b) = a = b
end
