(* A raise that a handler of the same function is sure to catch is a jump. *)
exception Negative of int
fun magnitude n = (if n < 0 then raise Negative n else n) handle Negative k => ~k
fun total 0 sum = sum | total n sum = total (n - 1) (sum + magnitude (~n))
val () = say (total (hide 1000) (hide magnitude 0))

(* check
prints: 500500
allocates at most: 200
functions: magnitude
without: Raise
without: handle
code:
fun f0 (x0: magnitude)
  b0(x1):
    If(Less)(x1, 0) -> b1, b2
  b1():
    x2 = Block(0)(c0, x1)
    x3 = Sub(0, x1)
    Jump(x3) -> b3
  b2():
    Jump(x1) -> b3
  b3(x4):
    Return(x4)
*)
