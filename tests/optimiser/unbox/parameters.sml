(* A recursive function takes and gives its word bare. Such large words are otherwise objects. *)
fun mix (0, seed : Word64.word) = seed + 0w1
  | mix (n, seed) = mix (n - 1, seed * 0w3) - seed
val () = say (Word64.toInt (Word64.>> (mix (hide 100, 0wxF000000000000000) + 0w0, 0w60)))

(* check
prints: 7
allocates at most: 200
functions: mix
with: BoxWord64
code:
fun f0 (x0: mix)
  b0(x1, x2):
    x3 = BoxWord64(x2)
    Case([Int(0)])(x1) -> b1, b2
  b1():
    x4 = UnboxWord64(x3)
    x5 = LongAdd(x4, 1L)
    x6 = BoxWord64(x5)
    x7 = UnboxWord64(x6)
    Jump(x7) -> b3
  b2():
    x8 = Sub(x1, 1)
    x9 = UnboxWord64(x3)
    x10 = LongMul(x9, 3L)
    x11 = BoxWord64(x10)
    x12 = UnboxWord64(x11)
    Call(Known)(x0:mix, x8, x12) -> b4
  b4(x13):
    x14 = BoxWord64(x13)
    Jump(x14) -> b5
  b5(x15):
    x16 = UnboxWord64(x15)
    x17 = LongSub(x16, x9)
    x18 = BoxWord64(x17)
    x19 = UnboxWord64(x18)
    Jump(x19) -> b3
  b3(x20):
    x21 = BoxWord64(x20)
    x22 = UnboxWord64(x21)
    Jump(x22) -> b6
  b6(x23):
    Return(x23)
*)
