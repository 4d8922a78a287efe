(* Operations on whole sets, tables and heaps. Interval sets are held against their members. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun sorted xs = ints (ListMergeSort.sort op > xs)

structure Key = struct type hash_key = int val hashVal = Word.fromInt val sameKey = op = end
structure S = HashSetFn (Key)
val members = sorted o S.toList
val (a, b) = (S.mkFromList [1, 2, 3, 4], S.mkFromList [3, 4, 5])
val () = show "union" (fn () => members (S.union (a, b)))
val () = show "intersection" (fn () => members (S.intersection (a, b)))
val () = show "difference" (fn () => members (S.difference (a, b)))
val () = show "relations" (fn () =>
  bools [S.isSubset (S.mkSingleton 3, a), S.isSubset (b, a), S.disjoint (a, b),
       S.disjoint (a, S.mkEmpty 0), S.all (fn n => n < 5) a, S.exists (fn n => n > 4) a])
val () = show "found" (fn () => ints [valOf (S.find (fn n => n > 4) b)])
val () = show "parted" (fn () =>
  let val (yes, no) = S.partition (fn n => n < 2) a in members yes ^ ", " ^ members no end)
val () = show "changed" (fn () =>
  (S.addSet (a, b); S.filter (fn n => n > 1) a; S.subtractList (a, [3, 9]); members a))
val () = show "less itself" (fn () => (S.subtractSet (a, a); bools [S.isEmpty a]))

structure T = Hash2TableFn (structure Key1 = Key structure Key2 = Key)
val table : int T.hash_table = T.mkTable (0, Domain)
val () = app (T.insert table) [(1, 10, 100), (2, 20, 200), (3, 30, 300), (1, 20, 400)]
val () = show "replaced by both keys" (fn () =>
  sorted (T.listItems table) ^ " " ^ bools [T.inDomain1 table 2, T.inDomain2 table 10])
val copy = T.copy table
val () = show "filtered" (fn () =>
  (T.filter (fn x => x > 300) table; bools [T.inDomain2 table 30, T.inDomain2 copy 30]))

structure Q =
  LeftPriorityQFn (type priority = int type item = int val compare = Int.compare fun priority n = n)
fun drain queue = case Q.next queue of SOME (x, rest) => x :: drain rest | NONE => []
fun counted queue = ints (Q.numItems queue :: drain queue)
fun isEven n = n mod 2 = 0
val queue = Q.fromList [3, 8, 9, 2, 7, 8]
val () = show "deleted" (fn () => counted (Q.delete (queue, isEven)))
val () = show "picked" (fn () =>
  let val (x, rest) = valOf (Q.findAndRemove (queue, isEven)) in ints [x] ^ ", " ^ counted rest end)
val () = show "none picked" (fn () => bools [isSome (Q.findAndRemove (queue, fn n => n > 9))])
val highest = CharMap.mkCharMap {default = 0, bindings = [("\255", 1)]}
val () = show "last character" (fn () => ints [CharMap.mapChr highest #"\255"])
val () = show "product" (fn () =>
  ints (ListXProd.fold (fn (a, b, r) => a + b :: r) [] ([10, 20], [1, 2])))

structure I =
  IntervalSetFn (type point = int
                 val compare = Int.compare
                 val (minPt, maxPt) = (0, 3)
                 fun succ n = Int.min (n + 1, maxPt)
                 fun pred n = Int.max (n - 1, minPt)
                 fun isSucc (a, b) = a + 1 = b)
val points = [0, 1, 2, 3]
val subsets = foldr (fn (x, sets) => sets @ map (fn set => x :: set) sets) [[]] points
fun has xs x = List.exists (fn y => x = y) xs
fun hasGaps ((_, high) :: (later as (low, _) :: _)) = high + 1 < low andalso hasGaps later
  | hasGaps _ = true
fun agrees (operation, truth) =
  List.all (fn (xs, ys) =>
              let val set = operation (I.fromList xs, foldl I.add' I.empty ys)
              in
                I.toList set = List.filter (fn x => truth (has xs x, has ys x)) points
                andalso hasGaps (I.intervals set)
              end)
           (ListXProd.map (fn pair => pair) (subsets, subsets))
val () = show "all pairs of sets" (fn () =>
  bools (map agrees [(I.union, fn (a, b) => a orelse b), (I.intersect, fn (a, b) => a andalso b),
                   (I.difference, fn (a, b) => a andalso not b), (I.complement o #1, not o #1)]))
val holed = I.filter (fn n => n <> 1) I.universe
val () = show "folded" (fn () => ints (I.foldl op :: [] holed))
val () = show "queries" (fn () =>
  bools [I.member (holed, 1), I.member (holed, 3), I.isUniverse (I.addInt (holed, (1, 2))),
       I.isSubset (I.interval (2, 3), holed), I.all (fn n => n < 3) holed,
       I.compare (holed, I.universe) = LESS])
val () = show "backward interval" (fn () => ints (I.toList (I.interval (2, 1))))
