(* Moscow ML's finite sets, each of which is given the order of its items. *)

structure Binaryset :>
sig
  type 'item set

  (* Raised by `retrieve` and `delete`. *)
  exception NotFound

  val empty : ('item * 'item -> order) -> 'item set
  val singleton : ('item * 'item -> order) -> 'item -> 'item set
  val add : 'item set * 'item -> 'item set
  val addList : 'item set * 'item list -> 'item set
  val delete : 'item set * 'item -> 'item set

  (* These give the set's own item, which may differ from the one that equals it in the order. *)
  val retrieve : 'item set * 'item -> 'item
  val peek : 'item set * 'item -> 'item option

  val member : 'item set * 'item -> bool
  val isEmpty : 'item set -> bool
  val numItems : 'item set -> int

  (* The two sets must have the same order. *)
  val equal : 'item set * 'item set -> bool
  val isSubset : 'item set * 'item set -> bool
  val union : 'item set * 'item set -> 'item set
  val intersection : 'item set * 'item set -> 'item set
  val difference : 'item set * 'item set -> 'item set

  val listItems : 'item set -> 'item list
  val app : ('item -> unit) -> 'item set -> unit
  val revapp : ('item -> unit) -> 'item set -> unit
  val foldl : ('item * 'b -> 'b) -> 'b -> 'item set -> 'b
  val foldr : ('item * 'b -> 'b) -> 'b -> 'item set -> 'b
  val find : ('item -> bool) -> 'item set -> 'item option
end =
struct
  open OrderedTree

  type 'item set = ('item, unit) ordered

  exception NotFound

  fun itemOf (SOME (item, ())) = SOME item
    | itemOf NONE = NONE

  fun peek place = itemOf (entry place)
  fun retrieve place = case peek place of SOME item => item | NONE => raise NotFound
  fun member place = isSome (entry place)
  fun isEmpty set = numItems set = 0

  fun foldl f init set = OrderedTree.foldl (fn (item, (), result) => f (item, result)) init set
  fun foldr f init set = OrderedTree.foldr (fn (item, (), result) => f (item, result)) init set
  fun listItems set = foldr op :: [] set
  fun app f set = foldl (fn (item, ()) => f item) () set
  fun revapp f set = foldr (fn (item, ()) => f item) () set
  fun find wanted (set : 'item set) = itemOf (findi (fn (item, ()) => wanted item) (#tree set))

  val empty = create
  fun add (set, item) = insert (set, item, ())
  fun addTo (item, set) = add (set, item)
  fun addList (set, items) = List.foldl addTo set items
  fun singleton compare item = add (empty compare, item)
  fun delete place = if member place then OrderedTree.delete place else raise NotFound

  fun isSubset (a, b) = not (isSome (find (fn item => not (member (b, item))) a))
  fun equal (a, b) = numItems a = numItems b andalso isSubset (a, b)

  (* Each of these goes through the smaller set. *)
  fun isSmaller (a, b) = numItems a < numItems b
  fun filter keep set = change (filteri (fn (item, ()) => keep item)) set

  fun union (a, b) = if isSmaller (a, b) then foldl addTo b a else foldl addTo a b

  fun intersection (a, b) =
    if isSmaller (b, a) then intersection (b, a) else filter (fn item => member (b, item)) a

  fun difference (a, b) =
    if isSmaller (a, b) then filter (fn item => not (member (b, item))) a
    else foldl (fn (item, rest) => OrderedTree.delete (rest, item)) a b
end
