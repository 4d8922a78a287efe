(* An unknown function is given the fields of its tuple. *)
fun apply (f : int * int -> int) n = f (n, n)
val (apply, add) = (hide apply, hide (fn (a, b) => a + b))
fun repeat 0 total = total | repeat n total = repeat (n - 1) (total + apply add n)
val () = say (repeat 1000 0)

(* check
prints: 1001000
allocates at most: 200
functions: apply
with: Call(UnknownTupled)
code:
fun f0 (x0: apply)
  b0(x1, x2):
    x3 = Block(0)(x2, x2)
    Call(UnknownTupled)(x1, x2, x2) -> b1
  b1(x4):
    Return(x4)
*)
