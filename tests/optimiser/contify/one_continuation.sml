(* A function whose calls all go on at one place becomes a join point. *)
fun choose n =
  let fun square k = k * k in (if n < 0 then square (n + 1) else square n) + 1 end
val () = say (hide choose 6)

(* check
prints: 37
functions: choose
with: Mul
without: Call
code:
fun f0 (x0: choose)
  b0(x1):
    define 
    If(Less)(x1, 0) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    x2 = Add(x1, 1)
    Jump(x2) -> b4
  b2():
    Jump() -> b5
  b5():
    Jump(x1) -> b4
  b4(x3):
    x4 = Mul(x3, x3)
    Jump(x4) -> b6
  b6(x5):
    Jump(x5) -> b7
  b7(x6):
    x7 = Add(x6, 1)
    Jump(x7) -> b8
  b8(x8):
    Return(x8)
*)
