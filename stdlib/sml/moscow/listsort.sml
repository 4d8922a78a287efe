(* Moscow ML's sorting and merging of lists. *)

structure Listsort :
sig
  (* The sort is stable, and takes linear time on a list that is in order. *)
  val sort : ('a * 'a -> order) -> 'a list -> 'a list
  val sorted : ('a * 'a -> order) -> 'a list -> bool

  (* These take sorted lists. `mergeUniq` keeps the first of each group of equal elements. *)
  val merge : ('a * 'a -> order) -> 'a list * 'a list -> 'a list
  val mergeUniq : ('a * 'a -> order) -> 'a list * 'a list -> 'a list

  (* The groups of equal elements, in increasing order. *)
  val eqclasses : ('a * 'a -> order) -> 'a list -> 'a list list
end =
struct
  fun greater compare pair = compare pair = GREATER

  fun sort compare = ListMergeSort.sort (greater compare)
  fun sorted compare = ListMergeSort.sorted (greater compare)

  (* The sort finds the two runs, and so takes linear time. *)
  fun merge compare (xs, ys) = sort compare (xs @ ys)
  fun mergeUniq compare (xs, ys) = ListMergeSort.uniqueSort compare (xs @ ys)

  fun eqclasses compare list =
    let
      fun add (x, (group as next :: _) :: later) =
            if compare (x, next) = EQUAL then (x :: group) :: later else [x] :: group :: later
        | add (x, _) = [[x]]
    in
      foldr add [] (sort compare list)
    end
end
