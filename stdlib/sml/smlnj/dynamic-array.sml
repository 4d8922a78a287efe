(* Arrays that grow as they are written. An element that was never written is the default. *)

signature DYNAMIC_ARRAY =
sig
  type 'a array

  (* The last argument of each is the default. The integer of `array` is only a hint of the size. *)
  val array : int * 'a -> 'a array
  val fromList : 'a list * 'a -> 'a array
  val fromVector : 'a vector * 'a -> 'a array
  val tabulate : int * (int -> 'a) * 'a -> 'a array

  (* A copy of the elements between two indices, which are both included. *)
  val subArray : 'a array * int * int -> 'a array

  val default : 'a array -> 'a
  val sub : 'a array * int -> 'a
  val update : 'a array * int * 'a -> unit

  (* The highest index that has been written, or ~1. *)
  val bound : 'a array -> int

  (* Forgets the elements from an index on. *)
  val truncate : 'a array * int -> unit

  (* These cover the elements up to the bound. *)
  val toList : 'a array -> 'a list
  val toVector : 'a array -> 'a vector
  val vector : 'a array -> 'a vector
  val appi : (int * 'a -> unit) -> 'a array -> unit
  val app : ('a -> unit) -> 'a array -> unit
  val modifyi : (int * 'a -> 'a) -> 'a array -> unit
  val modify : ('a -> 'a) -> 'a array -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a array -> 'b
  val findi : (int * 'a -> bool) -> 'a array -> (int * 'a) option
  val find : ('a -> bool) -> 'a array -> 'a option
  val exists : ('a -> bool) -> 'a array -> bool
  val all : ('a -> bool) -> 'a array -> bool
  val collate : ('a * 'a -> order) -> 'a array * 'a array -> order
end

structure DynamicArray :> DYNAMIC_ARRAY =
struct
  structure Growing =
    Growing (type 'a elem = 'a
             type 'a cells = 'a array
             val maxLen = Array.maxLen
             val cells = Array.array
             val length = Array.length
             val get = Array.sub
             val set = Array.update
             val copy = Array.copy)
  open Growing

  type 'a array = 'a growing

  structure Traversals =
    Traversals (type 'a sequence = 'a array
                type 'a base = 'a array
                type 'a elem = 'a
                fun range array = (array, 0, bound array + 1)
                val sub = sub)
  open Traversals

  fun fromVector (v, default) = tabulate (Vector.length v, fn i => Vector.sub (v, i), default)
  fun toVector array = Vector.tabulate (bound array + 1, fn i => sub (array, i))
  val vector = toVector

  fun modifyi f array = appi (fn (i, x) => update (array, i, f (i, x))) array
  fun modify f array = modifyi (fn (_, x) => f x) array
end
