(* Integers of 8 bits. *)

structure Int8 = BoundedIntFn (
  type int = Prim.int8
  val precision = 8
  val least = ~0x80
  val greatest = 0x7F
)
