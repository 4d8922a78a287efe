(* A constant in a pattern must fit its type too. *)
fun isTop (0wx80000000 : Word31.word) = true (* error *)
  | isTop _ = false
