(* Constants are folded, but not a sum that overflows. *)
fun folded n = if n then 6 * 7 - 2 else 4611686018427387903 + 1
val () = say (hide folded true)

(* check
prints: 40
functions: folded
with: Jump(40)
with: Add(1, 4611686018427387903)
without: Mul
code:
fun f0 (x0: folded)
  b0(x1):
    Case([Int(1), Int(0)])(x1) -> b1, b2
  b1():
    Jump(40) -> b3
  b2():
    x2 = Add(1, 4611686018427387903)
    Jump(x2) -> b3
  b3(x3):
    Return(x3)
*)
