(* The machine compares this list with a constant, so its layout stays. *)
fun pairs 0 = []
  | pairs n = (n, 2 * n) :: pairs (n - 1)
fun total [] = 0
  | total ((a, b) :: rest) = a + b + total rest
val all = pairs (hide 1)
val () = say (if all = [(1, 2)] then total all else 0)

(* check
prints: 3
functions: pairs
with: Block(0)
code:
fun f0 (x0: pairs)
  b0(x1):
    Case([Int(0)])(x1) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    x2 = Mul(x1, 2)
    x3 = Block(0)(x1, x2)
    x4 = Sub(x1, 1)
    Case([Int(0)])(x4) -> b4, b5
  b4():
    Jump(0) -> b6
  b5():
    x5 = Mul(x4, 2)
    x6 = Block(0)(x4, x5)
    x7 = Sub(x4, 1)
    Call(Known)(x0:pairs, x7) -> b7
  b7(x8):
    x9 = Block(1)(x6, x8)
    Jump(x9) -> b6
  b6(x10):
    x11 = Block(1)(x3, x10)
    Jump(x11) -> b3
  b3(x12):
    Return(x12)
*)
