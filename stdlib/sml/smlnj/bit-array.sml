(* Arrays of booleans, each of which takes one bit. *)

signature BIT_ARRAY =
sig
  include MONO_ARRAY where type elem = bool

  (* As a hexadecimal number, whose lowest bit is element 0. *)
  val fromString : string -> array option
  val toString : array -> string

  (* From a length and the indices that are true, and back to those. *)
  val bits : int * int list -> array
  val getBits : array -> int list

  val isZero : array -> bool

  (* `eqBits` compares the indices that are true, and `equal` the lengths too. *)
  val eqBits : array * array -> bool
  val equal : array * array -> bool

  (* A copy of at least that length. *)
  val extend0 : array * int -> array
  val extend1 : array * int -> array

  (* The integer is the length of the result. An operand is false past its end. *)
  val andb : array * array * int -> array
  val orb : array * array * int -> array
  val xorb : array * array * int -> array
  val notb : array -> array

  (* These add or remove elements at index 0, and so change the length. *)
  val << : array * word -> array
  val >> : array * word -> array
  val lshift : array * int -> array
  val rshift : array * int -> array

  (* These change their first argument. *)
  val setBit : array * int -> unit
  val clrBit : array * int -> unit
  val union : array -> array -> unit
  val intersection : array -> array -> unit
  val complement : array -> unit
end

structure BitArray :> BIT_ARRAY where type vector = BitVector.vector =
struct
  open Bits

  type array = bits
  type vector = BitVector.vector

  fun array (count, value) = fromBytes (count, fn _ => if value then 0wxFF else 0w0)
  fun vector array = BitVector.tabulate (length array, fn i => sub (array, i))

  fun writer (dst, di, count) =
    if di < 0 orelse di > length dst - count then raise Subscript
    else fn (i, value) => update (dst, di + i, value)

  fun copy {src, dst, di} = appi (writer (dst, di, length src)) src
  fun copyVec {src, dst, di} = BitVector.appi (writer (dst, di, BitVector.length src)) src

  fun modifyi f array = appi (fn (i, value) => update (array, i, f (i, value))) array
  fun modify f array = modifyi (fn (_, value) => f value) array

  (* Any distance past `maxLen` has the same effect, and a word may not fit an integer. *)
  fun distance word = Word.toInt (Word.min (word, Word.fromInt maxLen + 0w1))
  fun << (array, word) = lshift (array, distance word)
  fun >> (array, word) = rshift (array, distance word)
end
