(* Sets of words. *)

structure WordRedBlackSet = BinarySetFn (WordKey)
