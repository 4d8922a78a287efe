(* Each branch that builds an option goes straight to its rule. *)
fun half n = case (if n mod 2 = 0 then SOME (n div 2) else NONE) of SOME k => k | NONE => 0
fun total 0 sum = sum | total n sum = total (n - 1) (sum + half n)
val () = say (total (hide 1000) (hide half 1))

(* check
prints: 125250
allocates at most: 200
functions: half
without: Case
code:
fun f0 (x0: half)
  b0(x1):
    x2 = And(x1, 1)
    If(Same)(x2, 0) -> b1, b2
  b1():
    x3 = ShiftRightSigned(x1, 1)
    x4 = Block(1)(x3)
    Jump(x3) -> b3
  b2():
    Jump(0) -> b3
  b3(x5):
    Return(x5)
*)
