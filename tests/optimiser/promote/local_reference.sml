(* A reference that never leaves its function is a variable of its loop. *)
fun triangle n =
  let val i = ref n val total = ref 0
  in while !i > 0 do (total := !total + !i; i := !i - 1); !total end
val () = say (hide triangle 10)

(* check
prints: 55
functions: triangle
without: Ref
code:
fun f0 (x0: triangle)
  b0(x1):
    Jump(x1, 0) -> b1
  b1(x2, x3):
    x4 = Copy(x2)
    If(Less)(0, x4) -> b2, b3
  b2():
    Jump() -> b4
  b4():
    x5 = Copy(x3)
    x6 = Copy(x2)
    x7 = Add(x5, x6)
    x8 = Copy(x2)
    x9 = Sub(x8, 1)
    Jump(x9, x7) -> b1
  b3():
    Jump() -> b5
  b5():
    x10 = Copy(x3)
    Jump(x10) -> b6
  b6(x11):
    Return(x11)
*)
