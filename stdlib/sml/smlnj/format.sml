(* Formatting in the manner of C's printf. *)

signature FORMAT =
sig
  datatype fmt_item =
    ATOM of Atom.atom
  | LINT of LargeInt.int
  | INT of int
  | LWORD of LargeWord.word
  | WORD of word
  | WORD8 of Word8.word
  | BOOL of bool
  | CHR of char
  | STR of string
  | REAL of real
  | LREAL of LargeReal.real
  | LEFT of int * fmt_item  (* at the left of a field of that width *)
  | RIGHT of int * fmt_item

  (* Raised as soon as the format is given. *)
  exception BadFormat

  (* The items are not as many as the conversions, or not of their types. *)
  exception BadFmtList

  val format : string -> fmt_item list -> string
  val formatf : string -> (string -> unit) -> fmt_item list -> unit
end

structure Format : FORMAT =
struct
  open FormatString

  datatype fmt_item =
    ATOM of Atom.atom
  | LINT of LargeInt.int
  | INT of int
  | LWORD of LargeWord.word
  | WORD of word
  | WORD8 of Word8.word
  | BOOL of bool
  | CHR of char
  | STR of string
  | REAL of real
  | LREAL of LargeReal.real
  | LEFT of int * fmt_item
  | RIGHT of int * fmt_item

  exception BadFmtList

  fun minus conversion = if hasFlag conversion #"~" then "~" else "-"

  fun sign (conversion, isNegative) =
    if isNegative then minus conversion
    else if hasFlag conversion #"+" then "+"
    else if hasFlag conversion #" " then " "
    else ""

  fun padWithSpaces (conversion : conversion, text) =
    StringCvt.padLeft #" " (#width conversion) text

  (* Zeros go between the sign or base and the digits. *)
  fun padNumber (conversion, prefix, digits) =
    if hasFlag conversion #"0" then
      prefix ^ StringCvt.padLeft #"0" (#width conversion - size prefix) digits
    else padWithSpaces (conversion, prefix ^ digits)

  fun integer (conversion : conversion, n) =
    let
      fun digitsIn radix = LargeInt.fmt radix (LargeInt.abs n)
      val (base, digits) =
        case #letter conversion of
          #"d" => ("", digitsIn StringCvt.DEC)
        | #"o" => ("0", digitsIn StringCvt.OCT)
        | #"x" => ("0x", String.map Char.toLower (digitsIn StringCvt.HEX))
        | #"X" => ("0X", digitsIn StringCvt.HEX)
        | _ => raise BadFmtList
      val prefix = sign (conversion, n < 0) ^ (if hasFlag conversion #"#" then base else "")
    in
      padNumber (conversion, prefix, digits)
    end

  fun fixed (places, x) = Real.fmt (StringCvt.FIX (SOME places)) x

  fun mantissaAndExponent (places, x) =
    let
      val text = Substring.full (Real.fmt (StringCvt.SCI (SOME places)) x)
      val (mantissa, exponent) = Substring.splitl (fn c => c <> #"E") text
    in
      (Substring.string mantissa,
       valOf (Int.fromString (Substring.string (Substring.triml 1 exponent))))
    end

  fun scientific (conversion : conversion, (mantissa, exponent)) =
    concat [mantissa,
            if Char.isUpper (#letter conversion) then "E" else "e",
            if exponent < 0 then minus conversion else "",
            StringCvt.padLeft #"0" 2 (Int.toString (abs exponent))]

  fun withoutFinalZeros digits =
    let fun dropFinal unwanted = Substring.dropr (fn c => c = unwanted)
    in
      if Char.contains digits #"." then
        Substring.string (dropFinal #"." (dropFinal #"0" (Substring.full digits)))
      else digits
    end

  (* The choice between the notations is C's. *)
  fun general (conversion, significant, x) =
    let val (mantissa, exponent) = mantissaAndExponent (significant - 1, x)
    in
      if exponent < ~4 orelse exponent >= significant then
        scientific (conversion, (withoutFinalZeros mantissa, exponent))
      else withoutFinalZeros (fixed (significant - 1 - exponent, x))
    end

  fun floating (conversion as {letter, precision, ...} : conversion, x) =
    let
      val precision = getOpt (precision, 6)
      val prefix = sign (conversion, x < 0.0)
      val digits =
        case Char.toLower letter of
          #"f" => (fn x => fixed (precision, x))
        | #"e" => (fn x => scientific (conversion, mantissaAndExponent (precision, x)))
        | #"g" => (fn x => general (conversion, Int.max (precision, 1), x))
        | _ => raise BadFmtList
    in
      if Real.isFinite x then padNumber (conversion, prefix, digits (abs x))
      else padWithSpaces (conversion, if Real.isNan x then "nan" else prefix ^ "inf")
    end

  fun textual (conversion : conversion, letter, text) =
    if #letter conversion <> letter then raise BadFmtList
    else
      let val count = Int.min (size text, getOpt (#precision conversion, size text))
      in padWithSpaces (conversion, substring (text, 0, count)) end

  fun convert (conversion, item) =
    case item of
      ATOM a => textual (conversion, #"s", Atom.toString a)
    | LINT n => integer (conversion, n)
    | INT n => integer (conversion, Int.toLarge n)
    | LWORD w => integer (conversion, LargeWord.toLargeInt w)
    | WORD w => integer (conversion, Word.toLargeInt w)
    | WORD8 w => integer (conversion, Word8.toLargeInt w)
    | BOOL b => textual (conversion, #"b", Bool.toString b)
    | CHR c => textual (conversion, #"c", str c)
    | STR s => textual (conversion, #"s", s)
    | REAL x => floating (conversion, x)
    | LREAL x => floating (conversion, x)
    | LEFT (width, inner) => StringCvt.padRight #" " width (convert (conversion, inner))
    | RIGHT (width, inner) => StringCvt.padLeft #" " width (convert (conversion, inner))

  fun pieces ([], []) = []
    | pieces (Text text :: directives, items) = text :: pieces (directives, items)
    | pieces (Convert conversion :: directives, item :: items) =
        convert (conversion, item) :: pieces (directives, items)
    | pieces _ = raise BadFmtList

  fun format text =
    let val directives = parse text in fn items => concat (pieces (directives, items)) end

  fun formatf text =
    let val write = format text in fn consume : string -> unit => consume o write end
end
