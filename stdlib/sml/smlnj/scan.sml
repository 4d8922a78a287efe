(* Reading in the manner of C's scanf. *)

signature SCAN =
sig
  datatype fmt_item =
    ATOM of Atom.atom
  | LINT of LargeInt.int  (* an integer that is too large for INT *)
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

  (* Raised as soon as the format is given. *)
  exception BadFormat

  (* Each conversion skips white space, and then takes no more characters than its width. *)
  val sscanf : string -> string -> fmt_item list option
  val scanf : string -> (char, 'a) StringCvt.reader -> (fmt_item list, 'a) StringCvt.reader
end

structure Scan : SCAN =
struct
  open FormatString
  structure P = ParserComb

  datatype fmt_item = datatype Format.fmt_item

  fun integer radix getc =
    P.wrap (LargeInt.scan radix, fn n => INT (Int.fromLarge n) handle Overflow => LINT n) getc

  fun item letter getc =
    case Char.toLower letter of
      #"d" => integer StringCvt.DEC getc
    | #"o" => integer StringCvt.OCT getc
    | #"x" => integer StringCvt.HEX getc
    | #"b" => P.wrap (Bool.scan, BOOL) getc
    | #"c" => P.wrap (P.eatChar (fn _ => true), CHR) getc
    | #"s" => P.wrap (P.zeroOrMore (P.eatChar (not o Char.isSpace)), STR o implode) getc
    | _ => P.wrap (Real.scan, REAL) getc

  fun field ({letter, width = 0, ...} : conversion) getc source = item letter getc source
    | field {letter, width, ...} getc source =
        let
          fun limited (_, 0) = NONE
            | limited (source, left) =
                Option.map (fn (c, rest) => (c, (rest, left - 1))) (getc source)
        in
          Option.map (fn (found, (rest, _)) => (found, rest)) (item letter limited (source, width))
        end

  fun literal [] _ source = SOME source
    | literal (c :: later) getc source =
        if Char.isSpace c then literal later getc (StringCvt.skipWS getc source)
        else Option.mapPartial (fn (_, rest) => literal later getc rest) (P.char c getc source)

  fun scanBy directives getc source =
    let
      fun loop ([], items, source) = SOME (rev items, source)
        | loop (Text text :: later, items, source) =
            (case literal (explode text) getc source of
               SOME rest => loop (later, items, rest)
             | NONE => NONE)
        | loop (Convert conversion :: later, items, source) =
            case field conversion getc (StringCvt.skipWS getc source) of
              SOME (found, rest) => loop (later, found :: items, rest)
            | NONE => NONE
    in
      loop (directives, [], source)
    end

  fun scanf format = scanBy (parse format)
  fun sscanf format = StringCvt.scanString (scanf format)
end
