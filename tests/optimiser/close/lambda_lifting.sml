(* A function that is only called takes its free variables as arguments. *)
fun power (base : int) n =
  let fun times k = if k = 0 then 1 else base * times (k - 1) in 1 + times n end
val () = say (hide power 2 10)

(* check
prints: 1025
functions: power, times
with: Call(Direct
without: Closure
code:
fun f0 (x0: power)
  b0(x1, x2):
    define f1
    Call(Direct(f1))(x2, x1) -> b1
  b1(x3):
    x4 = Add(x3, 1)
    Jump(x4) -> b2
  b2(x5):
    Return(x5)
fun f1 (x6: times)
  b3(x7, x8):
    If(Same)(x7, 0) -> b4, b5
  b4():
    Jump(1) -> b6
  b5():
    x9 = Sub(x7, 1)
    If(Same)(x9, 0) -> b7, b8
  b7():
    Jump(1) -> b9
  b8():
    x10 = Sub(x9, 1)
    Call(Direct(f1))(x10, x8) -> b10
  b10(x11):
    x12 = Mul(x8, x11)
    Jump(x12) -> b9
  b9(x13):
    x14 = Mul(x8, x13)
    Jump(x14) -> b6
  b6(x15):
    Return(x15)
*)
