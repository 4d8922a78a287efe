(* Each mode, at each precision. The operands are constants, which the optimiser must not fold, and
   the same expressions come again under each mode, which it must not share. *)
open IEEEReal

fun hex bytes =
  Word8Vector.foldr (fn (byte, rest) => StringCvt.padLeft #"0" 2 (Word8.toString byte) ^ rest) ""
    bytes
fun line pack items = print (String.concatWith " " (map (hex o pack) items) ^ "\n")
val doubles = line PackRealBig.toBytes
val singles = line PackReal32Big.toBytes

val tenth = {class = NORMAL, sign = false, digits = [1], exp = 0}

fun under mode =
  (setRoundingMode mode;
   print (Bool.toString (getRoundingMode () = mode) ^ "\n");
   doubles [1.0 + 1E~20, ~1.0 - 1E~20, 0.1 * 0.1, ~1.0 / 3.0, 1.0 - 1.0];
   doubles [Real.maxFinite * 2.0, ~ Real.maxFinite - Real.maxFinite, Real.minPos / 3.0];
   doubles [Math.sqrt 2.0, Real.*+ (0.1, 0.1, 1.0), Real.fromManExp {man = 0.75, exp = ~1073}];
   doubles [real 0x20000000000001, Real.fromLargeInt ~0x10000000000000001];
   doubles (map (valOf o Real.fromString) ["0.1", "~0.1", "0.5", "1e400", "~1e~400"]);
   singles [1.0 + 1E~20, ~1.0 - 1E~20, 0.1 * 0.1, ~1.0 / 3.0, 1.0 - 1.0];
   singles [Real32.maxFinite * 2.0, Real32.minPos / 3.0, Real32.Math.sqrt 2.0];
   singles [Real32.fromInt 0x1000001, Real32.fromLargeInt ~0x10000000000000001];
   singles (map (valOf o Real32.fromString) ["0.1", "~0.1", "0.5", "1e400", "~1e~400"]);
   (* These do not heed the mode. *)
   doubles [0.1, valOf (Real.fromDecimal tenth), real (round 2.5), real (round ~0.4)];
   singles [0.1, valOf (Real32.fromDecimal tenth)])

val () = app under [TO_NEGINF, TO_POSINF, TO_ZERO, TO_NEAREST]

(* A division is done where it is written, although it is invariant, or used only later. *)
fun sum (0, _, total) = total
  | sum (n, x, total) =
      (setRoundingMode (if n mod 2 = 0 then TO_POSINF else TO_NEGINF);
       sum (n - 1, x, total @ [1.0 / x]))
val early = (setRoundingMode TO_POSINF; 1.0 / 3.0)
val () = doubles (sum (3, 3.0, []) @ [early])
