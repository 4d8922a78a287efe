(* The tail call of a closure must stay one, so the result stays a tuple. *)
fun count (0, _) = (1, 2)
  | count (1, again) = again 0
  | count (n, again) = let val (a, b) = count (n - 1, again) in (b, a + b) end
fun last n = count (n, hide last)
val () = say (#1 (count (hide 4, hide last)))

(* check
prints: 5
functions: count
with: Call(Unknown)
code:
fun f0 (x0: count)
  b0(x1):
    Case([Int(0), Int(1)])(x1) -> b1, b2, b3
  b1():
    Jump(c0) -> b4
  b2():
    Call(Unknown)(x2, 0) -> b4
  b3():
    x3 = Sub(x1, 1)
    Call(Known)(x0:count, x3) -> b5
  b5(x4):
    x5 = Field(0)(x4)
    x6 = Field(1)(x4)
    x7 = Add(x5, x6)
    x8 = Block(0)(x6, x7)
    Jump(x8) -> b4
  b4(x9):
    Return(x9)
fun f1 (x10: count)
  b6(x11):
    Case([Int(0), Int(1)])(x11) -> b7, b8, b9
  b7():
    Jump(c0) -> b10
  b8():
    Call(Unknown)(x12, 0) -> b10
  b9():
    x13 = Sub(x11, 1)
    Call(Known)(x10:count, x13) -> b11
  b11(x14):
    x15 = Field(0)(x14)
    x16 = Field(1)(x14)
    x17 = Add(x15, x16)
    x18 = Block(0)(x16, x17)
    Jump(x18) -> b10
  b10(x19):
    Return(x19)
*)
