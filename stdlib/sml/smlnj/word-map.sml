(* Maps on words. *)

structure WordRedBlackMap = BinaryMapFn (WordKey)
