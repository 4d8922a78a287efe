(* The additions of 2015 to lists, options and strings, and those of 2018 to slices. The results are
   those of the proposals' sample code, except that `getVec` may take all of a slice. *)

fun ints xs = "[" ^ String.concatWithMap "," Int.toString xs ^ "]"
fun show name f = print (name ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun noisy x = (print (Int.toString x ^ " "); x)
fun countdown 0 = NONE | countdown n = SOME (noisy n, n - 1)
fun ifOdd x = if noisy x mod 2 = 1 then SOME (10 * x) else NONE
val xs = [3, 4, 5]

val () = show "unfoldl" (fn () => ints (List.unfoldl countdown 3))
val () = show "unfoldr" (fn () => ints (List.unfoldr countdown 3))
val () = show "reduce" (fn () => ints (map (List.reduce op - 100) [[], [1], [1, 2, 8]]))
val () = show "appi" (fn () => (List.appi (fn (i, x) => ignore (noisy (i * x))) xs; ""))
val () = show "mapi" (fn () => ints (List.mapi (fn (i, x) => noisy (i * x)) xs))
val () = show "mapPartiali" (fn () => ints (List.mapPartiali (fn (i, x) => ifOdd (i * x + x)) xs))
val () = show "foldli" (fn () => ints (List.foldli (fn (i, x, r) => i :: noisy x :: r) [] xs))
val () = show "foldri" (fn () => ints (List.foldri (fn (i, x, r) => i :: noisy x :: r) [] xs))
val () = show "findi" (fn () =>
  let val (i, x) = valOf (List.findi (fn (i, x) => i + noisy x > 4) xs) in ints [i, x] end)
val () = show "revMap" (fn () => ints (List.revMap noisy xs))
val () = show "revMapi" (fn () => ints (List.revMapi (noisy o op +) xs))
val () = show "revMapPartial" (fn () => ints (List.revMapPartial ifOdd xs))
val () = show "revMapPartiali" (fn () => ints (List.revMapPartiali (ifOdd o op +) xs))
val () = show "concatMap" (fn () => ints (List.concatMap (fn x => [noisy x, 0]) xs))
val () = show "concatMapi" (fn () => ints (List.concatMapi (fn (i, x) => [i, noisy x]) xs))
val () = show "foldMapl" (fn () => ints (List.foldMapl op :: noisy [0] xs))
val () = show "foldMapr" (fn () => ints (List.foldMapr op :: noisy [0] xs))
fun halves (front, back) = ints front ^ ints back
val () = app (fn i => show "splitAt" (fn () => halves (List.splitAt (xs, i)))) [~1, 0, 2, 3, 4]
val () = app (fn i => show "update" (fn () => ints (List.update (xs, i, 9)))) [~1, 0, 2, 3]
val () = app (fn i => show "sub" (fn () => ints [List.sub (xs, i)])) [~1, 2, 3]

fun onBoth name f =
  app (fn lists => show name (fn () => f lists)) [(xs, [1, 1, 2]), (xs, [1, 2])]
fun sum (i, x, y) = 100 * i + 10 * x + y
fun oddSum (i, x, y) = if (i + x + y) mod 2 = 1 then SOME (sum (i, x, y)) else NONE
fun pushed (i, x, y, r) = sum (i, x, y) :: r

val () = onBoth "appi" (fn lists => (ListPair.appi (ignore o noisy o sum) lists; ""))
val () = onBoth "appiEq" (fn lists => (ListPair.appiEq (ignore o noisy o sum) lists; ""))
val () = onBoth "mapi" (ints o ListPair.mapi sum)
val () = onBoth "mapiEq" (ints o ListPair.mapiEq sum)
val () = onBoth "mapPartial" (ints o ListPair.mapPartial (fn (x, y) => oddSum (0, x, y)))
val () = onBoth "mapPartialEq" (ints o ListPair.mapPartialEq (fn (x, y) => oddSum (0, x, y)))
val () = onBoth "mapPartiali" (ints o ListPair.mapPartiali oddSum)
val () = onBoth "mapPartialiEq" (ints o ListPair.mapPartialiEq oddSum)
val () = onBoth "foldli" (ints o ListPair.foldli pushed [])
val () = onBoth "foldliEq" (ints o ListPair.foldliEq pushed [])
val () = onBoth "foldri" (ints o ListPair.foldri pushed [])
val () = onBoth "foldriEq" (ints o ListPair.foldriEq pushed [])
val () = onBoth "find" (fn lists =>
  let val (x, y) = valOf (ListPair.find (fn (_, y) => y = 2) lists) in ints [x, y] end)
val () = onBoth "findi" (fn lists =>
  ints [sum (valOf (ListPair.findi (fn (i, _, _) => i = 2) lists))])
val () = show "unzipMap" (fn () => ints (op @ (ListPair.unzipMap (fn x => (noisy x, ~x)) xs)))
val () = show "unzipMapi" (fn () => ints (op @ (ListPair.unzipMapi (fn pair => pair) xs)))

val () = show "option" (fn () => ints [Option.fold op - 1 (SOME 5), Option.fold op - 1 NONE])
val () = show "isNone" (fn () =>
  Bool.toString (Option.isNone NONE) ^ Bool.toString (Option.isNone (SOME 1)))
val () = show "rev" (fn () => String.rev "drawer" ^ String.rev "" ^ String.implodeRev [#"a", #"b"])
val () = show "concatWithMap" (fn () => String.concatWithMap "; " (Int.toString o noisy) xs)
val () = show "vector" (fn () =>
  implode (CharVector.toList (CharVector.prepend (#"<", CharVector.append ("ab", #">")))))
val () = show "array" (fn () =>
  let val a = CharArray.fromVector "xy" in CharArray.toVector a ^ implode (CharArray.toList a) end)

val slice = VectorSlice.slice (Vector.fromList [1, 2, 3, 4, 5], 1, SOME 3)
fun items slice = ints (VectorSlice.foldr op :: [] slice)
fun onCounts name f = app (fn n => show name (fn () => f n)) [~1, 0, 2, 3, 4]

val () = onCounts "triml" (fn n => items (VectorSlice.triml n slice))
val () = onCounts "trimr" (fn n => items (VectorSlice.trimr n slice))
val () = onCounts "splitAt" (fn n =>
  let val (a, b) = VectorSlice.splitAt (slice, n) in items a ^ items b end)
val () = onCounts "getVec" (fn n =>
  case ArraySlice.getVec (ArraySlice.slice (Array.fromList [1, 2, 3, 4], 1, NONE), n) of
    SOME (front, rest) => ints (Vector.toList front) ^ ints (ArraySlice.foldr op :: [] rest)
  | NONE => "NONE")
