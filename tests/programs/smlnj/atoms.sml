(* Atoms, the collections keyed by atoms or words, and keyword tables. *)
fun show label f = print (label ^ ": " ^ (f () handle e => exnName e) ^ "\n")
fun bools bs = String.concatWith " " (map Bool.toString bs)
fun ints xs = String.concatWith " " (map Int.toString xs)

val (a, b) = (Atom.atom "apple", Atom.atom "banana")
val again = Atom.atom' (Substring.extract ("pineapple", 4, NONE))
val () = show "same" (fn () =>
  bools [Atom.same (a, again), Atom.sameAtom (a, b), Atom.hash a = Atom.hash again])
val () = show "text" (fn () => Atom.toString again ^ Atom.toString (Atom.atom ""))
val () = show "order" (fn () =>
  bools [Atom.lexCompare (a, b) = LESS, Atom.compare (a, again) = EQUAL,
         Atom.compare (a, b) <> Atom.compare (b, a)])

val many = List.tabulate (300, fn i => Atom.atom (Int.toString (i mod 100)))
val () = show "set" (fn () => ints [AtomSet.numItems (AtomRedBlackSet.fromList many)])
val sizes = foldl (fn (x, m) => AtomMap.insert (m, x, size (Atom.toString x))) AtomMap.empty [a, b]
val () = show "map" (fn () => ints [AtomRedBlackMap.lookup (sizes, again)])
val table : int AtomTable.hash_table = AtomTable.mkTable (1, Domain)
val () = app (fn x => AtomTable.insert table (x, 1 + getOpt (AtomTable.find table x, 0))) many
val () = show "table" (fn () => ints [AtomTable.numItems table, AtomTable.lookup table (hd many)])
val () = show "absent" (fn () => ints [AtomTable.lookup table a])

val top = Word.notb 0w0
val () = show "words are unsigned" (fn () =>
  bools [WordRedBlackSet.listItems (WordRedBlackSet.fromList [top, 0w1]) = [0w1, top]])
val () = show "word map" (fn () =>
  WordRedBlackMap.lookup (WordRedBlackMap.singleton (top, "top"), top))
val words : string WordHashTable.hash_table = WordHashTable.mkTable (1, Domain)
val () = show "word table" (fn () =>
  (WordHashTable.insert words (top, "top"); WordHashTable.remove words top))

structure Keywords =
  KeywordFn (type token = string
             type pos = int
             fun ident (name, left, right) = "name " ^ Atom.toString name ^ " " ^ ints [left, right]
             val keywords = [("if", fn (left, right) => "IF " ^ ints [left, right])])
val () = show "keyword" (fn () => Keywords.keyword ("if", 1, 3))
val () = show "identifier" (fn () => Keywords.keyword ("iff", 1, 4))
