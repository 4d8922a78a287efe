(* Integers of a fixed size. They are held as `int`s are, and computed as those with a
   check of each result. *)

functor BoundedIntFn (
  eqtype int
  val precision : Prelude.int
  val least : Int.int
  val greatest : Int.int
) : INTEGER =
struct
  type int = int

  val widen = _prim "cast" : int -> Int.int
  val unchecked = _prim "cast" : Int.int -> int
  fun narrow n =
    if Int.< (n, least) orelse Int.> (n, greatest) then raise Overflow else unchecked n

  val precision = SOME precision
  val minInt = SOME (unchecked least)
  val maxInt = SOME (unchecked greatest)

  fun toLarge n = Int.toLarge (widen n)
  fun fromLarge n = narrow (Int.fromLarge n)
  fun toInt n = Int.toInt (widen n)
  fun fromInt n = narrow (Int.fromInt n)

  fun a + b = narrow (Int.+ (widen a, widen b))
  fun a - b = narrow (Int.- (widen a, widen b))
  fun a * b = narrow (Int.* (widen a, widen b))
  fun a div b = narrow (Int.div (widen a, widen b))
  fun a mod b = unchecked (Int.mod (widen a, widen b))
  fun quot (a, b) = narrow (Int.quot (widen a, widen b))
  fun rem (a, b) = unchecked (Int.rem (widen a, widen b))

  fun compare (a, b) = Int.compare (widen a, widen b)
  fun a < b = Int.< (widen a, widen b)
  fun a <= b = Int.<= (widen a, widen b)
  fun a > b = Int.> (widen a, widen b)
  fun a >= b = Int.>= (widen a, widen b)

  fun ~ n = narrow (Int.~ (widen n))
  fun abs n = narrow (Int.abs (widen n))
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
  fun sign n = Int.sign (widen n)
  fun sameSign (a, b) = sign a = sign b

  fun fmt radix n = Int.fmt radix (widen n)
  fun toString n = Int.toString (widen n)
  fun scan radix getc source = Numeral.scanInt fromLarge radix getc source
  fun fromString text = Numeral.parseInt fromLarge text
end
