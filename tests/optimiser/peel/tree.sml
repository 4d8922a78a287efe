(* No call is made for a leaf. *)
datatype tree = Leaf | Node of tree * int * tree
fun sum Leaf = 0
  | sum (Node (left, n, right)) = sum left + n + sum right
val () = say (sum (hide (Node (Leaf, 1, Node (Leaf, 2, Leaf)))))

(* check
prints: 3
functions: sum
with: If(Same)(x5, 0)
code:
fun f0 (x0: sum)
  b0(x1):
    If(Same)(x1, 0) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    Jump() -> b4
  b4():
    x2 = Field(0)(x1)
    x3 = Field(1)(x1)
    x4 = Field(2)(x1)
    If(Same)(x2, 0) -> b5, b6
  b5():
    Jump(0) -> b7
  b6():
    Jump() -> b8
  b8():
    x5 = Field(0)(x2)
    x6 = Field(1)(x2)
    x7 = Field(2)(x2)
    If(Same)(x5, 0) -> b9, b10
  b9():
    Jump(0) -> b11
  b10():
    Call(Known)(x0:sum, x5) -> b12
  b12(x8):
    Jump(x8) -> b11
  b11(x9):
    x10 = Add(x9, x6)
    If(Same)(x7, 0) -> b13, b14
  b13():
    Jump(0) -> b15
  b14():
    Call(Known)(x0:sum, x7) -> b16
  b16(x11):
    Jump(x11) -> b15
  b15(x12):
    x13 = Add(x10, x12)
    Jump(x13) -> b7
  b7(x14):
    x15 = Add(x14, x3)
    If(Same)(x4, 0) -> b17, b18
  b17():
    Jump(0) -> b19
  b18():
    Jump() -> b20
  b20():
    x16 = Field(0)(x4)
    x17 = Field(1)(x4)
    x18 = Field(2)(x4)
    If(Same)(x16, 0) -> b21, b22
  b21():
    Jump(0) -> b23
  b22():
    Call(Known)(x0:sum, x16) -> b24
  b24(x19):
    Jump(x19) -> b23
  b23(x20):
    x21 = Add(x20, x17)
    If(Same)(x18, 0) -> b25, b26
  b25():
    Jump(0) -> b27
  b26():
    Call(Known)(x0:sum, x18) -> b28
  b28(x22):
    Jump(x22) -> b27
  b27(x23):
    x24 = Add(x21, x23)
    Jump(x24) -> b19
  b19(x25):
    x26 = Add(x15, x25)
    Jump(x26) -> b3
  b3(x27):
    Return(x27)
*)
