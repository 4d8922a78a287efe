(* Integers of 64 bits. As a value, each is the unbounded integer of the same number. *)

structure Int64 : INTEGER =
struct
  type int = Prim.int64

  val precision = SOME 64
  val minInt : int option = SOME ~0x8000000000000000
  val maxInt : int option = SOME 0x7FFFFFFFFFFFFFFF

  val toLarge = _prim "cast" : int -> Prim.intinf
  val wrap = _prim "wrap_to_int64" : Prim.intinf -> int

  fun fromLarge n =
    if n < ~0x8000000000000000 orelse n > 0x7FFFFFFFFFFFFFFF then raise Overflow else wrap n

  fun toInt (n : int) =
    if n < ~0x4000000000000000 orelse n > 0x3FFFFFFFFFFFFFFF then raise Overflow
    else (_prim "wrap_to_word" : int -> Prelude.int) n

  fun fromInt n = wrap (Int.toLarge n)

  (* Whether `div` rounds away from zero. *)
  fun roundsAway (a : int, b) = (a < 0) <> (b < 0) andalso a mod b <> 0
  fun quot (a, b) = if roundsAway (a, b) then a div b + 1 else a div b
  fun rem (a, b) = if roundsAway (a, b) then a mod b - b else a mod b

  fun compare (a : int, b) = if a < b then LESS else if a = b then EQUAL else GREATER
  fun min (a : int, b) = if a < b then a else b
  fun max (a : int, b) = if a < b then b else a
  fun sign (n : int) = if n < 0 then ~1 else if n = 0 then 0 else 1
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

structure FixedInt = Int64
