(* Functions that are declared together are split by what they mention. *)
fun outer (n : int) =
  let fun double k = k + k and quadruple k = double (double k) in quadruple n end
val () = say (hide outer 3)

(* check
prints: 12
functions: outer
with: define f1
without: define f1, f2
code:
fun f0 (x0: outer)
  b0(x1):
    define f1
    define f2
    Call(Known)(x2:quadruple, x1) -> b1
  b1(x3):
    Return(x3)
*)
