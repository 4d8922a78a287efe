(* A read is not moved past a call, during which it would keep the whole pair alive. *)
fun late (pair : int * string) (f : unit -> bool) = let val n = #1 pair in if f () then n else 0 end
val () = say (hide late (4, "large") (fn () => true))

(* check
prints: 4
functions: late
with: Field(0)
code:
fun f0 (x0: late)
  b0(x1, x2):
    x3 = Field(0)(x1)
    Call(Direct(f1))(0) -> b1
  b1(x4):
    If(Same)(x4, 0) -> b2, b3
  b2():
    Jump(0) -> b4
  b3():
    Jump() -> b5
  b5():
    Jump(x3) -> b4
  b4(x5):
    Return(x5)
*)
