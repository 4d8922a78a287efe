(* Reals of single precision. Each is held as the double of the same value, so an operation whose
   result is exact is that of Real. *)

structure Real32 : REAL =
struct
  type real = Prim.real32

  datatype float_class = datatype IEEEReal.float_class
  datatype rounding_mode = datatype IEEEReal.rounding_mode

  (* Conversion to and from doubles *)

  (* The host's numbers for the modes. *)
  fun code TO_NEAREST = 0
    | code TO_NEGINF = 1
    | code TO_POSINF = 2
    | code TO_ZERO = 3

  val toLarge = _prim "cast" : real -> Prelude.real
  fun fromLarge mode x = (_host "real32_from_real" : int * Prelude.real -> real) (code mode, x)

  (* Of a double that is a single already. *)
  val unchecked = _prim "cast" : Prelude.real -> real

  fun both (a, b) = (toLarge a, toLarge b)
  fun exactly operation x = unchecked (operation (toLarge x))

  structure Math =
  struct
    type real = real

    val pi : real = 3.141592653589793
    val e : real = 2.718281828459045

    fun nearest function x = fromLarge TO_NEAREST (function (toLarge x))

    val sqrt = _host "real32_sqrt" : real -> real
    fun sin x = nearest Math.sin x
    fun cos x = nearest Math.cos x
    fun tan x = nearest Math.tan x
    fun asin x = nearest Math.asin x
    fun acos x = nearest Math.acos x
    fun atan x = nearest Math.atan x
    fun atan2 operands = fromLarge TO_NEAREST (Math.atan2 (both operands))
    fun exp x = nearest Math.exp x
    fun pow operands = fromLarge TO_NEAREST (Math.pow (both operands))
    fun ln x = nearest Math.ln x
    fun log10 x = nearest Math.log10 x
    fun sinh x = nearest Math.sinh x
    fun cosh x = nearest Math.cosh x
    fun tanh x = nearest Math.tanh x
  end

  val radix = 2
  val precision = 24
  val maxFinite : real = 3.40282347E38
  val minPos : real = 1.40129846E~45
  val minNormalPos : real = 1.17549435E~38
  val posInf = unchecked Real.posInf
  val negInf = unchecked Real.negInf

  (* Comparison and classification *)

  fun == operands = Real.== (both operands)
  fun != operands = Real.!= (both operands)
  fun ?= operands = Real.?= (both operands)
  fun unordered operands = Real.unordered (both operands)
  fun compare operands = Real.compare (both operands)
  fun compareReal operands = Real.compareReal (both operands)
  fun min operands = unchecked (Real.min (both operands))
  fun max operands = unchecked (Real.max (both operands))

  fun isNan x = Real.isNan (toLarge x)
  fun isFinite x = Real.isFinite (toLarge x)
  fun isNormal x = isFinite x andalso abs x >= minNormalPos
  fun checkFloat x = exactly Real.checkFloat x

  fun class x =
    case Real.class (toLarge x) of
      NORMAL => if isNormal x then NORMAL else SUBNORMAL
    | other => other

  (* Signs and parts *)

  fun sign x = Real.sign (toLarge x)
  fun signBit x = Real.signBit (toLarge x)
  fun sameSign operands = Real.sameSign (both operands)
  fun copySign operands = unchecked (Real.copySign (both operands))

  fun rem operands = unchecked (Real.rem (both operands))
  val nextAfter = _host "real32_next_after" : real * real -> real

  fun toManExp x =
    let val {man, exp} = Real.toManExp (toLarge x)
    in {man = unchecked man, exp = exp} end

  fun fromManExp {man, exp} = (_host "real32_from_man_exp" : real * int -> real) (man, exp)

  fun realFloor x = exactly Real.realFloor x
  fun realCeil x = exactly Real.realCeil x
  fun realTrunc x = exactly Real.realTrunc x
  fun realRound x = exactly Real.realRound x
  fun realMod x = exactly Real.realMod x
  fun split x = {whole = realTrunc x, frac = realMod x}

  (* Conversion to and from integers *)

  fun floor x = Real.floor (toLarge x)
  fun ceil x = Real.ceil (toLarge x)
  fun trunc x = Real.trunc (toLarge x)
  fun round x = Real.round (toLarge x)
  fun toInt mode x = Real.toInt mode (toLarge x)
  fun toLargeInt mode x = Real.toLargeInt mode (toLarge x)

  (* Going by way of a double would round twice. *)
  val fromLargeInt = _host "real32_from_int_inf" : Prim.intinf -> real
  fun fromInt n = fromLargeInt ((_prim "cast" : int -> Prim.intinf) n)

  (* Conversion to and from text *)

  fun toDecimal x =
    let
      val (digits, exp) = (_host "real32_to_digits" : real -> string * int) x
    in
      {class = class x, sign = signBit x, digits = map Chars.digitValue (explode digits), exp = exp}
    end

  fun ofDecimal mode (negative, magnitude) =
    let fun signed x = copySign (x, if negative then ~1.0 else 1.0)
    in
      case magnitude of
        Decimal.Zero => signed 0.0
      | Decimal.Infinity => signed posInf
      | Decimal.NotANumber => signed (posInf - posInf)
      | Decimal.Digits (digits, exponent) =>
          (_host "real32_from_digits" : int * bool * string * Prim.intinf -> real)
            (code mode, negative, Chars.fromDigits digits, exponent)
    end

  fun fromDecimal ({class, sign, digits, exp} : IEEEReal.decimal_approx) =
    let
      fun magnitude NAN = Decimal.NotANumber
        | magnitude INF = Decimal.Infinity
        | magnitude ZERO = Decimal.Zero
        | magnitude _ = Decimal.normalise (digits, (_prim "cast" : int -> Prim.intinf) exp)
    in
      if foldl (fn (digit, valid) => valid andalso 0 <= digit andalso digit <= 9) true digits
      then SOME (ofDecimal TO_NEAREST (sign, magnitude class))
      else NONE
    end

  fun scan getc source =
    case Decimal.scan getc source of
      SOME (decimal, rest) => SOME (ofDecimal (IEEEReal.getRoundingMode ()) decimal, rest)
    | NONE => NONE

  fun fromString text = StringCvt.scanString scan text

  fun fmt StringCvt.EXACT = (fn x => if isNan x then "nan" else IEEEReal.toString (toDecimal x))
    | fmt notation = Real.fmt notation o toLarge

  fun toString x = Real.toString (toLarge x)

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
