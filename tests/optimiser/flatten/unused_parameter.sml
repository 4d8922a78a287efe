(* A parameter that is never used is not passed. *)
fun depth n (_ : string) = if n = 0 then 0 else 1 + depth (n - 1) "unused"
val () = say (depth (hide 5) "unused")

(* check
prints: 5
functions: depth
with: b0(x1):
without: unused
code:
fun f0 (x0: depth)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Jump(0) -> b4
  b2():
    Jump() -> b5
  b5():
    x2 = Sub(x1, 1)
    Call(Known)(x0:depth, x2) -> b6
  b6(x3):
    x4 = Add(1, x3)
    Jump(x4) -> b4
  b4(x5):
    Return(x5)
*)
