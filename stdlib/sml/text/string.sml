(* Strings: immutable sequences of bytes. *)

signature STRING =
sig
  eqtype string
  eqtype char

  val maxSize : int

  val size : string -> int
  val sub : string * int -> char
  val extract : string * int * int option -> string
  val substring : string * int * int -> string
  val ^ : string * string -> string
  val concat : string list -> string
  val concatWith : string -> string list -> string
  val str : char -> string
  val implode : char list -> string
  val explode : string -> char list
  val map : (char -> char) -> string -> string
  val translate : (char -> string) -> string -> string
  val tokens : (char -> bool) -> string -> string list
  val fields : (char -> bool) -> string -> string list
  val isPrefix : string -> string -> bool
  val isSubstring : string -> string -> bool
  val isSuffix : string -> string -> bool

  val compare : string * string -> order
  val collate : (char * char -> order) -> string * string -> order
  val < : string * string -> bool
  val <= : string * string -> bool
  val > : string * string -> bool
  val >= : string * string -> bool

  val toString : string -> Prelude.string
  val scan : (Prelude.char, 'a) StringCvt.reader -> (string, 'a) StringCvt.reader
  val fromString : Prelude.string -> string option
  val toCString : string -> Prelude.string
  val fromCString : Prelude.string -> string option
end

structure String :
sig
  include STRING

  _added
  val rev : string -> string
  val implodeRev : char list -> string
  val concatWithMap : string -> ('a -> string) -> 'a list -> string
end =
struct
  type string = string
  type char = char

  val maxSize = 0x7FFFFFFF

  val size = size
  val sub = Chars.sub
  val substring = substring
  val op ^ = op ^
  val concat = concat
  val concatWith = Chars.join
  val str = str
  val implode = implode
  val explode = explode

  fun extract (text, start, SOME count) = substring (text, start, count)
    | extract (text, start, NONE) =
        if start < 0 then raise Subscript else substring (text, start, size text - start)

  fun concatWithMap separator f items = concatWith separator (map f items)
  fun implodeRev chars = implode (rev chars)

  fun map f text =
    let
      val count = size text
      val buffer = Chars.newBuffer (count, #" ")
      fun loop i =
        if i < count then (Chars.update (buffer, i, f (sub (text, i))); loop (i + 1)) else ()
    in
      loop 0;
      Chars.extract (buffer, 0, count)
    end

  fun whole text = (text, 0, size text)

  fun translate f text = TextRange.translate f (whole text)
  fun tokens test text = TextRange.split {keepEmpty = false, piece = substring} test (whole text)
  fun fields test text = TextRange.split {keepEmpty = true, piece = substring} test (whole text)

  fun isPrefix pattern text = size pattern <= size text andalso TextRange.matches (pattern, text, 0)

  fun isSuffix pattern text =
    size pattern <= size text andalso TextRange.matches (pattern, text, size text - size pattern)

  fun isSubstring pattern text = TextRange.find (pattern, text, 0, size text) >= 0

  fun compare (a, b) =
    let
      val sign = (_prim "string_compare" : string * string -> int) (a, b)
    in
      if sign < 0 then LESS else if sign = 0 then EQUAL else GREATER
    end

  fun collate compare (a, b) = TextRange.collate compare (whole a, whole b)

  val toString = _host "string_escape" : string -> string
  val toCString = _host "string_escape_c" : string -> string

  (* As many characters as can be read. Fails only if the source has something in it and none of
     that, not even a gap, can be taken. *)
  fun scanAll (scanChar, skipGaps) getc source =
    let
      fun loop (chars, source, advanced) =
        case skipGaps getc source of
          SOME rest => loop (chars, rest, true)
        | NONE =>
            case scanChar getc source of
              SOME (c, rest) => loop (c :: chars, rest, true)
            | NONE =>
                if advanced orelse not (isSome (getc source))
                then SOME (implodeRev chars, source)
                else NONE
    in
      loop ([], source, false)
    end

  fun scan getc source = scanAll (Escape.scanML, Escape.skipGaps) getc source
  fun fromString text = StringCvt.scanString scan text
  fun fromCString text = StringCvt.scanString (scanAll (Escape.scanC, fn _ => fn _ => NONE)) text

  fun rev text = implodeRev (explode text)

  val op < : string * string -> bool = op <
  val op <= : string * string -> bool = op <=
  val op > : string * string -> bool = op >
  val op >= : string * string -> bool = op >=
end
