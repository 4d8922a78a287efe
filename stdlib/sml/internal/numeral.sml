(* Integers and words of every size, to and from text, by way of unbounded integers. *)

structure Numeral :
sig
  val decimal : Prim.intinf -> string
  val format : StringCvt.radix -> Prim.intinf -> string

  (* In these, the first argument converts what was read, or raises Overflow. `parseInt` is
     `scanInt` in decimal over a string. *)
  val parseInt : (Prim.intinf -> 'n) -> string -> 'n option
  val scanInt : (Prim.intinf -> 'n) -> StringCvt.radix
                -> (char, 'a) StringCvt.reader -> ('n, 'a) StringCvt.reader
  val scanWord : (Prim.intinf -> 'n) -> StringCvt.radix
                 -> (char, 'a) StringCvt.reader -> ('n, 'a) StringCvt.reader
end =
struct
  val widen = _prim "widen" : int -> Prim.intinf
  val decimal = _host "int_to_string" : Prim.intinf -> string
  val inBase = _host "int_format" : Prim.intinf * int -> string
  val fromDigits = _host "int_from_digits" : string * int -> Prim.intinf

  fun baseOf StringCvt.BIN = 2
    | baseOf StringCvt.OCT = 8
    | baseOf StringCvt.DEC = 10
    | baseOf StringCvt.HEX = 16

  fun format radix n = inBase (n, baseOf radix)

  (* One or more digits. They are summed in an int for as long as that cannot overflow; a longer
     numeral is converted by the host, all at once. *)
  fun magnitude base getc source =
    let
      fun long (start, source) =
        let
          val (more, rest) = StringCvt.splitl (fn c => Chars.digitValue c < base) getc source
        in
          SOME (fromDigits (inBase (widen start, base) ^ more, base), rest)
        end
      fun short (n, source) =
        case Scanning.digit base getc source of
          NONE => SOME (widen n, source)
        | SOME (digit, rest) =>
            if n < 0x100000000000000 then short (n * base + digit, rest) else long (n, source)
    in
      case Scanning.digit base getc source of
        SOME (digit, rest) => short (digit, rest)
      | NONE => NONE
    end

  (* A prefix counts only before a digit: "0xg" is the number 0, and then "xg". *)
  fun skipPrefix prefixes base getc source =
    let
      fun loop [] = source
        | loop (prefix :: others) =
            case Scanning.exact prefix getc source of
              SOME rest => if isSome (Scanning.digit base getc rest) then rest else loop others
            | NONE => loop others
    in
      loop prefixes
    end

  fun prefixed prefixes base getc source =
    magnitude base getc (skipPrefix prefixes base getc source)

  (* A short numeral without a sign, or a name, is quicker to read here than in the host. *)
  fun parseInt convert text =
    let
      fun byHost () =
        case (_host "int_parse" : string -> Prim.intinf list) text of
          n :: _ => SOME (convert n)
        | [] => NONE
      fun code i = if i < size text then ord (Chars.sub (text, i)) else ~1
      fun isDigit code = ord #"0" <= code andalso code <= ord #"9"
      fun digits (i, n) =
        if not (isDigit (code i)) then SOME (convert (widen n))
        else if i < 8 then digits (i + 1, 10 * n + (code i - ord #"0"))
        else byHost ()
      val first = code 0
    in
      if isDigit first then digits (1, first - ord #"0")
      else if ord #"9" < first andalso first < ord #"~" then NONE
      else byHost ()
    end

  fun scanInt convert radix getc source =
    let
      val (negative, source) = Scanning.sign getc (StringCvt.skipWS getc source)
      val prefixes = if radix = StringCvt.HEX then ["0x", "0X"] else []
    in
      case prefixed prefixes (baseOf radix) getc source of
        SOME (n, rest) => SOME (convert (if negative then ~n else n), rest)
      | NONE => NONE
    end

  fun scanWord convert radix getc source =
    let
      val prefixes = if radix = StringCvt.HEX then ["0wx", "0wX", "0x", "0X"] else ["0w"]
    in
      case prefixed prefixes (baseOf radix) getc (StringCvt.skipWS getc source) of
        SOME (n, rest) => SOME (convert n, rest)
      | NONE => NONE
    end
end
