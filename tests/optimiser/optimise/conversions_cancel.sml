(* Nothing is left of the large word in the middle. *)
fun widen byte = Word32.fromLarge (Word8.toLarge byte)
val () = say (Word32.toInt (hide widen 0w200))

(* check
prints: 200
functions: widen
without: Long
code:
fun f0 (x0: widen)
  b0(x1):
    x2 = And(x1, 4294967295)
    Jump(x2) -> b1
  b1(x3):
    Return(x3)
*)
