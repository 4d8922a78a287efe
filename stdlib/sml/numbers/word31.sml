(* Words of 31 bits. *)

structure Word31 = NarrowWordFn (
  type word = Prim.word31
  val wordSize = 31
  val allOnes = 0wx7FFFFFFF
)
