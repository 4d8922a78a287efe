(* A closure holds only what its body uses. *)
fun adder (n : int) =
  let val twice = n + n fun add k = k + twice in SOME add end
val () = say (valOf (hide adder ~1) 5)

(* check
prints: 3
functions: adder, add
with: Closure(f1)(x2)
with: Capture(0)
code:
fun f0 (x0: adder)
  b0(x1):
    x2 = Add(x1, x1)
    x3 = Closure(f1)(x2)
    define f1
    x4 = Block(1)(x3)
    Jump(x4) -> b1
  b1(x5):
    Return(x5)
fun f1 (x6: add)
  b2(x7, x8):
    x9 = Capture(0)(x8)
    x10 = Add(x7, x9)
    Jump(x10) -> b3
  b3(x11):
    Return(x11)
*)
