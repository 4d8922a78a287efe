(* A small recursion is inlined in itself once. *)
fun triangle n = if n = 0 then 0 else n + triangle (n - 1)
val () = say (hide triangle 10)

(* check
prints: 55
functions: triangle
with: = Sub(x2, 1)
code:
fun f0 (x0: triangle)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    x2 = Sub(x1, 1)
    If(Same)(x2, 0) -> b4, b5
  b4():
    Jump(0) -> b6
  b5():
    x3 = Sub(x2, 1)
    Call(Known)(x0:triangle, x3) -> b7
  b7(x4):
    x5 = Add(x2, x4)
    Jump(x5) -> b6
  b6(x6):
    x7 = Add(x1, x6)
    Jump(x7) -> b3
  b3(x8):
    Return(x8)
*)
