(* The bounds of dynamic arrays, sequences of bits, and buffers. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)

structure D = DynamicArray
val array = D.fromVector (Vector.fromList [1, 2, 3], 0)
val () = show "part" (fn () => ints (D.toList (D.subArray (array, 1, 4))))
val () = show "empty part" (fn () => ints [D.bound (D.subArray (array, 1, 0))])
val () = show "backward part" (fn () => ints [D.bound (D.subArray (array, 2, 0))])
val () = show "modified" (fn () => (D.modifyi op + array; ints (D.foldl op :: [] array)))
val () = show "searched" (fn () =>
  bools [D.exists (fn n => n = 0) array, D.findi (fn (_, n) => n > 1) array = SOME (1, 3),
       D.collate Int.compare (array, D.fromList ([1, 3], 9)) = GREATER])
val () = show "truncated" (fn () =>
  (D.truncate (array, 1); ints (Vector.toList (D.toVector array))))
val () = show "regrown" (fn () => (D.update (array, 3, 7); ints (D.toList array)))
val () = show "too far" (fn () => (D.update (array, valOf Int.maxInt, 0); ""))

structure B = BitArray
structure V = BitVector
fun bits array = ints (B.length array :: B.getBits array)
val hex = valOf (B.fromString "1aF")
val () = show "from text" (fn () => bits hex ^ " " ^ B.toString hex)
val () = show "not hexadecimal" (fn () => bools [isSome (B.fromString "1g")])
val () = show "index outside" (fn () => bits (B.bits (3, [3])))
val () = show "negative length" (fn () => bits (B.andb (hex, hex, ~1)))
val () = show "up" (fn () => bits (B.<< (B.bits (2, [1]), 0w8)))
val () = show "down" (fn () => bits (B.>> (hex, 0w6)) ^ ", " ^ bits (B.>> (hex, Word.notb 0w0)))
val () = show "identity" (fn () => bools [hex = hex, hex = B.extend0 (hex, 0)])
val target = B.array (14, true)
val () = show "copied" (fn () => (B.copy {src = hex, dst = target, di = 1}; B.toString target))
val () = show "copied outside" (fn () => (B.copy {src = hex, dst = target, di = 3}; ""))
val () = show "intersected" (fn () => (B.intersection target (B.bits (4, [0, 3])); bits target))
val vector = B.vector hex
val () = show "updated" (fn () =>
  V.toString (V.update (vector, 11, true)) ^ " " ^ V.toString vector)
val () = show "joined" (fn () => V.toString (V.concat [V.fromString "2", V.map not vector]))
val () = show "from a vector" (fn () =>
  (B.copyVec {src = vector, dst = target, di = 0}; B.toString target))
val () = show "bad vector" (fn () => V.toString (V.fromString "x"))

structure C = CharBuffer
val buffer = C.new 1
val letters = CharArray.fromList (explode "xyz")
val () = C.add1 (buffer, #"a")
val () = C.addVec (buffer, "bcd")
val () = C.addSlice (buffer, Substring.extract ("def", 1, NONE))
val () = C.addArr (buffer, letters)
val () = C.addArrSlice (buffer, CharArraySlice.slice (letters, 2, NONE))
val () = show "buffer" (fn () => C.contents buffer ^ " " ^ ints [C.length buffer])
val () = show "reserved" (fn () => (C.reserve (buffer, 100); str (C.sub (buffer, 9))))
val () = show "past the end" (fn () => str (C.sub (buffer, 10)))
val () = show "too long to copy" (fn () => (C.copy {src = buffer, dst = letters, di = 0}; ""))
val () = show "cleared" (fn () =>
  (C.clear buffer; C.add1 (buffer, #"q"); C.copy {src = buffer, dst = letters, di = 1};
   CharArray.vector letters))
val () = show "reset" (fn () => (C.reset buffer; ints [C.length buffer]))
val () = show "negative capacity" (fn () => C.contents (C.new ~1))
val bytes = Word8Buffer.new 0
val () = show "bytes" (fn () =>
  (Word8Buffer.add1 (bytes, 0w65); Byte.bytesToString (Word8Buffer.contents bytes)))

val () = show "no median" (fn () => Real.toString (RealOrderStats.median (Array.fromList [])))
val () = show "primes" (fn () => ints (map PrimeSizes.pick [~1, 11, 12, 120]))
