(* One call is shared and one is dropped. *)
fun twice x = (ignore (Math.cos x); Math.exp x + Math.exp x)
val () = say (round (hide twice 0.0))

(* check
prints: 2
functions: twice
with: RealHost
code:
fun f0 (x0: twice)
  b0(x1):
    x2 = Unbox(x1)
    x3 = RealHost(real_exp)(x2, 0.0)
    x4 = RealAdd(x3, x3)
    x5 = Box(x4)
    Jump(x5) -> b1
  b1(x6):
    Return(x6)
*)
