(* Nested `fn`s are one function, and a call in tail position continues at its return block. *)
fun sum total n = if n = 0 then total else sum (total + n) (n - 1)
val () = say (hide sum 0 10)

(* check
prints: 55
functions: sum
with: Call(Known)
without: define
code:
fun f0 (x0: sum)
  b0(x1, x2):
    If(Same)(x2, 0) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Jump(x1) -> b4
  b2():
    Jump() -> b5
  b5():
    x3 = Add(x1, x2)
    x4 = Sub(x2, 1)
    Call(Known)(x0:sum, x3, x4) -> b4
  b4(x5):
    Return(x5)
*)
