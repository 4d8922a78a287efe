(* An element is never boxed. Reals as small as these are otherwise objects. *)
fun halve (numbers, i) = Array.update (numbers, i, Array.sub (numbers, i) * 0.5)
val numbers = Array.array (1, 1E~30)
val () = app (fn i => hide halve (numbers, i)) (hide [0, 0, 0])
val () = say (round (Array.sub (numbers, 0) * 8E30))

(* check
prints: 1
functions: halve
with: RealArraySub
with: RealArrayUpdate
code:
fun f0 (x0: halve, tupled)
  b0(x1, x2):
    x3 = RealArraySub(x1, x2)
    x4 = Box(x3)
    x5 = Unbox(x4)
    x6 = RealMul(x5, 0.5)
    x7 = Box(x6)
    x8 = Unbox(x7)
    x9 = RealArrayUpdate(x1, x2, x8)
    Jump(0) -> b1
  b1(x10):
    Return(x10)
*)
