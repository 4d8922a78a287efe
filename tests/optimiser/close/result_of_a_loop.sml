(* A top-level value is a global even if a loop has bound it, so `scale` needs no closure. *)
fun sum (0, total) = total
  | sum (n, total) = sum (n - 1, total + n)
val factor = sum (hide 4, 0)
fun scale n = n * factor
val () = say (hide scale 2)

(* check
prints: 20
functions: scale
with: GetGlobal
code:
fun f0 (x0: scale)
  b0(x1):
    x2 = GetGlobal(g0)()
    x3 = Mul(x1, x2)
    Jump(x3) -> b1
  b1(x4):
    Return(x4)
*)
