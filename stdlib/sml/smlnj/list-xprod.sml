(* Traversals of all the pairs from two lists. The second list varies faster. *)

signature LIST_XPROD =
sig
  val app : ('a * 'b -> unit) -> 'a list * 'b list -> unit
  val map : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val fold : ('a * 'b * 'c -> 'c) -> 'c -> 'a list * 'b list -> 'c

  (* The older forms. *)
  val appX : ('a * 'b -> 'c) -> 'a list * 'b list -> unit
  val mapX : ('a * 'b -> 'c) -> 'a list * 'b list -> 'c list
  val foldX : ('a * 'b * 'c -> 'c) -> 'a list * 'b list -> 'c -> 'c
end

structure ListXProd : LIST_XPROD =
struct
  fun fold f init (xs, ys) =
    foldl (fn (x, result) => foldl (fn (y, result) => f (x, y, result)) result ys) init xs

  fun app f lists = fold (fn (x, y, ()) => f (x, y)) () lists
  fun map f lists = rev (fold (fn (x, y, earlier) => f (x, y) :: earlier) [] lists)

  fun appX f = app (ignore o f)
  val mapX = map
  fun foldX f lists init = fold f init lists
end
