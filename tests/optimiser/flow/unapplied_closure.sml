(* Nothing applies what `second` holds, so only one closure is made at each turn. *)
val (first, second) = (ref (fn x : int => x), ref (fn x : int => x))
fun aim n = (first := (fn x => x + n); second := (fn x => x * n))
val () = List.app (hide aim) (hide [1, 2, 3])
val () = say (!first 1)

(* check
prints: 4
functions: aim
without: Mul
code:
fun f0 (x0: aim)
  b0(x1):
    define f1
    x2 = RefSet(x3, x4:fn)
    x5 = RefSet(x6, 0)
    Jump(0) -> b1
  b1(x7):
    Return(x7)
*)
