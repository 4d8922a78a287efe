(* A function takes the fields of its tuple, and its callers then build none. *)
fun paths (0, _) = 1 | paths (_, 0) = 1 | paths (a, b) = paths (a - 1, b) + paths (a, b - 1)
val () = say (paths (hide 8, 8))

(* check
prints: 12870
allocates at most: 200
functions: paths
with: b0(x1, x2):
code:
fun f0 (x0: paths)
  b0(x1, x2):
    x3 = Block(0)(x1, x2)
    x4 = Field(0)(x3)
    x5 = Field(1)(x3)
    Case([Int(0)])(x4) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Jump(1) -> b4
  b2():
    Case([Int(0)])(x5) -> b5, b6
  b5():
    Jump() -> b7
  b7():
    Jump(1) -> b4
  b6():
    Jump(x4, x5) -> b8
  b8(x6, x7):
    x8 = Sub(x6, 1)
    x9 = Block(0)(x8, x7)
    x10 = Field(0)(x9)
    x11 = Field(1)(x9)
    Call(Known)(x0:paths, x10, x11) -> b9
  b9(x12):
    x13 = Sub(x7, 1)
    x14 = Block(0)(x6, x13)
    x15 = Field(0)(x14)
    x16 = Field(1)(x14)
    Call(Known)(x0:paths, x15, x16) -> b10
  b10(x17):
    x18 = Add(x12, x17)
    Jump(x18) -> b4
  b4(x19):
    Return(x19)
*)
