(* So does one that lives across a call that may return twice. *)
open SMLofNJ.Cont
val saved : unit cont option ref = ref NONE
fun count mark = let val turns = ref 0 in mark (); turns := !turns + 1; !turns end
val turns = hide count (fn () => callcc (fn k => saved := SOME k))
val () = if turns < 3 then throw (valOf (!saved)) () else say turns

(* check
prints: 3
functions: count
with: RefNew
code:
fun f0 (x0: count)
  b0(x1):
    x2 = RefNew(0)
    Call(Unknown)(x1, 0) -> b1
  b1(x3):
    x4 = RefGet(x2)
    x5 = Add(x4, 1)
    x6 = RefSet(x2, x5)
    x7 = RefGet(x2)
    Jump(x7) -> b2
  b2(x8):
    Return(x8)
*)
