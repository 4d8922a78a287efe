(* Strings as the UTF-8 encodings of Unicode code points. *)

signature UTF8 =
sig
  type wchar = word

  val maxCodePoint : wchar
  val replacementCodePoint : wchar

  (* The input ends inside an encoding. *)
  exception Incomplete

  (* A misplaced byte, a surrogate, too large a number, or an encoding that is not the shortest. *)
  exception Invalid

  (* Whether bad input raises one of those, or is read as `replacementCodePoint`. *)
  datatype decode_strategy = STRICT | REPLACE

  val getWC : decode_strategy -> (char, 'strm) StringCvt.reader -> (wchar, 'strm) StringCvt.reader
  val getWCStrict : (char, 'strm) StringCvt.reader -> (wchar, 'strm) StringCvt.reader
  val getu : (char, 'strm) StringCvt.reader -> (wchar, 'strm) StringCvt.reader

  (* Raises Invalid past `maxCodePoint`. *)
  val encode : wchar -> string

  (* The conversions keep seven bits. *)
  val isAscii : wchar -> bool
  val toAscii : wchar -> char
  val fromAscii : char -> wchar

  (* As it would be written in a string constant. *)
  val toString : wchar -> string

  val size : string -> int
  val size' : substring -> int
  val explode : string -> wchar list
  val implode : wchar list -> string
  val map : (wchar -> wchar) -> string -> string
  val app : (wchar -> unit) -> string -> unit
  val fold : (wchar * 'a -> 'a) -> 'a -> string -> 'a
  val all : (wchar -> bool) -> string -> bool
  val exists : (wchar -> bool) -> string -> bool
end

structure UTF8 :> UTF8 =
struct
  type wchar = word

  val maxCodePoint = 0wx10FFFF
  val replacementCodePoint = 0wxFFFD

  exception Incomplete
  exception Invalid

  datatype decode_strategy = STRICT | REPLACE

  fun toByte c = Word.fromInt (ord c)
  fun fromByte byte = chr (Word.toInt byte)

  (* The bytes that may come second. The narrow ranges leave out what is Invalid. *)
  fun rangeAfter 0wxE0 = (0wxA0, 0wxBF)
    | rangeAfter 0wxED = (0wx80, 0wx9F)
    | rangeAfter 0wxF0 = (0wx90, 0wxBF)
    | rangeAfter 0wxF4 = (0wx80, 0wx8F)
    | rangeAfter _ = (0wx80, 0wxBF)

  fun getWC strategy getc source =
    let
      (* A byte that does not fit is left to start the next character. *)
      fun fail (problem, rest) =
        case strategy of STRICT => raise problem | REPLACE => (replacementCodePoint, rest)

      fun continue (0, bits, _, source) = (bits, source)
        | continue (missing, bits, (low, high), source) =
            case getc source of
              NONE => fail (Incomplete, source)
            | SOME (c, rest) =>
                if toByte c < low orelse toByte c > high then fail (Invalid, source)
                else continue (missing - 1, bits * 0w64 + toByte c - 0wx80, (0wx80, 0wxBF), rest)

      fun start (lead, rest) =
        if lead < 0wx80 then (lead, rest)
        else if lead < 0wxC2 orelse lead > 0wxF4 then fail (Invalid, rest)
        else if lead < 0wxE0 then continue (1, lead - 0wxC0, rangeAfter lead, rest)
        else if lead < 0wxF0 then continue (2, lead - 0wxE0, rangeAfter lead, rest)
        else continue (3, lead - 0wxF0, rangeAfter lead, rest)
    in
      Option.map (fn (c, rest) => start (toByte c, rest)) (getc source)
    end

  fun getWCStrict getc = getWC STRICT getc
  val getu = getWCStrict

  fun encode point =
    let
      fun bytes (0, mark, bits, later) = implode (fromByte (mark + bits) :: later)
        | bytes (following, mark, bits, later) =
            bytes (following - 1, mark, bits div 0w64, fromByte (0wx80 + bits mod 0w64) :: later)
    in
      if point < 0wx80 then bytes (0, 0w0, point, [])
      else if point < 0wx800 then bytes (1, 0wxC0, point, [])
      else if point < 0wx10000 then bytes (2, 0wxE0, point, [])
      else if point <= maxCodePoint then bytes (3, 0wxF0, point, [])
      else raise Invalid
    end

  fun isAscii point = point < 0wx80
  fun toAscii point = fromByte (point mod 0wx80)
  fun fromAscii c = toByte c mod 0wx80

  fun toString point =
    if isAscii point then Char.toString (toAscii point)
    else "\\u" ^ StringCvt.padLeft #"0" 4 (Word.toString point)

  fun foldPart f result part =
    case getu Substring.getc part of
      SOME (point, rest) => foldPart f (f (point, result)) rest
    | NONE => result

  fun fold f init text = foldPart f init (Substring.full text)
  fun app f text = fold (fn (point, ()) => f point) () text
  fun size' part = foldPart (fn (_, count) => count + 1) 0 part
  fun size text = size' (Substring.full text)
  fun explode text = rev (fold op :: [] text)
  fun implode points = concat (List.map encode points)
  fun map f text = implode (List.map f (explode text))

  fun exists holds text =
    let
      fun loop part =
        case getu Substring.getc part of
          SOME (point, rest) => holds point orelse loop rest
        | NONE => false
    in
      loop (Substring.full text)
    end

  fun all holds text = not (exists (not o holds) text)
end
