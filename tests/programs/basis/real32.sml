(* Single precision: constants, operators, parts and text. Results are shown by their bits. *)
fun bits x =
  if Real32.isNan x then "nan"
  else
    Word8Vector.foldr (fn (byte, rest) => StringCvt.padLeft #"0" 2 (Word8.toString byte) ^ rest) ""
      (PackReal32Big.toBytes x)
fun line show items = print (String.concatWith " " (map show items) ^ "\n")
val (maxFinite, minPos, posInf) = (Real32.maxFinite, Real32.minPos, Real32.posInf)

val () = line bits [maxFinite, minPos, Real32.minNormalPos, posInf, Real32.Math.pi, Real32.Math.e]

(* The nearest double to each of these is halfway between two singles. *)
val () = line bits [1.00000005960464477539062501, 1.00000017881393432617187499]
val () = line (bits o valOf o Real32.fromString)
  ["1.00000005960464477539062501", "1.00000017881393432617187499", "~1e39", "1e~46", "8e~46",
   "1e99999999999999999999", "-0.0", "inf", "nan"]
val () = line bits [Real32.fromInt 0x1000001000000001, Real32.fromLargeInt ~0x10000010000000000001]

fun third x = x / 3.0
val () = line bits
  [0.1 + 0.2, 1.0 - 0.9, 0.1 * 0.1, third 1.0, ~ 0.0, abs ~0.1, maxFinite * 2.0, minPos / 2.0,
   minPos * 1.5, 0.0 / 0.0, Real32.*+ (0.1, 10.0, ~1.0), Real32.rem (10.0, 0.3)]
val () = line Bool.toString [third 1.0 < 0.33333334, third 1.0 <= 0.33333334, posInf > maxFinite]
val () = line bits
  [Real32.Math.sqrt 2.0, Real32.Math.sin 1.0, Real32.Math.exp 89.0, Real32.Math.pow (2.0, ~149.0),
   Real32.Math.atan2 (1.0, 2.0), Real32.Math.ln 10.0]
val () = line (bits o Real32.nextAfter) [(1.0, 2.0), (1.0, 0.0), (0.0, ~1.0), (maxFinite, posInf)]
val () = line bits
  [#man (Real32.toManExp minPos), Real32.fromManExp {man = 0.75, exp = ~148},
   Real32.fromManExp {man = 0.5, exp = 129}, Real32.realMod ~2.7, Real32.realRound 2.5]
val () = line (fn mode => bits (Real32.fromLarge mode ~0.1))
  [IEEEReal.TO_NEAREST, IEEEReal.TO_NEGINF, IEEEReal.TO_POSINF, IEEEReal.TO_ZERO]

fun class x =
  case Real32.class x of
    IEEEReal.NAN => "nan"
  | IEEEReal.INF => "inf"
  | IEEEReal.ZERO => "zero"
  | IEEEReal.NORMAL => "normal"
  | IEEEReal.SUBNORMAL => "subnormal"
val () = line class [0.0, minPos, 1.1754942E~38, Real32.minNormalPos, posInf, posInf - posInf]

val samples = [0.1, third 1.0, 16777216.0, maxFinite, minPos]
val () = line (Real32.fmt StringCvt.EXACT) samples
val () = line (Real32.fmt (StringCvt.FIX (SOME 10))) samples
val () = line (bits o valOf o Real32.fromDecimal o Real32.toDecimal) samples
