(* A reference that is only read is its contents, in any function. *)
val limit = ref (hide 9)
fun capped n = if n < !limit then n else !limit
val () = say (hide capped 20)

(* check
prints: 9
functions: capped
without: RefGet
code:
fun f0 (x0: capped)
  b0(x1):
    x2 = Copy(x3)
    If(Less)(x1, x2) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Jump(x1) -> b4
  b2():
    Jump() -> b5
  b5():
    x4 = Copy(x3)
    Jump(x4) -> b4
  b4(x5):
    Return(x5)
*)
