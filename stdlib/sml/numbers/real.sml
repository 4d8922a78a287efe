(* Reals: IEEE 754 doubles. *)

signature REAL =
sig
  type real

  structure Math : MATH where type real = real

  val radix : int
  val precision : int
  val maxFinite : real
  val minPos : real
  val minNormalPos : real
  val posInf : real
  val negInf : real

  val + : real * real -> real
  val - : real * real -> real
  val * : real * real -> real
  val / : real * real -> real
  val rem : real * real -> real
  val *+ : real * real * real -> real
  val *- : real * real * real -> real
  val ~ : real -> real
  val abs : real -> real
  val min : real * real -> real
  val max : real * real -> real

  val sign : real -> int
  val signBit : real -> bool
  val sameSign : real * real -> bool
  val copySign : real * real -> real

  val compare : real * real -> order
  val compareReal : real * real -> IEEEReal.real_order
  val < : real * real -> bool
  val <= : real * real -> bool
  val > : real * real -> bool
  val >= : real * real -> bool
  val == : real * real -> bool
  val != : real * real -> bool
  val ?= : real * real -> bool
  val unordered : real * real -> bool

  val isFinite : real -> bool
  val isNan : real -> bool
  val isNormal : real -> bool
  val class : real -> IEEEReal.float_class

  val toManExp : real -> {man : real, exp : int}
  val fromManExp : {man : real, exp : int} -> real
  val split : real -> {whole : real, frac : real}
  val realMod : real -> real
  val nextAfter : real * real -> real
  val checkFloat : real -> real

  val realFloor : real -> real
  val realCeil : real -> real
  val realTrunc : real -> real
  val realRound : real -> real
  val floor : real -> int
  val ceil : real -> int
  val trunc : real -> int
  val round : real -> int

  val toInt : IEEEReal.rounding_mode -> real -> int
  val toLargeInt : IEEEReal.rounding_mode -> real -> Prim.intinf
  val fromInt : int -> real
  val fromLargeInt : Prim.intinf -> real
  val toLarge : real -> Prelude.real
  val fromLarge : IEEEReal.rounding_mode -> Prelude.real -> real

  val fmt : StringCvt.realfmt -> real -> string
  val toString : real -> string
  val scan : (char, 'a) StringCvt.reader -> (real, 'a) StringCvt.reader
  val fromString : string -> real option
  val toDecimal : real -> IEEEReal.decimal_approx
  val fromDecimal : IEEEReal.decimal_approx -> real option
end

