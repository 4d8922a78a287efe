(* Calls under different handlers have different continuations. *)
fun ratio n =
  let fun divide k = 100 div k in if n < 0 then divide (n + 1) else divide n handle Div => 0 end
val () = say (hide ratio 0)

(* check
prints: 0
functions: ratio
with: Call(Known)
without: = Div
code:
fun f0 (x0: ratio)
  b0(x1):
    define f1
    If(Less)(x1, 0) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    x2 = Add(x1, 1)
    Call(Known)(x3:divide, x2) -> b4
  b2():
    Jump() -> b5
  b5():
    Jump() -> b6
  b6() handle b7:
    Call(Known)(x3:divide, x1) -> b8
  b8(x4) handle b7:
    Jump(x4) -> b4
  b7(x5):
    Catch(x5, Div) -> b9, b10
  b9():
    Jump() -> b11
  b11():
    Jump(0) -> b4
  b4(x6):
    Return(x6)
  b10():
    Reraise(x5)
*)
