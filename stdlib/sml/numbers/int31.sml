(* Integers of 31 bits. *)

structure Int31 = BoundedIntFn (
  type int = Prim.int31
  val precision = 31
  val least = ~0x40000000
  val greatest = 0x3FFFFFFF
)
