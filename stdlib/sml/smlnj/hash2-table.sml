(* Mutable hash tables in which each item has two keys, and is found by either. *)

signature MONO_HASH2_TABLE =
sig
  structure Key1 : HASH_KEY
  structure Key2 : HASH_KEY

  type 'a hash_table

  (* From a size hint, and what a lookup or a removal is to raise. *)
  val mkTable : int * exn -> 'a hash_table
  val clear : 'a hash_table -> unit
  val copy : 'a hash_table -> 'a hash_table
  val numItems : 'a hash_table -> int
  val bucketSizes : 'a hash_table -> int list * int list

  (* Removes the items that had either key. *)
  val insert : 'a hash_table -> Key1.hash_key * Key2.hash_key * 'a -> unit

  val inDomain1 : 'a hash_table -> Key1.hash_key -> bool
  val inDomain2 : 'a hash_table -> Key2.hash_key -> bool
  val find1 : 'a hash_table -> Key1.hash_key -> 'a option
  val find2 : 'a hash_table -> Key2.hash_key -> 'a option
  val lookup1 : 'a hash_table -> Key1.hash_key -> 'a
  val lookup2 : 'a hash_table -> Key2.hash_key -> 'a
  val remove1 : 'a hash_table -> Key1.hash_key -> 'a
  val remove2 : 'a hash_table -> Key2.hash_key -> 'a

  val listItems : 'a hash_table -> 'a list
  val listItemsi : 'a hash_table -> (Key1.hash_key * Key2.hash_key * 'a) list
  val app : ('a -> unit) -> 'a hash_table -> unit
  val appi : (Key1.hash_key * Key2.hash_key * 'a -> unit) -> 'a hash_table -> unit
  val map : ('a -> 'b) -> 'a hash_table -> 'b hash_table
  val mapi : (Key1.hash_key * Key2.hash_key * 'a -> 'b) -> 'a hash_table -> 'b hash_table
  val fold : ('a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
  val foldi : (Key1.hash_key * Key2.hash_key * 'a * 'b -> 'b) -> 'b -> 'a hash_table -> 'b
  val filter : ('a -> bool) -> 'a hash_table -> unit
  val filteri : (Key1.hash_key * Key2.hash_key * 'a -> bool) -> 'a hash_table -> unit
end

functor Hash2TableFn (structure Key1 : HASH_KEY structure Key2 : HASH_KEY)
  :> MONO_HASH2_TABLE where type Key1.hash_key = Key1.hash_key
                      where type Key2.hash_key = Key2.hash_key =
struct
  structure Key1 = Key1
  structure Key2 = Key2
  structure First = HashTableFn (Key1)
  structure Second = HashTableFn (Key2)

  type 'a entry = Key1.hash_key * Key2.hash_key * 'a

  (* Both tables always hold the same entries. *)
  type 'a hash_table = 'a entry First.hash_table * 'a entry Second.hash_table

  fun item (_, _, x) = x

  fun mkTable options = (First.mkTable options, Second.mkTable options)
  fun clear (first, second) = (First.clear first; Second.clear second)
  fun copy (first, second) = (First.copy first, Second.copy second)
  fun numItems (first, _) = First.numItems first
  fun bucketSizes (first, second) = (First.bucketSizes first, Second.bucketSizes second)

  fun inDomain1 (first, _) key = First.inDomain first key
  fun inDomain2 (_, second) key = Second.inDomain second key
  fun find1 (first, _) key = Option.map item (First.find first key)
  fun find2 (_, second) key = Option.map item (Second.find second key)
  fun lookup1 (first, _) key = item (First.lookup first key)
  fun lookup2 (_, second) key = item (Second.lookup second key)

  fun discard (first, second) (key1, key2, _) =
    (ignore (First.remove first key1); ignore (Second.remove second key2))

  fun remove table entry = (discard table entry; item entry)
  fun remove1 (table as (first, _)) key = remove table (First.lookup first key)
  fun remove2 (table as (_, second)) key = remove table (Second.lookup second key)

  fun insert (table as (first, second)) (entry as (key1, key2, _)) =
    (Option.app (discard table) (First.find first key1);
     Option.app (discard table) (Second.find second key2);
     First.insert first (key1, entry);
     Second.insert second (key2, entry))

  fun listItemsi (first, _) = First.listItems first
  fun listItems table = List.map item (listItemsi table)
  fun appi f (first, _) = First.app f first
  fun app f table = appi (f o item) table
  fun foldi f init (first, _) = First.fold (fn ((k1, k2, x), r) => f (k1, k2, x, r)) init first
  fun fold f init table = foldi (fn (_, _, x, result) => f (x, result)) init table

  (* The second table takes its entries from the first, so that `f` sees each only once. *)
  fun mapi f (first, second) =
    let val mapped = First.map (fn entry as (key1, key2, _) => (key1, key2, f entry)) first
    in (mapped, Second.map (fn (key1, _, _) => First.lookup mapped key1) second) end

  fun map f table = mapi (f o item) table

  fun filteri keep table =
    List.app (fn entry => if keep entry then () else discard table entry) (listItemsi table)

  fun filter keep table = filteri (keep o item) table
end
