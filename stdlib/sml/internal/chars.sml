(* What the structures for text and for numbers all need of characters and strings. *)

structure Chars =
struct
  val sub = _prim "string_sub" : string * int -> char

  (* A buffer, to fill and then turn into a string. *)
  val newBuffer = _prim "bytes_new" : int * char -> Prim.bytes
  val update = _prim "bytes_update" : Prim.bytes * int * char -> unit
  val extract = _prim "string_extract" : Prim.bytes * int * int -> string

  fun repeat (count, c) = extract (newBuffer (count, c), 0, count)

  fun join _ [] = ""
    | join separator (first :: others) =
        concat (first :: foldr (fn (text, rest) => separator :: text :: rest) [] others)

  fun isSpace c = c = #" " orelse (#"\t" <= c andalso c <= #"\r")
  fun isDigit c = #"0" <= c andalso c <= #"9"
  fun isLower c = #"a" <= c andalso c <= #"z"
  fun isUpper c = #"A" <= c andalso c <= #"Z"
  fun isPrint c = #" " <= c andalso c <= #"~"

  fun toLower c = if isUpper c then chr (ord c + 32) else c

  (* Past 35, and so a digit in no base, unless the character is a digit or a letter. *)
  fun digitValue c =
    if isDigit c then ord c - ord #"0"
    else if isLower c then ord c - (ord #"a" - 10)
    else if isUpper c then ord c - (ord #"A" - 10)
    else 36

  fun fromDigits digits = implode (map (fn digit => chr (ord #"0" + digit)) digits)
end
