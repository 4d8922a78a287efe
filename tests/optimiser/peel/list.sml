(* One call on each path: a test before it would save only the last. *)
fun sum [] = 0
  | sum (n :: rest) = n + sum rest
val () = say (sum (hide [1, 2, 3]))

(* check
prints: 6
functions: sum
code:
fun f0 (x0: sum)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    Jump() -> b4
  b4():
    x2 = Field(0)(x1)
    x3 = Field(1)(x1)
    If(Same)(x3, 0) -> b5, b6
  b5():
    Jump(0) -> b7
  b6():
    Jump() -> b8
  b8():
    x4 = Field(0)(x3)
    x5 = Field(1)(x3)
    Call(Known)(x0:sum, x5) -> b9
  b9(x6):
    x7 = Add(x4, x6)
    Jump(x7) -> b7
  b7(x8):
    x9 = Add(x2, x8)
    Jump(x9) -> b3
  b3(x10):
    Return(x10)
*)
