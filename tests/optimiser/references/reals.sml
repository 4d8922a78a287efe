(* Reals as small as these are objects in a reference, and bare in an array. *)
val cells = map ref (hide [1E~30, 3E~30])
fun halve [] = 0
  | halve (cell :: rest) = (cell := !cell * 0.5; 1 + halve rest)
val () = say (halve cells + halve cells + round (!(hd cells) * 4E30))

(* check
prints: 5
functions: halve
with: ArraySub
without: RefGet
code:
fun f0 (x0: halve)
  b0(x1):
    Case([Int(0), Tag(1)])(x1) -> b1, b2
  b1():
    Jump(0) -> b3
  b2(x2, x3):
    x4 = ArraySub(x2, 0)
    x5 = Unbox(x4)
    x6 = RealMul(x5, 0.5)
    x7 = Box(x6)
    x8 = ArrayUpdate(x2, 0, x7)
    Call(Known)(x0:halve, x3) -> b4
  b4(x9):
    x10 = Add(x9, 1)
    Jump(x10) -> b3
  b3(x11):
    Return(x11)
*)
