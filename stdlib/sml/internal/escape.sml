(* Readers of one character, plain or escaped, as Standard ML and C write it. *)

structure Escape :
sig
  (* Skips the gaps (white space between two backslashes), or is NONE if there are none. *)
  val skipGaps : (char, 'a) StringCvt.reader -> 'a -> 'a option

  val scanML : (char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
  val scanC : (char, 'a) StringCvt.reader -> (char, 'a) StringCvt.reader
end =
struct
  fun skipGaps getc source =
    case getc source of
      SOME (#"\\", inside) =>
        (case (getc inside, getc (StringCvt.skipWS getc inside)) of
           (SOME (first, _), SOME (#"\\", rest)) =>
             if Chars.isSpace first then SOME (getOpt (skipGaps getc rest, rest)) else NONE
         | _ => NONE)
    | _ => NONE

  (* The character whose code is written with at least `fewest` digits, and `most` at the most. *)
  fun code {base, fewest, most} getc source =
    let
      fun loop (count, value, source) =
        if value > 255 then NONE
        else
          case if SOME count = most then NONE else Scanning.digit base getc source of
            SOME (digit, rest) => loop (count + 1, value * base + digit, rest)
          | NONE => if count < fewest then NONE else SOME (chr value, source)
    in
      loop (0, 0, source)
    end

  fun control getc source =
    case getc source of
      SOME (c, rest) =>
        if #"@" <= c andalso c <= #"_" then SOME (chr (ord c - ord #"@"), rest) else NONE
    | NONE => NONE

  (* Reads the escapes that the two languages share. The others are left to `special`, which gets
     the first character after the backslash, and the source before and after that. *)
  fun scan special getc source =
    case getc source of
      NONE => NONE
    | SOME (#"\\", escape) =>
        (case getc escape of
           NONE => NONE
         | SOME (#"a", rest) => SOME (#"\a", rest)
         | SOME (#"b", rest) => SOME (#"\b", rest)
         | SOME (#"t", rest) => SOME (#"\t", rest)
         | SOME (#"n", rest) => SOME (#"\n", rest)
         | SOME (#"v", rest) => SOME (#"\v", rest)
         | SOME (#"f", rest) => SOME (#"\f", rest)
         | SOME (#"r", rest) => SOME (#"\r", rest)
         | SOME (#"\\", rest) => SOME (#"\\", rest)
         | SOME (#"\"", rest) => SOME (#"\"", rest)
         | SOME (#"^", rest) => control getc rest
         | SOME (c, rest) => special (c, escape, rest))
    | SOME (c, rest) => if Chars.isPrint c then SOME (c, rest) else NONE

  fun scanML getc source =
    let
      fun special (#"u", _, rest) = code {base = 16, fewest = 4, most = SOME 4} getc rest
        | special (_, escape, _) = code {base = 10, fewest = 3, most = SOME 3} getc escape
    in
      scan special getc source
    end

  fun scanC getc source =
    let
      fun special (#"?", _, rest) = SOME (#"?", rest)
        | special (#"'", _, rest) = SOME (#"'", rest)
        | special (#"x", _, rest) = code {base = 16, fewest = 1, most = NONE} getc rest
        | special (_, escape, _) = code {base = 8, fewest = 1, most = SOME 3} getc escape
    in
      case getc source of
        SOME (#"\"", _) => NONE
      | _ => scan special getc source
    end
end
