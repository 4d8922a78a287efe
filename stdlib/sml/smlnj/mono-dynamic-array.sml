(* Arrays of one type of element that grow as they are written; see DYNAMIC_ARRAY. *)

signature MONO_DYNAMIC_ARRAY =
sig
  type elem
  type array

  val array : int * elem -> array
  val fromList : elem list * elem -> array
  val tabulate : int * (int -> elem) * elem -> array
  val subArray : array * int * int -> array
  val toList : array -> elem list

  val default : array -> elem
  val sub : array * int -> elem
  val update : array * int * elem -> unit
  val bound : array -> int
  val truncate : array * int -> unit
end

functor DynamicArrayFn (A : MONO_ARRAY) : MONO_DYNAMIC_ARRAY =
struct
  structure Growing =
    Growing (type 'a elem = A.elem
             type 'a cells = A.array
             val maxLen = A.maxLen
             val cells = A.array
             val length = A.length
             val get = A.sub
             val set = A.update
             val copy = A.copy)
  open Growing

  type elem = A.elem
  type array = unit growing
end
