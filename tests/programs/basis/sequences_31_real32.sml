(* The sequences of Int31, Word31 and Real32, and how their elements are shown. *)
fun say text = print (text ^ "\n")

val ints = Int31Array.tabulate (4, fn i => Int31.fromInt i - 1)
val () = Int31ArraySlice.modify (fn n => n * 1000) (Int31ArraySlice.slice (ints, 2, NONE))
val () = say (Int31.toString (Int31Vector.foldl op + 0 (Int31Array.vector ints)))
val () = say (Debug.show (Int31VectorSlice.sub (Int31VectorSlice.full (Int31Array.vector ints), 0)))

val words = Word31Array.array (3, 0wx7FFFFFFF)
val part = Word31ArraySlice.vector (Word31ArraySlice.slice (words, 1, NONE))
val () = say (Debug.show (Word31VectorSlice.foldl op + 0w0 (Word31VectorSlice.full part)))
val () = say (Int.toString (Word31Vector.length part))

val reals = Real32Array.fromList [16777216.0, 1.0, 1.0]
val () = say (Real32.toString (Real32ArraySlice.foldl op + 0.0 (Real32ArraySlice.full reals)))
val whole = Real32VectorSlice.full (Real32Array.vector reals)
val () = say (Real32.toString (Real32VectorSlice.foldr op + 0.0 whole))
val grid = Real32Array2.fromList [[0.5, 1.5], [2.5, ~3.25]]
val () = say (Debug.show (Real32Vector.foldr op :: [] (Real32Array2.column (grid, 1))))

fun hex bytes =
  Word8Vector.foldr (fn (b, s) => StringCvt.padLeft #"0" 2 (Word8.toString b) ^ s) "" bytes
val bytes = Word8Array.array (9, 0w0)
val () = PackReal32Big.update (bytes, 0, ~2.5)
val () = PackReal32Little.update (bytes, 1, 0.1)
val () = say (hex (Word8Array.vector bytes))
val () = say (Real32.toString (PackReal32Big.fromBytes (Word8Array.vector bytes)))
val () = say (Real32.fmt StringCvt.EXACT (PackReal32Little.subArr (bytes, 1)))
val () = PackReal32Big.update (bytes, 2, 1.0) handle Subscript => say "Subscript"
