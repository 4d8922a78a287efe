(* Integers of 16 bits. *)

structure Int16 = BoundedIntFn (
  type int = Prim.int16
  val precision = 16
  val least = ~0x8000
  val greatest = 0x7FFF
)
