(* Moscow ML's finite maps, each of which is given the order of its keys. *)

structure Binarymap :>
sig
  type ('key, 'a) dict

  (* Raised by `find` and `remove`. *)
  exception NotFound

  val mkDict : ('key * 'key -> order) -> ('key, 'a) dict
  val insert : ('key, 'a) dict * 'key * 'a -> ('key, 'a) dict
  val find : ('key, 'a) dict * 'key -> 'a
  val peek : ('key, 'a) dict * 'key -> 'a option
  val remove : ('key, 'a) dict * 'key -> ('key, 'a) dict * 'a
  val numItems : ('key, 'a) dict -> int

  val listItems : ('key, 'a) dict -> ('key * 'a) list
  val app : ('key * 'a -> unit) -> ('key, 'a) dict -> unit
  val revapp : ('key * 'a -> unit) -> ('key, 'a) dict -> unit
  val foldl : ('key * 'a * 'b -> 'b) -> 'b -> ('key, 'a) dict -> 'b
  val foldr : ('key * 'a * 'b -> 'b) -> 'b -> ('key, 'a) dict -> 'b
  val map : ('key * 'a -> 'b) -> ('key, 'a) dict -> ('key, 'b) dict
  val transform : ('a -> 'b) -> ('key, 'a) dict -> ('key, 'b) dict
end =
struct
  open OrderedTree

  type ('key, 'a) dict = ('key, 'a) ordered

  exception NotFound

  val mkDict = create

  fun peek place = case entry place of SOME (_, value) => SOME value | NONE => NONE
  fun find place = case entry place of SOME (_, value) => value | NONE => raise NotFound
  fun remove place = let val value = find place in (delete place, value) end

  fun listItems dict = foldr (fn (key, value, later) => (key, value) :: later) [] dict
  fun app f dict = foldl (fn (key, value, ()) => f (key, value)) () dict
  fun revapp f dict = foldr (fn (key, value, ()) => f (key, value)) () dict
  fun map f dict = change (mapi f) dict
  fun transform f dict = map (fn (_, value) => f value) dict
end
