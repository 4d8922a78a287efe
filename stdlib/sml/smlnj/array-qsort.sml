(* Sorting of arrays in place, by quicksort. It is not stable. *)

signature ARRAY_SORT =
sig
  val sort : ('a * 'a -> order) -> 'a array -> unit
  val sorted : ('a * 'a -> order) -> 'a array -> bool
end

structure ArrayQSort : ARRAY_SORT = Quicksort (open Array type 'a elem = 'a)
