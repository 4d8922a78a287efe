(* References that each call makes cost nothing. *)
fun triangle n =
  let val i = ref n val total = ref 0
  in while !i > 0 do (total := !total + !i; i := !i - 1); !total end
val sum = hide triangle
fun repeat 0 total = total | repeat n total = repeat (n - 1) (total + sum 4)
val () = say (repeat 1000 0)

(* check
prints: 10000
allocates at most: 200
functions: triangle
without: Ref
code:
fun f0 (x0: triangle)
  b0(x1):
    Jump(x1, 0) -> b1
  b1(x2, x3):
    If(Less)(0, x2) -> b2, b3
  b2():
    x4 = Add(x3, x2)
    x5 = Sub(x2, 1)
    Jump(x5, x4) -> b1
  b3():
    Jump(x3) -> b4
  b4(x6):
    Return(x6)
*)
