(* Moving `step` in would give the loop two entries. *)
fun run n =
  let fun step k = k * 3 + 1
      fun loop k = if k > 20 then k else loop (step k)
  in if n < 1 then loop (step 0) else loop n end
val () = say (hide run 0)

(* check
prints: 40
functions: run
with: Call(Known)
without: Mul
code:
fun f0 (x0: run)
  b0(x1):
    define f1
    define 
    If(Less)(x1, 1) -> b1, b2
  b1():
    Jump() -> b3
  b3():
    Call(Known)(x2:step, 0) -> b4
  b4(x3):
    Jump(x3) -> b5
  b2():
    Jump() -> b6
  b6():
    Jump(x1) -> b5
  b5(x4):
    Jump(x4) -> b7
  b7(x5):
    If(Less)(20, x5) -> b8, b9
  b8():
    Jump() -> b10
  b10():
    Jump(x5) -> b11
  b11(x6):
    Jump(x6) -> b12
  b12(x7):
    Return(x7)
  b9():
    Jump() -> b13
  b13():
    Call(Known)(x2:step, x5) -> b14
  b14(x8):
    Jump(x8) -> b7
*)
