(* A function's tail call of itself becomes a jump. *)
fun countdown n = if n = 0 then 7 else countdown (n - 1)
val () = say (hide countdown 1000)

(* check
prints: 7
functions: countdown
without: Call
code:
fun f0 (x0: countdown)
  b0(x1):
    Jump(x1) -> b1
  b1(x2):
    If(Same)(x2, 0) -> b2, b3
  b2():
    Jump() -> b4
  b4():
    Jump(7) -> b5
  b5(x3):
    Return(x3)
  b3():
    Jump() -> b6
  b6():
    x4 = Sub(x2, 1)
    Jump(x4) -> b1
*)
