(* A constructor holds the fields of its argument itself. *)
datatype shape = Point | Box of int * int
fun square side = Box (side, side)
val () = say (case hide square 7 of Box (a, b) => a * b | Point => 0)

(* check
prints: 49
functions: square
with: Block(1)
without: Block(0)
code:
fun f0 (x0: square)
  b0(x1):
    x2 = Block(1)(x1, x1)
    Jump(x2) -> b1
  b1(x3):
    Return(x3)
*)
