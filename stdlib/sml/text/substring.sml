(* Substrings: parts of a string that are taken without copying. *)

signature SUBSTRING =
sig
  type substring
  eqtype char
  eqtype string

  val sub : substring * int -> char
  val size : substring -> int
  val base : substring -> string * int * int
  val extract : string * int * int option -> substring
  val substring : string * int * int -> substring
  val full : string -> substring
  val string : substring -> string
  val isEmpty : substring -> bool
  val getc : substring -> (char * substring) option
  val first : substring -> char option
  val triml : int -> substring -> substring
  val trimr : int -> substring -> substring
  val slice : substring * int * int option -> substring
  val concat : substring list -> string
  val concatWith : string -> substring list -> string
  val explode : substring -> char list
  val isPrefix : string -> substring -> bool
  val isSubstring : string -> substring -> bool
  val isSuffix : string -> substring -> bool
  val compare : substring * substring -> order
  val collate : (char * char -> order) -> substring * substring -> order
  val splitl : (char -> bool) -> substring -> substring * substring
  val splitr : (char -> bool) -> substring -> substring * substring
  val splitAt : substring * int -> substring * substring
  val dropl : (char -> bool) -> substring -> substring
  val dropr : (char -> bool) -> substring -> substring
  val takel : (char -> bool) -> substring -> substring
  val taker : (char -> bool) -> substring -> substring
  val position : string -> substring -> substring * substring
  val span : substring * substring -> substring
  val translate : (char -> string) -> substring -> string
  val tokens : (char -> bool) -> substring -> substring list
  val fields : (char -> bool) -> substring -> substring list
  val app : (char -> unit) -> substring -> unit
  val foldl : (char * 'a -> 'a) -> 'a -> substring -> 'a
  val foldr : (char * 'a -> 'a) -> 'a -> substring -> 'a
end

structure Substring : SUBSTRING =
struct
  type substring = substring
  type char = char
  type string = string

  val make = Prelude.uncheckedSubstring
  val base = Prelude.substringBase
  fun range part = let val (text, start, count) = base part in (text, start, start + count) end

  fun full text = make (text, 0, size text)
  fun string part = substring (base part)
  val stringSize = size
  fun size part = #3 (base part)
  fun isEmpty part = size part = 0

  fun sub (part, i) =
    let
      val (text, start, count) = base part
    in
      if i < 0 orelse i >= count then raise Subscript else Chars.sub (text, start + i)
    end

  (* The characters from index i on, and those before it. The caller has checked i. *)
  fun from (part, i) =
    let val (text, start, count) = base part in make (text, start + i, count - i) end
  fun upTo (part, i) = let val (text, start, _) = base part in make (text, start, i) end
  fun cut (part, i) = (upTo (part, i), from (part, i))

  fun check (part, i) = if i < 0 orelse i > size part then raise Subscript else (part, i)

  fun slice (part, i, NONE) = from (check (part, i))
    | slice (part, i, SOME count) = upTo (check (from (check (part, i)), count))

  fun splitAt (part, i) = cut (check (part, i))
  fun extract (text, i, count) = slice (full text, i, count)
  fun substring (text, i, count) = extract (text, i, SOME count)

  fun first part = if isEmpty part then NONE else SOME (sub (part, 0))

  fun getc part =
    let
      val (text, start, count) = base part
    in
      if count = 0 then NONE else SOME (Chars.sub (text, start), make (text, start + 1, count - 1))
    end

  fun triml count =
    if count < 0 then raise Subscript
    else fn part => from (part, if count < size part then count else size part)

  fun trimr count =
    if count < 0 then raise Subscript
    else fn part => upTo (part, if count < size part then size part - count else 0)

  fun foldl f init part =
    let
      val (text, start, stop) = range part
      fun loop (i, result) =
        if i < stop then loop (i + 1, f (Chars.sub (text, i), result)) else result
    in
      loop (start, init)
    end

  fun foldr f init part =
    let
      val (text, start, stop) = range part
      fun loop (i, result) =
        if i >= start then loop (i - 1, f (Chars.sub (text, i), result)) else result
    in
      loop (stop - 1, init)
    end

  fun app f part = foldl (fn (c, ()) => f c) () part
  fun explode part = foldr op :: [] part
  val concat = fn parts => concat (map string parts)
  fun concatWith separator parts = Chars.join separator (map string parts)

  fun isPrefix pattern part =
    let
      val (text, start, count) = base part
    in
      stringSize pattern <= count andalso TextRange.matches (pattern, text, start)
    end

  fun isSuffix pattern part =
    stringSize pattern <= size part
    andalso isPrefix pattern (from (part, size part - stringSize pattern))

  (* The index in the substring of the first match; negative if there is none. *)
  fun find (pattern, part) =
    let
      val (text, start, stop) = range part
    in
      TextRange.find (pattern, text, start, stop) - start
    end

  fun isSubstring pattern part = find (pattern, part) >= 0

  fun position pattern part =
    let val i = find (pattern, part) in cut (part, if i < 0 then size part else i) end

  fun collate compare (a, b) = TextRange.collate compare (range a, range b)

  fun compare (a, b) = TextRange.compare (range a, range b)

  (* The index at which the leading run of characters that pass the test ends. *)
  fun leadingEnd test part = TextRange.skip test (range part) - #2 (base part)

  (* The index at which the trailing run starts. *)
  fun trailingStart test part =
    let
      val (text, start, stop) = range part
      fun loop i = if i > start andalso test (Chars.sub (text, i - 1)) then loop (i - 1) else i
    in
      loop stop - start
    end

  fun splitl test part = cut (part, leadingEnd test part)
  fun takel test part = upTo (part, leadingEnd test part)
  fun dropl test part = from (part, leadingEnd test part)
  fun splitr test part = cut (part, trailingStart test part)
  fun taker test part = from (part, trailingStart test part)
  fun dropr test part = upTo (part, trailingStart test part)

  (* References are compared by address, so this takes constant time when the two are one string. *)
  fun sameString (a, b) =
    let val asReference = _prim "cast" : string -> unit ref
    in asReference a = asReference b orelse a = b end

  fun span (left, right) =
    let
      val (text, start, _) = range left
      val (otherText, _, stop) = range right
    in
      if start <= stop andalso sameString (text, otherText) then make (text, start, stop - start)
      else raise Span
    end

  fun translate f part = TextRange.translate f (range part)
  fun tokens test part = TextRange.split {keepEmpty = false, piece = make} test (range part)
  fun fields test part = TextRange.split {keepEmpty = true, piece = make} test (range part)
end