structure Real : REAL =
struct
  type real = real

  structure Math = Math

  datatype float_class = datatype IEEEReal.float_class
  datatype rounding_mode = datatype IEEEReal.rounding_mode

  val radix = 2
  val precision = 53
  val maxFinite = 1.7976931348623157E308
  val minPos = 4.9406564584124654E~324
  val minNormalPos = 2.2250738585072014E~308
  val posInf = 1.0 / 0.0
  val negInf = ~1.0 / 0.0

  (* Comparison and classification *)

  val == = _prim "real_equal" : real * real -> bool
  fun != (a, b) = not (== (a, b))
  fun ?= (a : real, b) = not (a < b orelse a > b)

  fun isNan x = != (x, x)
  fun isFinite x = abs x <= maxFinite
  fun isNormal x = isFinite x andalso abs x >= minNormalPos
  fun unordered (a, b) = isNan a orelse isNan b

  fun class x =
    if isNormal x then NORMAL
    else if == (x, 0.0) then ZERO
    else if isFinite x then SUBNORMAL
    else if isNan x then NAN
    else INF

  fun checkFloat x = if isFinite x then x else if isNan x then raise Div else raise Overflow

  fun compare (a, b) =
    if a < b then LESS
    else if a > b then GREATER
    else if == (a, b) then EQUAL
    else raise IEEEReal.Unordered

  fun compareReal (a, b) =
    if a < b then IEEEReal.LESS
    else if a > b then IEEEReal.GREATER
    else if == (a, b) then IEEEReal.EQUAL
    else IEEEReal.UNORDERED

  fun min (a, b) = if a < b orelse isNan b then a else b
  fun max (a, b) = if a > b orelse isNan b then a else b

  (* Signs and parts *)

  fun sign x = if x < 0.0 then ~1 else if x > 0.0 then 1 else if isNan x then raise Domain else 0
  val signBit = _host "real_sign_bit" : real -> bool
  fun sameSign (a, b) = signBit a = signBit b
  val copySign = _host "real_copy_sign" : real * real -> real

  val rem = _host "real_rem" : real * real -> real
  val nextAfter = _host "real_next_after" : real * real -> real

  fun toManExp x =
    let
      val (man, exp) = (_host "real_to_man_exp" : real -> real * int) x
    in
      {man = man, exp = exp}
    end

  fun fromManExp {man, exp} = (_host "real_from_man_exp" : real * int -> real) (man, exp)

  val realFloor = _host "real_round_down" : real -> real
  val realCeil = _host "real_round_up" : real -> real
  val realTrunc = _host "real_round_to_zero" : real -> real
  val realRound = _host "real_round_to_nearest" : real -> real

  fun realMod x = if abs x > maxFinite then copySign (0.0, x) else copySign (x - realTrunc x, x)
  fun split x = {whole = realTrunc x, frac = realMod x}

  (* Conversion to and from other numbers *)

  val floor = floor
  val ceil = ceil
  val trunc = trunc
  val round = round

  fun toInt TO_NEGINF x = floor x
    | toInt TO_POSINF x = ceil x
    | toInt TO_ZERO x = trunc x
    | toInt TO_NEAREST x = round x

  fun toLargeInt mode x =
    (_host "real_to_int_inf" : real -> Prim.intinf)
      (case mode of
         TO_NEGINF => realFloor x
       | TO_POSINF => realCeil x
       | TO_ZERO => realTrunc x
       | TO_NEAREST => realRound x)

  val fromInt = real
  val fromLargeInt = _host "real_from_int_inf" : Prim.intinf -> real
  fun toLarge (x : real) = x
  fun fromLarge (_ : rounding_mode) (x : real) = x

  (* Conversion to and from text *)

  fun toDecimal x =
    let
      val (digits, exp) = (_host "real_to_digits" : real -> string * int) x
    in
      {class = class x, sign = signBit x, digits = map Chars.digitValue (explode digits), exp = exp}
    end

  (* This is far outside the range of any real, so that nothing is lost by stopping there. *)
  val hugeExponent : Prim.intinf = 10000

  fun ofMagnitude Decimal.Zero = 0.0
    | ofMagnitude Decimal.Infinity = posInf
    | ofMagnitude Decimal.NotANumber = posInf - posInf
    | ofMagnitude (Decimal.Digits (digits, exponent)) =
        if exponent > hugeExponent then posInf
        else if exponent < ~hugeExponent then 0.0
        else
          (_host "real_from_digits" : string * Prim.intinf -> real)
            (Chars.fromDigits digits, exponent)

  fun ofDecimal (negative, magnitude) =
    copySign (ofMagnitude magnitude, if negative then ~1.0 else 1.0)

  fun fromDecimal ({class, sign, digits, exp} : IEEEReal.decimal_approx) =
    let
      fun magnitude NAN = Decimal.NotANumber
        | magnitude INF = Decimal.Infinity
        | magnitude ZERO = Decimal.Zero
        | magnitude _ = Decimal.normalise (digits, (_prim "cast" : int -> Prim.intinf) exp)
    in
      if foldl (fn (digit, valid) => valid andalso 0 <= digit andalso digit <= 9) true digits
      then SOME (ofDecimal (sign, magnitude class))
      else NONE
    end

  (* As `ofDecimal`, but by the rounding mode. *)
  fun roundDecimal (negative, Decimal.Digits (digits, exponent)) =
        (_host "rounded_from_digits" : bool * string * Prim.intinf -> real)
          (negative, Chars.fromDigits digits, exponent)
    | roundDecimal exact = ofDecimal exact

  val roundsToNearest = _host "rounding_is_nearest" : unit -> bool

  fun scan getc source =
    case Decimal.scan getc source of
      SOME (decimal, rest) =>
        SOME (if roundsToNearest () then ofDecimal decimal else roundDecimal decimal, rest)
    | NONE => NONE

  fun fromString text = StringCvt.scanString scan text

  val scientific = _host "real_format_scientific" : real * int -> string
  val fixed = _host "real_format_fixed" : real * int -> string
  val general = _host "real_format_general" : real * int -> string

  (* Too few digits are refused at once, before any real is given. *)
  fun withDigits (format, digits, fewest) =
    if digits < fewest then raise Size else fn x => format (x, digits)

  fun fmt (StringCvt.SCI digits) = withDigits (scientific, getOpt (digits, 6), 0)
    | fmt (StringCvt.FIX digits) = withDigits (fixed, getOpt (digits, 6), 0)
    | fmt (StringCvt.GEN digits) = withDigits (general, getOpt (digits, 12), 1)
    | fmt StringCvt.EXACT = fn x => if isNan x then "nan" else IEEEReal.toString (toDecimal x)

  fun toString x = general (x, 12)

  (* Arithmetic *)

  fun *+ (a : real, b, c) = a * b + c
  fun *- (a : real, b, c) = a * b - c

  val op + : real * real -> real = op +
  val op - : real * real -> real = op -
  val op * : real * real -> real = op *
  val op / : real * real -> real = op /
  val op < : real * real -> bool = op <
  val op <= : real * real -> bool = op <=
  val op > : real * real -> bool = op >
  val op >= : real * real -> bool = op >=
  val ~ : real -> real = ~
  val abs : real -> real = abs
end

structure Real64 = Real
structure LargeReal = Real
