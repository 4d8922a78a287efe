(* Arrays without an end, on storage that doubles as it fills. Every cell of the storage past the
   bound holds the default. A family with one type of element ignores the type parameter. *)

functor Growing
  (type 'a elem
   type 'a cells
   val maxLen : int
   val cells : int * 'a elem -> 'a cells
   val length : 'a cells -> int
   val get : 'a cells * int -> 'a elem
   val set : 'a cells * int * 'a elem -> unit
   val copy : {src : 'a cells, dst : 'a cells, di : int} -> unit) =
struct
  datatype 'a growing = Growing of {storage : 'a cells ref, bound : int ref, default : 'a elem}

  fun array (sizeHint, default) =
    Growing {storage = ref (cells (sizeHint, default)), bound = ref ~1, default = default}

  fun default (Growing {default, ...}) = default
  fun bound (Growing {bound, ...}) = !bound

  fun sub (Growing {storage, bound, default}, i) = if i > !bound then default else get (!storage, i)

  fun growToHold (Growing {storage, default, ...}, i) =
    let
      val needed = if i < maxLen then i + 1 else raise Size
      val larger = cells (Int.max (needed, Int.min (2 * length (!storage), maxLen)), default)
    in
      copy {src = !storage, dst = larger, di = 0};
      storage := larger
    end

  fun update (array as Growing {storage, bound, ...}, i, x) =
    (if i >= length (!storage) then growToHold (array, i) else ();
     set (!storage, i, x);
     if i > !bound then bound := i else ())

  fun tabulate (count, f, default) =
    let
      val result = array (count, default)
      fun fill i = if i < count then (update (result, i, f i); fill (i + 1)) else result
    in
      fill 0
    end

  fun fromList (items, default) =
    let val result = array (List.length items, default)
    in app (fn x => update (result, bound result + 1, x)) items; result end

  fun toList array = List.tabulate (bound array + 1, fn i => sub (array, i))

  fun subArray (array, low, high) =
    if low < 0 orelse high < low - 1 then raise Size
    else tabulate (high - low + 1, fn i => sub (array, low + i), default array)

  fun truncate (array as Growing {storage, bound, default}, count) =
    if count < 0 then raise Size
    else
      while !bound >= count do (set (!storage, !bound, default); bound := !bound - 1)
end
