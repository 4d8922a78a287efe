(* The operations of the slice signatures, on any storage. *)

(* `make` and `base` convert a slice from and to a range that is known to be in bounds. *)
functor Slices
  (type 'a slice
   type 'a whole
   type 'a elem
   val make : 'a whole * int * int -> 'a slice
   val base : 'a slice -> 'a whole * int * int
   val wholeLength : 'a whole -> int
   val wholeSub : 'a whole * int -> 'a elem) =
struct
  val base = base
  fun length slice = #3 (base slice)
  fun isEmpty slice = length slice = 0

  fun sub (slice, i) =
    let val (whole, start, count) = base slice
    in if i < 0 orelse i >= count then raise Subscript else wholeSub (whole, start + i) end

  fun subslice (slice, i, size) =
    let
      val (whole, start, count) = base slice
      val room = if i < 0 orelse i > count then raise Subscript else count - i
      val size = getOpt (size, room)
    in
      if size < 0 orelse size > room then raise Subscript else make (whole, start + i, size)
    end

  fun full whole = make (whole, 0, wholeLength whole)
  fun slice (whole, i, size) = subslice (full whole, i, size)

  fun splitAt (slice, i) = (subslice (slice, 0, SOME i), subslice (slice, i, NONE))

  (* What is left of a slice that loses `count` elements, or all that it has. *)
  fun kept (slice, count) = if count > length slice then 0 else length slice - count

  fun triml count =
    if count < 0 then raise Subscript
    else fn slice => subslice (slice, length slice - kept (slice, count), NONE)

  fun trimr count =
    if count < 0 then raise Subscript
    else fn slice => subslice (slice, 0, SOME (kept (slice, count)))

  fun getFront vector (slice, count) =
    if count > length slice then NONE
    else let val (front, rest) = splitAt (slice, count) in SOME (vector front, rest) end

  fun getItem slice =
    case base slice of
      (_, _, 0) => NONE
    | (whole, start, count) => SOME (wholeSub (whole, start), make (whole, start + 1, count - 1))

  structure Traversals =
    Traversals (type 'a sequence = 'a slice
                type 'a base = 'a whole
                type 'a elem = 'a elem
                val range = base
                val sub = wholeSub)
  open Traversals
end

functor VectorSlices
  (structure Storage : STORAGE
   type 'a slice
   val make : 'a Storage.vector * int * int -> 'a slice
   val base : 'a slice -> 'a Storage.vector * int * int) =
struct
  structure Slices =
    Slices (type 'a slice = 'a slice
            type 'a whole = 'a Storage.vector
            type 'a elem = 'a Storage.elem
            val make = make
            val base = base
            val wholeLength = Storage.vectorLength
            val wholeSub = Storage.vectorSub)
  open Slices

  fun vector slice = Storage.extract (base slice)
  fun getVec place = getFront vector place
  fun concat slices = Storage.concat (map vector slices)

  structure Tabulation = Tabulation (Storage)
  fun mapi f slice = Tabulation.tabulateVector (length slice, fn i => f (i, sub (slice, i)))
  fun map f slice = mapi (fn (_, x) => f x) slice
end

functor ArraySlices
  (structure Storage : STORAGE
   type 'a slice
   type 'a vector_slice
   val make : 'a Storage.array * int * int -> 'a slice
   val base : 'a slice -> 'a Storage.array * int * int
   val vectorBase : 'a vector_slice -> 'a Storage.vector * int * int) =
struct
  structure Slices =
    Slices (type 'a slice = 'a slice
            type 'a whole = 'a Storage.array
            type 'a elem = 'a Storage.elem
            val make = make
            val base = base
            val wholeLength = Storage.arrayLength
            val wholeSub = Storage.arraySub)
  open Slices

  fun vector slice = Storage.freeze (base slice)
  fun getVec place = getFront vector place

  fun update (slice, i, x) =
    let val (array, start, count) = base slice
    in
      if i < 0 orelse i >= count then raise Subscript else Storage.arrayUpdate (array, start + i, x)
    end

  fun copy {src, dst, di} =
    let val (array, start, count) = base src
    in Storage.copyArray (array, start, dst, di, count) end

  fun copyVec {src, dst, di} =
    let val (vector, start, count) = vectorBase src
    in Storage.copyVector (vector, start, dst, di, count) end

  fun modifyi f slice =
    let val (array, start, _) = base slice
    in appi (fn (i, x) => Storage.arrayUpdate (array, start + i, f (i, x))) slice end

  fun modify f slice = modifyi (fn (_, x) => f x) slice
end
