(* What String and Substring share: operations on the characters of a string from index `start` up
   to, but not including, index `stop`. The caller has checked the two. *)

structure TextRange =
struct
  val sub = Chars.sub
  val compareBytes = _prim "bytes_compare" : string * int * string * int * int -> int

  (* The index of the first match, or ~1. The host would study even a pattern that cannot fit. *)
  fun find (pattern, text, start, stop) =
    if size pattern > stop - start then ~1
    else (_host "string_find" : string * string * int * int -> int) (pattern, text, start, stop)

  (* Whether the pattern occurs at `start`, where the text must have room for it. *)
  fun matches (pattern, text, start) = compareBytes (pattern, 0, text, start, size pattern) = 0

  fun compare ((left, leftStart, leftStop), (right, rightStart, rightStop)) =
    let
      val (leftSize, rightSize) = (leftStop - leftStart, rightStop - rightStart)
      val shared = if leftSize < rightSize then leftSize else rightSize
      val sign =
        case compareBytes (left, leftStart, right, rightStart, shared) of
          0 => leftSize - rightSize
        | sign => sign
    in
      if sign < 0 then LESS else if sign = 0 then EQUAL else GREATER
    end

  (* The index of the first character that fails the test, or `stop`. *)
  fun skip test (text, start, stop) =
    let
      fun loop i = if i < stop andalso test (sub (text, i)) then loop (i + 1) else i
    in
      loop start
    end

  (* The pieces between delimiters, each made from its index and size. *)
  fun split {keepEmpty, piece} isDelimiter (text, start, stop) =
    let
      fun loop (from, i) =
        if i < stop andalso not (isDelimiter (sub (text, i))) then loop (from, i + 1)
        else if keepEmpty orelse from < i then piece (text, from, i - from) :: after i
        else after i
      and after i = if i < stop then loop (i + 1, i + 1) else []
    in
      loop (start, start)
    end

  fun translate f (text, start, stop) =
    let
      fun loop i = if i < stop then f (sub (text, i)) :: loop (i + 1) else []
    in
      concat (loop start)
    end

  fun collate compare ((left, leftStart, leftStop), (right, rightStart, rightStop)) =
    let
      fun loop (i, j) =
        if i = leftStop then if j = rightStop then EQUAL else LESS
        else if j = rightStop then GREATER
        else
          case compare (sub (left, i), sub (right, j)) of
            EQUAL => loop (i + 1, j + 1)
          | order => order
    in
      loop (leftStart, rightStart)
    end
end
