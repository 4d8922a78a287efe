(* A length is read before the loop. The sum may overflow, so it stays inside. *)
fun pad (text : string) n =
  let fun loop i = if i >= size text + n then i else loop (i + 1) in loop 0 end
val () = say (hide pad "four" 3)

(* check
prints: 7
functions: pad
with: b0(x1, x2):
with: x3 = BytesLength(x1)
code:
fun f0 (x0: pad)
  b0(x1, x2):
    x3 = BytesLength(x1)
    Jump(0) -> b1
  b1(x4):
    x5 = Add(x3, x2)
    If(Less)(x4, x5) -> b2, b3
  b2():
    x6 = Add(x4, 1)
    Jump(x6) -> b1
  b3():
    Jump(x4) -> b4
  b4(x7):
    Return(x7)
*)
