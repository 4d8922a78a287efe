(* A result is computed once, and division by a power of two is a shift. *)
fun twice (n : int) = n * n div 8 + n * n mod 8
val () = say (hide twice 5)

(* check
prints: 4
functions: twice
with: ShiftRightSigned
without: Div
without: Mod
code:
fun f0 (x0: twice)
  b0(x1):
    x2 = Mul(x1, x1)
    x3 = ShiftRightSigned(x2, 3)
    x4 = And(x2, 7)
    x5 = Add(x3, x4)
    Jump(x5) -> b1
  b1(x6):
    Return(x6)
*)
