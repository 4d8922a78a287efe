(* Hash tables on words. *)

structure WordHashTable = HashTableFn (WordKey)
