(* Moscow ML's sorting, maps and sets. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun byTens (a, b) = Int.compare (a div 10, b div 10)

val () = show "stable" (fn () => ints (Listsort.sort byTens [31, 12, 30, 11, 25]))
val () = show "sorted" (fn () => bools (map (Listsort.sorted byTens) [[], [12, 11], [20, 10]]))
val () = show "merged" (fn () => ints (Listsort.merge Int.compare ([1, 3, 3], [2, 3, 4])))
val () = show "merged once" (fn () => ints (Listsort.mergeUniq Int.compare ([1, 3, 3], [2, 3, 4])))
val () = show "classes" (fn () =>
  String.concatWith ", " (map ints (Listsort.eqclasses byTens [31, 12, 30, 11, 25])))

structure M = Binarymap
val scattered = List.tabulate (101, fn i => i * 37 mod 101)
val squares = foldl (fn (n, m) => M.insert (m, n, n * n)) (M.mkDict Int.compare) scattered
val few = foldl (fn (n, m) => if n < 4 then m else #1 (M.remove (m, n))) squares scattered
val () = show "found" (fn () =>
  ints [M.find (squares, 12), M.numItems squares, M.numItems (M.insert (few, 1, 0))])
val () = show "absent" (fn () => ints [M.find (few, 12)])
val () = show "not removed" (fn () => ints [#2 (M.remove (few, 12))])
val () = show "peeked" (fn () => bools [M.peek (few, 3) = SOME 9, M.peek (few, 4) = NONE])
val () = show "mapped" (fn () => ints (map #2 (M.listItems (M.transform ~ (M.map op + few)))))
val () = show "backwards" (fn () =>
  let val seen = ref [] in M.revapp (fn (k, _) => seen := k :: !seen) few; ints (!seen) end)

structure S = Binaryset
fun set items = S.addList (S.empty byTens, items)
val items = ints o S.listItems
val (a, b) = (set [40, 10, 30, 20], set [50, 30])
val () = show "retrieved" (fn () => ints [S.retrieve (a, 35), valOf (S.find (fn n => n > 10) a)])
val () = show "not retrieved" (fn () => ints [S.retrieve (a, 55)])
val () = show "deleted" (fn () => items (S.delete (a, 21)))
val () = show "not deleted" (fn () => items (S.delete (b, 21)))
val () = show "unions" (fn () => items (S.union (a, b)) ^ ", " ^ items (S.union (b, a)))
val () = show "intersections" (fn () =>
  items (S.intersection (a, b)) ^ ", " ^ items (S.intersection (b, a)))
val () = show "differences" (fn () =>
  items (S.difference (a, b)) ^ ", " ^ items (S.difference (b, a)))
val () = show "relations" (fn () =>
  bools [S.equal (b, set [31, 51]), S.isSubset (b, a), S.isSubset (S.singleton byTens 10, a),
       S.isEmpty (set [])])
