(* Maps on atoms. *)

structure AtomRedBlackMap = BinaryMapFn (AtomKey)
structure AtomBinaryMap = AtomRedBlackMap
structure AtomMap = AtomRedBlackMap
