(* Dynamic arrays, bit arrays, sorting, searching and statistics. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun reals xs = String.concatWith " " (map (Real.fmt (StringCvt.FIX (SOME 6))) xs)

structure D = DynamicArray
fun cells array = ints (D.bound array :: List.tabulate (7, fn i => D.sub (array, i)))
val grown = D.array (1, 9)
val () = show "new" (fn () => cells grown)
val () = show "grown" (fn () => (D.update (grown, 5, 1); D.update (grown, 2, 2); cells grown))
val () = show "far" (fn () => ints [D.sub (grown, 1000000), D.default grown])
val () = show "sub below" (fn () => ints [D.sub (grown, ~1)])
val () = show "update below" (fn () => (D.update (grown, ~1, 0); ""))
val () = show "negative size" (fn () => cells (D.array (~1, 0)))
val () = show "tabulated" (fn () => cells (D.tabulate (3, fn i => i * i, ~1)))

structure Ints = MonoArrayFn (type elem = int)
structure M = DynamicArrayFn (Ints)
val mono = M.fromList ([1, 2], 0)
val () = show "mono" (fn () =>
  (M.update (mono, 40, 3);
   ints [M.bound mono, M.sub (mono, 1), M.sub (mono, 39), M.sub (mono, 40)]))

structure B = BitArray
fun bits array = B.toString array ^ "/" ^ ints (B.length array :: B.getBits array)
val (x, y) = (B.bits (10, [0, 1, 6, 9]), B.bits (19, [1, 2, 9, 18]))
val () = show "bits" (fn () => bits x ^ ", " ^ bits y)
val () = show "and" (fn () => bits (B.andb (x, y, 20)))
val () = show "or" (fn () => bits (B.orb (x, y, 7)))
val () = show "xor" (fn () => bits (B.xorb (x, y, 19)))
val () = show "not" (fn () => bits (B.notb x))
val () = show "extended" (fn () => bits (B.extend0 (x, 13)) ^ ", " ^ bits (B.extend1 (x, 13)))
val () = show "shifted" (fn () => bits (B.lshift (x, 9)) ^ ", " ^ bits (B.rshift (x, 3)))
val () = show "equal" (fn () =>
  bools [B.eqBits (x, B.extend0 (x, 30)), B.equal (x, B.extend0 (x, 30)), B.equal (x, x),
         B.isZero x, B.isZero (B.notb (B.array (11, true)))])
val () = show "bit outside" (fn () => (B.setBit (x, 10); ""))
val () = show "changed" (fn () => (B.union x y; B.clrBit (x, 0); B.setBit (x, 3); bits x))
val () = show "complemented" (fn () => (B.complement x; bits x))
val () = show "folded" (fn () => bools (B.foldl op :: [] (B.fromList [true, true, false])))

val seed = ref 1
fun random n = (seed := (!seed * 1103 + 12345) mod 65537; !seed mod n)
fun sorts list =
  let val array = Array.fromList list
  in
    ArrayQSort.sort Int.compare array;
    ArrayQSort.sorted Int.compare array
    andalso Array.foldr op :: [] array = ListMergeSort.sort op > list
  end
val () = show "sorted" (fn () =>
  bools (map (fn f => List.all (fn n => sorts (List.tabulate (n, f))) [0, 1, 2, 3, 10, 100])
             [fn i => i, ~, fn _ => 0, fn _ => random 3, fn _ => random 1000]))
val () = show "unsorted" (fn () => bools [ArrayQSort.sorted Int.compare (Array.fromList [1, 3, 2])])

structure Sort = ArrayQSortFn (Ints)
structure Search = BSearchFn (Ints)
val odd = Ints.fromList [7, 1, 5, 3]
val () = Sort.sort Int.compare odd
fun indexOf key = case Search.bsearch Int.compare (key, odd) of SOME (i, _) => i | NONE => ~1
val () = show "searched" (fn () => ints (List.tabulate (9, indexOf)))

val points = [9.0, 1.0, 4.0, 2.0, 2.0, 30.0]
val () = show "selected" (fn () =>
  reals (List.tabulate (6, fn i => RealOrderStats.select (Array.fromList points, i))))
val () = show "medians" (fn () =>
  reals [RealOrderStats.median (Array.fromList points),
         RealOrderStats.median' (ArraySlice.slice (Array.fromList points, 1, SOME 3))])

local
  open UnivariateStats
  fun moments e = reals (map (fn f => f e) [n, mean, variance, standardDeviation, skew, kurtosis])
  val heavy = evaluate (foldl hadd (hempty ()) points)
in
  val () = show "light" (fn () => moments (evaluate (foldl ladd lempty points)))
  val () = show "heavy" (fn () =>
    moments heavy ^ " " ^ reals [median heavy, averageDeviation heavy])
end
