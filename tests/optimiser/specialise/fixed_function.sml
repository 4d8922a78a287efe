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
    If(Same)(x2, 0) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Jump(0) -> b4
  b2():
    Jump() -> b5
  b5():
    Call(Unknown)(x1, x2) -> b6
  b6(x3):
    x4 = Sub(x2, 1)
    Call(Known)(x0:total, x1, x4) -> b7
  b7(x5):
    x6 = Add(x3, x5)
    Jump(x6) -> b4
  b4(x7):
    Return(x7)
*)
