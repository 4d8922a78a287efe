(* Both numbers come back in registers. *)
fun fibs 0 = (0, 1)
  | fibs n = let val (a, b) = fibs (n - 1) in (b, a + b) end
val () = say (#1 (fibs (hide 50)))

(* check
prints: 12586269025
allocates at most: 200
functions: fibs
with: Return(x
code:
fun f0 (x0: fibs)
  b0(x1):
    Case([Int(0)])(x1) -> b1, b2
  b1():
    Jump(c0) -> b3
  b2():
    x2 = Sub(x1, 1)
    Call(Known)(x0:fibs, x2) -> b4
  b4(x3, x4):
    x5 = Block(0)(x3, x4)
    Jump(x5) -> b5
  b5(x6):
    x7 = Field(0)(x6)
    x8 = Field(1)(x6)
    x9 = Add(x7, x8)
    x10 = Block(0)(x8, x9)
    Jump(x10) -> b3
  b3(x11):
    x12 = Field(0)(x11)
    x13 = Field(1)(x11)
    Jump(x12, x13) -> b6
  b6(x14, x15):
    Return(x14, x15)
*)
