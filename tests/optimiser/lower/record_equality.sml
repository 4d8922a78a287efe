(* Each field is compared as its type allows, and no tuple is built. *)
fun same (n : int) (text : string) = (n, text) = (1, "a")
val () = say (if hide same 1 "a" then 1 else 0)

(* check
prints: 1
functions: same
with: StringEqual
without: If(Equal)
code:
fun f0 (x0: same)
  b0(x1, x2):
    x3 = Block(0)(x1, x2)
    x4 = Field(0)(c0)
    If(Same)(x1, x4) -> b1, b2
  b1():
    x5 = Field(1)(c0)
    If(StringEqual)(x2, x5) -> b3, b4
  b3():
    Jump() -> b5
  b5():
    Jump(1) -> b6
  b4():
    Jump() -> b7
  b2():
    Jump() -> b7
  b7():
    Jump(0) -> b6
  b6(x6):
    Return(x6)
*)
