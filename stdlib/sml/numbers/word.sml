(* The signature of all words, and the default ones: 63 bits, with arithmetic that wraps. *)

signature WORD =
sig
  eqtype word

  val wordSize : int

  val toLarge : word -> Prim.word64
  val toLargeX : word -> Prim.word64
  val toLargeWord : word -> Prim.word64
  val toLargeWordX : word -> Prim.word64
  val fromLarge : Prim.word64 -> word
  val fromLargeWord : Prim.word64 -> word
  val toLargeInt : word -> Prim.intinf
  val toLargeIntX : word -> Prim.intinf
  val fromLargeInt : Prim.intinf -> word
  val toInt : word -> int
  val toIntX : word -> int
  val fromInt : int -> word

  val andb : word * word -> word
  val orb : word * word -> word
  val xorb : word * word -> word
  val notb : word -> word
  val << : word * Prelude.word -> word
  val >> : word * Prelude.word -> word
  val ~>> : word * Prelude.word -> word

  val + : word * word -> word
  val - : word * word -> word
  val * : word * word -> word
  val div : word * word -> word
  val mod : word * word -> word

  val compare : word * word -> order
  val < : word * word -> bool
  val <= : word * word -> bool
  val > : word * word -> bool
  val >= : word * word -> bool

  val ~ : word -> word
  val min : word * word -> word
  val max : word * word -> word

  val fmt : StringCvt.radix -> word -> string
  val toString : word -> string
  val scan : StringCvt.radix -> (char, 'a) StringCvt.reader -> (word, 'a) StringCvt.reader
  val fromString : string -> word option
end

structure Word : WORD =
struct
  type word = word

  val wordSize = 63

  (* A word is held as the int with the same bits. *)
  val toIntX = _prim "cast" : word -> int
  val fromInt = _prim "cast" : int -> word
  val toLargeIntX = _prim "widen" : word -> Prim.intinf

  fun toInt w = if toIntX w < 0 then raise Overflow else toIntX w

  fun toLargeX w = (_prim "wrap_to_word64" : Prim.intinf -> Prim.word64) (toLargeIntX w)

  fun toLarge w =
    (_prim "word64_and" : Prim.word64 * Prim.word64 -> Prim.word64)
      (toLargeX w, 0wx7FFFFFFFFFFFFFFF)

  fun toLargeInt w = (_prim "cast" : Prim.word64 -> Prim.intinf) (toLarge w)
  val fromLargeInt = _prim "wrap_to_word" : Prim.intinf -> word
  val fromLarge = _prim "wrap_to_word" : Prim.word64 -> word
  val toLargeWord = toLarge
  val toLargeWordX = toLargeX
  val fromLargeWord = fromLarge

  val andb = _prim "word_and" : word * word -> word
  val orb = _prim "word_or" : word * word -> word
  val xorb = _prim "word_xor" : word * word -> word
  fun notb w = xorb (w, 0wx7FFFFFFFFFFFFFFF)
  val << = _prim "word_shift_left" : word * word -> word
  val >> = _prim "word_shift_right" : word * word -> word
  val ~>> = _prim "word_shift_right_signed" : word * word -> word

  fun compare (a : word, b) = if a < b then LESS else if a = b then EQUAL else GREATER
  fun min (a : word, b) = if a < b then a else b
  fun max (a : word, b) = if a < b then b else a

  fun fmt radix w = Numeral.format radix (toLargeInt w)
  fun toString w = fmt StringCvt.HEX w

  fun exactly n = if n < 0x8000000000000000 then fromLargeInt n else raise Overflow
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

structure Word63 = Word
