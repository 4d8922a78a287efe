(* Optional values, and partial functions that return them. *)

signature OPTION =
sig
  datatype 'a option = NONE | SOME of 'a
  exception Option

  val getOpt : 'a option * 'a -> 'a
  val isSome : 'a option -> bool
  val valOf : 'a option -> 'a
  val filter : ('a -> bool) -> 'a -> 'a option
  val join : 'a option option -> 'a option
  val app : ('a -> unit) -> 'a option -> unit
  val map : ('a -> 'b) -> 'a option -> 'b option
  val mapPartial : ('a -> 'b option) -> 'a option -> 'b option
  val compose : ('a -> 'b) * ('c -> 'a option) -> 'c -> 'b option
  val composePartial : ('a -> 'b option) * ('c -> 'a option) -> 'c -> 'b option
end

structure Option :
sig
  include OPTION

  _added
  val isNone : 'a option -> bool
  val fold : ('a * 'b -> 'b) -> 'b -> 'a option -> 'b
end =
struct
  datatype option = datatype option
  exception Option = Option

  val getOpt = getOpt
  val isSome = isSome
  val valOf = valOf

  fun filter keep x = if keep x then SOME x else NONE

  fun join NONE = NONE
    | join (SOME inner) = inner

  fun app _ NONE = ()
    | app f (SOME x) = f x

  fun map _ NONE = NONE
    | map f (SOME x) = SOME (f x)

  fun mapPartial _ NONE = NONE
    | mapPartial f (SOME x) = f x

  fun compose (f, g) x = map f (g x)
  fun composePartial (f, g) x = mapPartial f (g x)

  fun isNone option = not (isSome option)

  fun fold _ init NONE = init
    | fold f init (SOME x) = f (x, init)
end
