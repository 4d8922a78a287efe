(* One that changes stays a parameter. *)
fun turns f g n = if n = 0 then 0 else f n + turns g f (n - 1)
val () = say (turns (fn k => k * k) ~ (hide 3) + turns ~ ~ 1)

(* check
prints: 7
run: 2
functions: turns
without: define
code:
fun f0 (x0: turns)
  b0(x1, x2, x3):
    If(Same)(x3, 0) -> b1, b2
  b1():
    Jump(0) -> b3
  b2():
    Call(Unknown)(x1, x3) -> b4
  b4(x4):
    x5 = Sub(x3, 1)
    Call(Known)(x0:turns, x2, x1, x5) -> b5
  b5(x6):
    x7 = Add(x4, x6)
    Jump(x7) -> b3
  b3(x8):
    Return(x8)
*)
