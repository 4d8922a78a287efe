(* A closure that the machine may look at is kept though nothing applies it, and so its code must
   follow the merged record too. *)
exception Holds of unit -> int
fun pairs 0 = []
  | pairs n = (n, 2 * n) :: pairs (n - 1)
fun check [] = ()
  | check (pair :: rest) = (check rest; raise Holds (fn () => #1 pair + #2 pair))
val () = check (pairs (hide 2)) handle Holds _ => say 1

(* check
prints: 1
functions: pairs
without: Block(0)
code:
fun f0 (x0: pairs)
  b0(x1):
    Case([Int(0)])(x1) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    x2 = Mul(x1, 2)
    x3 = Sub(x1, 1)
    Case([Int(0)])(x3) -> b4, b5
  b4():
    Jump(0) -> b6
  b5():
    x4 = Mul(x3, 2)
    x5 = Sub(x3, 1)
    Call(Known)(x0:pairs, x5) -> b7
  b7(x6):
    x7 = Block(1)(x3, x4, x6)
    Jump(x7) -> b6
  b6(x8):
    x9 = Block(1)(x1, x2, x8)
    Jump(x9) -> b3
  b3(x10):
    Return(x10)
*)
