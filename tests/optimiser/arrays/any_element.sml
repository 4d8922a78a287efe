(* Nothing here says that the elements are reals, though in this run they are. *)
fun copy items = Array.update (items, 1, Array.sub (items, 0))
val numbers = Array.fromList [3.0, 4.0]
val () = (hide copy numbers; say (round (Array.sub (numbers, 1))))

(* check
prints: 3
functions: copy
without: RealArray
code:
fun f0 (x0: copy)
  b0(x1):
    x2 = ArraySub(x1, 0)
    x3 = ArrayUpdate(x1, 1, x2)
    Jump(0) -> b1
  b1(x4):
    Return(x4)
*)
