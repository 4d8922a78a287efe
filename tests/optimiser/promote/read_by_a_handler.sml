(* One that a handler reads stays in the heap. *)
fun progress n =
  let val stage = ref 1 in (stage := 2; 10 div n) handle Div => !stage end
val () = say (hide progress 0)

(* check
prints: 2
functions: progress
with: RefNew
code:
fun f0 (x0: progress)
  b0(x1):
    x2 = RefNew(1)
    Jump() -> b1
  b1() handle b2:
    x3 = RefSet(x2, 2)
    x4 = Div(10, x1)
    Jump(x4) -> b3
  b2(x5):
    Catch(x5, Div) -> b4, b5
  b4():
    Jump() -> b6
  b6():
    x6 = RefGet(x2)
    Jump(x6) -> b3
  b3(x7):
    Return(x7)
  b5():
    Reraise(x5)
*)
