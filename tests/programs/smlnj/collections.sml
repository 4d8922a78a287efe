(* Hashed sets and tables with two keys, union-find, properties, heaps, graphs and trees. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun ints xs = String.concatWith " " (map Int.toString xs)
fun sorted xs = ints (ListMergeSort.sort op > xs)
fun bools bs = String.concatWith " " (map Bool.toString bs)
val seed = ref 1
fun random n = (seed := (!seed * 1103 + 12345) mod 65537; !seed div 7 mod n)

structure Key =
struct
  type hash_key = int
  type ord_key = int
  fun hashVal n = Word.fromInt (n mod 3)
  fun sameKey (a : int, b) = a = b
  val compare = Int.compare
end

structure S = HashSetFn (Key)
val set = S.mkFromList [1, 2, 3, 4, 4]
val () = show "set" (fn () => (S.add (set, 9); S.addList (set, [1, 7]); sorted (S.listItems set)))
val () = show "deleted" (fn () => bools [S.delete (set, 2), S.delete (set, 2), S.member (set, 3)])
val () = show "mapped" (fn () => sorted (S.listItems (S.map (fn n => n div 2) set)))

structure T = Hash2TableFn (structure Key1 = Key structure Key2 = Key)
val table : int T.hash_table = T.mkTable (2, Domain)
val () = app (fn n => T.insert table (n, 100 + n, n * n)) (List.tabulate (6, fn n => n))
val () = show "two keys" (fn () => ints [T.lookup1 table 3, T.lookup2 table 104, T.numItems table])
val () = show "removed" (fn () => ints [T.remove1 table 3, T.remove2 table 104, T.numItems table])
val () = show "by both" (fn () => bools [T.inDomain2 table 103, isSome (T.find1 table 4)])
val () = show "absent" (fn () => ints [T.remove2 table 103])
val () = show "mapped" (fn () => ints [T.lookup2 (T.mapi (fn (a, b, x) => a + b + x) table) 105])

val cells = Vector.tabulate (6, URef.uRef)
fun cell i = Vector.sub (cells, i)
val () = show "merged" (fn () =>
  bools [URef.link (cell 0, cell 1), URef.link (cell 1, cell 2), URef.union (cell 0, cell 2),
         URef.unify op + (cell 3, cell 4),
         URef.equal (cell 0, cell 2), URef.equal (cell 0, cell 3)])
val () = show "contents" (fn () => ints (List.tabulate (6, URef.!! o cell)))
val () = show "updated" (fn () => (URef.update (cell 4, 0); ints [URef.!! (cell 3)]))
val () = show "simple" (fn () => ints [SimpleURef.!! (SimpleURef.uRef 1)])

val (holder, other) = (PropList.newHolder (), PropList.newHolder ())
val count = PropList.newProp (fn h : PropList.holder => h, fn _ => 5)
val name = PropList.newProp (fn h : PropList.holder => h, fn _ => "none")
val flag = PropList.newFlag (fn h : PropList.holder => h)
val () = show "no properties" (fn () =>
  (#setFn flag (holder, false); bools [PropList.hasProps holder, isSome (#peekFn count holder)]))
val () = show "properties" (fn () =>
  (#setFn name (holder, "x"); #setFn count (holder, #getFn count holder + 1);
   #getFn name holder ^ #getFn name other ^ ints [#getFn count holder]))
val () = show "cleared" (fn () =>
  (#setFn flag (holder, true); #clrFn name holder; PropList.clearHolder other;
   bools [#getFn flag holder, isSome (#peekFn name holder), isSome (#peekFn count holder),
          PropList.hasProps other, PropList.sameHolder (holder, other)]))

structure Q =
  LeftPriorityQFn (type priority = int type item = int val compare = Int.compare fun priority n = n)
fun drain queue = case Q.next queue of SOME (x, rest) => x :: drain rest | NONE => []
val queue =
  Q.merge (Q.fromList (List.tabulate (15, fn _ => random 20)), Q.insert (7, Q.singleton 30))
val () = show "heap" (fn () => ints (Q.numItems queue :: drain queue))
val () = show "empty heap" (fn () => ints [#1 (Q.remove Q.empty)])

structure G = GraphSCCFn (Key)
fun component (G.SIMPLE node) = Int.toString node
  | component (G.RECURSIVE nodes) = "(" ^ sorted nodes ^ ")"
fun graph _ =
  let
    val edges = Vector.tabulate (10, fn _ => List.tabulate (random 4, fn _ => random 10))
    val found = G.topOrder' {roots = [random 10, random 10], follow = fn i => Vector.sub (edges, i)}
  in
    show "components" (fn () => String.concatWith " " (map component found))
  end
val _ = List.tabulate (12, graph)

local
  open SplayTree
  fun shape SplayNil = "."
    | shape (SplayObj {value, left, right}) =
        "(" ^ shape left ^ Int.toString value ^ shape right ^ ")"
  fun values SplayNil = []
    | values (SplayObj {value, left, right}) = values left @ value :: values right
  fun chain list =
    foldr (fn (n, t) => SplayObj {value = n, left = SplayNil, right = t}) SplayNil list
  fun seek (key, tree) = splay (fn n => Int.compare (n, key), tree)
  val tree = foldl (#2 o seek) (chain [1, 2, 3, 4, 5, 6, 7, 9]) [7, 1, 4, 6, 2, 5]
in
  val () = show "splayed" (fn () => shape (#2 (seek (3, chain [1, 2, 3]))))
  val () = show "still in order" (fn () => ints (values (join (tree, chain [10, 11]))))
  val () = show "comparisons" (fn () =>
    bools [#1 (seek (4, tree)) = EQUAL, #1 (seek (0, tree)) = GREATER, #1 (seek (10, tree)) = LESS])
end

val () = show "product" (fn () => ints (ListXProd.mapX op * ([1, 10], [2, 3, 4])))
val () = show "empty product" (fn () =>
  ints (ListXProd.foldX (fn (a, _, r) => a :: r) ([1], []) []))
val kinds = CharMap.mkCharMap {default = 0, bindings = [("abc", 1), ("c\254", 2)]}
val () = show "characters" (fn () => ints (map (CharMap.mapChr kinds) (explode "acz\254")))
val () = show "past the string" (fn () => ints [CharMap.mapStrChr kinds ("a", 1)])

val next = Rand.mkRandom 0w1
val draws = List.tabulate (4, fn _ => next ())
val () = show "drawn" (fn () =>
  ints (map (Rand.range (~5, 1000)) (Rand.random 0w0 :: draws)))
val () = show "normalised" (fn () =>
  Real.fmt (StringCvt.FIX (SOME 9)) (Rand.norm (List.last draws)))
val () = show "empty range" (fn () => ints [Rand.range (2, 1) 0w1])
