(* Vectors of booleans, each of which takes one bit; see BIT_ARRAY. *)

signature BIT_VECTOR =
sig
  include MONO_VECTOR where type elem = bool

  (* Raises Fail at anything but a hexadecimal digit. *)
  val fromString : string -> vector
  val toString : vector -> string

  val bits : int * int list -> vector
  val getBits : vector -> int list

  val isZero : vector -> bool
  val eqBits : vector * vector -> bool
  val equal : vector * vector -> bool

  val extend0 : vector * int -> vector
  val extend1 : vector * int -> vector
  val andb : vector * vector * int -> vector
  val orb : vector * vector * int -> vector
  val xorb : vector * vector * int -> vector
  val notb : vector -> vector
  val lshift : vector * int -> vector
  val rshift : vector * int -> vector
end

structure BitVector :> BIT_VECTOR =
struct
  open Bits

  type vector = bits

  fun fromString text =
    case Bits.fromString text of
      SOME vector => vector
    | NONE => LibBase.failure {module = "BitVector", func = "fromString", msg = "not hexadecimal"}

  fun update (vector, i, value) =
    let val copy = extend0 (vector, 0) in Bits.update (copy, i, value); copy end

  fun concat vectors =
    let
      val whole = zeros (List.foldl (fn (part, total) => total + length part) 0 vectors)
      fun add (value, i) = (Bits.update (whole, i, value); i + 1)
    in
      List.foldl (fn (part, i) => foldl add i part) 0 vectors;
      whole
    end

  fun mapi f vector = tabulate (length vector, fn i => f (i, sub (vector, i)))
  fun map f vector = mapi (fn (_, value) => f value) vector
end
