(* A match tests each part once. *)
fun both (true, true) = 2 | both (false, false) = 0 | both _ = 1
val () = say (hide both (true, false))

(* check
prints: 1
functions: both
with: Case
code:
fun f0 (x0: both)
  b0(x1):
    x2 = Field(0)(x1)
    x3 = Field(1)(x1)
    Case([Int(1), Int(0)])(x2) -> b1, b2
  b1():
    Case([Int(1), Int(0)])(x3) -> b3, b4
  b3():
    Jump() -> b5
  b5():
    Jump(2) -> b6
  b4():
    Jump() -> b7
  b2():
    Case([Int(0), Int(1)])(x3) -> b8, b9
  b8():
    Jump() -> b10
  b10():
    Jump(0) -> b6
  b9():
    Jump() -> b7
  b7():
    Jump(1) -> b6
  b6(x4):
    Return(x4)
*)
