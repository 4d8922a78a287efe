(* Only closures of one function are ever in the list, so that is called without a test. *)
fun adders 0 = []
  | adders n = (fn x => x + n) :: adders (n - 1)
fun total [] = 0
  | total (add :: rest) = add (total rest)
val () = say (total (adders (hide 4)))

(* check
prints: 10
functions: total
without: Unknown
code:
fun f0 (x0: total)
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
    Call(Direct(f0))(x5) -> b9
  b9(x6):
    Call(Direct(f1))(x6, x4) -> b10
  b10(x7):
    Jump(x7) -> b7
  b7(x8):
    Call(Direct(f1))(x8, x2) -> b3
  b3(x9):
    Return(x9)
*)
