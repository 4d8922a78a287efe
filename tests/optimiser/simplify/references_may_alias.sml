(* A read is answered by the write before it, unless another write comes between. *)
fun writes (a : int ref) b = (a := 1; b := !a + 1; !a)
val cell = ref 0
val () = say (hide writes cell cell)

(* check
prints: 2
functions: writes
with: RefSet(x2, 2)
with: RefGet
code:
fun f0 (x0: writes)
  b0(x1, x2):
    x3 = RefSet(x1, 1)
    x4 = RefSet(x2, 2)
    x5 = RefGet(x1)
    Jump(x5) -> b1
  b1(x6):
    Return(x6)
*)
