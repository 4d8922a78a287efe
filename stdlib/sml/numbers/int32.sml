(* Integers of 32 bits. *)

structure Int32 = BoundedIntFn (
  type int = Prim.int32
  val precision = 32
  val least = ~0x80000000
  val greatest = 0x7FFFFFFF
)
