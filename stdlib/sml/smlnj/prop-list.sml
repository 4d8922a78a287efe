(* Property lists, by which values of any types are attached to an object after it is defined. *)

signature PROP_LIST =
sig
  type holder

  val newHolder : unit -> holder
  val hasProps : holder -> bool
  val clearHolder : holder -> unit
  val sameHolder : holder * holder -> bool

  (* From how to get an object's holder, and the value that `getFn` sets if there is none. *)
  val newProp :
    ('a -> holder) * ('a -> 'b)
    -> {peekFn : 'a -> 'b option, getFn : 'a -> 'b, setFn : 'a * 'b -> unit, clrFn : 'a -> unit}

  (* A flag that is false takes no room in the holder. *)
  val newFlag : ('a -> holder) -> {getFn : 'a -> bool, setFn : 'a * bool -> unit}
end

structure PropList :> PROP_LIST =
struct
  (* Each property wraps its values in an exception of its own. *)
  type holder = exn list ref

  fun newHolder () : holder = ref []
  fun hasProps (holder : holder) = not (null (!holder))
  fun clearHolder (holder : holder) = holder := []
  fun sameHolder (a : holder, b) = a = b

  fun newProp (holderOf : 'a -> holder, initial : 'a -> 'b) =
    let
      exception Property of 'b

      fun search [] = NONE
        | search (Property value :: _) = SOME value
        | search (_ :: others) = search others

      fun without [] = []
        | without (Property _ :: others) = others
        | without (other :: others) = other :: without others

      fun change (object, f) = let val holder = holderOf object in holder := f (!holder) end

      fun peek object = search (!(holderOf object))
      fun clear object = change (object, without)
      fun set (object, value) = change (object, fn all => Property value :: without all)

      fun get object =
        case peek object of
          SOME value => value
        | NONE => let val value = initial object in set (object, value); value end
    in
      {peekFn = peek, getFn = get, setFn = set, clrFn = clear}
    end

  fun newFlag holderOf =
    let val {peekFn, setFn, clrFn, ...} = newProp (holderOf, ignore)
    in
      {getFn = isSome o peekFn,
       setFn = fn (object, true) => setFn (object, ()) | (object, false) => clrFn object}
    end
end
