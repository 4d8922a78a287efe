(* A function argument that never changes becomes free in the recursion. *)
fun total f n = if n = 0 then 0 else f n + total f (n - 1)
val () = say (total (fn k => k * k) (hide 3) + total (fn k => k) 4)

(* check
prints: 24
run: 2
functions: total
with: define
code:
fun f0 (x0: total)
  b0(x1, x2):
    define f1
    Call(Known)(x3:total, x2) -> b1
  b1(x4):
    Return(x4)
fun f1 (x3: total)
  b2(x5):
    If(Same)(x5, 0) -> b3, b4
  b3():
    Jump(0) -> b5
  b4():
    Call(Unknown)(x1, x5) -> b6
  b6(x6):
    x7 = Sub(x5, 1)
    Call(Known)(x3:total, x7) -> b7
  b7(x8):
    x9 = Add(x6, x8)
    Jump(x9) -> b5
  b5(x10):
    Return(x10)
*)
