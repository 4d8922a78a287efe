(* Sparse keys are searched by halves. *)
fun sparse 1 = 1 | sparse 100 = 2 | sparse 10000 = 3 | sparse 1000000 = 4 | sparse _ = 0
val () = say (hide sparse 10000)

(* check
prints: 3
functions: sparse
with: If(Less)(x1, 10000)
without: Case
code:
fun f0 (x0: sparse)
  b0(x1):
    If(Less)(x1, 10000) -> b1, b2
  b1():
    If(Same)(x1, 1) -> b3, b4
  b3():
    Jump(1) -> b5
  b4():
    If(Same)(x1, 100) -> b6, b7
  b6():
    Jump(2) -> b5
  b7():
    Jump() -> b8
  b2():
    If(Same)(x1, 10000) -> b9, b10
  b9():
    Jump(3) -> b5
  b10():
    If(Same)(x1, 1000000) -> b11, b12
  b11():
    Jump(4) -> b5
  b12():
    Jump() -> b8
  b8():
    Jump(0) -> b5
  b5(x2):
    Return(x2)
*)
