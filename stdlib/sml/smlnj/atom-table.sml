(* Hash tables on atoms. *)

structure AtomTable = HashTableFn (AtomKey)
