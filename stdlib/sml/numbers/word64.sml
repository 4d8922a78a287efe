(* Words of 64 bits. As a value, each is the unbounded integer of the same number. *)

structure Word64 : WORD =
struct
  type word = Prim.word64

  val wordSize = 64

  fun toLarge (w : word) = w
  val toLargeX = toLarge
  val toLargeWord = toLarge
  val toLargeWordX = toLarge
  val fromLarge = toLarge
  val fromLargeWord = toLarge

  val toLargeInt = _prim "cast" : word -> Prim.intinf
  val toLargeIntX = _prim "wrap_to_int64" : word -> Prim.intinf
  val fromLargeInt = _prim "wrap_to_word64" : Prim.intinf -> word

  val low = _prim "wrap_to_word" : word -> int
  fun toInt (w : word) = if w < 0wx4000000000000000 then low w else raise Overflow
  fun toIntX (w : word) =
    if w + 0wx4000000000000000 < 0wx8000000000000000 then low w else raise Overflow
  fun fromInt n = fromLargeInt (Int.toLarge n)

  val andb = _prim "word64_and" : word * word -> word
  val orb = _prim "word64_or" : word * word -> word
  val xorb = _prim "word64_xor" : word * word -> word
  fun notb w = xorb (w, 0wxFFFFFFFFFFFFFFFF)
  val << = _prim "word64_shift_left" : word * Prelude.word -> word
  val >> = _prim "word64_shift_right" : word * Prelude.word -> word
  val ~>> = _prim "word64_shift_right_signed" : word * Prelude.word -> word

  fun compare (a : word, b) = if a < b then LESS else if a > b then GREATER else EQUAL
  fun min (a : word, b) = if a < b then a else b
  fun max (a : word, b) = if a < b then b else a

  fun fmt radix w = Numeral.format radix (toLargeInt w)
  fun toString w = fmt StringCvt.HEX w

  fun exactly n = if n <= 0xFFFFFFFFFFFFFFFF then fromLargeInt n else raise Overflow
  fun scan radix getc source = Numeral.scanWord exactly radix getc source
  fun fromString text = StringCvt.scanString (scan StringCvt.HEX) text

  val op + : word * word -> word = op +
  val op - : word * word -> word = op -
  val op * : word * word -> word = op *
  val op div : word * word -> word = op div
  val op mod : word * word -> word = op mod
  val op < : word * word -> bool = op <
  val op <= : word * word -> bool = op <=
  val op > : word * word -> bool = op >
  val op >= : word * word -> bool = op >=
  val ~ : word -> word = ~
end

structure LargeWord = Word64
structure SysWord = Word64
