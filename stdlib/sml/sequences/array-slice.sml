(* Parts of arrays, taken without copying. *)

signature ARRAY_SLICE =
sig
  type 'a slice

  val length : 'a slice -> int
  val sub : 'a slice * int -> 'a
  val full : 'a array -> 'a slice
  val slice : 'a array * int * int option -> 'a slice
  val subslice : 'a slice * int * int option -> 'a slice
  val base : 'a slice -> 'a array * int * int
  val vector : 'a slice -> 'a vector
  val isEmpty : 'a slice -> bool
  val getItem : 'a slice -> ('a * 'a slice) option
  val update : 'a slice * int * 'a -> unit
  val copy : {src : 'a slice, dst : 'a array, di : int} -> unit
  val copyVec : {src : 'a VectorSlice.slice, dst : 'a array, di : int} -> unit

  val modifyi : (int * 'a -> 'a) -> 'a slice -> unit
  val modify : ('a -> 'a) -> 'a slice -> unit
  val appi : (int * 'a -> unit) -> 'a slice -> unit
  val app : ('a -> unit) -> 'a slice -> unit
  val foldli : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldri : (int * 'a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldl : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val foldr : ('a * 'b -> 'b) -> 'b -> 'a slice -> 'b
  val findi : (int * 'a -> bool) -> 'a slice -> (int * 'a) option
  val find : ('a -> bool) -> 'a slice -> 'a option
  val exists : ('a -> bool) -> 'a slice -> bool
  val all : ('a -> bool) -> 'a slice -> bool
  val collate : ('a * 'a -> order) -> 'a slice * 'a slice -> order
end

structure ArraySlice :>
sig
  include ARRAY_SLICE

  _added
  val triml : int -> 'a slice -> 'a slice
  val trimr : int -> 'a slice -> 'a slice
  val splitAt : 'a slice * int -> 'a slice * 'a slice
  val getVec : 'a slice * int -> ('a vector * 'a slice) option
end =
struct
  type 'a slice = 'a array * int * int

  structure Operations =
    ArraySlices (structure Storage = WordStorage
                 type 'a slice = 'a slice
                 type 'a vector_slice = 'a VectorSlice.slice
                 fun make range = range
                 fun base range = range
                 val vectorBase = VectorSlice.base)
  open Operations
end
