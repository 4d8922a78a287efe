(* A loop carries its real bare. Reals as small as these are otherwise objects. *)
fun sum n =
  let fun loop i total = if i = 0 then total else loop (i - 1) (total + 1E~30)
  in loop n 0.0 end
val () = say (round (hide sum 1000 * 1E30))

(* check
prints: 1000
allocates at most: 200
functions: sum
with: Box
code:
fun f0 (x0: sum)
  b0(x1):
    Jump(x1, boxed 0.0) -> b1
  b1(x2, x3):
    x4 = Unbox(x3)
    Jump(x2, x4) -> b2
  b2(x5, x6):
    x7 = Box(x6)
    If(Same)(x5, 0) -> b3, b4
  b3():
    Jump() -> b5
  b5():
    Jump(x7) -> b6
  b6(x8):
    Jump(x8) -> b7
  b7(x9):
    Return(x9)
  b4():
    Jump() -> b8
  b8():
    x10 = Sub(x5, 1)
    x11 = Unbox(x7)
    x12 = Unbox(boxed 1e-30)
    x13 = RealAdd(x11, x12)
    x14 = Box(x13)
    x15 = Unbox(x14)
    Jump(x10, x15) -> b2
*)
