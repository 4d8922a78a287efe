(* Words of fewer bits than the default. Each is held as the default word of the same value, and
   computed as that with the excess bits cleared. *)

functor NarrowWordFn (
  eqtype word
  val wordSize : int
  val allOnes : Prelude.word
) : WORD =
struct
  type word = word

  val wordSize = wordSize

  val widen = _prim "cast" : word -> Prelude.word
  val unchecked = _prim "cast" : Prelude.word -> word
  fun narrow w = unchecked (Word.andb (w, allOnes))

  fun signExtend w =
    let
      val excess = Word.fromInt (Word.wordSize - wordSize)
    in
      Word.~>> (Word.<< (widen w, excess), excess)
    end

  val toInt = _prim "cast" : word -> int
  val toLargeInt = _prim "widen" : word -> Prim.intinf
  fun toLarge w = Word.toLargeX (widen w)
  fun toIntX w = Word.toIntX (signExtend w)
  fun toLargeIntX w = Word.toLargeIntX (signExtend w)
  fun toLargeX w = Word.toLargeX (signExtend w)
  fun fromInt n = narrow (Word.fromInt n)
  fun fromLargeInt n = narrow (Word.fromLargeInt n)
  fun fromLarge w = narrow (Word.fromLarge w)
  val toLargeWord = toLarge
  val toLargeWordX = toLargeX
  val fromLargeWord = fromLarge

  fun andb (a, b) = unchecked (Word.andb (widen a, widen b))
  fun orb (a, b) = unchecked (Word.orb (widen a, widen b))
  fun xorb (a, b) = unchecked (Word.xorb (widen a, widen b))
  fun notb w = unchecked (Word.xorb (widen w, allOnes))
  fun << (w, count) = narrow (Word.<< (widen w, count))
  fun >> (w, count) = unchecked (Word.>> (widen w, count))
  fun ~>> (w, count) = narrow (Word.~>> (signExtend w, count))

  fun fmt radix w = Numeral.format radix (toLargeInt w)
  fun toString w = fmt StringCvt.HEX w

  fun exactly n = if n <= Word.toLargeIntX allOnes then fromLargeInt n else raise Overflow
  fun scan radix getc source = Numeral.scanWord exactly radix getc source
  fun fromString text = StringCvt.scanString (scan StringCvt.HEX) text

  fun a + b = narrow (Word.+ (widen a, widen b))
  fun a - b = narrow (Word.- (widen a, widen b))
  fun a * b = narrow (Word.* (widen a, widen b))
  fun a div b = unchecked (Word.div (widen a, widen b))
  fun a mod b = unchecked (Word.mod (widen a, widen b))
  fun ~ w = narrow (Word.~ (widen w))

  fun compare (a, b) = Word.compare (widen a, widen b)
  fun a < b = Word.< (widen a, widen b)
  fun a <= b = Word.<= (widen a, widen b)
  fun a > b = Word.> (widen a, widen b)
  fun a >= b = Word.>= (widen a, widen b)
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
end
