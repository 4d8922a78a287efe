(* Mutable sets of hashed items. *)

signature MONO_HASH_SET =
sig
  structure Key : HASH_KEY

  type item = Key.hash_key
  type set

  (* From a size hint. *)
  val mkEmpty : int -> set
  val mkSingleton : item -> set
  val mkFromList : item list -> set
  val copy : set -> set
  val toList : set -> item list
  val listItems : set -> item list

  (* These change a set. Of two sets, it is the first. *)
  val add : set * item -> unit
  val add' : item * set -> unit
  val addc : set -> item -> unit
  val addList : set * item list -> unit
  val addSet : set * set -> unit
  val subtract : set * item -> unit
  val subtract' : item * set -> unit
  val subtractc : set -> item -> unit
  val subtractList : set * item list -> unit
  val subtractSet : set * set -> unit
  val without : set * item -> unit
  val filter : (item -> bool) -> set -> unit

  (* Subtracts the item, and says whether it was there. *)
  val delete : set * item -> bool

  val member : set * item -> bool
  val isEmpty : set -> bool
  val numItems : set -> int
  val isSubset : set * set -> bool
  val disjoint : set * set -> bool

  (* These make new sets. *)
  val union : set * set -> set
  val intersection : set * set -> set
  val difference : set * set -> set
  val map : (item -> item) -> set -> set
  val mapPartial : (item -> item option) -> set -> set
  val partition : (item -> bool) -> set -> set * set

  val app : (item -> unit) -> set -> unit
  val fold : (item * 'b -> 'b) -> 'b -> set -> 'b
  val exists : (item -> bool) -> set -> bool
  val all : (item -> bool) -> set -> bool
  val find : (item -> bool) -> set -> item option
end

functor HashSetFn (Key : HASH_KEY) :> MONO_HASH_SET where type Key.hash_key = Key.hash_key =
struct
  structure Key = Key
  structure Table = HashTableFn (Key)

  type item = Key.hash_key
  type set = unit Table.hash_table

  fun mkEmpty sizeHint : set = Table.mkTable (sizeHint, Empty)
  val copy = Table.copy
  val numItems = Table.numItems
  fun isEmpty set = numItems set = 0
  fun member (set, item) = Table.inDomain set item

  fun app f set = Table.appi (fn (item, ()) => f item) set
  fun fold f init set = Table.foldi (fn (item, (), result) => f (item, result)) init set
  fun toList set = fold op :: [] set
  val listItems = toList

  fun addc set item = if member (set, item) then () else Table.insert set (item, ())
  fun add (set, item) = addc set item
  fun add' (item, set) = addc set item
  fun addList (set, items) = List.app (addc set) items
  fun addSet (set, other) = app (addc set) other

  fun delete (set, item) = isSome (Table.findAndRemove set item)
  fun subtract entry = ignore (delete entry)
  fun subtract' (item, set) = subtract (set, item)
  fun subtractc set item = subtract (set, item)
  fun subtractList (set, items) = List.app (subtractc set) items
  fun subtractSet (set, other) = subtractList (set, toList other)
  val without = subtract
  fun filter keep set = Table.filteri (fn (item, ()) => keep item) set

  fun mkFromList items = let val set = mkEmpty (length items) in addList (set, items); set end
  fun mkSingleton item = mkFromList [item]

  fun find wanted set =
    let exception Found of item
    in
      (app (fn item => if wanted item then raise Found item else ()) set; NONE)
      handle Found item => SOME item
    end

  fun exists holds set = isSome (find holds set)
  fun all holds set = not (exists (not o holds) set)

  fun isIn set item = member (set, item)
  fun isSubset (a, b) = numItems a <= numItems b andalso all (isIn b) a
  fun disjoint (a, b) = if numItems a > numItems b then disjoint (b, a) else not (exists (isIn b) a)

  fun select keep set = mkFromList (List.filter keep (toList set))
  fun union (a, b) = let val both = copy a in addSet (both, b); both end
  fun intersection (a, b) = if numItems a > numItems b then select (isIn a) b else select (isIn b) a
  fun difference (a, b) = select (not o isIn b) a

  fun map f set = mkFromList (List.map f (toList set))
  fun mapPartial f set = mkFromList (List.mapPartial f (toList set))
  fun partition f set = let val chosen = select f set in (chosen, difference (set, chosen)) end
end
