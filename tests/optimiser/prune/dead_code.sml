(* An unused tuple and an unused function go. An unused sum stays, since it may overflow. *)
fun first (n : int) =
  let val pair = (n, n) val next = n + 1 fun unused () = pair in n end
val () = say (hide first 3)

(* check
prints: 3
functions: first
with: Add
without: Block
without: define
code:
fun f0 (x0: first)
  b0(x1):
    x2 = Add(x1, 1)
    Jump(x1) -> b1
  b1(x3):
    Return(x3)
*)
