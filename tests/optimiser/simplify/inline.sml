(* A small function is inlined at each call. *)
fun square (n : int) = n * n
fun fourth n = square (square n)
val () = say (hide fourth 3 + hide square 2)

(* check
prints: 85
functions: fourth
without: Call
code:
fun f0 (x0: fourth)
  b0(x1):
    x2 = Mul(x1, x1)
    x3 = Mul(x2, x2)
    Jump(x3) -> b1
  b1(x4):
    Return(x4)
*)
