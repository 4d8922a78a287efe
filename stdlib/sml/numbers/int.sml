(* The signature of all integers, and the default ones: 63 bits, checked for overflow. *)

signature INTEGER =
sig
  eqtype int

  val toLarge : int -> Prim.intinf
  val fromLarge : Prim.intinf -> int
  val toInt : int -> Prelude.int
  val fromInt : Prelude.int -> int

  val precision : Prelude.int option
  val minInt : int option
  val maxInt : int option

  val + : int * int -> int
  val - : int * int -> int
  val * : int * int -> int
  val div : int * int -> int
  val mod : int * int -> int
  val quot : int * int -> int
  val rem : int * int -> int

  val compare : int * int -> order
  val < : int * int -> bool
  val <= : int * int -> bool
  val > : int * int -> bool
  val >= : int * int -> bool

  val ~ : int -> int
  val abs : int -> int
  val min : int * int -> int
  val max : int * int -> int
  val sign : int -> Prelude.int
  val sameSign : int * int -> bool

  val fmt : StringCvt.radix -> int -> string
  val toString : int -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (int, 'a) StringCvt.reader
  val fromString : string -> int option
end

structure Int : INTEGER =
struct
  type int = int

  val precision = SOME 63
  val minInt = SOME ~0x4000000000000000
  val maxInt = SOME 0x3FFFFFFFFFFFFFFF

  val toLarge = _prim "widen" : int -> Prim.intinf
  val fromLarge = _prim "narrow" : Prim.intinf -> int

  fun toInt (n : int) = n
  val fromInt = toInt

  val quot = _prim "int_quot" : int * int -> int
  val rem = _prim "int_rem" : int * int -> int

  fun compare (a : int, b) = if a < b then LESS else if a = b then EQUAL else GREATER
  fun min (a : int, b) = if a < b then a else b
  fun max (a : int, b) = if a < b then b else a
  fun sign n = if n < 0 then ~1 else if n = 0 then 0 else 1
  fun sameSign (a, b) = sign a = sign b

  fun fmt radix n = Numeral.format radix (toLarge n)
  fun toString n = Numeral.decimal (toLarge n)
  fun scan radix getc source = Numeral.scanInt fromLarge radix getc source
  fun fromString text = Numeral.parseInt fromLarge text

  val op + : int * int -> int = op +
  val op - : int * int -> int = op -
  val op * : int * int -> int = op *
  val op div : int * int -> int = op div
  val op mod : int * int -> int = op mod
  val op < : int * int -> bool = op <
  val op <= : int * int -> bool = op <=
  val op > : int * int -> bool = op >
  val op >= : int * int -> bool = op >=
  val ~ : int -> int = ~
  val abs : int -> int = abs
end

structure Int63 = Int
structure Position = Int
