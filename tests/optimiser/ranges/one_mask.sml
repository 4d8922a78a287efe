(* A chain of operations on short words needs one mask, at its end. *)
fun scramble (a : Word8.word, b) = (a + b) * b - a
val () = say (Word8.toInt (hide scramble (0w200, 0w100)))

(* check
prints: 104
functions: scramble
with: WordMul
code:
fun f0 (x0: scramble, tupled)
  b0(x1, x2):
    x3 = WordAdd(x1, x2)
    x4 = And(x3, 255)
    x5 = WordMul(x3, x2)
    x6 = And(x5, 255)
    x7 = WordSub(x5, x1)
    x8 = And(x7, 255)
    Jump(x8) -> b1
  b1(x9):
    Return(x9)
*)
