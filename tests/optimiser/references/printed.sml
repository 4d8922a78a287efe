(* The machine reads a reference that is printed, so it stays one. *)
val cells = map ref (hide [1.0, 3.0])
fun halve [] = 0
  | halve (cell :: rest) = (cell := !cell * 0.5; 1 + halve rest)
val _ = halve cells + halve cells
val () = print (Debug.show cells)

(* check
prints: [ref 0.25, ref 0.75]
functions: halve
with: RefGet
code:
fun f0 (x0: halve)
  b0(x1):
    Case([Int(0), Tag(1)])(x1) -> b1, b2
  b1():
    Jump(0) -> b3
  b2(x2, x3):
    x4 = RefGet(x2)
    x5 = Unbox(x4)
    x6 = RealMul(x5, 0.5)
    x7 = Box(x6)
    x8 = RefSet(x2, x7)
    Call(Known)(x0:halve, x3) -> b4
  b4(x9):
    x10 = Add(x9, 1)
    Jump(x10) -> b3
  b3(x11):
    Return(x11)
*)
