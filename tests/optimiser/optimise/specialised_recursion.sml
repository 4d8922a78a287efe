(* Each caller of a higher-order recursion gets a copy that knows its argument. *)
fun total f n = if n = 0 then 0 else f n + total f (n - 1)
fun squares n = total (fn k => k * k) n
fun cubes n = total (fn k => k * k * k) n
val () = say (hide squares 3 + hide cubes 2)

(* check
prints: 23
functions: total
with: Mul
without: Call(Unknown)
code:
fun f0 (x0: total)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    x2 = Mul(x1, x1)
    x3 = Mul(x2, x1)
    x4 = Sub(x1, 1)
    If(Same)(x4, 0) -> b4, b5
  b4():
    Jump(0) -> b6
  b5():
    x5 = Mul(x4, x4)
    x6 = Mul(x5, x4)
    x7 = Sub(x4, 1)
    Call(Known)(x0:total, x7) -> b7
  b7(x8):
    x9 = Add(x6, x8)
    Jump(x9) -> b6
  b6(x10):
    x11 = Add(x3, x10)
    Jump(x11) -> b3
  b3(x12):
    Return(x12)
fun f1 (x13: total)
  b8(x14):
    If(Same)(x14, 0) -> b9, b10
  b9():
    Jump(0) -> b11
  b10():
    x15 = Mul(x14, x14)
    x16 = Sub(x14, 1)
    If(Same)(x16, 0) -> b12, b13
  b12():
    Jump(0) -> b14
  b13():
    x17 = Mul(x16, x16)
    x18 = Sub(x16, 1)
    Call(Known)(x13:total, x18) -> b15
  b15(x19):
    x20 = Add(x17, x19)
    Jump(x20) -> b14
  b14(x21):
    x22 = Add(x15, x21)
    Jump(x22) -> b11
  b11(x23):
    Return(x23)
*)
