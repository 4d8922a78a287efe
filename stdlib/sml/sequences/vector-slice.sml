(* Parts of vectors, taken without copying. *)

signature VECTOR_SLICE =
sig
  type 'a slice

  val length : 'a slice -> int
  val sub : 'a slice * int -> 'a
  val full : 'a vector -> 'a slice
  val slice : 'a vector * int * int option -> 'a slice
  val subslice : 'a slice * int * int option -> 'a slice
  val base : 'a slice -> 'a vector * int * int
  val vector : 'a slice -> 'a vector
  val isEmpty : 'a slice -> bool
  val getItem : 'a slice -> ('a * 'a slice) option
  val concat : 'a slice list -> 'a vector

  val mapi : (int * 'a -> 'b) -> 'a slice -> 'b vector
  val map : ('a -> 'b) -> 'a slice -> 'b vector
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

structure VectorSlice :>
sig
  include VECTOR_SLICE

  _added
  val triml : int -> 'a slice -> 'a slice
  val trimr : int -> 'a slice -> 'a slice
  val splitAt : 'a slice * int -> 'a slice * 'a slice
  val getVec : 'a slice * int -> ('a vector * 'a slice) option
end =
struct
  type 'a slice = 'a vector * int * int

  structure Operations =
    VectorSlices (structure Storage = WordStorage
                  type 'a slice = 'a slice
                  fun make range = range
                  fun base range = range)
  open Operations
end
