(* A top-level variable that a function mentions is a global, and the function a constant. *)
val offset = hide 5
fun shift n = n + offset
val () = say (hide shift 1)

(* check
prints: 6
functions: shift
with: GetGlobal
without: Capture
code:
fun f0 (x0: shift)
  b0(x1):
    x2 = GetGlobal(g0)()
    x3 = Add(x1, x2)
    Jump(x3) -> b1
  b1(x4):
    Return(x4)
*)
