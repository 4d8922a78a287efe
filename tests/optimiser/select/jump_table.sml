(* Dense keys make a table, in order. *)
fun dense 3 = 30 | dense 1 = 10 | dense 2 = 20 | dense _ = 0
val () = say (hide dense 2)

(* check
prints: 20
functions: dense
with: Case([Int(1), Int(2), Int(3)])
code:
fun f0 (x0: dense)
  b0(x1):
    Case([Int(1), Int(2), Int(3)])(x1) -> b1, b2, b3, b4
  b1():
    Jump(10) -> b5
  b2():
    Jump(20) -> b5
  b3():
    Jump(30) -> b5
  b4():
    Jump() -> b6
  b6():
    Jump(0) -> b5
  b5(x2):
    Return(x2)
*)
