(* Reals as they are written in decimal, before any limit of size or precision is applied. *)

structure Decimal :
sig
  (* `Digits (ds, e)` is 0.d1d2...dn times ten to the power e. Neither d1 nor dn is 0. *)
  datatype magnitude = Zero | Digits of int list * Prim.intinf | Infinity | NotANumber

  (* The same, of any digits. *)
  val normalise : int list * Prim.intinf -> magnitude

  (* Also says whether the number is negative. *)
  val scan : (char, 'a) StringCvt.reader -> (bool * magnitude, 'a) StringCvt.reader
end =
struct
  datatype magnitude = Zero | Digits of int list * Prim.intinf | Infinity | NotANumber

  val widen = _prim "cast" : int -> Prim.intinf

  fun valueOf digits =
    (_host "int_from_digits" : string * int -> Prim.intinf) (Chars.fromDigits digits, 10)

  fun dropZeros (0 :: digits) = dropZeros digits
    | dropZeros digits = digits

  fun normalise ([], _) = Zero
    | normalise (0 :: digits, exponent) = normalise (digits, exponent - 1)
    | normalise (digits, exponent) = Digits (rev (dropZeros (rev digits)), exponent)

  (* An E counts only before a number. *)
  fun scanExponent getc source =
    case Scanning.literal "e" getc source of
      NONE => (0, source)
    | SOME rest =>
        let
          val (negative, rest) = Scanning.sign getc rest
          val (digits, rest) = Scanning.digits getc rest
        in
          if null digits then (0, source)
          else (if negative then ~ (valueOf digits) else valueOf digits, rest)
        end

  val words = [("infinity", Infinity), ("inf", Infinity), ("nan", NotANumber)]

  fun scanMagnitude getc source =
    case Scanning.fixedPoint getc source of
      NONE => Scanning.keyword words getc source
    | SOME ({whole, fraction}, rest) =>
        let val (exponent, rest) = scanExponent getc rest
        in SOME (normalise (whole @ fraction, widen (length whole) + exponent), rest) end

  fun scan getc source =
    let val (negative, source) = Scanning.sign getc (StringCvt.skipWS getc source)
    in
      case scanMagnitude getc source of
        SOME (magnitude, rest) => SOME ((negative, magnitude), rest)
      | NONE => NONE
    end
end
