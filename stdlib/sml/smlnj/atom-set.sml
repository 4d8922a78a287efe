(* Sets of atoms. *)

structure AtomRedBlackSet = BinarySetFn (AtomKey)
structure AtomBinarySet = AtomRedBlackSet
structure AtomSet = AtomRedBlackSet
